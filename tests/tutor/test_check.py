"""The self-check accepts every right form of an answer, and survives every wrong one."""

import html
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from scipy import signal

import dspcourse as dsp
from dspcourse.tutor.check.kinds import KINDS

ask = dsp.check.question
S, Z = sympy.symbols("s z")

NUMBER = ask("radians", f=1000, fs=8000)
ORDER = ask("analog_order", family="butterworth", passband=1, stopband=2, ripple_db=1, attenuation_db=40)
ROOTS = ask("butterworth_poles", order=3, cutoff=2)
LIST = ask("filtering", num=[1], den=[1, -0.5], x=[1, 0, 0])
FILTER = ask("bilinear", num=[3], den=[1, 2, 5], T=0.5)
B, A = signal.bilinear([3], [1, 2, 5], fs=2)
ANALOG = ask("butterworth", order=2, cutoff=1000)
CASES = [dict(num=[1], den=[1, 2], T=0.5), dict(num=[1, 0], den=[1, 2, 5], T=0.1)]
FUNCTION = dsp.check.function("bilinear", CASES)
SPEC = dsp.Spec("lowpass", 0.4 * np.pi, 0.6 * np.pi, 1, 40)
DESIGN = dsp.check.design(SPEC, "chebyshev1")
ANALOG_DESIGN = dsp.check.design(dsp.AnalogSpec("highpass", 400, 100, 1, 20), "chebyshev1")
ROUNDED_DESIGN = dsp.check.design(SPEC, "chebyshev1", bits=8)
EVERY_FORM = [NUMBER, ROOTS, LIST, FILTER, ANALOG, FUNCTION, DESIGN, ANALOG_DESIGN, ROUNDED_DESIGN]


def scipy_bilinear(num, den, T):
    return signal.bilinear(num, den, 1 / T)


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        *((NUMBER, w) for w in (0.7854, 0.785, np.float32(np.pi / 4), [0.7854], Fraction(11, 14), 0.7854 + 0j)),
        (ROOTS, [-1 - 1.732j, -2, -1 + 1.732j]),
        *((NUMBER, w) for w in ("0.7854", "π/4", "0.25π", "2*pi*1000/8000", r"\frac{\pi}{4}", "w = pi/4")),
        (ROOTS, "-2, -1 ± j√3"),
        (ROOTS, ["-2", "2 e^(j 2π/3)", "2 e^(-j 2π/3)"]),
        *((NUMBER, w) for w in ("arctan(1)", "π log10(10)/4", "2 atan(cot(3π/8))", "acosh(cosh(π/4))")),
        (ROOTS, "-2, -1 +- 1.732i"),
        (FILTER, 3 * (Z + 1) ** 2 / (29 * Z**2 - 22 * Z + 13)),
        (FILTER, ("3(z + 1)^2", "29z^2 - 22z + 13")),
        (ANALOG, (1e6, sympy.Poly(S**2 + 1414 * S + 10**6))),
        (ask("butterworth", order=3, cutoff=2), signal.butter(3, 2, analog=True, output="sos")),
        (ANALOG_DESIGN, signal.cheby1(2, 1, 400, "highpass", analog=True, output="sos")),
        (LIST, "[1, 1/2, 1/4]"),
        (FILTER, "3(1 + z^-1)^2/(29 - 22z^-1 + 13z^-2)"),
        (FILTER, ("3(1 + z^-1)^2", "29 - 22z⁻¹ + 13z⁻²")),
        (FILTER, ([[3, 3], [1, 1]], [29, -22, 13])),
        (FILTER, signal.dlti(B, A)),
        (ANALOG, signal.lti(1e6, [1, 1414, 1e6])),
        (ANALOG, ("1000^2", "s^2 + 1000√2 s + 1e6")),
        (ask("butterworth", order=3, cutoff=2), (8, [[1, 2], [1, 2, 4]])),
        (ask("butterworth", order=3, cutoff=2), (8, "(s + 2)(s^2 + 2s + 4)")),
        (ROOTS, {-2, -1 + 1.732j, -1 - 1.732j}),
        (ROOTS, np.roots([1, 4, 8, 8])),
        (LIST, np.array([[1], [0.5], [0.25]])),
        (FILTER, (B.round(4).tolist(), A.round(4).tolist())),
        (FILTER, (-29 * B, -29 * A)),
        (FILTER, ([*B, 0, 0], [*A, 0])),
        (FILTER, np.array([B, A])),
        (FILTER, (np.convolve(B, [1, 1]), np.convolve(A, [1, 1]))),
        (FILTER, signal.tf2sos(B, A)),
        (FILTER, signal.tf2zpk(B, A)),
        (FILTER, dsp.DigitalFilter.from_ba(B, A)),
        (FILTER, dsp.bilinear(dsp.AnalogFilter.from_ba([3], [1, 2, 5]), 0.5)),
        (ANALOG, (1e6, [1, 1414, 1e6])),
        (ANALOG, ([0, 0, 1], [1e-6, 1.414e-3, 1])),
        (ANALOG, dsp.prototype("butterworth", 2, cutoff=1000)),
        (FUNCTION, scipy_bilinear),
        (FUNCTION, lambda b, a, T: dsp.bilinear(dsp.AnalogFilter.from_ba(b, a), T).filter),
        (DESIGN, signal.cheby1(5, 1, 0.4)),
        (DESIGN, np.array(signal.cheby1(5, 1, 0.4))),
        (DESIGN, [p.round(5).tolist() for p in signal.cheby1(5, 1, 0.4)]),
        (DESIGN, signal.cheby1(5, 1, 0.4, output="sos").round(4)),
        (DESIGN, signal.cheby2(5, 40, 0.6, output="zpk")),
        (DESIGN, signal.ellip(4, 0.8, 41, 0.41, output="sos").tolist()),
        (DESIGN, dsp.design(SPEC, "chebyshev1", exact="stopband")),
        (ANALOG_DESIGN, signal.cheby1(2, 1, 400, "highpass", analog=True)),
    ],
)
def test_equivalent_forms_pass(question, answer):
    assert question.check(answer).ok


