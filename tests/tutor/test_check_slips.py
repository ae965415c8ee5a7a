"""Every known slip is committed here as a student would commit it, and must be named."""

import numpy as np
import pytest
from numpy import arccosh, arctan, cos, exp, log, log10, pi, sin, sqrt, tan
from scipy import signal
from wrong_answers import judged

import dspcourse as dsp
from dspcourse.tutor.check.slips import SLIPS

ask = dsp.check.question

RADIANS = ask("radians", f=500, fs=8000)
GAINS = ask("tolerances", ripple_db=2, attenuation_db=30)
NOTCH = ask("notch", f=1000, fs=6000, radius=0.8)  # cos(w) = 1/2
ORDER = ask("analog_order", family="butterworth", passband=1, stopband=2, ripple_db=1, attenuation_db=40)
SAMPLED = ask("impulse_invariance", num=[1], den=[1, 2], T=0.2)
PREWARP = ask("analog_frequency", f=2000, fs=8000)  # w = π/2
BILINEAR = ask("bilinear", num=[1, 1], den=[1, 3], T=0.5)  # (5 - 3/z)/(7 - 1/z)
LOWPASS = ask("lowpass_map", edge=1.0, new_edge=0.4)
HIGHPASS = ask("lowpass_to_highpass", num=[1, 1], den=[3, -1], edge=1.0, new_edge=0.8)
BANDPASS = ask("bandpass_map", edge=1.0, new_edges=(0.4, 1.2))
EDGE = ask("prototype_edge", passband=(4, 9), stopband=(1, 12))
LP = ask("lp_error", errors=[3, -1], p=3)
OBJECTIVE = ask("objective", num=[1], den=[2], w=[0, 1], target=[1, 0], weights=[1, 3], p=2)
TONE = ask("interference", k=100, n=1000, fs=8000, amplitude=1, allowed=0.01)

EPS, EPS_S = sqrt(10**0.1 - 1), sqrt(10**4 - 1)
BOUND = log(EPS_S / EPS) / log(2)
ALPHA, BAND_ALPHA = -cos(0.9) / cos(0.1), cos(0.8) / cos(0.4)
Y = np.sinh(np.arcsinh(EPS))

SPEC = dsp.Spec("lowpass", 0.4 * pi, 0.6 * pi, 1, 40)
DESIGN = dsp.check.design(SPEC, "chebyshev1")
B, A = signal.cheby1(5, 1, 0.4)
BAND = dsp.Spec("bandpass", (0.3 * pi, 0.5 * pi), (0.1 * pi, 0.8 * pi), 1, 30)
ANALOG = dsp.check.design(dsp.AnalogSpec("lowpass", 100, 400, 1, 20), "chebyshev1")
ANALOG_B, ANALOG_A = signal.cheby1(2, 1, 100, analog=True)
ESTIMATORS = signal.buttord, signal.cheb1ord, signal.ellipord


EDGES = dict(w_pass=0.25 * pi, w_stop=0.75 * pi, T=0.25)
EXAM = dsp.practice("spec_by_bilinear", 3)  # 0.5 dB at 0.25π, and 18 dB at 0.75π
CHEBYSHEV = ask("spec_by_bilinear", family="chebyshev1", ripple_db=1, attenuation_db=25, **EDGES)
CHEBYSHEV._optional = CHEBYSHEV._names[:-1]
BANDSTOP, K = ask("lowpass_to_bandstop", num=[2, 2], den=[3, -1], edge=1.0, new_edges=(0.4, 1.2)), tan(0.5) * tan(0.4)
FUNCTION = dsp.check.function("filtering", [dict(num=[1], den=[1, -0.5], x=[x, 0, 0]) for x in (1, 3)])
OVERFLOW = ask("overflow", sums=[150, -200], bits=8)
INTEGERS = ask("integer_filtering", num=[1.5], den=[1, 0], x=[-7, 90], places=2, bits=8)
BELL = ask("peaking", f=2000, fs=8000, Q=2, gain_db=20)
UNSTABLE = ask("stabilise", num=[1, 0.5], poles=[2, 0.25])
DELAY = ask("allpass_delay", alpha=0.5, w=pi / 2)  # 0.75/1.25


