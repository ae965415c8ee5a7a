"""Run a student's cells in a Jupyter kernel, within limits of time, memory and output."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from ._assignment import Cell
from ._status import Problem, Status

_TICK = 0.05  # seconds between looks at the kernel
_START_UP = 120.0  # seconds for a kernel to start, and for the master's opening imports
_GRACE = 2.0  # seconds for an interrupted cell to stop
_SLOW_CELLS = 10  # after this many timeouts' worth of time, cells that the student added are skipped
_MOST_OUTPUT = 10 * 2**20  # characters from one cell, where no output counts as less than 1000
_ENVIRONMENT = {
    "NBGRADER_EXECUTION": "autograde",  # makes the checker raise for a wrong answer
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "PIP_NO_INDEX": "1",  # a leftover `%pip install` must not change the instructor's Python
    "OMP_NUM_THREADS": "1",  # every core already has a kernel
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
}


@dataclass(frozen=True)
class Limits:
    seconds: float  # for each cell
    megabytes: float  # for each kernel, with its child processes
    stop: threading.Event = field(default_factory=threading.Event)  # set to abandon the whole batch


class Kernel:
    """A fresh kernel of this interpreter, working in `folder`."""

    def __init__(self, folder: Path, limits: Limits) -> None:
        self._limits = limits
        self._private = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        private = self._private.name
        self._manager = KernelManager(
            kernel_name="python3",
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),  # so "python3" can only be this interpreter
            connection_file=os.path.join(private, "kernel.json"),
        )
        if sys.platform != "win32" and len(private) < 80:  # local sockets have no port to collide on, but short names
            self._manager.transport, self._manager.ip = "ipc", os.path.join(private, "socket")
        self._manager.start_kernel(
            cwd=str(folder),
            env=os.environ | _ENVIRONMENT | {"IPYTHONDIR": private},
            extra_arguments=["--HistoryManager.enabled=False"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._client = self._manager.client()
        self.usable = True
        try:
            self._process = psutil.Process(self._manager.provisioner.pid)  # type: ignore[union-attr]
            self._client.start_channels(stdin=False, hb=False, control=False)
            self._wait_until_ready()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)
        self._private.cleanup()

    def _ticks(self) -> Iterator[float]:
        """The seconds since the first tick, until the batch is abandoned."""
        start = time.monotonic()
        while not self._limits.stop.is_set():
            yield time.monotonic() - start
        raise InterruptedError

    def _wait_until_ready(self) -> None:
        for seconds in self._ticks():
            if seconds > _START_UP or not self._manager.is_alive():
                raise RuntimeError(f'no kernel would start; try "{sys.executable}" -m ipykernel')
            request = self._client.kernel_info()
            while (reply := self._receive("shell", 2 * _TICK)) and reply["parent_header"]["msg_id"] != request:
                pass
            if self._receive("iopub", 0):  # outputs sent before this channel connects would be lost
                return

    def _receive(self, channel: str, wait: float) -> dict | None:
        try:
            return getattr(self._client, f"{channel}_channel").get_msg(timeout=wait)
        except Empty:
            return None

    def _megabytes(self) -> float:
        total = 0
        with suppress(psutil.Error):
            for process in [self._process, *self._process.children(recursive=True)]:
                total += process.memory_info().rss
        return total / 2**20

    def run(self, cell: Cell, timeout: float) -> None:
        """Fill in the cell's outputs. A cell that breaks a limit is interrupted; if that fails, the kernel is spent."""
        request = self._client.execute(cell.source, allow_stdin=False, stop_on_error=False)
        died = Problem(Status.KERNEL_DIED, "The kernel died.")
        reply, idle, size, deadline, next_look = None, False, 0, timeout, _TICK
        for seconds in self._ticks():
            message = self._receive("shell" if idle else "iopub", _TICK)
            if message and message["parent_header"].get("msg_id") == request:
                kind, content = message["msg_type"], message["content"]
                if kind == "execute_reply":
                    reply = content
                    break
                idle = kind == "status" and content["execution_state"] == "idle"
                if kind in ("stream", "display_data", "execute_result") and size <= _MOST_OUTPUT:
                    size += max(1000, len(content.get("text") or str(content)))
                    cell.outputs.append(content | {"output_type": kind})
            if seconds < next_look:
                continue
            next_look = seconds + _TICK
            if not self._manager.is_alive():
                cell.problem = cell.problem or died
                break
            if self._megabytes() > self._limits.megabytes:
                detail = f"It needed more than {self._limits.megabytes:g} MB of memory."
                cell.problem = cell.problem or Problem(Status.OUT_OF_MEMORY, detail)
                break
            if cell.problem and seconds > deadline:
                break
            if not cell.problem and (size > _MOST_OUTPUT or seconds > deadline):
                cell.problem = Problem(Status.TIMEOUT, f"It was stopped after {timeout:g} s.")
                if size > _MOST_OUTPUT:
                    cell.problem = Problem(Status.RUNAWAY_OUTPUT, "It was stopped for printing too much.")
                self._manager.interrupt_kernel()
                deadline = seconds + _GRACE

        if reply is None or any(payload.get("source") == "ask_exit" for payload in reply.get("payload", [])):
            self.usable = False
            cell.problem = cell.problem or died
        elif size > _MOST_OUTPUT and not cell.problem:
            cell.problem = Problem(Status.RUNAWAY_OUTPUT, "It printed too much.")
        elif reply["status"] != "ok" and not cell.problem:
            name, text = str(reply.get("ename")), str(reply.get("evalue"))
            cell.outputs.append({"output_type": "error", "ename": name, "evalue": text})
            if name.endswith("MemoryError"):
                cell.problem = Problem(Status.OUT_OF_MEMORY, "It asked for more memory than there is.")
        cell.succeeded = reply is not None and reply["status"] == "ok" and not cell.problem


def run_cells(cells: list[Cell], folder: Path, limits: Limits) -> None:
    """Run the code cells in order. After losing a kernel, start another and catch up without the cells at fault."""
    code = [cell for cell in cells if cell.kind == "code" and cell.source.strip()]
    opening = next((n for n, cell in enumerate(code) if not (cell.master and cell.master.is_locked)), 0)
    start, reached = time.monotonic(), 0
    while reached < len(code):
        kernel = Kernel(folder, limits)
        try:
            for index, cell in enumerate(code):
                if cell.problem:
                    continue
                if cell.master is None and time.monotonic() - start > _SLOW_CELLS * limits.seconds + _START_UP:
                    cell.problem = Problem(Status.TIMEOUT, "It was skipped, as the notebook had used up its time.")
                    continue
                attempt = cell if index >= reached else Cell(cell.kind, cell.source)  # a repeat keeps its first result
                kernel.run(attempt, max(limits.seconds, _START_UP) if index < opening else limits.seconds)
                cell.problem = attempt.problem
                if not kernel.usable:
                    break
            reached = max(reached, index + 1)
        finally:
            kernel.close()
