"""Wrong answers to the exercise sets. Nine models wrote a round each, and none had seen the checker.

The checker was tuned on rounds 1 to 8, and not on round 9. A further model gave each of that round's verdicts
its `label`, by comparing it with the writer's description: "named", "false", "located" or "nothing".
"""

import io
import json
import time
import warnings
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
from scipy import signal

import dspcourse as dsp

HERE = Path(__file__).parent


@cache
def cells(number):
    (path,) = (HERE.parents[1] / "exercises").glob(f"{number}-*/*.ipynb")
    return {cell.id: cell.source for cell in nbformat.read(path, 4).cells}


@cache
def judged(every=1):
    """Each answer's row, its verdict, and the seconds that the check took; or those of every so many."""
    found = []
    for line in (HERE / "wrong_answers.jsonl").read_text(encoding="utf-8").splitlines()[::every]:
        row = json.loads(line)
        number, question = row["question"].split(".")
        sources, variables = cells(number), dict(np=np, dsp=dsp, signal=signal)
        with redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for source in (sources[f"q{question}-given"], sources.get(f"q{question}-worked", ""), row["cell"]):
                exec("\n".join(line for line in source.splitlines() if not line.startswith("dsp.plot")), variables)
        start = time.perf_counter()
        verdict = eval(sources[f"q{question}"], variables)
        found.append((row, verdict, time.perf_counter() - start))
    return found
