"""The self-check, as ``dsp.check``: it says whether an answer is right and, if not, which slip leads to it.

A question is made from its givens, and works the right answer out for itself. docs/questions.md lists the kinds.
"""

import sys
import warnings
from collections.abc import Sequence
from typing import Any

from ... import arguments
from ...errors import FilterError
from ...methods.design import METHODS
from ...methods.design import design as _design_for
from ...spec import AnalogSpec, Spec
from .base_question import Question
from .design_question import DesignQuestion
from .function_question import FunctionQuestion
from .kinds import KINDS
from .labs.concept_question import ConceptQuestion
from .labs.requirement import Requirement
from .labs.scenes import SCENES
from .labs.task_question import Task
from .own_working import algebra
from .progress import start
from .set_summary import summary
from .value_question import ValueQuestion
from .verdict import Verdict
from .wording import show, show_code, tables

__all__ = [
    "Question",
    "Task",
    "Verdict",
    "algebra",
    "concept",
    "design",
    "function",
    "question",
    "show",
    "show_code",
    "start",
    "summary",
    "task",
]

Hints = str | Sequence[str] | None


def question(kind: str, /, *, hints: Hints = None, **givens: Any) -> Question:
    """A question whose answers are numbers, lists or a filter, worked to four digits or more (lectures 01 to 14).

    Its ``.blind_spots`` names any slips that these givens would let pass.

    Parameters
    ----------
    kind : str
        What is to be worked out. docs/questions.md lists each kind, with its givens and their units.
    hints : list of three str, or str, optional
        The question's own hints, in place of its kind's; or the name of those of a set's question, such as "05.7".

    Examples
    --------
    >>> question("analog_frequency", f=1000, fs=8000).check(Omega=6283)  # doctest: +ELLIPSIS
    ✗ Not right yet. This is what you get without prewarping. ... See class 05, "Warping and prewarping".
    """
    notebook = sys._getframe(1).f_globals
    return ValueQuestion(KINDS[arguments.choice("kind", kind, KINDS)], givens, notebook)._with_hints(hints)


def function(kind: str, cases: list[dict[str, Any]], *, hints: Hints = None) -> Question:
    """A question whose answer is a function, which is tried on every case (lectures 01 to 14).

    Parameters
    ----------
    kind : str
        As in `question`. The function takes that kind's givens in order, lists as arrays, and returns its answers.
    cases : list of dict
        The givens for each call. Their answers must differ, so that a constant fails.
    hints : optional
        As in `question`.

    Examples
    --------
    >>> import math
    >>> cases = [dict(f=50, fs=1000), dict(f=440, fs=8000)]
    >>> function("radians", cases).check(lambda f, fs: 2 * math.pi * f / fs)
    ✓ Right. Your function passes all 2 cases.
    """
    return FunctionQuestion(KINDS[arguments.choice("kind", kind, KINDS)], cases)._with_hints(hints)


def design(
    spec: Spec | AnalogSpec,
    family: str | None = None,
    *,
    order: int | None = None,
    method: str = "bilinear",
    bits: int | None = None,
    hints: Hints = None,
) -> Question:
    """A question that any stable filter answers, if it meets the spec at a low enough order (lectures 01 to 14).

    So that four-digit coefficients pass, the ripple may be over by 0.05 dB (or by a tenth, if that is less),
    and the attenuation short by 0.1 dB.

    Parameters
    ----------
    spec : Spec or AnalogSpec
    family : str, optional
        The answer may have as many poles as this family needs for the spec, by this `method`.
    order : int, optional
        In place of `family`: the most poles that the answer may have. With neither, the fewest that any family needs.
    method : {"bilinear", "impulse_invariance"}
        For a `family` and a digital spec.
    bits : int, optional
        The answer must meet the spec once `quantize` has rounded its sections to this word length.
    hints : optional
        As in `question`.

    Examples
    --------
    >>> design(Spec("lowpass", 0.5, 2.7, 1, 12), order=1).check(b=[1, 1], a=[2])
    ✓ Right. Order 1, with 0.27 dB of ripple and 13.2 dB of attenuation.
    """
    if not isinstance(spec, AnalogSpec):
        arguments.instance("spec", spec, Spec)
    method = arguments.choice("method", method, METHODS)
    if family is not None and order is not None:
        raise FilterError('Give one of family and order, and only one: for example family="elliptic", or order=4.')
    if family is None and order is None:
        family = "elliptic"
    if bits is not None:
        bits = arguments.whole("bits", bits, 2, 48)
        arguments.instance("With bits, spec", spec, Spec)
    if method != "bilinear" and isinstance(spec, AnalogSpec):
        warnings.warn("method has no effect, since an AnalogSpec asks for an analog filter.", stacklevel=2)
        method = "bilinear"
    elif method != "bilinear" and family is None:
        warnings.warn("method has no effect on what passes, since order sets the most poles.", stacklevel=2)
    if family is None:
        most_poles = arguments.whole("order", order, 1)
    else:
        lowest = _design_for(spec, family, method) if isinstance(spec, Spec) else _design_for(spec, family)
        most_poles = lowest.filter.order
    return DesignQuestion(spec, family, most_poles, method, bits)._with_hints(hints)


def concept(name: str) -> Question:
    """One of the labs' questions with no arithmetic, whose answers are chosen from options (lectures 01 to 13).

    Parameters
    ----------
    name : str
        Its name in concepts.toml.

    Examples
    --------
    >>> concept("sharper_notch").check(width="a", settling="a").clues
    ('misconception',)
    """
    concepts = tables("labs/concepts")
    return ConceptQuestion(concepts[arguments.choice("name", name, concepts)])


def task(
    scene: str,
    *,
    snr_db: float,
    keep: list[tuple[float, float]] | None = None,
    within_db: float | None = None,
    order: int | None = None,
    multiplications: int | None = None,
    bits: int | None = None,
    analog: bool = False,
    trials: int = 3,
    hints: Hints = None,
) -> Task:
    """A question that any filter answers, if what it makes of a recording meets a requirement (lectures 03 to 13).

    Parameters
    ----------
    scene : {"intercom", "treadmill", "alarm", "cab", "clinic"}
        The recording and its interference. docs/labs.md describes each.
    snr_db : float
        How far the error must lie below the wanted signal. Without `keep`, a change of waveform counts as error.
    keep, within_db : list of (float, float), and float, optional
        Ranges in Hz, in which the wanted signal's level may change by only this much. Its phase is then free.
    order, multiplications : int, optional
        The most poles; and, with `bits`, the most multiplications for each sample.
    bits : int, optional
        The answer is second-order sections, which run in integers of this word length.
    analog : bool
        The answer is an analog filter.
    trials : int
        The draws of the interference, of which every one must pass.
    hints : optional
        As in `question`.

    Examples
    --------
    >>> task("treadmill", snr_db=20, order=4).check(b=[1], a=[1]).clues
    ('interference',)
    """
    chosen = SCENES[arguments.choice("scene", scene, SCENES)]
    requirement = Requirement(chosen, snr_db, keep, within_db, order, multiplications, bits, analog, trials)
    return Task(requirement)._with_hints(hints)
