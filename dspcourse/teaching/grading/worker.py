"""The process that runs notebooks. It loads the libraries once, and forks a copy of itself for each notebook.

Where there is no fork, it runs one notebook and ends. It talks to `kernel` in lines of JSON.
"""

import ast
import builtins
import gc
import hashlib
import io
import json
import os
import re
import signal
import sys
import time
from contextlib import suppress
from typing import IO, Any

import numpy as np
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from ...tutor.check import Question, Verdict
from ...tutor.check.labs.concept_question import ConceptQuestion
from ...tutor.check.value_question import ValueQuestion

MOST_OUTPUT = 10 * 2**20  # characters from one cell, where a figure or a displayed value counts as 1000 or more
_MOST_CHECKS = 200  # that are recorded for one cell
_MOST_INPUTS = 100
_WARM_UP = "import scipy.signal, dspcourse as dsp; dsp.plot.magnitude(dsp.design(dsp.Spec('lowpass', 1, 2, 1, 20)));"
_CONFIG = Config(
    HistoryManager={"enabled": False},
    InlineBackend={"print_figure_kwargs": {"bbox_inches": None}},  # cropping would draw each figure twice
)
# Those from autosave on belong to Jupyter's kernel, and not to IPython.
_IDLE_MAGICS = (
    "matplotlib gui pip conda mamba micromamba uv autosave clear cls connect_info qtconsole less more man edit"
)
_KEPT_TYPES = ("text/plain", "text/markdown", "image/png")


class Record:
    """What the running cell has done."""

    def __init__(self, typed: list[str]) -> None:
        self.outputs: list[dict[str, Any]] = []
        self.checks: list[dict[str, Any]] = []
        self.size = self.unanswered = 0
        self.typed = typed  # the lines that the cell printed when the student ran it

    def add(self, output: dict[str, Any], size: int) -> None:
        self.size += size
        if self.size > MOST_OUTPUT:
            raise KeyboardInterrupt
        self.outputs.append(output)


class Stream(io.TextIOBase):
    encoding = "utf-8"

    def write(self, text: str) -> int:
        _shell.record.add({"output_type": "stream", "text": str(text)}, max(len(text), 50))
        return len(text)


class Publisher(DisplayPublisher):
    def publish(self, data: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        kept = {kind: data[kind] for kind in _KEPT_TYPES if isinstance(data.get(kind), str)}
        _shell.record.add({"output_type": "display_data", "data": kept}, max(1000, sum(map(len, kept.values()))))

    def clear_output(self, wait: bool = False) -> None:
        pass


class LastValue(DisplayHook):
    def quiet(self) -> bool:
        return _shell.is_quiet  # IPython would look in the history, which is not kept

    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: dict[str, Any], md_dict: Any = None) -> None:
        _shell.display_pub.publish(format_dict)


class WithoutPlots(ast.NodeTransformer):
    """Where a cell calls dsp.plot and keeps nothing of it, only the arguments are worked out."""

    def visit_Expr(self, node: ast.Expr) -> ast.Expr:
        call = node.value
        if isinstance(call, ast.Call) and re.fullmatch(r"dsp\.plot\.(?!use_style)\w+", ast.unparse(call.func)):
            call.func = ast.parse("lambda *args, **kwargs: None", mode="eval").body
        return node


class Shell(InteractiveShell):
    """IPython, with nobody at the keyboard and no screen."""

    record = Record([])
    questions: dict[str, Question] = {}  # as the master's cells made them
    is_running = is_quiet = False

    def enable_gui(self, gui: Any = None) -> None:
        pass

    def ask_exit(self) -> None:
        os._exit(0)

    def showsyntaxerror(self, *args: Any, **kwargs: Any) -> None:
        pass

    def showtraceback(self, *args: Any, **kwargs: Any) -> None:
        pass

    def run(self, source: str, role: str, typed: list[str], asks: str, draws: bool) -> dict[str, Any]:
        """Run a cell, whose `role` is "test", "given" or "student". Only in a test does a wrong answer raise.

        `asks` is the variable of the question that a test checks. Unless the cell `draws`, no figure is rendered.
        """
        self.record, self.is_quiet = Record(typed), role != "test" and source.rstrip().endswith(";")
        self.ast_transformers = [] if draws else [WithoutPlots()]
        self.display_formatter.formatters["image/png"].enabled = draws  # type: ignore[union-attr]
        os.environ.pop("NBGRADER_EXECUTION", None)
        if role == "test":
            os.environ["NBGRADER_EXECUTION"] = "autograde"
            self.user_ns.update(self.questions)
        before, value, error = dict(self.user_ns), None, None
        try:
            self.is_running = True
            result = self.run_cell(source)
            value, error = result.result, result.error_before_exec or result.error_in_exec
        except KeyboardInterrupt as interrupt:
            error = interrupt
        finally:
            self.is_running = False
        if role == "given":
            made = {name: new for name, new in self.user_ns.items() if new is not before.get(name)}
            self.questions |= {name: new for name, new in made.items() if isinstance(new, Question) and name[0] != "_"}
        return {
            "outputs": self.record.outputs,
            "checks": self.record.checks,
            "asks": _identity(self.questions[asks]) if asks in self.questions else "",
            "error": None if error is None else [type(error).__name__, _text_of(error)],
            "value": _as_mark(value) if role == "test" else None,
            "too_much": self.record.size > MOST_OUTPUT,
            "unanswered": self.record.unanswered > 0,
        }


