"""Run a student's cells in a process of their own, within limits of time, memory and output."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

import psutil

from .assignment import Cell, Check
from .status import Problem, Status

_TICK = 0.05  # seconds between looks at the process
_START_UP = 120.0  # seconds for a worker to start, and for the master's opening imports
_GRACE = 2.0  # seconds for an interrupted cell to stop
_SLOW_CELLS = 10  # after this many timeouts' worth of time, cells that the student added are skipped
_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",  # every core already has a notebook, and threads do not survive a fork
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
    "OBJC_DISABLE_INITIALIZE_FORK_SAFETY": "YES",
    "MPLBACKEND": "agg",
    "PIP_NO_INDEX": "1",
    "PIP_DRY_RUN": "1",
}
# Found before the real ones, so that a leftover `!pip install` or `pip uninstall` cannot change the grader's Python.
_IDLE_MODULE, _IDLE_COMMAND = "def main(*args):\n    return 0\n", "#!/bin/sh\n"
_STAND_INS = {
    **{f"pip/{name}.py": _IDLE_MODULE for name in ("__init__", "__main__", "_internal/__init__", "_internal/cli/main")},
    **{f"bin/{name}": _IDLE_COMMAND for name in ("pip", "pip3", "conda", "mamba", "micromamba", "uv")},
}


@dataclass(frozen=True)
class Limits:
    seconds: float = 30  # for each cell
    megabytes: float = 2048  # for each notebook, with its child processes
    stop: threading.Event = field(default_factory=threading.Event)  # set to abandon the whole batch


class Worker:
    """The grader's end of a `worker` process, which runs one notebook at a time."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._private = tempfile.TemporaryDirectory(prefix="dspcourse-", ignore_cleanup_errors=True)
        for name, text in _STAND_INS.items():
            path = Path(self._private.name, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
            path.chmod(0o755)
        self._notebook: psutil.Process | None = None
        self._start()

    def _start(self) -> None:
        private = self._private.name
        paths = {"PYTHONPATH": private, "PATH": os.path.join(private, "bin")}
        paths = {name: os.pathsep.join(filter(None, [first, os.environ.get(name)])) for name, first in paths.items()}
        self._process = subprocess.Popen(
            [sys.executable, "-c", f"import sys, {__package__}.worker as worker; del sys.path[0]; worker.main()"],
            cwd=Path(__file__).parents[3],
            env=os.environ | _ENVIRONMENT | paths | {"IPYTHONDIR": private},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the grader, which then stops its workers
        )
        self._replies: SimpleQueue[dict[str, Any]] = SimpleQueue()
        threading.Thread(target=_relay, args=(self._process.stdout, self._replies), daemon=True).start()

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *error: object) -> None:
        self.end()
        self._stop()
        self._private.cleanup()

    def _stop(self) -> None:
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()  # type: ignore[union-attr]

    def _send(self, **request: Any) -> None:
        with suppress(OSError):  # if it has died, its reply says so
            self._process.stdin.write(b"\n" + json.dumps(request).encode() + b"\n")  # type: ignore[union-attr]
            self._process.stdin.flush()  # type: ignore[union-attr]

    def _waiting(self) -> Iterator[tuple[float, dict[str, Any]]]:
        """The seconds so far, and any reply, at each tick until the batch is abandoned."""
        start = time.monotonic()
        while not self.limits.stop.is_set():
            try:
                reply = self._replies.get(timeout=_TICK)
            except Empty:
                reply = {}
            yield time.monotonic() - start, reply
        raise InterruptedError

    def begin(self, folder: Path) -> None:
        """Start a fresh process, working in `folder`, in place of the last."""
        for is_last_try in (False, True):
            self.end()
            self._send(folder=str(folder))
            for seconds, reply in self._waiting():
                if "pid" in reply:
                    self._notebook = psutil.Process(reply["pid"])
                    return
                if "gone" in reply or seconds > _START_UP:
                    break
            if not is_last_try:
                self._stop()
                self._start()
        raise RuntimeError(f'no notebook could be started; try "{sys.executable}" -m IPython')

    def _process_tree(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            return [self._notebook, *self._notebook.children(recursive=True)] if self._notebook else []
        return []

    def end(self) -> None:
        tree, self._notebook = self._process_tree(), None
        for process in tree:
            with suppress(psutil.Error):
                process.kill()
        while tree and _is_alive(tree[0]):  # until then, it could still read a request
            time.sleep(0.001)

    def _megabytes(self) -> float:
        with suppress(psutil.Error):
            return sum(process.memory_info().rss for process in self._process_tree()) / 2**20
        return 0

    def run(self, cell: Cell, timeout: float) -> bool:
        """Fill in what the cell gives, and say if the process can go on. One that runs too long is interrupted."""
        asks = cell.master.checks if cell.master else ""
        self._send(source=cell.source, role=cell.role, typed=cell.saved.printed, asks=asks, draws=cell.draws)
        deadline = timeout
        for seconds, reply in self._waiting():
            if "outputs" in reply:
                _record_reply(cell, reply)
                return True
            if "gone" in reply:
                self._replies.put(reply)  # for `begin` to find
            if "gone" in reply or "ended" in reply:
                break
            if self._megabytes() > self.limits.megabytes:
                detail = f"It needed more than {self.limits.megabytes:g} MB of memory."
                cell.problem = cell.problem or Problem(Status.OUT_OF_MEMORY, detail)
                break
            if seconds > deadline:
                if cell.problem or self._notebook is None:
                    break
                cell.problem = Problem(Status.TIMEOUT, f"It was stopped after {timeout:g} s.")
                deadline = seconds + _GRACE
                with suppress(psutil.Error, ValueError):  # Windows cannot interrupt it, so there it is killed
                    self._notebook.send_signal(signal.SIGINT)
        cell.problem = cell.problem or Problem(Status.KERNEL_DIED, "The kernel died.")
        return False


def _is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def _relay(stream: IO[bytes], replies: SimpleQueue[dict[str, Any]]) -> None:
    with stream:
        for line in stream:
            with suppress(ValueError):
                replies.put(json.loads(line))
    replies.put({"gone": True})


def _record_reply(cell: Cell, reply: dict[str, Any]) -> None:
    cell.outputs, cell.value, cell.wanted_input = reply["outputs"], reply["value"], reply["unanswered"]
    cell.asks, cell.checks = reply["asks"], [Check(**check) for check in reply["checks"]]
    if reply["too_much"]:
        cell.problem = Problem(Status.RUNAWAY_OUTPUT, "It was stopped for printing too much.")
    elif reply["error"] and not cell.problem:
        name, _ = cell.error = tuple(reply["error"])
        if name.endswith("MemoryError"):
            cell.problem = Problem(Status.OUT_OF_MEMORY, "It asked for more memory than there is.")
    # A test whose check has been replaced ends without an error, and also without a verdict.
    is_unjudged = cell.role == "test" and cell.asks and not any(check.status == "right" for check in cell.checks)
    cell.succeeded = not reply["error"] and not cell.problem and not is_unjudged


def run_cells(cells: list[Cell], folder: Path, worker: Worker) -> None:
    """Run the code cells in order. After losing a process, start another and catch up without the cells at fault."""
    code = [cell for cell in cells if cell.kind == "code" and cell.source.strip()]
    roles = [cell.role for cell in code]
    opening = roles.index("student") if "student" in roles else 0  # the master's cells before this get longer to run
    start, reached, seconds = time.monotonic(), 0, worker.limits.seconds
    while reached < len(code):
        worker.begin(folder)
        try:
            for index, cell in enumerate(code):
                is_needless = cell.is_retry and any(other.succeeded for other in code if other.master is cell.master)
                if cell.problem or is_needless:
                    continue
                if cell.master is None and time.monotonic() - start > _SLOW_CELLS * seconds + _START_UP:
                    cell.problem = Problem(Status.TIMEOUT, "It was skipped, as the notebook had used up its time.")
                    continue
                attempt = cell if index >= reached else replace(cell)  # a repeat keeps its first result
                is_usable = worker.run(attempt, max(seconds, _START_UP) if index < opening else seconds)
                cell.problem = attempt.problem
                if not is_usable:
                    break
            reached = max(reached, index + 1)
        finally:
            worker.end()
