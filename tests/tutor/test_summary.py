"""The summary at the end of a set."""

import re
from pathlib import Path

import pytest

import dspcourse as dsp

SET = """
dsp.check.start(marks=[1, 2, 4], written=3)
question1 = dsp.check.question("analog_frequency", f=1000, fs=8000)
question2 = dsp.check.question("bilinear_design", num=[1], den=[1, 1], edge=1, T=2)
"""


def summary_after(*cells, opening=SET):
    notebook = {"dsp": dsp}
    for source in (opening, *cells):
        exec(source, notebook)
    return eval("dsp.check.summary()", notebook)


def test_it_gives_the_marks_and_what_is_left_with_a_section_and_a_topic():
    text = repr(summary_after("question1.check(6627)", "question2.check(Omega=0.5463, b=..., a=...)"))
    assert "Marks so far: 1 of 7." in text and "up to 3 marks more" in text and "Question 1" not in text
    assert re.search(r'Question 2, 2 marks: not finished\. Revise class 05, .*dsp\.practice\("bilinear"\)', text)
    assert "Question 3, 4 marks: not checked" in text


def test_a_changed_answer_counts_and_an_experiment_does_not():
    assert "so far: 0 of" in repr(summary_after("x = 6627", "question1.check(x)", "x = 1", "question1.check(x)"))
    assert "so far: 1 of" in repr(summary_after("x = 6627", "question1.check(x)", "question1.check(2 * x)"))
    assert "so far: 1 of" in repr(summary_after("question1.check(6627)", "question1.check(w=3)", SET))


def test_a_mistake_recurs_in_another_answer_and_not_in_a_repeated_check():
    assert "more than once" not in repr(summary_after(*["question1.check(6283)"] * 3))
    text = repr(summary_after("question1.check(6283)", "question2.check(Omega=0.5)", "question1.check(6627)"))
    assert "in question 1 and question 2, were what you get without prewarping" in text
    assert '"Warping and prewarping"' in text
    assert "Question 1 had 2 wrong answers" in repr(summary_after("question1.check(11)", "question1.check(17)"))


def test_one_notebook_does_not_inherit_from_another():
    summary_after("question1.check(6627)")
    assert "so far: 0 of" in repr(summary_after())


def test_a_set_that_declares_no_marks_counts_its_questions():
    opening = 'question1 = dsp.check.question("radians", f=1100, fs=8800)'
    assert "1 of 1 questions" in repr(summary_after("question1.check('π/4')", opening=opening))
    assert "no questions" in repr(summary_after(opening=""))


def test_its_sections_are_links(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2] / "exercises/05-bilinear")
    assert "](../../lectures/05-bilinear.ipynb#cell-id=warping)" in summary_after().markdown


def test_marks_must_be_positive():
    with pytest.raises(dsp.FilterError, match="marks"):
        dsp.check.start([1, -2])
