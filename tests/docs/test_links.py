"""The manual's links lead somewhere."""

import re
from urllib.parse import unquote, urlsplit

from docs.manual import ROOT, every_page, tokens


def anchors(page):
    """As GitHub makes them from a page's headings, and Jupyter from a notebook's."""
    if page.suffix == ".ipynb":
        headings = re.findall(r'^ *"#+ (.*?)(?:\\n)?",?$', page.read_text("utf-8"), re.MULTILINE)
        return {heading.replace("`", "").replace(" ", "-") for heading in headings}
    pairs = zip(tokens(page), tokens(page)[1:], strict=False)
    headings = [text.content for opening, text in pairs if opening.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@every_page
def test_links_lead_somewhere(page):
    broken = []
    for token in tokens(page):
        link = urlsplit(token.attrs.get("href") or token.attrs.get("src") or "")
        if not link.scheme and (link.path or link.fragment):
            target = (page.parent / unquote(link.path)).resolve() if link.path else page
            there = target.exists() and target.is_relative_to(ROOT)
            if not there or (link.fragment and unquote(link.fragment) not in anchors(target)):
                broken.append(link.geturl())
    assert broken == []
