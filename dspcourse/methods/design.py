"""From a specification to a filter, by composing the other methods (lectures 04 to 09)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _inputs
from ..errors import FilterError
from ..filters import AnalogFilter, DigitalFilter
from ..spec import AnalogSpec, Report, Spec
from ..steps import Derivation, Step
from ..working import design as working
from ..working.analog_bands import scaling
from ..working.latex import DIGITS
from ..working.pencil import Working
from .analog_bands import AnalogTransformation, transform_analog
from .bilinear import Bilinear, bilinear
from .impulse_invariance import MAX_POLES, ImpulseInvariance, impulse_invariance
from .order import OrderEstimate, minimum_order
from .prototypes import MAX_ORDER, Prototype, prototype
from .reduction import KEEP, Reduction, reduce_to_prototype
from .spectral import SpectralTransformation, to_band
from .warping import warp

METHODS = ("bilinear", "impulse_invariance")


def design(
    spec: Spec,
    family: str = "butterworth",
    method: str = "bilinear",
    T: float = 1.0,
    cutoff: float | None = None,
    exact: str = "passband",
    *,
    route: str = "analog",
    keep: str = "stopband",
    prewarp: bool = True,
) -> Design:
    """Design the lowest-order filter of a family for a spec, and keep every step (lecture 09).

    Parameters
    ----------
    spec : Spec
    family : {"butterworth", "chebyshev1", "chebyshev2", "elliptic"}
    method : {"bilinear", "impulse_invariance"}
        The bilinear transform meets any spec, up to a prototype order of 128. Impulse invariance takes a
        lowpass or bandpass of up to 64 poles, and aliasing may make it miss: look at ``.report``.
    T : float
        The period in seconds that links digital and analog frequencies. It scales the analog filter and then
        cancels, so it need not be 1/fs.
    cutoff : float, optional
        Ωc picked by hand, in the units of ``Design.cutoff``. Outside ``.cutoff_range`` it misses the spec.
    exact : {"passband", "stopband"}
        The edge that is met exactly if no cutoff is given. The other one gets the margin.
    route : {"analog", "digital"}
        Where the lowpass becomes the wanted band: before the bilinear transform, or after it. Both give the
        same filter (lecture 07).
    keep : {"stopband", "passband"}
        For a bandstop, as in `reduce_to_prototype` (lecture 03).
    prewarp : bool
        False leaves out the bilinear method's prewarping, to show what goes wrong (lecture 05).

    Examples
    --------
    >>> result = design(Spec("lowpass", 800, 1000, 0.5, 40, fs=4000), "elliptic")
    >>> result.prototype_order, result.report.ok
    (5, True)
    """
    spec = _inputs.instance("spec", spec, Spec)
    T = _inputs.positive("T", T)
    method = _inputs.choice("method", method, METHODS)
    exact = _inputs.choice("exact", exact, KEEP)
    route = _inputs.choice("route", route, ("analog", "digital"))
    keep = _inputs.choice("keep", keep, KEEP)
    prewarped = _inputs.flag("prewarp", prewarp) and method == "bilinear"
    band, Rp, As = spec.band, spec.ripple_db, spec.attenuation_db
    if method == "impulse_invariance":
        _refuse_for_sampling(band, route)

    # Digital edges to analog edges, and those to a lowpass prototype's order.
    analog_spec = spec._analog(lambda w: 2 / T * math.tan(w / 2) if prewarped else w / T)
    if band == "lowpass" and route == "analog":
        reduction = None
        estimate = minimum_order(family, analog_spec.pass_edges[0], analog_spec.stop_edges[0], Rp, As)
    else:
        reduction = reduce_to_prototype(analog_spec, keep=keep)
        estimate = minimum_order(family, 1.0, reduction.prototype_stopband, Rp, As)
    _refuse_high_order(estimate, MAX_ORDER if method == "bilinear" else MAX_POLES // len(spec.pass_edges))

    # The cutoff, and the prototype.
    if cutoff is None:
        prototype_cutoff = estimate.cutoff_range[0 if exact == "passband" else 1]
        Omega_c = _filter_cutoff(reduction, prototype_cutoff)
    else:
        Omega_c = _inputs.positive("cutoff", cutoff)
        prototype_cutoff = _filter_cutoff(reduction, Omega_c, back=True)
    lowest, highest = sorted(_filter_cutoff(reduction, end) for end in estimate.cutoff_range)
    lowpass = prototype(family, estimate.order, ripple_db=Rp, attenuation_db=As, cutoff=prototype_cutoff)

    # Two changes remain, of band and of domain, and the route says which comes first.
    to_digital = bilinear if method == "bilinear" else impulse_invariance
    transformation: AnalogTransformation | SpectralTransformation | None = None
    if reduction is None:
        mapping = to_digital(lowpass.filter, T)
        filter = mapping.filter
    elif route == "analog":
        transformation = transform_analog(lowpass.filter, band, reduction.pass_edges)  # type: ignore[arg-type]
        mapping = to_digital(transformation.filter, T)
        filter = mapping.filter
    else:
        # The bilinear transform sends 2/T rad/s to π/2, so the prototype's edge goes there first.
        scaled = lowpass.filter if T == 2 else transform_analog(lowpass.filter, "lowpass", 2 / T).filter
        mapping = bilinear(scaled, T)
        transformation = to_band(band, mapping.filter, math.pi / 2, warp(reduction.pass_edges, T))
        filter = transformation.filter

    result = Design(
        spec, family, method, T, prewarped, analog_spec, reduction, estimate,
        Omega_c, (lowest, highest), lowpass, transformation, mapping, filter,
    )  # fmt: skip
    _refuse_beyond_floats(result, must_meet=prewarped and cutoff is None)
    return result


def _filter_cutoff(reduction: Reduction | None, cutoff: float, back: bool = False) -> float:
    """A prototype's cutoff as the lowpass or highpass filter's own, in rad/s; or back again."""
    if reduction is None or reduction.centre:
        return cutoff
    if reduction.spec.band == "highpass":
        return reduction.bandwidth / cutoff
    return cutoff / reduction.bandwidth if back else cutoff * reduction.bandwidth


def _refuse_for_sampling(band: str, route: str) -> None:
    if band in ("highpass", "bandstop"):
        raise FilterError(
            f"Impulse invariance cannot design a {band}: its analog response never dies away at high frequencies, "
            'so sampling would alias all of that into the stopband. Use method="bilinear", or design a lowpass by '
            f"impulse invariance and pass its .filter to lowpass_to_{band}."
        )
    if route == "digital":
        raise FilterError('route="digital" goes with method="bilinear". For impulse invariance, leave route out.')


def _refuse_high_order(estimate: OrderEstimate, limit: int) -> None:
    if estimate.order > limit:
        family = "" if estimate.family == "elliptic" else ', or try family="elliptic"'
        raise FilterError(
            f"This spec needs a {estimate.family} prototype of order {estimate.order}, and the limit for this method "
            f"is {limit}. Widen the transition band, or relax the ripple or the attenuation{family}."
        )


def _refuse_beyond_floats(result: Design, must_meet: bool) -> None:
    gap = 1 - np.abs(result.filter.poles).max()
    if gap < 1e-6 and (not result.filter.is_stable or (must_meet and not result.report.ok)):
        raise FilterError(
            f"This spec puts a pole within {max(gap, 1e-16):.0e} of the unit circle, nearer than floats can place it. "
            "Widen the narrowest band or transition, or lower the sample rate."
        )


@dataclass(frozen=True, eq=False, repr=False)
class Design(Derivation):
    """The working of `design`. Each stage is a result with its own fields and steps (lecture 09).

    Attributes
    ----------
    spec, family, method, T
        As given.
    prewarped : bool
        Whether the analog edges are (2/T)·tan(ω/2). If not, they are ω/T.
    analog_spec : AnalogSpec
        The spec with its edges in rad/s.
    reduction : Reduction or None
        From that to a prototype's edges. A lowpass on the analog route needs none.
    estimate : OrderEstimate
    cutoff : float
        The Ωc that was used: in rad/s for a lowpass or highpass; for a bandpass or bandstop it is the
        prototype's, whose passband edge is 1.
    cutoff_range : (float, float)
        Every Ωc that meets the analog spec, in the same units.
    prototype : Prototype
    transformation : AnalogTransformation or SpectralTransformation or None
        From the prototype to the wanted band.
    mapping : Bilinear or ImpulseInvariance
        From analog to digital.
    filter : DigitalFilter

    Examples
    --------
    >>> result = design(Spec("lowpass", 1600, 2400, 8, 16, fs=8000), T=0.1)
    >>> [round(Omega, 4) for Omega in result.cutoff_range]
    [9.5725, 11.0289]
    """

    spec: Spec
    family: str
    method: str
    T: float
    prewarped: bool
    analog_spec: AnalogSpec
    reduction: Reduction | None
    estimate: OrderEstimate
    cutoff: float
    cutoff_range: tuple[float, float]
    prototype: Prototype
    transformation: AnalogTransformation | SpectralTransformation | None
    mapping: Bilinear | ImpulseInvariance
    filter: DigitalFilter

    @property
    def prototype_order(self) -> int:
        """The lowpass prototype's order. A bandpass or bandstop filter has twice as many poles."""
        return self.prototype.order

    @property
    def analog(self) -> AnalogFilter:
        """The analog filter that was made digital. On the digital route, that is the lowpass prototype."""
        return self.prototype.filter if isinstance(self.transformation, SpectralTransformation) else self.mapping.analog

    @cached_property
    def report(self) -> Report:
        """The filter, measured against the spec."""
        return self.spec.check(self.filter)

    def _derive(self) -> Iterable[Step]:
        # From the answer backwards, since each stage says how many digits it needs from the one before.
        shaping = self._shaping()
        lowpass = self.prototype._derive(shaping.needs, self._letter, is_alone=False).after_others()
        is_an_end = self.prototype.cutoff in self.estimate.cutoff_range
        digits = lowpass.needs if is_an_end else DIGITS
        estimate = self.estimate._derive(digits, lowpass.needs, self.spec._gains, self.reduction is not None)
        reduction = Working([], edges_need=estimate.edges_need)
        if self.reduction:
            reduction = self.reduction._derive(estimate.edges_need, shaping.edges_need)
        Omegas = self.analog_spec.pass_edges + self.analog_spec.stop_edges
        edge = self.reduction.bandwidth if self.reduction and not self.reduction.centre else None
        lowest, highest = self.cutoff_range

        yield from working.edges(self.spec, Omegas, self.T, self.method, self.prewarped, reduction.edges_need)
        yield from (*reduction, *estimate)
        yield working.cutoff(
            self.prototype.cutoff,
            self.estimate.cutoff_range,
            self.spec.band,
            edge,
            self.cutoff,
            self.cutoff_range,
            lowpass.needs,
        )
        yield from (*lowpass, *shaping)
        yield working.check(self.report, self.method, lowest * (1 - 1e-9) <= self.cutoff <= highest * (1 + 1e-9))

    @property
    def _letter(self) -> str:
        """The prototype's variable: S if it is going to be replaced by a function of s."""
        return "s" if self.mapping.analog is self.prototype.filter else "S"

    def _shaping(self) -> Working:
        """The steps from the prototype to the filter."""
        if isinstance(self.transformation, SpectralTransformation):
            assert self.reduction and isinstance(self.mapping, Bilinear)
            last = self.transformation._derive().after_others()
            mapping = self.mapping._derive(last.needs, "Z", is_expanded=self._letter == "S").after_others()
            first = Working([], mapping.needs)
            if self._letter == "S":
                first = scaling(
                    self.prototype.filter, 2 / self.T, self.mapping.analog, working.why_scale(self.T), mapping.needs
                ).after_others()
            return Working(
                [*first, *mapping, *working.moved_edges(self.spec, self.reduction.pass_edges, self.T), *last],
                first.needs,
            )
        if self.transformation is None:
            return self.mapping._derive().after_others()
        last = self.mapping._derive(is_expanded=True) if isinstance(self.mapping, Bilinear) else self.mapping._derive()
        last = last.after_others()
        first = self.transformation._derive(last.needs).after_others()
        return Working([*first, *last], first.needs, first.edges_need)
