"""How many wrong answers the checker names or locates, and how long it takes.

python tests/benchmarks/bench_checker.py
"""

import statistics
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from wrong_answers import judged  # noqa: E402

VAGUE = {"follow_through", "givens_changed"}  # these say only which part is at fault

print("round  answers  named  or located  less the vague clues  accepted")
for number in range(1, 10):
    verdicts = [verdict for row, verdict, _ in judged() if row["round"] == number]
    shares = [
        statistics.mean(bool(verdict.slips or clues(verdict)) for verdict in verdicts)
        for clues in (lambda v: (), lambda v: v.clues, lambda v: set(v.clues) - VAGUE)
    ]
    print("{:5} {:8} {:6.0%} {:11.0%} {:21.0%} {:9}".format(number, len(verdicts), *shares, sum(map(bool, verdicts))))
print(
    "Round 9's verdicts, as a model labelled them:",
    dict(Counter(row.get("label") for row, _, _ in judged() if "label" in row)),
)
times = [seconds for _, _, seconds in judged()]
print(f"A check takes {statistics.median(times):.4f} s at the median, and {max(times):.2f} s at most.")
