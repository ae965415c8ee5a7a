"""All that can be said of a wrong answer: the slips behind it, what follows from them, and where it is wrong."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, islice

from .answer_forms import BY_HAND, Number, Ratio, Whole
from .clues import Clue, locate
from .filter_clues import in_coefficients, in_response, right_polynomials
from .remarks import listed
from .search import Explanation, Search
from .sensitivity import USUAL_FIGURES
from .solver import Answers, Key

_MOST_CHECKS = 3  # of a filter's response, that are reported
_EXPLAINING = {"one_entry", "one_digit", "swapped", "shift", "sign"}  # clues that no guess at a cause may follow
_TOO_LITTLE = "A whole number alone cannot show what went wrong."
_FAULTS = {
    "unstable": "is not stable",
    "stable": "is stable, and the right one is not",
    "response": "has a plainly different frequency response",
}


@dataclass
class Diagnosis:
    explanation: Explanation
    clues: list[Clue]
    carried: list[str]  # the wrong parts that are right for the student's own earlier values
    remarks: list[str] = field(default_factory=list)  # true, but too vague to be clues


def diagnose(cases: list[tuple[Answers, Key]], tolerance: float) -> Diagnosis:
    """Diagnose a student's answers for one or more sets of givens. The first case must have a wrong part."""
    found, key = cases[0]
    far = key.kind.differing(found, key.right, found, tolerance)
    diagnosis = _diagnose_far(cases, far, tolerance) if far else Diagnosis(Explanation(), [], [])
    if far and (figures := key.figures(far)) > USUAL_FIGURES:
        rounding = Clue("rounding", f"This comes of keeping too few figures. Here you need {figures}.")
        diagnosis.clues = [rounding if clue.name == "rounding" else clue for clue in diagnosis.clues]
    for name in found:
        if name not in far and (fault := key.kind.form(name).fault(found[name], key.right[name])):
            diagnosis.clues.append(close_but_wrong(name, fault, key.figures([name])))
    return diagnosis


def close_but_wrong(name: str, fault: str, figures: int) -> Clue:
    numbers = "The coefficients are" if name == "filter" else f"`{name}` is"
    return Clue(
        fault,
        f"{numbers} close, but the resulting filter {_FAULTS[fault]}. Small errors matter here: "
        f"give {figures} correct significant figures, and work with more.",
    )


def _diagnose_far(cases: list[tuple[Answers, Key]], wrong: list[str], tolerance: float) -> Diagnosis:
    """Diagnose the parts whose numbers are not even close."""
    search, (found, key) = Search(cases, tolerance), cases[0]
    carried = [name for name in wrong if search.follows(name)]
    at_fault = [name for name in wrong if name not in carried]
    if not at_fault:  # the earlier values pass, but only just
        words = "follows from your earlier values, but those need more figures."
        return Diagnosis(Explanation(), [Clue("rounding", f"Your {_phrase(carried)} {words}")], carried)
    clues = []
    if carried:
        sources = [name for name in at_fault if not isinstance(key.kind.form(name), Ratio)]
        clues.append(Clue("follow_through", f"Your {_phrase(carried)} is right for your {listed(sources)}."))

    located = list(_located(found, key, at_fault, tolerance))
    is_rounding = any(clue.name == "rounding" for clue in located)
    for names in (list(found), wrong, at_fault):
        if (explanation := search.known_slips(names, rare=not is_rounding)).slips:
            return Diagnosis(explanation, clues + [clue for clue in located if clue.name == "unstable"], carried)

    if tolerance >= BY_HAND and not is_rounding and search.same(found, key.right, wrong, 20 * tolerance):
        is_rounding = search.is_rounding(at_fault)
        if is_rounding:
            located = [Clue("rounding", "This comes of rounding too early. Keep four figures at every step.")]
    if search.is_too_little(at_fault) and search.is_too_little(list(found)):
        return Diagnosis(Explanation(), [*clues, *located, Clue("more_evidence", _ask_for_more(key))], carried)
    is_explained = is_rounding or any(clue.name in _EXPLAINING for clue in located)
    explanation = Explanation() if is_explained else search.guessed(at_fault)
    if explanation.slips:  # a lone number can be out by some factor by chance
        located = [clue for clue in located if not clue.name.startswith(("factor_", "square", "complement"))]
    remarks = [] if located or explanation.slips else [_direction(name, found, key) for name in at_fault]
    return Diagnosis(explanation, clues + located, carried, [remark for remark in remarks if remark])


def _ask_for_more(key: Key) -> str:
    earlier = [name for name in key.right if not isinstance(key.kind.form(name), Whole)]
    if not earlier:
        return f"{_TOO_LITTLE} Write down the measurement that made you choose it, and that for one less."
    return f"{_TOO_LITTLE} Check a value on the way, as in `.check({earlier[0]}=...)`."


def is_near(found: Answers, key: Key, names: Iterable[str]) -> bool:
    """Whether wrong numbers could come of working. Following through from just any number earns nothing."""
    numbers = [name for name in names if isinstance(key.kind.form(name), Number)]
    return all(abs(found[name][0] - key.right[name][0]) <= abs(key.right[name][0]) / 2 for name in numbers)


def credit(found: Answers, key: Key, earned: list[str], tolerance: float) -> float:
    """The share of the answers that is earned. A wrong filter earns a half, if one of its polynomials is right."""
    total = 0.0
    for name, form in key.kind.forms.items():
        if name in earned:
            total += 1
        elif name in found and isinstance(form, Ratio):
            total += any(right_polynomials(form, found[name], key.right[name], tolerance)) / 2
    return total / len(key.kind.forms)


def _phrase(names: list[str]) -> str:
    return "filter" if names == ["filter"] else f"answer for {listed(names)}"


def _located(found: Answers, key: Key, wrong: list[str], tolerance: float) -> Iterator[Clue]:
    right = key.right
    for one, other in combinations([name for name in wrong if not isinstance(key.kind.form(name), Ratio)], 2):
        if not key.kind.differing({one: found[other], other: found[one]}, right, (one, other), tolerance):
            yield Clue("swapped", f"`{one}` and `{other}` have changed places.")
            wrong = [name for name in wrong if name not in (one, other)]
    for name in wrong:
        form = key.kind.form(name)
        if not isinstance(form, Ratio):
            if clue := locate(name, form, found[name], right[name], tolerance):
                yield clue
            continue
        first = next(in_coefficients(form, found[name], right[name], tolerance), None)
        if first:
            yield first
        if not first or first.name != "rounding":
            yield from islice(in_response(form, found[name], right[name], key.givens), _MOST_CHECKS)


def _direction(name: str, found: Answers, key: Key) -> str:
    if not isinstance(key.kind.form(name), Number):
        return ""
    return f"`{name}` is too {'high' if found[name][0] > key.right[name][0] else 'low'}."
