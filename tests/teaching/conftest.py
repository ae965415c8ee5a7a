"""A grading worker takes seconds to load its libraries, and a small notebook milliseconds to run, so tests share them.

Each notebook still gets a fresh fork. A test that asks for `own_workers` starts its own, one for each core.
"""

import os
from contextlib import ExitStack, contextmanager

import pytest

from dspcourse.teaching.grading import batch, kernel
from dspcourse.teaching.grading.kernel import Worker


@pytest.fixture(scope="session")
def borrow_worker():
    """A replacement for `Worker`, which keeps the process for the next caller."""
    idle = []

    @contextmanager
    def borrow(limits):
        worker = idle.pop() if idle else Worker(limits)
        worker.limits = limits
        with ExitStack() as on_error:  # an abandoned batch may leave replies unread, so its workers are stopped
            yield on_error.enter_context(worker)
            on_error.pop_all()
        idle.append(worker)

    yield borrow
    with ExitStack() as stack:
        for worker in idle:
            stack.push(worker)


@pytest.fixture
def own_workers():
    """For a test of how a worker starts."""


@pytest.fixture(autouse=True)
def share_workers(request, borrow_worker, monkeypatch):
    if "own_workers" not in request.fixturenames:
        monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {0}, raising=False)  # pytest uses the other cores
        for module in (batch, kernel):
            monkeypatch.setattr(module, "Worker", borrow_worker)