COMMITTED = [
    ("hz_for_radians", RADIANS, [500]),
    ("hz_for_radians", PREWARP, [16000 / (2 * pi)]),
    ("hz_for_radians", ANALOG, signal.cheby1(2, 1, 100 / (2 * pi), analog=True)),
    ("radians_for_hz", TONE, [0.2 * pi, 40]),
    ("nyquist_units", RADIANS, [0.125]),
    ("nyquist_units", LOWPASS, [sin(0.3 / pi) / sin(0.7 / pi)]),
    ("nyquist_units", DESIGN, signal.cheby1(5, 1, 0.4 / pi)),
    ("cycles_per_sample", RADIANS, [0.0625]),
    ("fs_for_nyquist", RADIANS, [pi / 16]),
    ("fs_for_nyquist", DESIGN, signal.cheby1(5, 1, 0.2)),
    ("degrees", RADIANS, [22.5]),
    ("degrees", PREWARP, [16000 * tan(np.radians(pi / 4))]),
    ("degrees", PREWARP, [16000 * tan(45)]),
    ("fs_for_T", PREWARP, [2 / 8000]),
    ("fs_for_T", SAMPLED, [[5], [1, -exp(-10)]]),
    ("fs_for_T", BILINEAR, signal.bilinear([1, 1], [1, 3], 0.5)),
    ("bin_for_frequency", TONE, [100, 40]),
    ("ten_log", GAINS, [10**-0.2, 1e-3]),
    ("ten_log", TONE, [800, 20]),
    ("ten_log", ORDER, [log(sqrt(99 / (10**0.05 - 1))) / log(2), 5]),
    ("ten_log", DESIGN, signal.cheby1(4, 0.5, 0.4)),
    ("natural_log", TONE, [800, 20 * log(100)]),
    ("db_sign", GAINS, [10**0.1, 10**1.5]),
    ("deviation_for_gain", GAINS, [1 - 10**-0.1, 10**-1.5]),
    ("a0_not_normalised", BILINEAR, [[5, -3], [1, -1 / 7]]),
    ("a0_not_normalised", BILINEAR, [[5, -3], [1, -1]]),
    ("a0_not_normalised", ask("difference_equation", num=[2, 4], den=[2, 1]), [[2, 4], [-1]]),
    ("coefficients_reversed", BILINEAR, [[-3, 5], [-1, 7]]),
    ("coefficients_reversed", DESIGN, [B[::-1], A[::-1]]),
    ("feedback_sign", BILINEAR, [[5, -3], [7, 1]]),
    ("feedback_sign", ask("filtering", num=[1], den=[1, 0.5], x=[1, 0, 0]), [[1, 0.5, 0.25]]),
    ("feedback_sign", DESIGN, [B, [1, *-A[1:]]]),
    ("b_and_a_swapped", BILINEAR, [[7, -1], [5, -3]]),
    ("b_and_a_swapped", DESIGN, [A, B]),
    ("gain_not_set", NOTCH, [[1, -1, 1], [1, -0.8, 0.64]]),
    ("gain_not_set", DESIGN, [B / B[0], A]),
    ("radius_squared", NOTCH, [[1, -1, 1], [1, -0.8, 0.8]]),
    ("pair_sum", NOTCH, [np.array([1, -0.5, 1]) * 1.24 / 1.5, [1, -0.4, 0.64]]),
    ("order_rounded_down", ORDER, [BOUND, 7]),
    ("order_rounded_down", DESIGN, signal.cheby1(4, 1, 0.4)),
    ("order_not_rounded", ORDER, [BOUND, 7.618]),
    ("order_doubled", ask("family_orders", spec=BAND), [f((0.3, 0.5), (0.1, 0.8), 1, 30)[0] for f in ESTIMATORS]),
    ("order_doubled", dsp.check.design(BAND, "chebyshev1"), signal.cheby1(4, 1, (0.3, 0.5), "bandpass")),
    ("wrong_family", ORDER, [arccosh(EPS_S / EPS) / arccosh(2), 5]),
    ("epsilon_squared", ORDER, [log10(9999 / (10**0.1 - 1)) / log10(2), 16]),
    ("epsilon_inverted", ask("chebyshev_poles", order=1, ripple_db=1), [[-Y]]),
    ("edge_for_cutoff", dsp.check.design(SPEC, "butterworth"), signal.butter(9, 0.4)),
    ("cutoff_missing", ask("butterworth", order=2, cutoff=5), [[1], [1, 1.414, 1]]),
    ("right_half_plane", ask("butterworth_poles", order=1, cutoff=5), [[5, -5]]),
    ("right_half_plane", ask("butterworth", order=2, cutoff=5), [[25], [1, -7.071, 25]]),
    ("right_half_plane", ANALOG, [ANALOG_B, ANALOG_A * [1, -1, 1]]),
    ("arithmetic_centre", ask("band_centre", f_low=1, f_high=4), [5 * pi, 6 * pi]),
    ("centre_not_squared", EDGE, [(6 - 1) / 5]),
    ("slacker_edge", EDGE, [35 / 5]),
    ("upside_down", EDGE, [60 / 108]),
    ("one_root", ask("bandpass_poles", prototype_poles=[-1], edges=(4, 9)), [[-2.5 + 5.454j]]),
    ("T_missing", SAMPLED, [[1], [1, -exp(-0.4)]]),
    ("T_missing", SAMPLED, [[0.2], [1, -exp(-2)]]),
    ("T_left_out", PREWARP, [2]),
    ("T_doubled", SAMPLED, [[0.04], [1, -exp(-0.4)]]),
    ("pole_sign", SAMPLED, [[0.2], [1, -exp(0.4)]]),
    ("residue_sign", ask("residues", num=[2], poles=[-1, -3]), [[-1, 1]]),
    ("wrong_mapping", ask("sampled_poles", analog_poles=[-10], fs=10), [[1 / 3]]),
    ("no_prewarping", PREWARP, [2 * pi * 2000]),
    ("no_prewarping", DESIGN, signal.bilinear(*signal.cheby1(7, 1, 0.4 * pi, analog=True))),
    (
        "needless_prewarping",
        dsp.check.design(dsp.Spec("lowpass", 0.2 * pi, 0.3 * pi, 1, 40), "chebyshev1", method="impulse_invariance"),
        [dsp.impulse_invariance(dsp.AnalogFilter.from_ba(*signal.cheby1(6, 1, 2 * tan(0.1 * pi), analog=True)), 1)],
    ),
    ("warped_backwards", PREWARP, [16000 * arctan(pi / 4)]),
    ("half_angle", LOWPASS, [sin(0.6) / sin(1.4)]),
    ("bilinear_constant", PREWARP, [8000]),
    ("bilinear_constant", BILINEAR, [[3, -1], [5, 1]]),
    ("bilinear_inverted", BILINEAR, [[5, 3], [7, 1]]),
    ("half_flipped", ask("flip", num=[1, 1], den=[1, -0.5], edge=1), [pi - 1, [1, -1], [1, -0.5]]),
    ("alpha_sign", LOWPASS, [sin(-0.3) / sin(0.7)]),
    ("wrong_map", LOWPASS, [-cos(0.7) / cos(0.3)]),
    ("leading_minus", HIGHPASS, [ALPHA, [1 + ALPHA, 1 + ALPHA], [3 - ALPHA, 3 * ALPHA - 1]]),
    ("tan_for_cot", BANDPASS, [BAND_ALPHA, tan(0.4) * tan(0.5)]),
    ("sum_for_difference", BANDPASS, [BAND_ALPHA, tan(0.5) / tan(0.8)]),
    ("state_dropped", ask("blocks", blocks=[[2, 2], [2, 2]], alphas=[0.5, 0.5]), [[0.5, 1.25, 0.5, 1.25]]),
    ("delays_overwritten", ask("filtering", num=[0, 0, 1], den=[1, 0, 0], x=[1, 2, 3]), [[0, 1, 2]]),
    ("sections_not_chained", ask("cascade", sos=[[2, 0, 0, 1, 0, 0], [3, 0, 0, 1, 0, 0]], x=[1, 2]), [[3, 6]]),
    ("truncated", ask("rounded_poles", den=[1, 0, 0.47], places=2), [[1, 0, 0.25], 0.5]),
    ("root_missing", LP, [5, 14]),
    ("sum_for_mean", LP, [sqrt(10), 28 ** (1 / 3)]),
    ("magnitude_missing", LP, [sqrt(5), 13 ** (1 / 3)]),
    ("weights_misplaced", OBJECTIVE, [0.5]),
    ("weights_misplaced", OBJECTIVE, [sqrt((0.25 + 3 * 0.25) / 2)]),
    ("weight_inverted", ask("stop_weight", ripple_db=20 * log10(1.1 / 0.9), attenuation_db=40), [0.1, 0.1]),
    (
        "bins_from_one",
        ask("interference", k=731, n=4096, fs=22050, amplitude=1, allowed=0.01),
        [730 * 22050 / 4096, 40],
    ),
    ("db_for_ratio", ask("recursion", forward=[1], feedback=[0.9]), [[0.9], 20]),
    ("j_missing", ask("aliasing", num=[1], den=[1, 1], T=0.5, w=1), [20 * log10(1 / 3)]),
    ("order_too_high", ORDER, [BOUND, 9]),
    ("other_edge", EXAM, signal.butter(2, 2 / pi * arctan(tan(0.375 * pi) / (10**1.8 - 1) ** 0.25))),
    ("even_order_gain", CHEBYSHEV, [signal.cheby1(2, 1, 0.25)[0] * 10**0.05, signal.cheby1(2, 1, 0.25)[1]]),
    ("cutoff_powers", ask("butterworth", order=2, cutoff=5), [[5], [1, 7.071, 5]]),
    ("axes_swapped", ask("chebyshev_poles", order=1, ripple_db=1), [[-np.hypot(1, 1 / EPS)]]),
    ("relative_width", ask("band_centre", f_low=1, f_high=4), [4 * pi, 1.5]),
    ("T_two", PREWARP, [1]),
    ("factor_by_factor", ask("impulse_invariance", num=[3], den=[1, 3, 2], T=0.5), [[1.5], np.poly(exp([-0.5, -1]))]),
    ("angle_dropped", ask("sampled_poles", analog_poles=[-1 + 5j, -1 - 5j], fs=10), [[exp(-0.1)] * 2]),
    ("wrong_difference", BILINEAR, [[3, -2], [5, -2]]),
    ("allpass_inverted", ask("retune", num=[1, 2], den=[1, -0.5], alpha=0.25), [[1.75, 0.5], [-0.75, 1.125]]),
    (
        "other_allpass",
        BANDSTOP,
        [BAND_ALPHA, K, [4 * K, -8 * BAND_ALPHA * K, 4 * K], [2 * K + 4, -4 * BAND_ALPHA * K, 2 * K - 4]],
    ),
    ("knob_not_read", ask("blocks", blocks=[[2], [2]], alphas=[0.5, 0.1]), [[0.5, 1.25]]),
    ("section_left_out", ask("cascade", sos=[[2, 0, 0, 1, 0, 0], [3, 0, 0, 1, 0, 0]], x=[1, 2]), [[2, 4]]),
    ("not_stepped_down", ask("lattice", num=[1], den=[1, 0.3, 0.5]), [[0.3, 0.5], [1, 0, 0]]),
    ("decimal_places", ask("rounded_poles", den=[1, 0, 0.4712], places=2), [[1, 0, 0.47], sqrt(0.47)]),
    ("no_margin", dsp.check.design(SPEC, "chebyshev1", bits=8), [B, A]),
    ("wrong_band", DESIGN, signal.cheby1(5, 1, 0.6, "highpass")),
    ("integer_array", FUNCTION, [lambda num, den, x: signal.lfilter(num, den, x).astype(x.dtype)]),
    ("symmetric_range", OVERFLOW, [[-106, 56], [128, -128]]),
    ("unsigned", OVERFLOW, [[150, 56], [127, -128]]),
    ("wrap_for_saturate", OVERFLOW, [[127, -128], [-106, 56]]),
    ("overflow_ignored", INTEGERS, [[-11, 135]]),
    ("toward_zero", INTEGERS, [[-10, 127]]),
    ("nearest_for_floor", INTEGERS, [[-10, 127]]),
    ("bound_rounded_up", ask("dead_band", pole=0.93), [0.5 / 0.07, 8]),
    ("a_for_gain", BELL, [[1 + 10 / 4, 0, 1 - 10 / 4], [1 + 1 / 40, 0, 1 - 1 / 40]]),
    ("largest_for_norm", LP, [sqrt(5), 3]),
    ("every_pole_reflected", UNSTABLE, [[2, 1], np.poly([0.5, 4])]),
    ("zeros_moved", UNSTABLE, [[0.25, 0.5], np.poly([0.5, 0.25])]),
    ("wrong_mirror", ask("stabilise", num=[1], poles=[1.25]), [[0.8], [1, -0.75]]),
    ("delay_sign", DELAY, [-0.6]),
    ("allpass_half", DELAY, [-0.2]),
    ("formula_term", ask("allpass_delay", alpha=0.3, w=1), [0.91 / (1 - 0.6 * cos(1))]),
    ("formula_quantity", BANDPASS, [BAND_ALPHA, tan(0.6) / tan(0.4)]),
]


