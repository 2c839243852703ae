"""Work a map editor in the page as a user would. `editor` is a locator of `.mdhvrp-editor`."""

import nbformat

PLACES = """canvas => {
    const { left, top } = canvas.getBoundingClientRect();
    return canvas.view.points.map(([x, y]) => [left + x, top + y]);
}"""
# The clock starts when the button is let go, and stops when the price has been painted.
STOPWATCH = """root => {
    let released;
    root.seconds = null;
    const start = (event) => { released = event.timeStamp; };
    const stop = () => { root.seconds = (performance.now() - released) / 1000; };
    root.addEventListener("pointerup", start, { once: true, capture: true });
    const watch = new MutationObserver(() => {
        if (released === undefined || root.dataset.price !== "fresh") return;
        watch.disconnect();
        requestAnimationFrame(() => setTimeout(stop));
    });
    watch.observe(root, { attributeFilter: ["data-price"] });
}"""


def run_cells(lab, name, *sources):
    """Write a notebook of these code cells and run it, on a small laptop's screen."""
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), lab.server.folder / name)
    lab.page.set_viewport_size({"width": 1366, "height": 768})
    return lab.run(name)


def places(editor):
    """Where each of `problem.places` is on the screen, once the editor is in view."""
    editor.evaluate("root => root.scrollIntoView({ block: 'center' })")
    return editor.locator("canvas.map").evaluate(PLACES)


def halfway(one, other):
    return [(a + b) / 2 for a, b in zip(one, other, strict=True)]


def middle(locator):
    box = locator.bounding_box()
    return [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]


def wait_for_price(editor):
    fresh = "root => root.dataset.price === 'fresh'"
    editor.page.wait_for_function(fresh, arg=editor.element_handle())


def drag(editor, start, end):
    """Drag between two points of the screen. Gives the seconds from the drop to its price."""
    mouse = editor.page.mouse
    editor.evaluate(STOPWATCH)
    mouse.move(*start)
    mouse.down()
    mouse.move(*end, steps=4)
    mouse.up()
    return editor.page.wait_for_function("e => e.seconds", arg=editor.element_handle()).json_value()


def drag_customer(editor, customer, leg):
    """Drag a customer onto the middle of a leg. All are positions in `problem.places`."""
    points = places(editor)
    return drag(editor, points[customer], halfway(*(points[end] for end in leg)))
