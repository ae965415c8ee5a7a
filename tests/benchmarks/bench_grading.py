"""Time `dspcourse grade` against plain `nbgrader autograde` on the same class. The target is a ratio of 0.15 or less.

python tests/benchmarks/bench_grading.py [SET_OR_MASTER] [--students 30] [--unsaved]

Two thirds of the class hand in the solution, and the rest the untouched exercise. Both graders must agree.
"""

import argparse
import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parents[2]


def run(course, *command):
    """Run a module of this interpreter in the course's folder, and return the seconds it took."""
    environment = os.environ | {"JUPYTER_PREFER_ENV_PATH": "1", "OPENBLAS_NUM_THREADS": "1"}
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", *command], cwd=course, env=environment, capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode(errors="replace"))
    return time.perf_counter() - start


def scores(path, student):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row[student]: float(row["score"]) for row in csv.DictReader(file)}


def main():
    from dspcourse.teaching.workspace import find_master

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("set", nargs="?", default="05-bilinear")
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--unsaved", action="store_true", help="clear the outputs, so that the figures must be drawn")
    args = parser.parse_args()
    master = find_master(args.set, [ROOT / "solutions"])
    name = master.stem

    with tempfile.TemporaryDirectory() as folder:
        course = Path(folder)
        (course / "solutions" / name).mkdir(parents=True)
        shutil.copy(master, course / "solutions" / name)
        shutil.copy(ROOT / "nbgrader_config.py", course)
        run(course, "nbgrader", "generate_assignment", name)
        for number in range(args.students):
            submission = course / "submitted" / f"s{number:03}" / name
            submission.mkdir(parents=True)
            notebook = nbformat.read(course / ("solutions" if number % 3 < 2 else "exercises") / name / master.name, 4)
            for cell in notebook.cells if args.unsaved else ():
                cell.get("outputs", []).clear()
            nbformat.write(notebook, submission / master.name)

        ours = run(course, "dspcourse", "grade", name, "submitted", "--out", "ours.csv")
        alone = run(course, "dspcourse", "grade", name, "submitted", "--out", "alone.csv", "--jobs", "1")
        plain = run(course, "nbgrader", "autograde", name)
        run(course, "nbgrader", "export")
        if scores(course / "ours.csv", "student") != scores(course / "grades.csv", "student_id"):
            sys.exit("The two graders disagree.")

    print(f"{args.students} submissions of {name}, on {os.cpu_count()} cores")
    print(f"nbgrader autograde  {plain:6.1f} s")
    print(f"dspcourse grade     {ours:6.1f} s, feedback pages included")
    print(f"ratio               {ours / plain:6.2f} (target: at most 0.15)")
    print(f"with --jobs 1       {alone / plain:6.2f}")


if __name__ == "__main__":
    main()
