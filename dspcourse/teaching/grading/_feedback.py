"""A student's feedback page: one HTML file, in which all that the student wrote or printed is only text."""

import re
from html import escape

from ..notebooks import _ANSI_CODE
from ._assignment import Assignment, Cell
from ._marking import Result

_MOST_TEXT = 10_000  # characters of one cell, or of its output
_MOST_PICTURES = 5  # of one cell
_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem; color: #222; }
table { border-collapse: collapse; width: 100%; }
th, td { border-bottom: 1px solid #ccc; padding: .4rem .8rem .4rem 0; text-align: left; vertical-align: top; }
td:nth-child(-n+2) { white-space: nowrap; }
pre, td, .verdict { white-space: pre-wrap; overflow-wrap: anywhere; }
pre { margin: .4rem 0; padding: .5rem .8rem; font-size: 14px; }
img { max-width: 100%; }
.source { background: #f3f3f3; }
.verdict, .problem { border-left: 5px solid #d55e00; padding: .4rem .8rem; background: #fdf3ec; }
.full { border-color: #0072b2; background: #ecf5fb; }
</style>"""


def _tag(name: str, text: str, style: str = "") -> str:
    if len(text) > _MOST_TEXT:
        text = f"{text[:_MOST_TEXT]}\n[and more, not shown]"
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{escape(_ANSI_CODE.sub('', text))}</{name}>"


def _output_text(cell: Cell) -> str:
    """What the cell printed, showed and raised. There is no traceback, which would quote the hidden tests."""
    text = ""
    for output in cell.outputs:
        data = output.get("data", {})
        if output["output_type"] == "stream":
            text += output["text"][: _MOST_TEXT + 1] if len(text) <= _MOST_TEXT else ""
        elif output["output_type"] == "error":
            repeats_the_verdict = output["ename"] == "AssertionError" and output["evalue"] and output["evalue"] in text
            text += "" if repeats_the_verdict else f"{output['ename']}: {output['evalue']}\n"
        elif "image/png" not in data and len(text) <= _MOST_TEXT:
            plain = str(data.get("text/plain", ""))
            text += f"{data.get('text/markdown', plain) if plain.startswith('<IPython.') else plain}\n"
    return f"{text}{cell.problem.detail if cell.problem else ''}".rstrip()


def _pictures(cell: Cell) -> list[str]:
    found = [str(output.get("data", {}).get("image/png", "")) for output in cell.outputs]
    valid = [picture for picture in found if re.fullmatch(r"[A-Za-z0-9+/=\n]+", picture)]
    return [f'<img alt="A figure" src="data:image/png;base64,{picture}">' for picture in valid[:_MOST_PICTURES]]


def _out_of(mark: float | None, points: float) -> str:
    return f"{'to be marked' if mark is None else format(mark, 'g')} / {points:g}"


def _cell_html(cell: Cell, result: Result) -> list[str]:
    master = cell.master
    if master and master.is_test:
        verdict = f"{master.grade_id}: {_out_of(result.marks[master.grade_id], master.points)}\n{_output_text(cell)}"
        return [_tag("p", verdict.rstrip(), "verdict full" if cell.succeeded else "verdict"), *_pictures(cell)]
    if master and not master.is_answer and cell.kind == "markdown":  # the student has the questions' text already
        return [_tag("h3", heading) for heading in re.findall(r"^#{2,3} +(.+)", master.released, re.MULTILINE)]
    if not cell.source.strip():
        return []
    source = _tag("pre", master.released if master and master.is_locked else cell.source, "source")
    output = _output_text(cell)
    return [source, *([_tag("pre", output)] if output else []), *_pictures(cell)]


def feedback_page(result: Result, assignment: Assignment) -> bytes:
    title = f"{assignment.name}: {result.student}"
    page = [_HEAD, _tag("title", title), _tag("h1", title)]
    page.append(_tag("h2", f"Score: {_out_of(result.score, assignment.max_score)}"))
    page += [_tag("p", f"{problem.status}. {problem.detail}", "problem") for problem in result.problems[:30]]
    page.append("<table><tr><th>Question</th><th>Marks</th><th>Verdict</th></tr>")
    for question in assignment.questions:
        runs = [cell for cell in result.cells if cell.master is question and question.is_test]
        verdict = _output_text(max(runs, key=lambda cell: cell.succeeded)) if runs else ""
        row = (question.grade_id, _out_of(result.marks[question.grade_id], question.points), verdict[-1000:])
        page.append(f"<tr>{''.join(_tag('td', text) for text in row)}</tr>")
    page.append("</table>")
    if result.cells:
        page.append(_tag("h2", "Your notebook, run afresh from the top"))
    for cell in result.cells:
        page += _cell_html(cell, result)
    return "\n".join([*page, "</html>\n"]).encode(errors="replace")


def page_names(students: list[str]) -> list[str]:
    """A file name for each student, legal on every system and distinct even where case is ignored."""
    names: dict[str, str] = {}
    for student in students:
        stem = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", student).encode()[:200].decode(errors="ignore")
        if re.match(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", stem, re.IGNORECASE):
            stem = f"_{stem}"
        name, number = stem, 1
        while name.casefold() in names:
            number += 1
            name = f"{stem} ({number})"
        names[name.casefold()] = f"{name}.html"
    return list(names.values())
