"""A frame of each explorer against a plain `interact` that draws the same panels. Run this file with Python.

Each slider is dragged across its range from the explorer's starting position, and the figures are medians.
"""

import asyncio
import contextlib
import statistics
import time

import ipywidgets as widgets
import numpy as np
from IPython.core.pylabtools import print_figure

import dspcourse as dsp
from dspcourse.display.explorers.canvas import Canvas


def drag(controls, positions):
    """The seconds that each move takes."""
    for name, control in controls.items():
        start = control.value
        for value in positions.get(name, ()):
            before = time.perf_counter()
            control.value = value
            yield time.perf_counter() - before
        control.value = start


def plain_interact(explorer):
    def draw(**values):
        canvas = Canvas(explorer._panels)  # a new figure
        canvas.place(explorer._scene(**values))
        print_figure(canvas.figure, "png")  # what Jupyter's inline backend does with it

    controls = {name: type(control)(**settings(control)) for name, control in explorer.controls.items()}
    with contextlib.redirect_stdout(None):  # outside a notebook, clearing the output writes to the terminal
        widgets.interactive(draw, **controls).clear_output = False
    return controls


def settings(control):
    return {key: getattr(control, key) for key in ("min", "max", "options", "value") if hasattr(control, key)}


def possible_positions(explorer):
    """Up to eight for each slider. An impossible spec is left out, since it draws nothing."""
    positions = {}
    for name, control in explorer.controls.items():
        if "Slider" in type(control).__name__ and not control.disabled:
            if hasattr(control, "min"):
                values = map(type(control.value), np.linspace(control.min, control.max, 8))
            else:
                values = [control.options[int(i)][1] for i in np.linspace(0, len(control.options) - 1, 8)]
            for value in values:
                try:
                    explorer._scene(**explorer._values() | {name: value})
                except dsp.FilterError:
                    continue
                positions.setdefault(name, []).extend([value] * (value != control.value))
    return positions


async def main():  # in an event loop, as in a kernel
    print("| Explorer | Frame | Plain `interact` | Ratio |\n|:--|--:|--:|--:|")
    for name in dsp.explore.__all__[1:]:
        explorer = getattr(dsp.explore, name)()
        positions = possible_positions(explorer)
        ours, plain = (statistics.median(drag(c, positions)) for c in (explorer.controls, plain_interact(explorer)))
        print(f"| `{name}` | {1000 * ours:.1f} ms | {1000 * plain:.0f} ms | 1/{plain / ours:.0f} |", flush=True)


if __name__ == "__main__":
    asyncio.run(main())
