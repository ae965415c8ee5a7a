"""A test on paper: printable versions from the practice topics, and a worked key for each."""

import html
import re
import secrets
from pathlib import Path

from nbconvert.filters import markdown2html_mistune

from ..tutor.practice import Problem, draw_problem
from ..tutor.topics import TOPICS
from .notebooks import back_up_if_different, replace_file
from .slides import filled_in, markdown_to_html

DEFAULT_TOPICS = ("order", "impulse_invariance", "spec_by_bilinear", "lowpass_to_highpass")
_MOST_DRAWS = 20  # for a problem that no other version has
_ON_PAPER = {
    r"as\s+lists\s+`b`\s+and\s+`a`\s+|\s+as\s+the\s+list\s+`\w+`|\s+as\s+`(reflection|ladder)`": "",
    r"Give\s+`b`\s+and\s+`a`": "Give the coefficients",
    r"`b`\s+and\s+`a`": "coefficients",
    r"Its\s+value\s+before\s+rounding\s+is\s+the\s+`bound`": "Give also its value before rounding",
    r"The\s+(scaled[^.`]*?),?\s+(?:is|are)\s+`(Omega)`\.": r"Give also the \1.",
    r"The\s+(map's\s+\w+),[^.`]*?\s+(?:is|are)\s+(`[^.]*)\.": r"Write down the map that you use, and give the \1 \2.",
    r"`(Omega\w*|alpha)`": r"$\\\1$",
    r"`(\w)`": r"$\1$",
    r"`(\w+)`": r"\1",
}
# The marks for each thing that a question asks for, and its name on paper.
_PARTS = {
    "Omega": (2, "the prewarped edge"),
    "Omega_p": (1, "the analog passband edge"),
    "Omega_s": (1, "the analog stopband edge"),
    "bound": (3, "the order before rounding"),
    "order": (1, "the order"),
    "cutoff": (2, "the cutoff"),
    "alpha": (2, "α"),
    "k": (2, "k"),
    "filter": (6, "the transfer function"),
    "residues": (6, "the branch gains"),
    "reflection": (4, "the reflection coefficients"),
    "ladder": (4, "the ladder's taps"),
    "y": (6, "the output"),
}


def _problems(topics: list[str], versions: int, seed: str, level: int) -> list[list[Problem]]:
    """For each version, a problem on each topic. A topic with only one level is set at that."""
    seen: set[str] = set()
    papers: list[list[Problem]] = []
    for version in range(1, versions + 1):
        papers.append([])
        for number, topic in enumerate(topics, start=1):
            hardest = len(TOPICS[topic].levels) if topic in TOPICS else level
            for draw in range(_MOST_DRAWS):
                problem = draw_problem(topic, f"{seed}-{version}-{number}-{draw}", min(level, hardest))
                if repr(problem.given) not in seen:
                    break
            seen.add(repr(problem.given))
            papers[-1].append(problem)
    return papers


def _for_paper(statement: str) -> str:
    """A question with symbols and words in place of a notebook's variables."""
    for variables, words in _ON_PAPER.items():
        statement = re.sub(variables, words, statement)
    return statement


def _marks(problems: list[Problem]) -> int:
    return sum(_PARTS[name][0] for problem in problems for name in problem._names)


def _question(number: int, problem: Problem) -> str:
    parts = ", ".join(f"{_PARTS[name][1]} [{_PARTS[name][0]}]" for name in problem._names)
    return (
        f"<h2>Question {number} <span>[{_marks([problem])} marks]</span></h2>"
        f"{markdown2html_mistune(_for_paper(problem._statement()))}"
        f'<p class="note">Marks for {html.escape(parts)}.</p>'
    )


def _paper(title: str, version: int, problems: list[Problem]) -> str:
    questions = (f'<div class="question">{_question(*each)}</div>' for each in enumerate(problems, start=1))
    return (
        f"<article><h1>{html.escape(title)} <span>Version {version}</span></h1>"
        '<p class="blanks"><span>Name</span><span>Student number</span></p>'
        f"<p>Answer every question, for {_marks(problems)} marks in all. Show your working, and keep four significant "
        "figures. Set your calculator to radians.</p>"
        f"{''.join(questions)}</article>"
    )


def _key(title: str, version: int, problems: list[Problem]) -> str:
    parts = []
    for number, problem in enumerate(problems, start=1):
        call = f"dsp.practice({problem.topic!r}, {problem.seed!r}, level={problem.level})"
        steps = "".join(
            f'<div class="step">{markdown_to_html(step._repr_markdown_())}</div>' for step in problem.solution()
        )
        parts.append(
            f'{_question(number, problem)}<div class="working">{steps}</div>'
            f'<p class="note">To find the slip in an answer: <code>{html.escape(call)}.check(...)</code></p>'
        )
    return f"<article><h1>{html.escape(title)} <span>Key to version {version}</span></h1>{''.join(parts)}</article>"


def make_papers(folder: Path, versions: int, topics: list[str], seed: str | None, level: int, title: str) -> list[str]:
    """Write papers.html and keys.html, and say what was done. The seed is in the keys, and not on the papers."""
    seed = secrets.token_hex(4) if seed is None else seed
    papers = _problems(topics or list(DEFAULT_TOPICS), versions, seed, level)
    easier = dict.fromkeys(problem.topic for problem in papers[0] if problem.level < level)
    lines = [f"--level {level} has no effect on {topic}, since that topic has only one level." for topic in easier]
    for name, write in (("papers.html", _paper), ("keys.html", _key)):
        body = "\n".join(write(title, version, problems) for version, problems in enumerate(papers, start=1))
        path, content = folder / name, filled_in("paper.html", TITLE=html.escape(title), BODY=body)
        if backup := back_up_if_different(path, content):  # the earlier keys may still be needed
            lines.append(f"The earlier {name} is now {backup}")
        replace_file(path, content)
        lines.append(str(path))
    return [*lines, f"Print them from a browser. For the same versions again, add --seed {seed}"]
