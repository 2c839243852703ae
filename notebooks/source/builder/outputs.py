"""Which outputs a saved notebook keeps."""

import nbformat
from nbformat import NotebookNode


def lasting_outputs(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """The outputs that mean something without a kernel. A widget leaves its picture or nothing.

    A picture that comes both as a PNG and inside HTML is kept once: in the HTML, with its words.
    """
    from mdhvrp_lite.views.picture import WIDGET_VIEW  # here, since it brings matplotlib

    kept: list[NotebookNode] = []
    for output in map(nbformat.from_dict, outputs):
        data = output.get("data", {})
        if data.pop(WIDGET_VIEW, None) and set(data) <= {"text/plain"}:
            continue
        if "image/png" in data and data["image/png"] in data.get("text/html", ""):
            del data["image/png"]
            output.get("metadata", {}).pop("image/png", None)
        # Where the kernel cuts printed text into messages depends on the clock.
        if output.output_type == "stream" and kept and kept[-1].get("name") == output.name:
            kept[-1].text += output.text
        else:
            kept.append(output)
    return kept
