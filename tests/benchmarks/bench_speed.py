"""Design, filtering and import times, each as a ratio to SciPy's in the same run."""

import subprocess
import sys
import time
import tracemalloc
from functools import partial

import numpy as np
from scipy import signal

import dspcourse as dsp

FAMILIES = {"butterworth": "butter", "chebyshev1": "cheby1", "chebyshev2": "cheby2", "elliptic": "ellip"}
EDGES = {
    "lowpass": (0.4, 0.5),
    "highpass": (0.5, 0.3),
    "bandpass": ((0.3, 0.5), (0.25, 0.6)),
    "bandstop": ((0.25, 0.6), (0.3, 0.5)),
}


def best_times(*calls, repeats):
    """The shortest time of each call. They take turns, so that they share whatever else the machine is doing."""
    times = np.empty((repeats, len(calls)))
    for i, j in np.ndindex(times.shape):
        start = time.perf_counter()
        calls[j]()
        times[i, j] = time.perf_counter() - start
    return times.min(axis=0)


def design_ratio(family, band, passband, stopband, ripple, attenuation):
    edges = np.pi * np.array([passband, stopband])
    ours, scipys = best_times(
        lambda: dsp.design(dsp.Spec(band, *edges, ripple, attenuation), family).filter.sos,
        lambda: signal.iirdesign(passband, stopband, ripple, attenuation, ftype=FAMILIES[family], output="sos"),
        repeats=100,
    )
    return ours / scipys


def apply_row(filter, samples):
    x, sos = np.random.default_rng(0).standard_normal(samples), filter.sos
    ours, scipys = best_times(lambda: filter.apply(x), lambda: signal.sosfilt(sos, x), repeats=25)
    memory = peak(lambda: filter.apply(x))
    return f"| {samples:,} | {ours / scipys:.2f} | {1e9 * ours / samples:.1f} | {memory / samples:.1f} |"


def plain_loop(rows, x):
    """A cascade over lists, with nothing but the arithmetic."""
    for b0, b1, b2, _, a1, a2 in rows:
        s1, s2, y = 0.0, 0.0, []
        for sample in x:
            out = b0 * sample + s1
            s1, s2 = b1 * sample - a1 * out + s2, b2 * sample - a2 * out
            y.append(out)
        x = y
    return x


def loop_rows(samples):
    filter = dsp.design_by_order("elliptic", 8, "lowpass", 1, ripple_db=1, attenuation_db=60).filter
    x = np.random.default_rng(0).uniform(-0.3, 0.3, samples)
    runs = {"cascade `Structure.apply`": partial(dsp.realize(filter).apply, x)}
    for bits in (16, 32):
        runs[f"`fixed_point.run`, {bits} bits"] = partial(
            dsp.fixed_point(filter, bits).run, np.round(x * 2 ** (bits - 1))
        )
    plain, *times = best_times(partial(plain_loop, filter.sos.tolist(), x.tolist()), *runs.values(), repeats=3)
    for (name, run), seconds in zip(runs.items(), times, strict=True):
        yield (
            f"| {name} | {samples:,} | {seconds / plain:.2f} | {1e9 * seconds / samples:.0f} | "
            f"{peak(run) / samples:.0f} |"
        )


def peak(call):
    """The most bytes that a call holds at once."""
    tracemalloc.start()
    call()
    memory = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return memory


def main():
    print("| Family | " + " | ".join(EDGES) + " | lowpass of order 2 or 3 |\n|:--" + "|--:" * 5 + "|")
    for family in FAMILIES:
        ratios = [design_ratio(family, band, *edges, 0.5, 60) for band, edges in EDGES.items()]
        ratios.append(design_ratio(family, "lowpass", 0.4, 0.6, 8, 16 if family == "butterworth" else 25))
        print(f"| {family} | " + " | ".join(f"{ratio:.2f}" for ratio in ratios) + " |")

    print("\n| Samples | apply / sosfilt | ns a sample | bytes a sample |\n|--:|--:|--:|--:|")
    filter = dsp.design(dsp.Spec("lowpass", 0.4 * np.pi, 0.5 * np.pi, 0.5, 60), "elliptic").filter
    for samples in (10**6, 10**7):
        print(apply_row(filter, samples))

    print("\n| Order 8 | Samples | over a plain loop | ns a sample | bytes a sample |\n|:--|--:|--:|--:|--:|")
    print(*loop_rows(10**5), *loop_rows(10**6), sep="\n")

    imports = [
        lambda name=name: subprocess.check_call([sys.executable, "-c", f"import {name}"])
        for name in ("dspcourse", "scipy.signal")
    ]
    ours, scipys = best_times(*imports, repeats=7)
    print(f"\nimport dspcourse / import scipy.signal: {ours / scipys:.2f}")


if __name__ == "__main__":
    main()