def _text_of(error: BaseException) -> str:
    with suppress(Exception):
        return str(error)[:10_000]
    return ""


def _as_mark(value: Any) -> bool | float | None:
    """A test's last value, if it is a number or a truth value, NumPy's included."""
    if isinstance(value, np.generic | np.ndarray) and value.size == 1:
        value = value.item()
    return value if isinstance(value, bool | int | float) else None


def _input(prompt: object = "", *args: Any) -> str:
    """What the student typed at this prompt, which a saved notebook keeps; or else nothing."""
    record, start = _shell.record, str(prompt).rpartition("\n")[2].strip()
    for n, line in enumerate(record.typed):
        if line.lstrip().startswith(start) and (start or line.startswith(" ")):
            del record.typed[: n + 1]
            return line.strip().removeprefix(start).strip()
    record.unanswered += 1
    if record.unanswered > _MOST_INPUTS:
        raise EOFError("nobody is here to type.")
    return ""


def _identity(question: Question) -> str:
    """The same for a copy of a question, so long as it has the same givens."""
    return hashlib.sha256(question._repr_markdown_().encode(errors="replace")).hexdigest()


def _note(question: Question, verdict: Verdict) -> None:
    if len(_shell.record.checks) < _MOST_CHECKS:
        slips = [[slip, verdict._kind] for slip in verdict.slips]
        unseen = question.blind_spots if verdict.ok else ()
        _shell.record.checks.append(
            dict(
                question=_identity(question),
                status=verdict.status,
                slips=slips,
                credit=verdict._credit,
                blind_spots=unseen,
                figures=question._figures,
                is_open=not isinstance(question, ValueQuestion | ConceptQuestion),
            )
        )


def _prepare(shell: Shell) -> None:
    """Everything that is the same for every notebook."""
    shell.enable_matplotlib("inline")
    import matplotlib
    from matplotlib import pyplot as plt

    shell.run_cell(_WARM_UP)
    shell.reset()

    def ignored(*args: Any, **kwargs: Any) -> None:
        """Figures stay inline, nothing is installed, and nobody is there to talk to."""

    for magic in _IDLE_MAGICS.split():
        shell.register_magic_function(ignored, magic_name=magic)
    matplotlib.use = plt.switch_backend = ignored
    builtins.input = _input
    builtins.breakpoint = ignored
    Question._on_verdict = _note  # type: ignore[method-assign, assignment]


def _send(replies: IO[bytes], **message: Any) -> None:
    replies.write(b"\n" + json.dumps(message).encode() + b"\n")  # the first newline ends a line that a kill cut short
    replies.flush()


def _receive(requests: IO[bytes], key: str) -> dict[str, Any]:
    """The next request with this key. The process ends when the grader has gone."""
    for line in requests:
        with suppress(ValueError):
            if key in (request := json.loads(line)):
                return request
    os._exit(0)


def _serve(folder: str, requests: IO[bytes], replies: IO[bytes]) -> None:
    """Run one notebook's cells, until killed."""

    def interrupt(*args: Any) -> None:
        if _shell.is_running:
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    os.chdir(folder)
    sys.path.insert(0, "")
    sys.stdout, sys.stderr = Stream(), Stream()  # type: ignore[assignment]
    me = os.getpid()
    _send(replies, pid=me)
    while True:
        reply = _shell.run(**_receive(requests, "source"))
        if os.getpid() != me:  # the student's code forked
            os._exit(0)
        _send(replies, **reply)


def _wait_for(child: int, grader: int) -> None:
    while not os.waitpid(child, os.WNOHANG)[0]:
        if os.getppid() != grader:
            os.killpg(child, signal.SIGKILL)
        time.sleep(0.005)
    with suppress(OSError):
        os.killpg(child, signal.SIGKILL)  # whatever it started


def main() -> None:
    global _shell
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    grader = os.getppid()
    _shell = Shell.instance(config=_CONFIG, display_pub_class=Publisher, displayhook_class=LastValue)
    _prepare(_shell)
    gc.freeze()  # or each notebook's collector would go through all of that again
    while True:
        folder = _receive(requests, "folder")["folder"]
        if not hasattr(os, "fork"):
            _serve(folder, requests, replies)
        if child := os.fork():
            _wait_for(child, grader)
            _send(replies, ended=True)
        else:
            try:
                os.setsid()
                _serve(folder, requests, replies)
            finally:
                os._exit(1)


_shell: Shell
