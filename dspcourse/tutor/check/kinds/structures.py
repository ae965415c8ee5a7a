"""Running a filter: state, structures and word length (lectures 08, 10 and 12)."""

from functools import cache
from typing import Any

import numpy as np

from ....filters import DigitalFilter
from ....realization.integer_arithmetic import whole_numbers
from ....realization.word_length import quantize
from ....spec import Spec
from ..answer_forms import FEEDBACK, GRID, NUMBERS, RADIUS, REFLECTION, TAPS, WHOLE, Z_POLES, padded
from ..simulated_student import Slip
from ..solver import kind
from .common_steps import Array


@kind("08-variable-cutoff#by-hand", y=NUMBERS)
def blocks(slip: Slip, blocks: Array, alphas: Array) -> Any:
    alphas = slip.pick(alphas, knob_not_read=(alphas[:1].repeat(len(alphas)), alphas[-1:].repeat(len(alphas))))
    y, last_x, last_y = [], 0.0, 0.0
    for block, alpha in zip(blocks, alphas, strict=True):
        if slip("state_dropped"):
            last_x = last_y = 0.0
        last_x = 0.0 if slip("state_dropped", 1) else last_x
        last_y = 0.0 if slip("state_dropped", 2) else last_y
        for x in block:
            last_x = slip.pick(last_x, delays_overwritten=x)
            forward = slip.formula("the output", "(1 - alpha) / 2 * (x + x1)", alpha=alpha, x=x, x1=last_x)
            last_x, last_y = x, forward + slip.pick(alpha, feedback_sign=-alpha) * last_y
            y.append(last_y)
    return y


@kind("10-structures#direct-forms", forward=TAPS, feedback=FEEDBACK)
def difference_equation(slip: Slip, num: Array, den: Array) -> Any:
    if slip("coefficients_reversed"):
        num, den = num[::-1], den[::-1]
    if slip("b_and_a_swapped"):
        num, den = den, num
    forward, feedback = num / den[0], -den[1:] / den[0]
    if den[0] != 1:
        forward = slip.pick(forward, a0_not_normalised=(num, num, forward, num * den[0]))
        feedback = slip.pick(feedback, a0_not_normalised=(-den[1:], feedback, -den[1:], -den[1:] * den[0]))
    return forward, slip.pick(feedback, feedback_sign=-feedback)


@kind("10-structures#canonical", w=NUMBERS, y=NUMBERS)
def canonical_form(slip: Slip, num: Array, den: Array, x: Array) -> Any:
    forward, feedback = difference_equation(slip, num, den)
    forward, feedback = slip.rarely([forward, feedback], delay_not_updated=[forward[:2], feedback[:1]])
    state, inner = np.zeros(max(len(num), len(den))), np.zeros(len(x))
    is_overwritten = len(state) > 2 and slip("delays_overwritten")
    for n, sample in enumerate(x):
        state[0] = inner[n] = sample + feedback @ state[1 : len(feedback) + 1]
        state[1:] = state[0] if is_overwritten else state[:-1].copy()
    w = slip.step("w", inner)
    if is_overwritten:
        forward = np.array([forward[0], forward[1:].sum()])
    if len(den) > 1 and slip("wrong_signal"):
        w = x
    return slip.rarely(inner, other_form=np.convolve(forward, x)[: len(x)]), np.convolve(forward, w)[: len(x)]


@kind("10-structures#direct-forms", y=NUMBERS)
def filtering(slip: Slip, num: Array, den: Array, x: Array) -> Any:
    return canonical_form(slip, num, den, x)[1]


@kind("10-structures#cascade", y=NUMBERS)
def cascade(slip: Slip, sos: Array, x: Array) -> Any:
    y, outputs = x, []
    is_fed_x = slip("sections_not_chained") | slip("sections_added")
    for row in sos:
        y = filtering(slip, row[:3], row[3:], x if is_fed_x else y)
        outputs.append(y)
    return slip.pick(y, sections_added=sum(outputs), section_left_out=outputs[0]) if len(sos) > 1 else y


