"""A question's Markdown as HTML. Its mathematics becomes MathML, which a browser typesets with no script."""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import tostring

import mistune
from latex2mathml.converter import convert_to_element

_MATHS = re.compile(r"(`[^`]*`)|\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)
_markdown = mistune.create_markdown(escape=True, plugins=["table"])


@lru_cache(maxsize=256)  # a class's pages share their questions
def typeset(markdown: str) -> str:
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        if match[1]:  # code, in which a dollar sign is only that
            return match[1]
        formulas.append(_mathml(match[2] or match[3], "block" if match[2] else "inline"))
        return f"\ue000{len(formulas) - 1}\ue000"

    text = _MATHS.sub(set_aside, markdown.replace("\ue000", ""))
    text = re.sub(r"!?\[([^]]*)\]\([^)]*\)", r"\1", text)  # a link into the course would lead nowhere from here
    text = re.sub(r"(?m)^#+ ", "### ", text)
    return re.sub(r"\ue000(\d+)\ue000", lambda place: formulas[int(place[1])], str(_markdown(text)))


def _mathml(latex: str, display: str) -> str:
    try:
        tree = convert_to_element(re.sub(r"\{aligned\}", "{align*}", latex), display=display)
    except Exception:  # the converter has an exception of its own for each kind of mistake
        return f"<code>{html.escape(latex)}</code>"
    for element in tree.iter():
        element.text = html.unescape(element.text or "")  # it leaves entities in its text; these are escaped again
        element.attrib.pop("href", None)
    return tostring(tree, encoding="unicode")
