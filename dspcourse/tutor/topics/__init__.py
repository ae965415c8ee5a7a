"""The practice topics.

A seed's problem is promised for ever. So the lists of numbers, the order of the draws and each topic's `guards` must
not change.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from . import from_specs, maps, realizations
from .draft import Draft, Pick


class Topic(NamedTuple):
    asks: str  # with the class that teaches it
    levels: tuple[Callable[[Pick], Draft | None], ...]  # each gives nothing for a draw that will not do
    guards: str  # numbers are drawn again if one of these slips would pass; "name/1" is a slip's second way

    def is_guarded(self, name: str, way: int) -> bool:
        return (f"{name}/{way}" if way else name) in self.guards.split()


_WRITING = "b_and_a_swapped coefficients_reversed feedback_sign"
_SUBSTITUTING = f"{_WRITING} a0_not_normalised a0_not_normalised/1 a0_not_normalised/2"
_ANGLES = "degrees degrees/1 nyquist_units half_angle"
_WARPING = "no_prewarping warped_backwards"
_SAMPLING = f"{_WRITING} T_missing T_missing/1 T_doubled fs_for_T pole_sign residue_sign wrong_mapping"
_BILINEAR = (
    f"{_SUBSTITUTING} {_ANGLES} {_WARPING} T_left_out fs_for_T fs_for_T/1 cutoff_missing bilinear_inverted "
    "bilinear_constant bilinear_constant/1 bilinear_constant/2"
)
_ORDER = (
    f"{_WARPING} half_angle fs_for_nyquist ten_log epsilon_squared wrong_family order_rounded_down order_not_rounded"
)
_MAPS = f"{_SUBSTITUTING} {_ANGLES} alpha_sign leading_minus"
_BANDS = f"{_MAPS} arithmetic_centre sum_for_difference tan_for_cot"


def _spectral(band: str, lecture: str, guards: str) -> Topic:
    levels = partial(maps.first_order_map, band), partial(maps.second_order_map, band)
    return Topic(f"a digital lowpass, transformed to a new {band} (class {lecture})", levels, guards)


def _from_spec(method: str, asks: str, guards: str) -> Topic:
    return Topic(asks, tuple(partial(from_specs.whole_design, method, is_hard) for is_hard in (False, True)), guards)


TOPICS = {
    "order": Topic("the order for a spec (class 05b)", (from_specs.order,), _ORDER),
    "impulse_invariance": Topic(
        "H(z) from H(s), by sampling (class 04)", (maps.second_order_sampling, maps.third_order_sampling), _SAMPLING
    ),
    "bilinear": Topic(
        "H(z) from a prototype and an edge (class 05)", (maps.any_prototype, maps.classic_prototype), _BILINEAR
    ),
    "lowpass_to_lowpass": _spectral("lowpass", "06", f"{_MAPS} wrong_map"),
    "lowpass_to_highpass": _spectral("highpass", "06", f"{_MAPS} wrong_map"),
    "lowpass_to_bandpass": _spectral("bandpass", "07", _BANDS),
    "lowpass_to_bandstop": _spectral("bandstop", "07", _BANDS),
    "spec_by_bilinear": _from_spec(
        "bilinear",
        "a whole design, by the bilinear transform (class 05b)",
        f"{_WRITING} {_WARPING} edge_for_cutoff/1 other_edge",
    ),
    "spec_by_sampling": _from_spec(
        "impulse_invariance",
        "a whole design, by impulse invariance (class 04)",
        f"{_SAMPLING} needless_prewarping other_edge",
    ),
    "analog_bands": Topic(
        "an analog prototype, taken to another band (class 03)",
        (partial(maps.analog_band, 1), partial(maps.analog_band, 2)),
        "upside_down arithmetic_centre centre_not_squared cutoff_missing",
    ),
    "structures": Topic(
        "the parallel form, or the lattice (class 10)",
        (realizations.parallel, realizations.lattice),
        "pole_sign residue_sign delay_for_z not_stepped_down",
    ),
    "fixed_point": Topic(
        "a filter's outputs, in integers (class 13)",
        (partial(realizations.integers, 1), partial(realizations.integers, 2)),
        "feedback_sign toward_zero nearest_for_floor",
    ),
}