@kind("10-structures#parallel", residues=NUMBERS)
def parallel_form(slip: Slip, num: Array, poles: Array) -> Any:
    if len(num) > len(poles):
        raise ValueError("num must have no more coefficients than there are poles.")
    poles, is_other = slip.pick(poles, pole_sign=-poles), ~np.eye(len(poles), dtype=bool)
    delay = slip.pick(1 / poles, delay_for_z=poles)
    num_values = np.polyval(slip.pick(num[::-1], coefficients_reversed=num), delay)
    if len(num) > 1:
        num_values = slip.pick(num_values, delay_for_z=(num_values, np.polyval(num[::-1], poles)), cover_up=num[0])
    rest = slip.formula("a residue", "1 - other * delay", other=poles, delay=delay[:, None]) * np.ones_like(is_other)
    found = num_values / rest.prod(axis=1, where=is_other)
    gaps = (poles[:, None] - poles).prod(axis=1, where=is_other)
    found = slip.pick(found, residues_as_in_s=(np.polyval(num[::-1], poles) / gaps, found * poles, num_values / gaps))
    return slip.pick(found, residue_sign=-found)


@kind("10-structures#parallel", dict(poles=Z_POLES), residues=NUMBERS)
def parallel_branches(slip: Slip, num: Array, den: Array) -> Any:
    poles = np.sort(slip.step("poles", -np.roots(den) if slip("pole_sign", 1) else np.roots(den)))[::-1]
    return parallel_form(slip, num / den[0], poles)


@kind("worked/10-structures#lattice", reflection=REFLECTION, ladder=NUMBERS)
def lattice(slip: Slip, num: Array, den: Array) -> Any:
    b, a = padded(num / den[0], den / den[0])
    stages = [a]
    for order in reversed(range(len(a) - 1)):
        k = slip.pick(a[-1], feedback_sign=-a[-1])
        lower = slip.formula("the step down", "(a - k * mirrored) / (1 - k**2)", a=a[1:-1], mirrored=a[-2:0:-1], k=k)
        a = np.append(1, slip.pick(lower, not_stepped_down=a[1:-1]) * np.ones(order))
        stages.insert(0, a)
    reflection, ladder = np.array([stage[-1] for stage in stages[1:]]), np.zeros(len(b))
    for m in reversed(range(len(b))):
        ladder[m] = b[m]
        b = slip.formula("the ladder", "b - v * stage", b=b[:m], v=b[m], stage=stages[m][:0:-1]) * np.ones(m)
    return slip.pick(reflection, coefficients_reversed=reflection[::-1]), ladder


def quantized(slip: Slip, values: Array, places: int) -> Array:
    """Each value as the nearest whole number of LSBs, with `places` fractional bits."""
    steps = values * 2.0 ** slip.pick(places, places_miscounted=(places - 1, places + 1))
    return slip.pick(whole_numbers(steps, "nearest"), truncated=np.trunc(steps))


@kind("10b-word-length#eight-bits", rounded=GRID, radius=RADIUS)
def rounded_poles(slip: Slip, den: Array, places: int) -> Any:
    steps = quantized(slip, den, places)
    exact = slip.pick(steps / steps[0] * den[0] if den[0] == 1 else steps / 2**places, decimal_places=den.round(places))
    exact = np.floor(den * 2**places) / 2**places if slip("truncated", 1) else exact
    exact = slip.step("rounded", exact)
    radius = np.abs(np.roots(exact)).max()
    return slip.pick(exact, steps_for_values=steps), slip.pick(radius, radius_squared=radius**2)


@cache
def _fewest_bits(filter: DigitalFilter, spec: Spec) -> int:
    for bits in range(2, 49):
        rounded = quantize(filter, "cascade", bits=bits)
        if rounded.is_stable and spec.check(rounded.filter).ok:
            return bits
    raise ValueError("the filter misses the spec at every word length.")


@kind("10b-word-length#margin", bits=WHOLE)
def word_length(slip: Slip, filter: DigitalFilter, spec: Spec) -> Any:
    return _fewest_bits(filter, spec)  # one small whole number is no evidence of any slip
