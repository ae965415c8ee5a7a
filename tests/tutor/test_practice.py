"""Practice problems can be solved by hand, and a seed always gives the same one."""

import hashlib
import re
import sys
from functools import cache

import numpy as np
import pytest
from calculator import bilinear_by_hand, map_by_hand, order_by_hand, r, sampling_by_hand
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from sweeps import sizes

import dspcourse as dsp
from dspcourse.tutor.topics import TOPICS as EVERY_TOPIC

BANDS = ("lowpass", "highpass", "bandpass", "bandstop")
TOPICS = ("order", "impulse_invariance", "bilinear", *(f"lowpass_to_{band}" for band in BANDS))
each_topic = pytest.mark.parametrize("topic", TOPICS)


drawn = cache(dsp.practice)


def problems(topic, count):
    return [drawn(topic, seed) for seed in range(count)]


def by_hand(problem):
    solve = {"order": order_by_hand, "impulse_invariance": sampling_by_hand, "bilinear": bilinear_by_hand}
    if problem.topic in solve:
        return solve[problem.topic](**problem.given)
    return map_by_hand(problem.topic.removeprefix("lowpass_to_"), **problem.given)


@each_topic
@sizes(20, 200)
def test_four_digit_arithmetic_solves_every_problem_and_no_slip_does(topic, size):
    for problem in problems(topic, size):
        assert problem.check(**by_hand(problem)).ok, problem.seed
    for problem in problems(topic, size)[:50]:
        assert problem.blind_spots == ()
    assert len({repr(problem.given) for problem in problems(topic, size)}) > 0.85 * size


@each_topic
def test_each_slip_is_rejected_on_the_final_answer_alone(topic):
    for problem in problems(topic, 10):
        guarded = {key: each for key, each in problem._keys[0].slips.items() if EVERY_TOPIC[topic].is_guarded(*key)}
        assert guarded
        for (slip, _), answers in guarded.items():
            final = [r(p) for p in answers["filter"]] if "filter" in answers else [r(answers["order"][0])]
            verdict = problem.check(*final)
            is_diagnosed = "more_evidence" in verdict.clues if topic == "order" else slip in verdict.slips
            assert verdict.status == "wrong" and is_diagnosed, (problem.seed, slip)


@each_topic
@sizes(8, 40)
def test_the_worked_solution_ends_in_an_answer_that_passes(topic, size):
    for problem in problems(topic, size):
        steps = problem.solution()
        assert [step.number for step in steps] == list(range(1, len(steps) + 1)) and len(steps) >= 4
        assert problem.check(steps[-1].value).ok
        assert topic == "order" or steps[-1].value.is_stable


@each_topic
@sizes(20, 200)
def test_the_statement_holds_every_given_exactly(topic, size):
    for problem in problems(topic, size):
        printed = [float(text) for text in re.findall(r"\d+\.?\d*", problem._repr_markdown_().partition("\n")[2])]
        for name, value in problem.given.items():
            numbers = [] if name == "family" else np.abs(np.atleast_1d(value)) / (np.pi if "edge" in name else 1)
            assert all(x in (0, 1) or round(x, 9) in printed for x in numbers), (problem.seed, name)


def test_a_step_on_the_way_can_be_checked():
    problem = drawn("lowpass_to_bandpass", 0)
    answers = by_hand(problem)
    assert problem.check(alpha=answers["alpha"]).status == "unfinished"
    assert problem.check(alpha=-answers["alpha"]).slips == ("alpha_sign",)
    assert problem.check(answers["b"], answers["a"]) and problem.check(*answers.values())
    assert problem.check(...).status == "not attempted"


@sizes(20, 200)
def test_seeds_are_pinned(size):
    assert dsp.practice("impulse_invariance", "student-1").given == dict(num=[1, 3], den=[1, 4, 40], T=0.25)
    givens = repr([problem.given for topic in TOPICS for problem in problems(topic, size)])  # plain Python numbers
    assert hashlib.sha256(givens.encode()).hexdigest()[:16] == {20: "ca1ed7f61e49f598", 200: "3559b72db25d8b89"}[size]


def test_a_seed_is_the_same_however_it_is_typed():
    def given(seed):
        return dsp.practice("bilinear", seed).given

    assert given(20417) == given("20417") == given(" 20417\n") == given(np.int64(20417)) != given(20418)
    assert given("\u00c9tudiant") == given("E\u0301tudiant")
    fresh = [dsp.practice("bilinear") for _ in range(5)]
    assert len({problem.seed for problem in fresh}) > 1
    assert given(fresh[0].seed) == fresh[0].given


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bilinear transform"], "Did you mean 'bilinear'"),
        (["order", 1.5], "whole number or text"),
        ([None, 1], "order"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(dsp.FilterError, match=message):
        dsp.practice(*arguments)


def test_a_terminal_shows_the_problem_as_plain_text(capsys):
    dsp.practice("lowpass_to_highpass", 3)
    shown = capsys.readouterr().out
    assert "Z⁻¹" in shown and "problem.check(b, a)" in shown and not re.search(r"[\\$`]", shown)


def test_a_notebook_shows_the_problem_once_in_each_cell(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell.instance(user_ns={"dsp": dsp})
    try:
        for cell in ("problem = dsp.practice('order', 1)", "problem", "dsp.practice('order', '<b>')"):
            with capture_output() as captured:
                shell.run_cell(cell)
            (output,) = captured.outputs
            assert output.data["text/markdown"].startswith("**Practice: order**")
            assert "<b>" not in output.data["text/markdown"]
    finally:
        InteractiveShell.clear_instance()
