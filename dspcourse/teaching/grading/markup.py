"""What the feedback pages and the report share. All that a student wrote or printed is only ever text."""

from html import escape

from ..notebooks import ANSI_CODE

MOST_TEXT = 10_000  # characters of one cell, or of its output
# The class "question" is in the pages of earlier releases, whose work is shown as it was stored.
_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem; color: #222; }
table { border-collapse: collapse; width: 100%; }
th, td { border-bottom: 1px solid #ccc; padding: .4rem .8rem .4rem 0; text-align: left; vertical-align: top; }
pre, td:last-child, .verdict, .question, .comment { white-space: pre-wrap; overflow-wrap: anywhere; }
.marks td:nth-child(-n+2) { white-space: nowrap; }
pre { margin: .4rem 0; padding: .5rem .8rem; font-size: 14px; }
img { max-width: 100%; }
.source { background: #f3f3f3; }
.verdict, .problem { border-left: 5px solid #d55e00; padding: .4rem .8rem; background: #fdf3ec; }
.comment { border-left: 5px solid #009e73; padding: .4rem .8rem; background: #ebf8f4; }
math[display=block] { margin: .8em 0; overflow-x: auto; }
.full { border-color: #0072b2; background: #ecf5fb; }
.bar { display: inline-block; height: .9em; margin-right: .5em; background: #0072b2; print-color-adjust: exact; }
</style>"""


def text(value: str) -> str:
    if len(value) > MOST_TEXT:
        value = f"{value[:MOST_TEXT]}\n[and more, not shown]"
    return escape(ANSI_CODE.sub("", value))


def tag(name: str, value: str, style: str = "") -> str:
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{text(value)}</{name}>"


def table(titles: list[str], rows: list[list[str]], style: str = "") -> str:
    """The cells are HTML already."""
    lines = ["".join(f"<td>{cell}</td>" for cell in row) for row in rows]
    head = "".join(tag("th", title) for title in titles)
    return f'<table class="{style}">\n' + "\n".join(f"<tr>{line}</tr>" for line in [head, *lines]) + "\n</table>"


def page(title: str, parts: list[str]) -> bytes:
    return "\n".join([_HEAD, tag("title", title), tag("h1", title), *parts, "</html>\n"]).encode(errors="replace")
