"""The labs' concept questions and tasks, and what their solutions claim."""

import re
from functools import cache
from itertools import product
from pathlib import Path

import nbformat
import numpy as np
import pytest
from scipy import signal
from sweeps import sampled

import dspcourse as dsp
from dspcourse.tutor.check.labs.matching import filter_of
from dspcourse.tutor.check.labs.measures import aligned, worst_change
from dspcourse.tutor.check.wording import tables

ROOT = Path(__file__).parents[2]
CONCEPTS = tables("labs/concepts")
BLOCKER = [1, -1, 0, 1, -0.998, 0]


@cache
def task(lab):
    (path,) = ROOT.glob(f"exercises/lab-{lab}-*/*.ipynb")
    (source,) = (cell.source for cell in nbformat.read(path, 4).cells if "check.task(" in cell.source)
    variables = {"dsp": dsp}
    exec(source, variables)
    return variables[source.split()[0]]


def snr_db(verdict):
    amount, side = re.search(r"is ([\d.]+) dB (below|above)", repr(verdict)).groups()
    return float(amount) * (1 if side == "below" else -1)


@pytest.mark.parametrize("name", CONCEPTS)
def test_only_the_right_options_pass_and_each_wrong_one_has_its_own_reply(name):
    question, parts = dsp.check.concept(name), CONCEPTS[name]["parts"]
    right = {part: entry["right"] for part, entry in parts.items()}
    assert question.check(**right)
    replies = []
    for part, entry in parts.items():
        for label in entry["options"].keys() - {right[part]}:
            verdict = question.check(**right | {part: label})
            assert verdict.status == "wrong" and len(verdict.remarks[-1]) > 60
            replies.append(verdict.remarks[-1])
    assert len(set(replies)) == len(replies) and not any(reply in repr(question) for reply in replies)


def test_a_choice_is_read_loosely_and_the_parts_are_judged_together():
    question = dsp.check.concept("sharper_notch")
    assert question.check(" B ", "(c)") and dsp.check.concept("match_magnitudes").check(3, "1", np.int64(4), 2)
    assert repr(question.check(width="a")) == repr(question.check(width="b"))
    for nonsense in ("abc", ["a", "b"], True, 1.5, None):
        assert not question.check(nonsense, "c")


def test_the_matching_plots_show_what_their_replies_say():
    w = np.linspace(0, np.pi, 1001)
    gains = {name: abs(filter_of(part).response(w)) for name, part in CONCEPTS["match_magnitudes"]["parts"].items()}
    assert [gains["A"].argmin(), gains["B"].argmax(), gains["C"].argmax()] == pytest.approx([300, 300, 700], abs=3)
    parts = CONCEPTS["match_transformations"]["parts"].values()
    passes = [
        (abs(H.response([0, np.pi / 2, np.pi])) > 0.7 * abs(H.response(w)).max()).tolist()
        for H in map(filter_of, parts)
    ]
    assert passes == [[0, 0, 1], [1, 0, 1], [1, 0, 0], [0, 1, 0]]


def test_the_measures_against_closed_forms():
    t = np.arange(4000) / 1000
    pulse = lambda delay: np.exp(-(((t - 2 - delay) / 0.02) ** 2))  # noqa: E731
    assert aligned(pulse(0), pulse(0.0125), 1000) == pytest.approx(pulse(0.0125), abs=1e-9)
    noise = np.random.default_rng(0).normal(size=4000)
    assert worst_change(noise, noise / 2, 1000, [(50, 400)])[0] == pytest.approx(-6.0206, abs=1e-3)


def test_the_measured_ratio_is_that_of_scipys_output():
    sos, question = signal.butter(3, [2050, 2950], "bandstop", fs=16000, output="sos"), task(3)
    clean, recording = question.draw(5)
    voice, alarm = (signal.sosfilt(sos, x)[4000:-1600] for x in (clean, recording - clean))
    verdict = question.check(sos)
    assert snr_db(verdict) == pytest.approx(10 * np.log10(voice @ voice / (alarm @ alarm)), abs=0.5)
    assert verdict.clues == ("order",) and len(verdict.plot().lines) == 3


