"""What the check says of a mistake that has no name, and the help that it gives on the way."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from numpy import cos, pi, sin, tan
from scipy import signal

import dspcourse as dsp
from dspcourse.tutor.check.kinds import KINDS
from dspcourse.tutor.check.wording import tables

ask = dsp.check.question

DELAY = ask("allpass_delay", alpha=0.55, w=1.0)
D = signal.group_delay(([-0.55, 1], [1, -0.55]), w=[1.0])[1][0]
RUN = ask("filtering", num=[0.6, -0.3, 0.9], den=[1, -0.8, 0.45], x=[1, 2, 0, -1, 0, 0])
Y = signal.lfilter([0.6, -0.3, 0.9], [1, -0.8, 0.45], [1, 2, 0, -1, 0, 0])
BILINEAR = ask("bilinear", num=[3, 5], den=[1, 2, 7], T=0.4)
B, A = np.array([20, 10, -10]), np.array([42, -36, 22])
POLES = ask("sampled_poles", analog_poles=[-1, -2 + 5j, -2 - 5j], fs=10)
P = np.exp(np.array([-1, -2 + 5j, -2 - 5j]) / 10)
CENTRE = ask("band_centre", f_low=40, f_high=250)
MAP = ask("lowpass_to_lowpass", num=[0.25, 0.25], den=[1, -0.5], edge=0.2 * pi, new_edge=0.55 * pi)
ALPHA = sin(-0.175 * pi) / sin(0.375 * pi)
GRID = ask("rounded_poles", den=[1, -1.71, 0.93], places=4)


def mapped(alpha):
    return [0.25 - 0.25 * alpha] * 2, [1 + 0.5 * alpha, -0.5 - alpha]


@pytest.mark.parametrize(
    ("clue", "question", "answers", "words"),
    [
        ("sign", RUN, [-Y], "wrong sign, in every entry"),
        ("factor_2", DELAY, [2 * D], "factor of 2"),
        ("factor_pi", DELAY, [D / pi], "factor of π"),
        ("factor_10", DELAY, [100 * D], "factor of 100"),
        ("reciprocal", DELAY, [1 / D], "reciprocal"),
        ("square", DELAY, [D**2], "square"),
        ("one_digit", DELAY, [round(D, 4) - 0.2], "miscopied"),
        ("rounding", DELAY, [round(D, 2)], "too few figures"),
        ("common_factor", RUN, [1.37 * Y], "one factor"),
        ("shift", RUN, [[0, *Y[:-1]]], "one sample"),
        ("one_entry", RUN, [Y + [0, 0, 0, 0.3, 0, 0]], r"is wrong: y\[3\]"),
        ("one_entry", RUN, [Y * [1, -1, 1, 1, 1, 1]], r"wrong sign: y\[1\]"),
        ("first_wrong", RUN, [Y + [0, 0, 0.2, 0.3, 0.1, 0.4]], r"first wrong entry is y\[2\]"),
        ("swapped", RUN, [Y[[0, 2, 1, 3, 4, 5]]], "not in the right order"),
        ("count", RUN, [Y[:4]], "too few entries. Look at where it should end"),
        ("swapped", CENTRE, [2 * pi * 210, 2 * pi * 100], "centre and bandwidth have changed places"),
        ("one_coordinate", POLES, [P.real + 1.3j * P.imag], "real parts are right"),
        ("one_entry", BILINEAR, [B / 42, [1, -0.8751, 0.5238]], r"a\[1\], in the denominator"),
        ("one_entry", BILINEAR, [B, [24, -36, 22]], r"a\[0\], in the denominator"),
        ("one_entry", BILINEAR, [[20, 10, 10], A], r"wrong sign: b\[2\]"),
        ("rounding", BILINEAR, [[0.48, 0.24, -0.24], [1, -0.86, 0.52]], "too few figures"),
        ("shift", BILINEAR, [[0, *B], A], "shifted by one sample"),
        ("factor_2", BILINEAR, [2 * B, A], "gain is not. It is out by a factor of 2"),
        ("dc_gain", BILINEAR, [B, [42, -30, 25]], "gain at DC is 0.541, which is too low"),
        ("zeros_at_nyquist", BILINEAR, [[20, 3, -3], A], "no zero at z = −1"),
        ("unstable", BILINEAR, [B, [42, -36, 50]], "not stable"),
        ("edge_gain", MAP, [ALPHA, *mapped(-0.2)], "gain at 0.55π is .* too low"),
        ("follow_through", MAP, [-0.31, *mapped(-0.31)], "Your filter is right for your alpha"),
        ("rounding", GRID, [[1, -1.69, 0.94], 0.9682], "exact"),
        ("off_by_one", ask("dead_band", pole=0.93), [7.143, 6], "out by one"),
    ],
)
def test_the_mistake_is_located(clue, question, answers, words):
    verdict = question.check(*answers)
    assert verdict.status == "wrong" and clue in verdict.clues
    assert re.search(words, repr(verdict))


def test_rounding_is_blamed_only_where_it_explains_the_answer():
    assert "rounding" not in BILINEAR.check(B / 42, [1, -0.8751, 0.5238]).clues
    assert "rounding" not in DELAY.check(1.011 * D).clues
    question = ask("analog_order", family="butterworth", passband=3, stopband=3.7, ripple_db=0.2, attenuation_db=40)
    early = round(np.log(99.99 / 0.22) / np.log(1.23), 2)
    assert question.check(early, 30).clues == ("rounding",)


def test_a_number_that_is_merely_wrong_seldom_gets_a_name_or_a_clue():
    values = np.random.default_rng(0).uniform(0.2, 4, 200)
    verdicts = [DELAY.check(value) for value in values]
    assert sum(bool(verdict.slips or verdict.clues) for verdict in verdicts) < 12
    for value, verdict in zip(values, verdicts, strict=True):
        if not (verdict.ok or verdict.slips or verdict.clues):
            assert ("too high" if value > D else "too low") in repr(verdict)


def test_two_slips_are_both_named():
    b, a = signal.bilinear([3, 5], [1, 2, 7], fs=1 / 0.8)  # c = 1/T
    verdict = BILINEAR.check(b, [1, *-a[1:]])
    assert set(verdict.slips) == {"bilinear_constant", "feedback_sign"} and "more than one slip" in repr(verdict)


def test_two_slips_that_give_one_result_are_both_named():
    question = ask("order", family="butterworth", f_pass=2500, f_stop=3600, fs=10000, ripple_db=1.5, attenuation_db=33)
    bound = np.log((10**3.3 - 1) / (10**0.15 - 1)) / 2 / np.log(tan(np.radians(0.36 * pi)) / tan(np.radians(0.25 * pi)))
    verdict = question.check(bound, 12)
    assert {"degrees", "no_prewarping"} == set(verdict.slips) and "You also get it" in repr(verdict)


def test_a_changed_formula_is_named_with_what_it_is_for():
    verdict = DELAY.check((1 - 0.55**2) / (1 - 0.55 * cos(1) + 0.55**2))
    assert "factor of 2 lost or gained in the formula for the delay" in repr(verdict)
    assert "See class 11b" in repr(verdict)


def test_values_on_the_way_can_be_checked():
    question = ask("lowpass_to_bandpass", num=[1, 1], den=[3, -1], edge=1.0, new_edges=(0.4, 1.2))
    alpha, k = cos(0.8) / cos(0.4), tan(0.5) / tan(0.4)
    assert "You have c1 and c2 right" in repr(question.check(c1=2 * alpha * k / (k + 1), c2=(k - 1) / (k + 1)))
    assert question.check(c1=2 * alpha / (k + 1)).slips == ("other_allpass",)
    sampled = ask("impulse_invariance", num=[10], den=[1, 7, 10], T=0.25)
    assert sampled.check(residues=[10 / 3, -10 / 3]).status == "unfinished"
    assert sampled.check(residues=[3, -3]).status == "wrong"
    assert BILINEAR.check(a=A).status == BILINEAR.check(b=B).status == "unfinished"
    assert BILINEAR.check(a=[42, -36, 12]).status == "wrong"
    assert "you can check c" in repr(BILINEAR.check(d=5))


def test_a_function_gets_its_cases_as_the_student_sees_them():
    def in_place(num, den, x):
        y = np.zeros_like(x)
        y[:] = signal.lfilter(num, den, x)
        return y

    cases = [dict(num=[0.5], den=[1, -0.5], x=np.array([1, 0, 0])), dict(num=[1], den=[1, 0.5], x=[4, 2, 1])]
    question = dsp.check.function("filtering", cases)
    assert question.check(in_place).slips == ("integer_array",)
    assert question.check(lambda b, a, x: signal.lfilter(b, a, x))


def test_a_wrong_filter_is_drawn_on_what_was_asked_for(monkeypatch, tmp_path):
    verdict = BILINEAR.check(B, [42, -30, 25])
    asked, yours = verdict.plot().lines[:2]
    assert asked.get_ydata()[0] == pytest.approx(20 * np.log10(5 / 7))
    assert yours.get_ydata()[0] == pytest.approx(20 * np.log10(20 / 37))
    design = dsp.check.design(dsp.Spec("lowpass", 1, 2, 1, 40), order=4).check(signal.butter(2, 0.3))
    assert design.plot().collections and design.clues == ("passband", "stopband")
    with pytest.raises(dsp.FilterError, match="no wrong filter"):
        BILINEAR.check(B, A).plot()
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    InteractiveShell.instance()
    try:
        with capture_output() as captured:
            verdict._ipython_display_()
    finally:
        InteractiveShell.clear_instance()
        plt.close("all")
    assert ["Figure" in output.data["text/plain"] for output in captured.outputs] == [False, True]


def test_hints_rise_and_hold_no_answer():
    question = ask("bilinear", num=[3, 5], den=[1, 2, 7], T=0.4)
    hints = [repr(question.hint()) for _ in range(4)]
    assert [hint.partition(".")[0] for hint in hints] == [
        "Hint 1 of 3, the idea",
        "Hint 2 of 3, the formula",
        *["Hint 3 of 3, the first step"] * 2,
    ]
    assert "2/0.4" in hints[2] and not re.search(r"42|0\.857", "".join(hints))
    assert repr(question.hint(1)) == hints[0]
    with pytest.raises(dsp.FilterError, match="level"):
        question.hint(4)


def test_every_kind_has_its_words_and_each_names_all_its_givens():
    assert set(tables("wording")) == {*KINDS, "design", "task"}
    for name, kind in KINDS.items():
        entry = tables("wording")[name]
        assert {"text", "idea", "formula", "start"} <= set(entry), name
        for text in [
            entry["text"],
            *(part["text"] for part in entry.values() if isinstance(part, dict) and "text" in part),
        ]:
            shown = set(re.findall(r"[</](\w+)", text)) | {"family", "band", "shape"}
            assert set(kind.givens) <= shown, name


def test_a_question_is_typeset_from_its_numbers():
    assert (
        r"$T = 0.4$ s" in BILINEAR._repr_markdown_() and r"\frac{3s + 5}{s^{2} + 2s + 7}" in BILINEAR._repr_markdown_()
    )
    assert "(3s + 5)/(s² + 2s + 7)" in repr(BILINEAR)


def test_show_puts_values_in(capsys):
    w, a = 0.3 * pi, [1, -0.5]  # noqa: F841
    dsp.check.show(r"$<w:pi>$, $2 \cdot <a[1]:()>$, $1 <a[1]:+>$, $<b/a:z>$, $x < 1$", b=[2])
    assert capsys.readouterr().out == "0.3π, 2 · (-0.5), 1 - 0.5, 2/(1 - 0.5z⁻¹), x < 1\n"
    for text, message in [
        ("<nothing>", "no such value"),
        ("<w:bold>", "no style"),
        ("<a/a>", "what the fraction is in"),
    ]:
        with pytest.raises(dsp.FilterError, match=message):
            dsp.check.show(text)
