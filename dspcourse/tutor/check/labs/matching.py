"""The figure of a matching question: pole-zero plots above, and their responses below in another order."""

from typing import Any

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.layout_engine import ConstrainedLayoutEngine

from ....display import plot
from ....display.style import styled
from ....filters import DigitalFilter

_SAMPLES = 25  # of an impulse response


def filter_of(part: dict[str, Any]) -> DigitalFilter:
    return DigitalFilter(_with_conjugates(part["zeros"]), _with_conjugates(part["poles"]), 1)


def _with_conjugates(polar: list[list[float]]) -> np.ndarray:
    roots = [np.round(radius * np.exp(1j * np.pi * angle), 15) for radius, angle in polar]
    return np.array(roots + [root.conjugate() for root in roots if root.imag])


@styled
def matching_figure(parts: dict[str, dict[str, Any]], response: str) -> Any:
    """`response` is "impulse" or "magnitude"."""
    layout = ConstrainedLayoutEngine(hspace=0.15)  # so that each number is seen to belong to the plot below it
    figure, (planes, responses) = plt.subplots(2, len(parts), figsize=(10, 5.8), layout=layout)
    for plane, (name, part) in zip(planes, parts.items(), strict=True):
        filter, ax = filter_of(part), responses[int(part["right"]) - 1]
        plot.poles_zeros(filter, ax=plane)
        plane.set(title=name, xlim=(-1.3, 1.3), ylim=(-1.3, 1.3))
        if response == "impulse":
            h = filter.apply(np.eye(1, _SAMPLES)[0])
            ax.stem(h / np.abs(h).max(), basefmt="k-")
            ax.set(xlabel="n", ylim=(-1.1, 1.1))
        else:
            w = np.linspace(0, np.pi, 601)
            magnitude = np.abs(filter.response(w))
            ax.plot(w / np.pi, magnitude / magnitude.max())
            ax.set(xlabel="ω/π", ylim=(0, 1.1))
        ax.set_title(f"Response {part['right']}")
    responses[0].set_ylabel("h[n]" if response == "impulse" else "Magnitude")
    for plane in planes[1:]:
        plane.set_ylabel("")
    return figure
