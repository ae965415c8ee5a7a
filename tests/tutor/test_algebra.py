"""The check on a student's own lines. The right working here is by hand, by NumPy, or printed by the methods."""

import re
from pathlib import Path

import pytest
from planted_errors import derivation, with_an_error
from sweeps import sizes

import dspcourse as dsp

BILINEAR = "2s/(s^2 + 6s + 8); s = 2(1 - z^-1)/(1 + z^-1)"


def check(lines):
    return dsp.check.algebra("\n".join(lines.split(";") if isinstance(lines, str) else lines))


@pytest.mark.parametrize(
    "lines",
    [
        f"{BILINEAR}; (4 - 4z^-2)/(24 + 8z^-1); = (0.1667 - 0.1667z⁻²)/(1 + 0.3333z⁻¹)",
        "T = 0.4; c = 2/T = 5; H(s) = 1/(s + 1); s = c(z - 1)/(z + 1); H(z) = (2z + 2)/(12z - 8) = (z + 1)/(6z - 4)",
        "s = 2(1 - z^-1)/(1 + z^-1); 2/(2s + 2); 1/(s + 1); (1 + z^-1)/(3 - z^-1)",
        "1/(S + 1); S = s/3; 3/(s + 3)",
        "(1 + z^-1)/2; z^-1 -> -z^-1; (1 - z^-1)/2",
        "1/(s^2 + 2s + 2); 0.5j/(s + 1 + j) - 0.5j/(s + 1 - j)",
        "1/(1 - e^(-0.5)z^-1); z/(z - 0.6065)",
        "1/(3s + 1); 0.33/(s + 0.3333)",
        "(2000π)^2/(s^2 + √2 · 2000π s + (2000π)^2); 3.948e7/(s^2 + 8886s + 39480000)",
        "1/(s + 1); let s = (z - 1)/(z + 1)  # with T = 2; ≈ 0.5 + 0.5z^-1",
        "(s + 1)/((s + 1)(s + 2)); 1/(s + 2)",
    ],
)
def test_right_working_passes(lines):
    verdict = check(lines)
    assert verdict.ok and verdict.line is None


@pytest.mark.parametrize(
    ("lines", "line", "clue", "words"),
    [
        (
            f"{BILINEAR}; (4 - 4z^-2)/(24 - 8z^-1); (1 - z^-2)/(6 - 2z^-1)",
            3,
            "one_entry",
            "sign: that of z⁻¹, in the den",
        ),
        ("1/((s + 1)(s + 2)); 1/(s^2 + 2s + 2)", 2, "one_entry", "is wrong: that of s, in the denominator"),
        ("denominator = 4(1 - z^-1)^2 + 1; = 5 - 8z^-1 + 3z^-2", 2, "one_entry", "wrong: that of z⁻²."),
        ("1/(2s + 2); 1/(s + 1)", 2, "factor_2", "factor of 2"),
        ("1/(3s + 1); 0.3333/(s + 0.3343)", 2, "one_entry", "the constant"),
        ("2tan(0.3π); 2.753; -2.753", 3, "sign", "It has the wrong sign"),
        ("1/(s + 1); 1/(1 - 0.3679z^-1)", 2, "no_substitution", "State the substitution"),
        ("1/(s + 1); ; 1/(s + 1", 2, "unreadable", "needs its )"),
        ("1/(s + a); 1/(a + s)", 1, "unreadable", "a has no value"),
        ("1/(s + 1); c = 2/0.4 = 0.5", 2, "factor_10", "from what stands before it"),
    ],
)
def test_the_first_wrong_line_is_found_with_what_changed(lines, line, clue, words):
    verdict = check(lines)
    assert (verdict.status, verdict.line, verdict.clues) == ("wrong", line, (clue,)) and words in repr(verdict)


def test_it_says_whether_the_later_lines_follow():
    assert "later lines follow from the wrong one" in repr(check("1/(s + 1); 2/(s + 1); 4/(2s + 2)"))
    assert "also a fault in line 3" in repr(check("1/(s + 1); 2/(s + 1); 5/(2s + 2)"))


def test_there_must_be_a_step_to_check_and_it_must_be_text():
    assert check("").status == check("1/(s + 1)").status == "not attempted"
    with pytest.raises(dsp.FilterError, match="text"):
        dsp.check.algebra(["1", "1"])


@sizes(sample=8, full=100)
def test_four_figure_working_passes_and_a_planted_error_is_found(size):
    assert [seed for seed in range(size) if not check(derivation(seed))] == []
    found = [check(lines).line == line for lines, line in map(with_an_error, range(size))]
    assert sum(found) >= 0.98 * size


@pytest.mark.parametrize("text", ["(3s + 5)/(s^2 + 2.3s + 7.1)", "0.7/(s + 0.7)", "s^2/(s^2 + 1.4142s + 1)"])
def test_the_packages_own_working_passes(text):
    steps = dsp.bilinear(text, T=0.3).steps["Substitute for s":]
    lines = re.findall(r"(?m)^ {5,}((?:H\w*\(.\) |numerator |denominator )?= .*)", str(steps))
    assert len(lines) > 5 and check([lines[0], "s = (2/0.3)(1 - z^-1)/(1 + z^-1)", *lines[1:]])


def test_the_manuals_example():
    manual = (Path(__file__).parents[2] / "docs/practice.md").read_text(encoding="utf-8")
    assert dsp.check.algebra(re.search(r'algebra\("""(.*?)"""', manual, re.S)[1]).line == 4