def test_answers_go_in_order_or_by_name():
    assert ORDER.check(order=7).clues[-1] == "more_evidence" and FILTER.check(H=(B, A))
    assert FILTER.check(B, A) and FILTER.check(a=A, b=B) and FILTER.check(filter=(B, A))
    assert ORDER.check(7.618, 8) and ORDER.check(order=8.0, bound=7.618) and ORDER.check(7.618, order=8)
    assert "Nothing here is called 'N'" in repr(ORDER.check(N=8))
    assert "too many" in repr(NUMBER.check(0.7854, 0.7854))


@pytest.mark.parametrize(
    ("question", "answer", "remark"),
    [
        (NUMBER, 0.79, "too few figures"),
        (NUMBER, 0.9, "matches no slip"),
        (NUMBER, "2*pi*f/8000", "the letter f.*Put its number in"),
        (NUMBER, "log(2.193)", "either base"),
        (NUMBER, "log10(0)", "cannot be read"),
        (DESIGN, (signal.firwin(255, 0.5), [1]), "254, is far higher"),
        (NUMBER, "0,7854", "a point, not a comma"),
        (NUMBER, "2*(pi/8", "cannot be read.*needs its \\)"),
        (NUMBER, "1/(s + 1)", "has s or z in it"),
        (NUMBER, (0, 7854), "a point, not a comma"),
        (NUMBER, np.nan, "NaN"),
        (NUMBER, 0.7854j, "should be real"),
        (ROOTS, [-2, -1 + 1.5j], "too few.*conjugate"),
        (ROOTS, [-2, -1 + 1.732j, -1 + 1.732j], r"one entry is wrong: poles\[2\]"),
        (LIST, [1, 0.5, 0.25, 0.125], "too many"),
        (LIST, [0.25, 0.5, 1], "reverse order"),
        (FILTER, (3 * B, A), "poles and zeros are right, but the gain"),
        (FILTER, ([0, *B], A), "denominator is right"),
        (FILTER, (B, [1, 0.1, 0.2]), "numerator is right"),
        (FILTER, (B, [0, *A]), "starts with 0"),
        (FILTER, dsp.AnalogFilter.from_ba([3], [1, 2, 5]), "should be digital"),
        (ANALOG, (1e6, [1, 1500, 1e6]), "that of s, in the denominator"),
        (ANALOG, (1e6, [2, 1414, 1e6]), "that of s², in the denominator"),
        (FUNCTION, lambda num, den, T: scipy_bilinear(**CASES[0]), "same result for every case"),
        (FUNCTION, lambda num, den, T: scipy_bilinear(num, den, 0.5), r"passes 1 of 2.*cases\[1\]"),
        (FUNCTION, lambda num, den, T: scipy_bilinear(num, den, 1.002 * T), "passes 0 of 2"),
        (FUNCTION, lambda num, den, T: scipy_bilinear(num, den, T) if T > 0.2 else None, r"\[1\].*returned nothing"),
        (FUNCTION, lambda num, den, T: scipy_bilinear(num, den, T) if T < 0.2 else None, r"\[0\].*returned nothing"),
        (FUNCTION, lambda num, den: 0, "should take num, den and T"),
        (FUNCTION, lambda num, den, T: den[7], r"cases\[0\].*IndexError.*den\[7\]"),
        (FUNCTION, lambda num, den, T: sys.exit(), "SystemExit"),
        (FUNCTION, (B, A), "should be a function"),
        (DESIGN, signal.butter(10, 0.44), "meets the spec, but its order, 10, is higher"),
        (DESIGN, signal.cheby1(5, 1.1, 0.4), "ripple is 1.10 dB"),
        (DESIGN, signal.cheby2(5, 39.8, 0.6), "down by 39.80 dB"),
        (DESIGN, ([1], [1, -2]), "not stable"),
        (ROUNDED_DESIGN, signal.cheby1(5, 1, 0.4), "until it is rounded to 8 bits"),
    ],
)
def test_a_wrong_answer_gets_a_remark_that_helps(question, answer, remark):
    verdict = question.check(answer)
    assert verdict.status == "wrong"
    assert re.search(remark, repr(verdict))


