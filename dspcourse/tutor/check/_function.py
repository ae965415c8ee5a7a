"""Questions whose answer is a function, which is tried on several inputs."""

import copy
import traceback
from typing import Any

import numpy as np

from ...errors import FilterError
from ._forms import BY_COMPUTER
from ._question import Solved
from ._reading import Unreadable, is_blank, spread
from ._solver import Answers, Key, Kind
from ._verdict import Verdict, listed, literal, quoted


class FunctionQuestion(Solved):
    _tolerance = BY_COMPUTER

    def __init__(self, kind: Kind, cases: Any) -> None:
        if not isinstance(cases, list | tuple):
            raise FilterError(
                f"cases must be a list with a dict of givens for each call, not a {type(cases).__name__}."
            )
        super().__init__(kind, [kind.key(case) for case in cases])
        self._names = ["function"]
        if self._constant([key.right for key in self._keys]):
            raise FilterError("A constant would pass these cases. Give two or more, with different answers.")

    def _constant(self, results: list[Answers]) -> bool:
        return all(self._match(result, results[0], self._forms) for result in results)

    def _call(self, function: Any, key: Key) -> Any:
        try:
            return function(*copy.deepcopy(list(key.givens.values())))
        except NotImplementedError:  # nbgrader's own stub
            return None
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            if len(frames) == 1 and isinstance(error, TypeError):
                raise Unreadable(f"Your function should take {listed(list(key.givens))}, in that order.") from None
            what = literal(traceback.format_exception_only(error)[-1].strip())
            where = f" at {literal(frames[1].line)}" if len(frames) > 1 and frames[1].line else ""
            raise Unreadable(f"Your function stopped with {what}{where}.") from None

    def _results(self, returned: Any) -> Answers:
        names = list(self._forms)
        if is_blank(returned):
            raise Unreadable("Your function returned nothing.")
        if len(names) == 1:
            return self._read({names[0]: returned})
        values = tuple(returned) if isinstance(returned, tuple | list | np.ndarray) and np.iterable(returned) else ()
        if len(found := self._read(dict(spread(names, values)))) < len(names):
            raise Unreadable(f"Your function should return {listed(names)}, but it gave {quoted(returned)}.")
        return found

    def _judge(self, answers: Answers) -> Verdict:
        if not callable(function := answers["function"]):
            raise Unreadable(f"The answer should be a function, but it is {quoted(function)}.")
        results, blanks = [], 0
        for n, key in enumerate(self._keys):
            try:
                returned = self._call(function, key)
                blanks += is_blank(returned)
                if blanks != n + 1:
                    results.append(self._results(returned))
            except Unreadable as problem:
                raise Unreadable(f"On `cases[{n}]`: {problem}") from None
        if not results:
            return Verdict("not attempted", ("Your function returns nothing yet. It needs a `return` line.",))
        if blanks:
            raise Unreadable("On `cases[0]`: Your function returned nothing.")

        pairs = list(zip(results, self._keys, strict=True))
        wrong = [[name for name in found if not self._match(found, key.right, [name])] for found, key in pairs]
        if not any(wrong):
            return Verdict("right", (f"Your function passes all {len(pairs)} cases.",))
        if self._constant(results):
            return Verdict("wrong", ("Your function gives the same result for every case. Work from its arguments.",))
        first = next(n for n, names in enumerate(wrong) if names)
        part = f", in {listed(wrong[first])}" if len(self._forms) > 1 else ""
        remark = (
            f"Your function passes {wrong.count([])} of {len(pairs)} cases, and first fails `cases[{first}]`{part}."
        )
        slips = self._slips(results, self._forms, wrong[first])
        return Verdict(
            "wrong", (remark, *([] if slips else self._hints(*pairs[first], wrong[first]))), slips, self._kind
        )
