"""The published examples as data, as ``dsp.examples``: their inputs, their printed values and their misprints.

Our copies of the sources are machine transcriptions, so a slip may be the transcriber's and not the author's.
"""

from .. import _inputs
from . import _diniz, _dutta_roy, _kamper, _mitra, _po  # noqa: F401 (each records its examples)
from ._record import EXAMPLES, Comparison, Example, Row

__all__ = ["Comparison", "Example", "Row", "compare", "errata", "get", "names"]


def names() -> list[str]:
    """Every example's name, in the order of the lectures (lecture 00).

    Examples
    --------
    >>> names()[0]
    'po-butterworth-table'
    """
    return sorted(EXAMPLES, key=lambda name: EXAMPLES[name].lecture)


def get(name: str) -> Example:
    """An example's source, lecture and inputs (lecture 04).

    Examples
    --------
    >>> get("po-impulse-2").inputs["cutoff"]
    10
    """
    return EXAMPLES[_inputs.choice("example", name, EXAMPLES)]


def compare(name: str) -> Comparison:
    """Work an example from its inputs, and set the results beside what our copy prints (lecture 04).

    Examples
    --------
    >>> all(row.agrees for row in compare("kamper-lowpass").rows)
    True
    """
    example = get(name)
    return Comparison(example, tuple(example._rows(**example.inputs)))


def errata() -> str:
    """Every misprint, with the right value and its lecture, as the Markdown of docs/errata.md (lecture 00).

    Examples
    --------
    >>> errata().splitlines()[0]
    '# Errata'
    """
    lines = [
        "# Errata",
        "",
        "These are the places where our copies of the five sources differ from the mathematics. Our copies are",
        "machine transcriptions, so a slip may be the transcriber's and not the author's. Bold marks the numbers",
        "that differ. Where a formula is misprinted, the table gives what that formula works out to.",
        "`dsp.examples.compare(name)` shows an example's whole table, and `dsp.examples.errata()` writes this page.",
    ]
    source = ""
    for example in sorted(EXAMPLES.values(), key=lambda example: example.source):
        for row in (row for row in compare(example.name).rows if row.misprint):
            if example.source != source:
                source = example.source
                lines += ["", f"## {source}", "", "| Example | Lecture | Quantity | Our copy | Right | What is wrong |"]
                lines.append("|:--" * 6 + "|")
            lines.append(f"| {' | '.join([example.name, f'{example.lecture:02}', *row._cells('**'), row.misprint])} |")
    return "\n".join(lines) + "\n"