class Awkward:
    def __getattr__(self, name):
        raise RuntimeError(name)

    def __repr__(self):
        raise RuntimeError


NONSENSE = [
    *("", "text", b"bytes", True, {}, [], {"b": 1}, [[]], [1, "a"], [1, [2, 3]], [1, None], [..., 2], 0, 10**400),
    *(np.inf, np.nan, 1e308, np.array(2.0), np.ones((3, 3)), np.zeros((2, 6)), np.ones((2, 2, 2)), np.ones(10_000)),
    *(([0], [0]), ([1], []), ([1e308], [1e-308]), ([1], [1e-300, 1e300]), ([1, np.nan], [1]), ("b", "a")),
    *((np.ones(5000), np.ones(5000)), ([1j], [1]), ([1j], [2j], 3), ([], [], "k"), ([1], [1, -1]), ([1], [1, 0, 1])),
    *(int, print, range(3), iter([1]), object(), np, SPEC, Awkward(), [Awkward()]),
]


@pytest.mark.parametrize("question", EVERY_FORM)
def test_nonsense_gets_a_verdict_and_no_traceback(question):
    for n, nonsense in enumerate(NONSENSE):
        answers = [nonsense, lambda *_, given=nonsense: given] if question is FUNCTION else [nonsense]
        for answer in answers:
            verdict = question.check(answer)
            assert not verdict and verdict.remarks + verdict.slips, n
            assert len(repr(verdict)) < 600 and verdict._repr_html_(), n


@pytest.mark.parametrize("question", EVERY_FORM)
@pytest.mark.parametrize("blank", [..., None, (..., ...)])
def test_a_blank_is_not_attempted(question, blank):
    assert question.check(blank).status == question.check().status == "not attempted"


def test_a_stub_is_not_attempted_and_half_an_answer_is_unfinished():
    def raises(num, den, T):
        raise NotImplementedError

    assert FUNCTION.check(lambda num, den, T: None).status == FUNCTION.check(raises).status == "not attempted"
    assert repr(ORDER.check(7.618, ...)) == "… Not finished. You have bound right. Still to find: order."


