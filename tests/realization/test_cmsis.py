"""Bit for bit against ARM's CMSIS-DSP, where the extra "cmsis" is installed."""

import numpy as np
import pytest
from scipy import signal

import dspcourse as dsp

cmsisdsp = pytest.importorskip("cmsisdsp")

FILTERS = [
    signal.butter(2, 0.02, output="sos"),
    signal.butter(5, 0.1, "highpass", output="sos"),
    signal.ellip(8, 1, 60, 0.3, output="sos"),
    signal.cheby1(3, 1, [0.2, 0.5], "bandstop", output="sos"),
    "9(1 - 2z^-1 + z^-2)/(1 + 0.2z^-2)",
    "0.3/(1 - 0.5z^-1)",
]


@pytest.mark.parametrize("filter", FILTERS)
@pytest.mark.parametrize("scaling", ["none", "l1", "linf"])
@pytest.mark.parametrize(("bits", "overflow"), [(16, "saturate"), (32, "wrap")])
def test_the_same_integers_with_overflow_and_without(filter, scaling, bits, overflow):
    made, kind, top = dsp.fixed_point(filter, bits, overflow=overflow, scaling=scaling), f"q{bits - 1}", 2 ** (bits - 1)
    noise = np.random.default_rng(0).integers(-top, top, 2000)
    x = np.concatenate([noise // 100, noise, np.repeat([top - 1, -top] * 3, 200)]).astype(f"int{bits}")
    (table, shift), count = made.cmsis, len(made.integers)
    instance = getattr(cmsisdsp, f"arm_biquad_casd_df1_inst_{kind}")()
    getattr(cmsisdsp, f"arm_biquad_cascade_df1_init_{kind}")(
        instance, count, table, np.zeros(4 * count, x.dtype), shift
    )
    assert made.run(x).tolist() == getattr(cmsisdsp, f"arm_biquad_cascade_df1_{kind}")(instance, x).tolist()
    assert any(made.measure(x).overflows) or filter is FILTERS[-1]
