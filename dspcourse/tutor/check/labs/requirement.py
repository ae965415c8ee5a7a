"""What a task requires of the signal that comes out, and what the filter may cost."""

from dataclasses import dataclass

from .... import arguments
from ....errors import FilterError
from ....realization.fixed import MOST_BITS
from .measures import MOST_DELAY
from .scenes import Scene

_MOST_TRIALS = 1000


@dataclass(frozen=True)
class Requirement:
    """`task` describes the fields."""

    scene: Scene
    snr_db: float
    keep: list[tuple[float, float]] | None
    within_db: float | None
    order: int | None
    multiplications: int | None
    bits: int | None
    analog: bool
    trials: int

    def __post_init__(self) -> None:
        arguments.positive("snr_db", self.snr_db)
        arguments.whole("trials", self.trials, 1, _MOST_TRIALS)
        if (self.keep is None) != (self.within_db is None):
            raise FilterError("Give keep and within_db together, as in keep=[(300, 3400)], within_db=1; or neither.")
        if self.keep is not None:
            arguments.positive("within_db", self.within_db)
            ranges, top = arguments.array("keep", self.keep), self.scene.fs / 2
            if ranges.shape[1:] != (2,) or not len(ranges) or not all(0 < low < high <= top for low, high in ranges):
                raise FilterError(f"keep must be a list of (low, high), from 0 to {top:g} Hz, but it is {self.keep}.")
        if self.order is not None:
            arguments.whole("order", self.order, 1)
        if self.bits is not None:
            arguments.whole("bits", self.bits, 4, MOST_BITS)
        if self.multiplications is not None:
            arguments.whole("multiplications", self.multiplications, 0)
        if arguments.flag("analog", self.analog) and self.bits or self.multiplications is not None and not self.bits:
            raise FilterError(
                "multiplications are counted in fixed point, so they need bits, and bits need analog=False."
            )

    def statement(self) -> str:
        """The task, in Markdown."""
        subject, fs = self.scene.subject, self.scene.fs
        if self.bits:
            opening = f"Find second-order sections `sos` that clean up the {subject}, sampled at {fs} Hz."
        elif self.analog:
            opening = f"Find a stable analog filter `H` that cleans up the {subject}."
        else:
            opening = f"Find a stable digital filter `H` that cleans up the {subject}, sampled at {fs} Hz."
        trials = (
            f"It must do so in each of {self.trials} trials, with fresh interference. "
            f"The first {self.scene.settling:g} s are not measured, so that the filter can settle."
        )
        items = "\n".join(f"- {item}" for item in self._items())
        return "\n\n".join([opening, items, trials, *([self._machine()] if self.bits else [])])

    def _items(self) -> list[str]:
        subject = self.scene.subject
        if self.keep:
            ranges = ", and ".join(f"from {low:g} to {high:g} Hz" for low, high in self.keep)
            items = [
                f"At the output, everything but the {subject} must be at least {self.snr_db:g} dB below the {subject}.",
                f"The {subject} must keep its level to within {self.within_db:g} dB, in every third of an octave "
                f"{ranges}.",
            ]
        else:
            items = [
                f"The output must be the clean {subject}, with an error at least {self.snr_db:g} dB below it. A delay "
                f"of up to {1000 * MOST_DELAY:g} ms is no error, but any other change of shape or of height is."
            ]
        if self.order:
            items.append(f"The filter may have at most {self.order} poles.")
        if self.multiplications is not None:
            items.append(
                f"It may make at most {self.multiplications} multiplications for each sample. "
                "A coefficient of 0, 1 or −1 needs none."
            )
        return items

    def _machine(self) -> str:
        return (
            f"The sections run in {self.bits}-bit integers, in your order and with your gains. Each is a direct form I "
            "biquad that rounds its sum to the nearest integer and saturates, and all share one coefficient format."
        )