def test_a_function_cannot_spoil_its_cases():
    def scribbles(num, den, T):
        result = scipy_bilinear(num, den, T)
        den[:] = 0
        return result

    assert FUNCTION.check(scribbles) and FUNCTION.check(scribbles)


def test_a_given_that_has_since_changed_is_pointed_out():
    notebook = {"dsp": dsp}
    exec("f, fs = 1000, 8000\nquestion = dsp.check.question('radians', f=f, fs=fs)", notebook)
    assert "changed" not in repr(notebook["question"].check(0.6))
    notebook["fs"] = 10000
    assert "fs changed. Run that cell again" in repr(notebook["question"].check(2 * np.pi / 10))
    assert notebook["question"].check(np.pi / 4)


def test_a_students_text_stays_text():
    text = "<b>$x$ `*a*`\n\x1b"

    def raises(num, den, T):
        raise ValueError(text)

    for verdict in (NUMBER.check(text), FILTER.check(text), FUNCTION.check(raises), NUMBER.check(**{text: 1})):
        page = verdict._repr_html_()
        assert html.escape("<b>$x$") in page
        assert not re.search(r"[$*\x1b]", re.sub("<code>.*?</code>", "", page))


def test_only_nbgrader_makes_a_check_raise(monkeypatch, capsys):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert NUMBER.check(0.7854)
    for answer, words in [(..., "Not attempted"), (45, "degrees"), ("text", "letter")]:
        with pytest.raises(AssertionError, match=words):
            NUMBER.check(answer)
        assert words in capsys.readouterr().out
    assert not dsp.practice("order", seed=1).check(99)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ask("bilineer", T=1), "Did you mean 'bilinear'"),
        (lambda: ask("radians", f=1), "are f, fs, but these are f"),
        (lambda: ask("radians", f=5000, fs=8000), "Nyquist"),
        (lambda: ask("radians", f=np.nan, fs=8000), "finite"),
        (lambda: ask("bilinear", num=[1], den=[1, 1], T=0), "T must be greater than 0"),
        (lambda: ask("lowpass_map", edge=1, new_edge=4), "new_edge is 4"),
        (lambda: ask("impulse_invariance", num=[1], den=[1, 2, 1], T=1), "distinct"),
        (lambda: ask("bandpass_map", edge=1, new_edges=(2, 1)), "lower edge"),
        (lambda: ask("cutoff_range", passband=2, stopband=1, ripple_db=1, attenuation_db=9), "beyond the passband"),
        (lambda: dsp.check.function("bilinear", CASES[:1]), "A constant would pass"),
        (lambda: dsp.check.function("bilinear", []), "A constant would pass"),
        (lambda: dsp.check.function("bilinear", CASES[0]), "must be a list"),
        (lambda: dsp.check.design(SPEC, "elliptic", order=3), "one of family and order"),
        (lambda: dsp.check.design(SPEC, "cheby1"), "Did you mean"),
        (lambda: dsp.check.design("lowpass", order=2), "spec must be"),
        (lambda: dsp.check.design(SPEC, order=2, bits=1), "bits must be"),
    ],
)
def test_a_badly_set_question_is_refused(call, message):
    with pytest.raises(dsp.FilterError, match=message):
        call()


def test_checking_needs_no_nbgrader_and_no_plotting():
    code = (
        "import sys, dspcourse as dsp; dsp.practice('bilinear').check(1);"
        "assert not {'nbgrader', 'matplotlib', 'IPython'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-X", "utf8", "-c", code], check=True, capture_output=True)


def test_the_manual_lists_every_kind():
    docs = Path(__file__).parents[2] / "docs"
    rows = re.findall(r"^\| `(\w+)` \| `(.*?)` \| `(.*?)` \|", (docs / "questions.md").read_text("utf-8"), re.M)
    assert sorted(rows) == sorted((name, ", ".join(k.givens), ", ".join(k.forms)) for name, k in KINDS.items())


def test_a_verdict_that_is_made_by_hand_explains_its_slips():
    assert "without prewarping" in repr(dsp.check.Verdict("wrong", (), ("no_prewarping",)))
