"""Tasks on a signal: the student's filter is run on a recording, and what comes out is measured."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import RandomState

from .... import arguments
from ....errors import FilterError
from ....filters import AnalogFilter
from ....realization.fixed import FixedPoint, in_integers
from ..answers import as_filter, as_sections, factors
from ..base_question import Question
from ..clues import Clue
from ..remarks import Unreadable, literal
from ..solver import Answers
from ..verdict import Verdict
from ..wording import hints
from .measures import aligned, ratio_db, worst_change
from .requirement import Requirement

_MOST_POLES = 200  # a longer filter would take too long to run
_MOST_SECTIONS = 20


class _Trial(NamedTuple):
    """One run, once the filter has settled."""

    clean: np.ndarray
    recording: np.ndarray
    output: np.ndarray
    errors: dict[str, np.ndarray]  # by cause
    reference: np.ndarray  # what the output should be
    overflows: int

    @property
    def snr_db(self) -> float:
        return self.below_db(self.output - self.reference)

    def below_db(self, error: np.ndarray) -> float:
        """Amplifying a part of the wanted signal that the requirement leaves free earns nothing."""
        return min(ratio_db(self.reference, error), ratio_db(self.clean, error))


class Task(Question):
    """A task on a signal, as made by `task` (lectures 03 to 13).

    Attributes
    ----------
    fs : int
        The sample rate of its recordings, in Hz.

    Examples
    --------
    >>> import dspcourse as dsp
    >>> dsp.check.task("treadmill", snr_db=20).fs
    360
    """

    def __init__(self, requirement: Requirement) -> None:
        self._requirement, self._scene, self.fs = requirement, requirement.scene, requirement.scene.fs
        self._names, self._givens = ["filter"], vars(requirement)
        self._section = "09-spec-to-filter#spectrum"

    def draw(self, seed: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """A clean signal, and the same with interference, where 1 is full scale (lectures 03 to 13).

        Parameters
        ----------
        seed : int
            Each gives other interference. The check has draws of its own, which no seed gives.

        Examples
        --------
        >>> import dspcourse as dsp
        >>> clean, recording = dsp.check.task("treadmill", snr_db=20).draw(seed=1)
        >>> len(recording)
        7200
        """
        return self._drawn(RandomState([0, arguments.whole("seed", seed, 0, 2**32 - 1)]))

    def _drawn(self, random: RandomState) -> tuple[np.ndarray, np.ndarray]:
        clean = self._scene.wanted(random).copy()
        return clean, clean + self._scene.interference(random, np.arange(len(clean)) / self.fs)

    def _repr_markdown_(self) -> str:
        return self._requirement.statement()

    def _hints(self) -> dict[str, str]:
        return hints("task", {})

    def _judge(self, answers: Answers) -> Verdict:
        needs = self._requirement
        try:
            filter = self._machine(answers["filter"]) if needs.bits else self._filter(answers["filter"])
        except (ValueError, ArithmeticError) as error:
            problem = str(error).partition(". ")[0]  # its advice, to use another word length, is of no use here
            raise Unreadable(f"This filter cannot be run: {literal(problem)}") from None
        if not isinstance(filter, FixedPoint) and not filter.is_stable:
            kind = "an analog filter, in powers of s" if needs.analog else "a digital filter, in powers of z⁻¹"
            return Verdict("wrong", (f"The filter is not stable. It was read as {kind}.",), clues=("unstable",))

        trials = [self._trial(filter, RandomState([1, n])) for n in range(needs.trials)]
        worst = min(trials, key=lambda trial: trial.snr_db)
        findings = [*self._of_error(trials, worst), *self._of_level(worst), *self._of_cost(filter)]
        if (
            isinstance(filter, AnalogFilter)
            and needs.keep
            and filter.order
            and np.abs(filter.poles).max() < 2 * np.max(needs.keep)
        ):
            findings.append(Clue("", "Its poles are at very low frequencies. Are your edges in rad/s?"))
        faults = tuple(finding.name for finding in findings if finding.name)
        remarks = tuple(finding.words for finding in findings)
        drawing = partial(self._plot, worst)
        section = self._section if {"distortion", "arithmetic", "overflow", "level"} & set(faults) else ""
        return Verdict("wrong" if faults else "right", remarks, (), section, faults, _drawing=drawing)

    def _filter(self, answer: Any) -> Any:
        filter = as_filter(factors(answer, self._requirement.analog), self._requirement.analog)
        if filter.order > _MOST_POLES:
            raise FilterError(f"its order, {filter.order}, is far higher than the task allows.")
        if len(filter.zeros) > len(filter.poles):
            raise FilterError("it has more zeros than poles.")
        return filter

    def _machine(self, answer: Any) -> FixedPoint:
        given = factors(answer.sections if isinstance(answer, FixedPoint) else answer, analog=False)
        if isinstance(given, list) and all(len(b) <= 3 and len(a) <= 3 for b, a in given):
            rows = as_sections([(b / a[0], a / a[0]) for b, a in given])
        else:
            rows = as_filter(given, analog=False).sos
        if len(rows) > _MOST_SECTIONS:
            raise FilterError(f"it has {len(rows)} sections, and the machine holds {_MOST_SECTIONS}.")
        return in_integers(self._filter(rows), rows, self._requirement.bits or 0, "nearest", "saturate", "none")

    def _linear(self, filter: Any, x: np.ndarray) -> np.ndarray:
        """The output in exact arithmetic. An analog filter acts on the spectrum, as if x had never been sampled."""
        if isinstance(filter, AnalogFilter):
            Omega = 2 * np.pi * np.fft.rfftfreq(2 * len(x), 1 / self.fs)
            return np.fft.irfft(np.fft.rfft(x, 2 * len(x)) * filter.response(Omega))[: len(x)]
        return filter.filter.apply(x) if isinstance(filter, FixedPoint) else filter.apply(x)

    def _trial(self, filter: Any, random: RandomState) -> _Trial:
        clean, recording = self._drawn(random)
        filtered, exact = self._linear(filter, clean), self._linear(filter, recording)
        output, overflows = exact, 0
        if isinstance(filter, FixedPoint):
            full_scale = 2 ** (filter.bits - 1)
            integers, counts = filter._run(np.round(recording * full_scale).astype(np.int64))
            output, overflows = integers / full_scale, sum(counts)
        reference = filtered if self._requirement.keep else aligned(clean, filtered, self.fs)
        errors = {"distortion": filtered - reference, "interference": exact - filtered, "arithmetic": output - exact}
        if isinstance(filter, FixedPoint):
            unrounded = filter.original.apply(recording - clean)
            errors |= {"interference": unrounded, "coefficients": exact - filtered - unrounded}
        # The end is left out too, since an analog filter's signal stops short there.
        part = slice(round(self._scene.settling * self.fs), -self.fs // 10)
        errors = {cause: error[part] for cause, error in errors.items() if error.any()}
        return _Trial(clean[part], recording[part], output[part], errors, reference[part], overflows)

    def _of_error(self, trials: list[_Trial], worst: _Trial) -> Iterator[Clue]:
        """Each finding is named only if it is a fault."""
        needed, subject = self._requirement.snr_db, self._scene.subject
        passes = sum(trial.snr_db >= needed for trial in trials)
        what = "everything else" if self._requirement.keep else "the error"
        yield Clue("", f"In the worst of {len(trials)} trials, {what} is {_level(worst.snr_db)} the {subject}.")
        if passes == len(trials):
            return
        yield Clue("", f"It has to be {needed:g} dB below, which it is in {passes} of them.")
        levels = {cause: worst.below_db(error) for cause, error in worst.errors.items()}
        if len(levels) > 1:
            yield Clue("", f"By cause: {'; '.join(f'{cause}, {_level(db)}' for cause, db in levels.items())}.")
        cause = min(levels, key=lambda cause: levels[cause], default="distortion")
        cause = "overflow" if cause == "arithmetic" and worst.overflows else cause
        yield Clue(cause, _ADVICE[cause])
        if cause == "interference":
            spectrum = np.abs(np.fft.rfft(worst.errors[cause]))
            yield Clue("", f"What is left is strongest at {spectrum.argmax() * self.fs / len(worst.output):.0f} Hz.")
        gain = worst.output @ worst.reference / (worst.reference @ worst.reference) if cause == "distortion" else 1
        if abs(gain - 1) > 0.03:
            yield Clue("", f"The output is about {gain:.2g} times the clean signal.")

    def _of_level(self, trial: _Trial) -> Iterator[Clue]:
        keep, allowed = self._requirement.keep, self._requirement.within_db
        if keep and allowed:
            change, low, high = worst_change(trial.clean, trial.reference, self.fs, keep)
            amount = f"{change:+.2f} dB" if abs(change) < 100 else "over 100 dB"
            words = f"The largest change in the {self._scene.subject} is {amount}, from {low:.0f} to {high:.0f} Hz"
            yield Clue("", f"{words}.") if abs(change) <= allowed else Clue("level", f"{words}, which is too much.")

    def _of_cost(self, filter: Any) -> Iterator[Clue]:
        needs, is_fixed = self._requirement, isinstance(filter, FixedPoint)
        order = (filter.filter if is_fixed else filter).order
        costs = [("order", f"Its order is {order}", order, needs.order)]
        if is_fixed:
            count = np.count_nonzero(~np.isin(np.abs(filter._rows), (0, 1)))
            costs.append(("cost", f"It makes {count} multiplications a sample", count, needs.multiplications))
        for name, words, cost, most in costs:
            if most is not None:
                yield Clue("", f"{words}.") if cost <= most else Clue(name, f"{words}, and the limit is {most}.")

    def _plot(self, trial: _Trial) -> Any:
        from ....display import plot

        if self._requirement.keep:
            curves = {"the recording": trial.recording, "what came out": trial.output, "clean": trial.clean}
            ax = plot.spectrum(curves, self.fs)
            ax.set(xscale="log", xlim=(self.fs / 800, self.fs / 2))
            return ax
        return plot.waveform({"clean, delayed": trial.reference, "what came out": trial.output}, self.fs, span=(0, 2))


_ADVICE = {
    "distortion": "The filter changes the clean signal. Look at its gain and its group delay where that lies.",
    "interference": "Too much of the interference gets through.",
    "coefficients": "Rounding the coefficients has moved the zeros, and lets interference through.",
    "overflow": "The sections overflow. Look at the gain from the input to the output of each one.",
    "arithmetic": "Round-off noise is the largest part. Look at what amplifies each section's rounding error.",
}


def _level(db: float) -> str:
    """Rounded down, so that a ratio that just fails does not look as if it passed."""
    amount = f"{abs(np.floor(10 * db)) / 10:.1f} dB" if abs(db) < 100 else "over 100 dB"
    return f"{amount} {'below' if db >= 0 else 'above'}"
