"""Grade classes of several sizes under a limit of 256 open files, and show the time and the peak memory.

python tests/benchmarks/bench_class.py [--sizes 30 100 300]

Each class is a zip of students' zips. Two thirds hand in the solution, and the rest the untouched exercise.
The memory is that of the grader and all its processes, with shared pages counted once (PSS), so this needs Linux.
"""

import argparse
import io
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import psutil

ROOT, SET = Path(__file__).resolve().parents[2], "05-bilinear"


def write_class(path, size):
    with zipfile.ZipFile(path, "w") as download:
        for number in range(size):
            with zipfile.ZipFile(own := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                archive.write(
                    ROOT / ("solutions" if number % 3 < 2 else "exercises") / SET / f"{SET}.ipynb", "work.ipynb"
                )
            download.writestr(f"student{number}_{1000 + number}_{5000 + number}_work.zip", own.getvalue())


def grade(folder):
    """The seconds taken, and the most megabytes used."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "dspcourse", "grade", SET, "class.zip"]
    with psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as run:
        while run.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_full_info().pss for each in [run, *run.children(recursive=True)]))
            time.sleep(0.5)
    if run.returncode:
        sys.exit("Grading failed.")
    return time.perf_counter() - start, peak / 2**20


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sizes", type=int, nargs="+", default=[30, 100, 300])
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))
    print("students  seconds  megabytes  seconds for one more")
    for size in parser.parse_args().sizes:
        with tempfile.TemporaryDirectory() as folder:
            write_class(Path(folder, "class.zip"), size)
            seconds, megabytes = grade(folder)
            rows = Path(folder, "grades.csv").read_text(encoding="utf-8")
            if rows.count('"ok"') != size or rows.count(",14,14,") != size - size // 3:
                sys.exit("The marks are wrong.")
            write_class(Path(folder, "class.zip"), size + 1)
            print(f"{size:8} {seconds:8.1f} {megabytes:10.0f} {grade(folder)[0]:21.1f}", flush=True)


if __name__ == "__main__":
    main()
