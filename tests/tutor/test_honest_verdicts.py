"""A verdict gives no cause that it has too little evidence for, and opens with the likeliest."""

from functools import cache

import numpy as np
import pytest
from numpy import log10, pi, tan
from scipy import signal
from wrong_answers import cells

import dspcourse as dsp


@cache
def given(number):
    """A set's question, and the variables of its given cell."""
    variables = dict(np=np, dsp=dsp)
    exec(cells(number[:2])[f"q{number[3]}-given"], variables)
    return variables[f"question{number[3]}"], variables


def test_the_topics_own_mistake_comes_before_a_slip_of_units_with_the_same_answer():
    bound = log10((10**3.3 - 1) / (10**0.15 - 1)) / (2 * log10(3600 / 2500))
    verdict = given("05.4")[0].check(bound, np.ceil(bound))
    assert verdict.slips[0] == "no_prewarping" and "Several slips" in repr(verdict)
    assert given("05.2")[0].check(24000 * tan(2 * pi * 3500 / 12000)).slips[0] == "half_angle"


def test_a_whole_number_alone_gets_no_cause():
    for question, name in ((given("12.5")[0], "bits"), (given("05.4")[0], "order"), (given("02.1")[0], "order")):
        verdicts = [question.check(**{name: n}) for n in range(2, 25)]
        wrong = [verdict for verdict in verdicts if verdict.status == "wrong"]
        assert len(wrong) == len(verdicts) - 1
        assert all(not verdict.slips and "more_evidence" in verdict.clues for verdict in wrong)
    assert "check(bound=...)" in repr(given("05.4")[0].check(order=3))


def test_an_order_is_diagnosed_once_its_bound_is_given():
    bound = log10((10**3.3 - 1) / (10**0.15 - 1)) / (2 * log10(tan(0.36 * pi) / tan(0.25 * pi)))
    assert given("05.4")[0].check(bound, np.floor(bound)).slips == ("order_rounded_down",)


def test_no_guess_follows_a_clue_that_explains_the_answer():
    question, v = given("10.2")
    w = signal.lfilter([v["den"][0]], v["den"], v["x"])
    y = signal.lfilter(v["num"], v["den"], v["x"])
    assert question.check(w, y)
    for n in np.flatnonzero(w * y):
        flipped = np.where(np.arange(len(w)) == n, -1, 1)
        for verdict in (question.check(w * flipped, y), question.check(w, y * flipped)):
            assert "one_entry" in verdict.clues and not verdict.slips
    question, v = given("04.2")
    residues = [np.polyval(v["num"], p) / np.prod([p - q for q in v["poles"] if q != p]) for p in v["poles"]]
    verdict = question.check(residues[::-1])
    assert question.check(residues) and verdict.clues == ("swapped",) and not verdict.slips


def test_a_prototype_that_was_never_scaled_is_told_from_one_scaled_in_hz():
    question, v = given("02.6")
    N, _ = signal.ellipord(*v["spec"].pass_edges, *v["spec"].stop_edges, 0.6, 48, analog=True)
    assert question.check(signal.ellip(N, 0.6, 48, 1, analog=True)).slips == ("cutoff_missing",)
    assert question.check(signal.ellip(N, 0.6, 48, 3400, analog=True)).slips == ("hz_for_radians",)
    assert "elliptic" not in cells("02")["q6-given"]


@pytest.mark.parametrize(
    ("kind", "givens", "text"),
    [
        ("digital_frequency", dict(Omega=900, T=0.002), "2 tan^-1(0.9)"),
        ("digital_frequency", dict(Omega=900, T=0.002), "1.466 rad/sample"),
        ("radians", dict(f=900, fs=8000), "0.7069 rad"),
        ("lowpass_map", dict(edge=0.625 * pi, new_edge=0.375 * pi), "sin(22.5°)"),
        ("analog_frequency", dict(f=1000, fs=8000), "6627 rad/s"),
        ("gain", dict(num=[1], den=[2], w=1), "-6.021 dB"),
        ("strongest_tone", dict(x=[1, 0, -1, 0], fs=6000), "1.5 kHz"),
    ],
)
def test_an_answer_is_read_as_it_is_written_on_paper(kind, givens, text):
    assert dsp.check.question(kind, **givens).check(text)


def test_the_right_number_in_the_wrong_unit_is_refused():
    verdict = dsp.check.question("analog_frequency", f=1000, fs=8000).check("6627 Hz")
    assert not verdict and "should be in rad/s" in repr(verdict)


def test_a_question_can_have_hints_of_its_own():
    question = dsp.check.question("radians", f=900, fs=8000, hints=["one", "the rate is <fs>", "three"])
    assert "the rate is 8000" in repr(question.hint(2))
    with pytest.raises(dsp.FilterError, match="three texts"):
        dsp.check.question("radians", f=900, fs=8000, hints=["one"])


def test_practice_lists_its_topics(capsys):
    assert dsp.practice() is None
    listed = capsys.readouterr().out
    assert all(f"'{topic}'" in listed for topic in ("order", "bilinear", "structures", "fixed_point"))