@pytest.mark.parametrize(("slip", "question", "answers"), COMMITTED, ids=[row[0] for row in COMMITTED])
def test_the_slip_is_named(slip, question, answers):
    verdict = question.check(*answers)
    assert verdict.status == "wrong"
    assert slip in verdict.slips[:3]
    assert SLIPS[slip][0] in repr(verdict) and f". {SLIPS[slip][1]} See " in repr(verdict)


@pytest.mark.slow
def test_every_slip_is_committed_above_or_among_the_wrong_answers():
    assert {row[0] for row in COMMITTED} | {slip for _, verdict, _ in judged() for slip in verdict.slips} == set(SLIPS)


def assert_mostly_diagnosed(verdicts):
    assert not any(verdicts)
    assert np.mean([bool(verdict.slips) for verdict in verdicts]) >= 0.75
    assert np.mean([bool(verdict.slips or verdict.clues) for verdict in verdicts]) >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize("number", range(1, 10))
def test_wrong_answers_are_refused_and_mostly_named_or_located(number):
    assert_mostly_diagnosed([verdict for row, verdict, _ in judged() if row["round"] == number])


def test_a_sample_of_the_wrong_answers_is_refused_and_mostly_named_or_located():
    assert_mostly_diagnosed([verdict for _, verdict, _ in judged(every=20)])


def test_an_answer_that_is_merely_wrong_is_not_blamed_on_a_slip():
    assert PREWARP.check(12345).slips == ()
    assert BILINEAR.check([1, 2], [1, 0.3]).slips == ()
    assert DESIGN.check(signal.butter(5, 0.33)).slips == ()


def test_a_slip_in_a_function_is_named():
    cases = [dict(f=500, fs=8000), dict(f=300, fs=1000)]
    verdict = dsp.check.function("analog_frequency", cases).check(lambda f, fs: 2 * pi * f)
    assert verdict.slips == ("no_prewarping",)


def test_givens_that_hide_a_slip_say_so():
    assert BILINEAR.blind_spots == PREWARP.blind_spots == ()
    assert {"T_missing", "T_doubled", "fs_for_T"} <= set(
        ask("impulse_invariance", num=[1], den=[1, 2], T=1).blind_spots
    )
    assert ask("analog_frequency", f=10, fs=8000).blind_spots == ("no_prewarping", "warped_backwards")
