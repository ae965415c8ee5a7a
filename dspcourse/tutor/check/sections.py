"""Pointers into the classes. A section's anchor is its notebook and its heading's cell id: "05-bilinear#warping"."""

from functools import cache
from pathlib import Path

from .wording import tables

# Slips that, among the tests' wrong answers, are the true cause more often than any other with the same result.
_COMMONEST = ("no_prewarping", "zeros_left_out", "edges_swapped", "cycles_per_sample", "places_miscounted", "degrees")
# The practice topic for a section, or else for its class, or else for its topic.
_PRACTICE = {
    "03": "analog_bands",
    "04": "impulse_invariance",
    "04-impulse-invariance#design": "spec_by_sampling",
    "05": "bilinear",
    "05b": "spec_by_bilinear",
    "06": "lowpass_to_lowpass",
    "06-spectral-lowpass-highpass#highpass": "lowpass_to_highpass",
    "07": "lowpass_to_bandpass",
    "07-spectral-bandpass-bandstop#bandstop": "lowpass_to_bandstop",
    "08": "lowpass_to_lowpass",
    "09": "order",
    "10": "structures",
    "10b": "fixed_point",
    "12": "spec_by_bilinear",
    "13": "fixed_point",
    "14": "bilinear",
}


@cache
def sections() -> dict[str, list[str]]:
    """For each anchor, its heading, and then the slips that it explains."""
    return {anchor: [heading, *slips.split()] for anchor, (heading, slips) in tables("sections").items()}


def topic(anchor: str) -> str:
    return anchor.removeprefix("worked/")[:2]


def place(slip: str, asked: str) -> str:
    """Where a slip is explained, for a question that the section `asked` teaches. It is never in a later topic."""
    found = [anchor for anchor, (_, *slips) in sections().items() if slip in slips]
    known = [anchor for anchor in found if not asked or topic(anchor) <= topic(asked)]
    return min(known, key=lambda anchor: (anchor != asked, topic(anchor) != topic(asked)), default=asked)


def distance(slip: str, asked: str) -> tuple[int, int]:
    """How far from a question's own topic a slip is taught, and its place in that section. The nearest is likeliest."""
    if slip in _COMMONEST:
        return -1, _COMMONEST.index(slip)
    anchor = place(slip, asked)
    _, *slips = sections()[anchor]
    return int(topic(asked)) - int(topic(anchor)), slips.index(slip) if slip in slips else len(slips)


def label(anchor: str) -> str:
    if anchor not in sections():
        return "the question's own class"
    notebook = f"worked examples {topic(anchor)}" if anchor.startswith("worked/") else f"class {anchor.split('-')[0]}"
    return f'{notebook}, "{sections()[anchor][0]}"'


def address(anchor: str) -> str:
    """A link that JupyterLab follows from the working directory. It is empty if no folder above has the class."""
    notebook, _, cell_id = anchor.partition("#")
    for depth, folder in enumerate([Path.cwd(), *Path.cwd().parents]):
        if (folder / f"lectures/{notebook}.ipynb").is_file():
            return f"{'../' * depth}lectures/{notebook}.ipynb#cell-id={cell_id}"
    return ""


def link(anchor: str) -> str:
    """A section's label in Markdown, as a link if the class is there."""
    return f"[{label(anchor)}]({address(anchor)})" if address(anchor) else label(anchor)


def practice_for(anchor: str) -> str:
    """What to practise after reading a section, in Markdown."""
    for key in (anchor, anchor.split("-")[0], topic(anchor)):
        if key in _PRACTICE:
            return f'`dsp.practice("{_PRACTICE[key]}")`'
    return f"the problems in worked examples {max(topic(anchor), '01')}"