@pytest.mark.parametrize("lab", sampled(zip(range(1, 6)), every=2))
def test_no_trick_passes(lab):
    for H in (([1], [1]), ([1e-9], [1]), ([1e9], [1]), ([1], [1, -2]), "nonsense", ([1], [1, -0.999999])):
        assert task(lab).check(H).status == "wrong"


def test_the_intercom_needs_a_family_that_ripples():
    edges = 2 * np.pi * np.array([300, 3000])
    assert 22 < snr_db(verdict := task(1).check(signal.cheby1(3, 0.9, edges, "bandpass", analog=True))) < 24 and verdict
    for low, high in product((0.8, 0.95, 1.1), (1.1, 1.2)):
        verdict = task(1).check(signal.butter(3, edges * [low, high], "bandpass", analog=True))
        assert "level" in verdict.clues or snr_db(verdict) < 19


def test_the_ecg_tells_distortion_from_interference():
    assert task(2).check(signal.ellip(4, 0.5, 40, 40, fs=360)).clues == ("distortion",)
    assert task(2).check(signal.butter(4, 70, fs=360)).clues == ("interference",)
    assert task(2).check(signal.ellip(4, 0.02, 45, 45, fs=360)) and not task(2).check(signal.butter(4, 40, fs=360))


def test_no_single_notch_removes_the_alarm():
    assert not any(task(3).check(signal.iirnotch(2500, Q, fs=16000)) for Q in (0.1, 0.3, 1, 3, 10))


def test_the_order_of_the_sections_and_their_gains_matter_in_integers():
    sos = signal.cheby1(4, 0.5, 300, "highpass", fs=16000, output="sos")
    assert task(4).check(sos).clues == ("arithmetic",) and task(4).check(sos[::-1])
    elliptic = signal.ellip(4, 0.5, 50, 300, "highpass", fs=16000, output="sos")
    assert task(4).check(elliptic[::-1]).clues == ("coefficients",)
    assert task(4).check(np.vstack([[3.9, 0, 0, 1, 0, 0], sos[::-1], [1 / 3.9, 0, 0, 1, 0, 0]])).clues == ("overflow",)


def notches(r):
    rows = np.array([[1, -1, 1, 1, -r, r**2], [1, 1, 1, 1, r, r**2], [1, 1, 0, 1, r, 0]])
    return [[np.prod(rows[:, 3:].sum(1) / rows[:, :3].sum(1)), 0, 0, 1, 0, 0], BLOCKER, *rows.tolist()]


@pytest.mark.slow
def test_the_project_passes_a_range_of_radii_and_fails_one_that_is_only_lucky():
    assert task(5).check(notches(0.45)) and task(5).check(notches(0.7))
    verdict = task(5).check(notches(0.8))
    assert verdict.clues == ("interference",) and re.search(r"which it is in [23]\d of them", repr(verdict))


@pytest.mark.slow
def test_no_one_call_design_passes_the_project():
    """Two trials are enough to fail on. A bandpass with more than six poles is over the budget."""
    quick = dsp.check.task("clinic", snr_db=19, multiplications=8, bits=16, trials=2)
    families = [("butter", None, None), ("cheby1", 0.2, None), ("cheby2", None, 30), ("ellip", 0.2, 30)]
    for (family, rp, rs), N, low, high in product(families, (1, 2, 3), (0.03, 0.12, 0.5), (20, 30, 40, 57)):
        assert not quick.check(signal.iirfilter(N, [low, high], rp, rs, ftype=family, fs=360, output="sos"))
    verdict = task(5).check(dsp.design(dsp.Spec("bandpass", (0.7, 35), (0.05, 59), 1, 30, fs=360), "elliptic"))
    assert "14 multiplications" in repr(verdict) and re.search(r"distortion, \d\.\d dB below", repr(verdict))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (dict(keep=[(300, 3000)]), "together"),
        (dict(keep=[(300, 9000)], within_db=1), "8000 Hz"),
        (dict(multiplications=5), "need bits"),
        (dict(bits=16, analog=True), "analog=False"),
        (dict(trials=0), "trials"),
    ],
)
def test_a_badly_set_task_is_refused(arguments, words):
    with pytest.raises(dsp.FilterError, match=words):
        dsp.check.task("alarm", snr_db=20, **arguments)
