"""Each slip's message sends the student to a section that speaks of what they got wrong."""

import re
from pathlib import Path

import nbformat
import pytest

from dspcourse.tutor.check._slips import _ELSEWHERE, SLIPS

LECTURES = Path(__file__).parents[2] / "lectures"
SUBJECTS = {  # what the section must mention, and for which slips
    "rad/sample": "hz_for_radians radians_for_hz cycles_per_sample",
    "Nyquist": "nyquist_units fs_for_nyquist",
    "degrees": "degrees",
    "period": "fs_for_T",
    r"\bbins?\b": "bin_for_frequency",
    r"20 ?\\log": "ten_log natural_log",
    "loss": "db_sign",
    r"\\delta": "deviation_for_gain",
    "a_0": "a0_not_normalised",
    "(ascend|rise) in powers": "coefficients_reversed",
    "feedback": "feedback_sign",
    "numerator": "b_and_a_swapped",
    "gain": "gain_not_set",
    "conjugate": "radius_squared pair_sum",
    "round": "order_rounded_down order_not_rounded direct_form",
    "2N": "order_doubled",
    "Chebyshev": "wrong_family",
    "varepsilon": "epsilon_squared epsilon_inverted",
    "cutoff": "edge_for_cutoff cutoff_missing",
    "half-plane|left half": "right_half_plane",
    "geometric|centre": "arithmetic_centre centre_not_squared",
    "stop ?(band )?edges": "slacker_edge",
    "highpass": "upside_down wrong_map",
    "quadratic": "one_root",
    r"factor (of )?\$T\$|by \$T\$": "T_missing T_doubled",
    "warp": "T_left_out no_prewarping warped_backwards",
    "residue": "pole_sign residue_sign",
    r"\\frac\{2\}\{T\}|2/T": "wrong_mapping bilinear_constant bilinear_inverted",
    r"\\omega ?= ?\\Omega T|\\omega/T": "needless_prewarping",
    r"/ ?2|\}\{2\}": "half_angle",
    "odd": "half_flipped",
    r"\\alpha": "alpha_sign",
    "minus|sign": "leading_minus",
    r"\\tan|\\cot": "tan_for_cot sum_for_difference",
    "state": "state_dropped",
    "delays": "delays_overwritten",
    "cascade": "sections_not_chained",
    "truncat": "truncated",
    "root": "root_missing",
    "mean": "sum_for_mean",
    "magnitude|size|`abs`": "magnitude_missing",
    "weight": "weights_misplaced weight_inverted",
}
SUBJECT = {slip: pattern for pattern, slips in SUBJECTS.items() for slip in slips.split()}
POINTERS = {(slip, *entry[:2]) for slip, entry in SLIPS.items()} | {(slip, *to) for (slip, _), to in _ELSEWHERE.items()}


def section(lecture, number):
    (path,) = LECTURES.glob(f"{lecture:02}-*.ipynb")
    text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")
    (found,) = re.findall(rf"^## {number}\. .*?(?=^## |\Z)", text, re.MULTILINE | re.DOTALL)
    return found


@pytest.mark.parametrize(("slip", "lecture", "number"), sorted(POINTERS))
def test_a_pointer_leads_to_the_right_section(slip, lecture, number):
    assert re.search(SUBJECT[slip], section(lecture, number))
