"""Derivations by hand, worked here with NumPy to four figures, and the same with one error planted in them."""

import re

import numpy as np
from numpy.polynomial import polynomial as P

_NUMBER = r"(?<![\^\d.])(?<!\^-)\d+\.?\d*(?:e[-+]\d+)?"


def four(values):
    return np.array([float(f"{x:.4g}") for x in np.ravel(values)])


def written(p, variable):
    """A polynomial, given with its lowest power first."""
    powers = ["", "s", "s^2", "s^3", "s^4"] if variable == "s" else ["", "z^-1", "z^-2", "z^-3", "z^-4"]
    terms = [f"{'-' if c < 0 else '+'} {abs(c):.4g}{power}" for c, power in zip(p, powers, strict=False) if c]
    return "(" + " ".join(terms[::-1] if variable == "s" else terms).removeprefix("+ ") + ")"


def ratio(b, a, variable="z"):
    return f"{written(b, variable)}/{written(a, variable)}"


def cleared(p, top, bottom):
    return sum(c * P.polymul(P.polypow(top, k), P.polypow(bottom, 2 - k)) for k, c in enumerate(p))


def by_bilinear(rng):
    num, den, c = rng.integers(1, 9, 2), np.append(four(rng.uniform(0.5, 9, 2)), 1), four(rng.uniform(1, 8))[0]
    (n0, n1), (d0, d1, d2) = four(num * [1, c]), four(den * [1, c, c**2])
    b, a = four(cleared([n0, n1], [1, -1], [1, 1])), four(cleared([d0, d1, d2], [1, -1], [1, 1]))
    return [
        f"H(s) = {ratio(num, den, 's')}",
        f"s = {c:.4g}(1 - z^-1)/(1 + z^-1)",
        f"H(z) = ({n1:.4g}(1 - z^-2) + {n0:.4g}(1 + z^-1)^2)/"
        f"({d2:.4g}(1 - z^-1)^2 + {d1:.4g}(1 - z^-2) + {d0:.4g}(1 + z^-1)^2)",
        f"= {ratio(b, a)}",
        f"= {ratio(b / a[0], a / a[0])}",
    ]


def by_allpass(rng):
    num, den = four(rng.uniform(0.1, 0.4)) * [1, 2, 1], four([1, rng.uniform(-0.9, 0.9), rng.uniform(0.2, 0.6)])
    alpha, num = four(rng.uniform(0.1, 0.7))[0], four(num)
    b, a = (four(cleared(p, [-alpha, 1], [1, -alpha])) for p in (num, den))
    substitution = f"z^-1 = (z^-1 - {alpha})/(1 - {alpha}z^-1)"
    return [ratio(num, den), substitution, ratio(b, a), ratio(b / a[0], a / a[0])]


def by_partial_fractions(rng):
    p, q = sorted(rng.choice(np.arange(1, 20) / 2, 2, replace=False))
    k = rng.integers(1, 30)
    return [
        ratio([k], [p * q, p + q, 1], "s"),
        f"= {k}/((s + {p:g})(s + {q:g}))",
        f"= {k / (q - p):.4g}/(s + {p:g}) - {k / (q - p):.4g}/(s + {q:g})",
    ]


def by_adding_sections(rng):
    (r, s), (p, q) = four(rng.uniform(0.1, 2, 2)), four(np.exp(-rng.uniform(0.1, 2, 2)))
    return [
        f"{r}/(1 - {p}z^-1) + {s}/(1 - {q}z^-1)",
        f"= ({r}(1 - {q}z^-1) + {s}(1 - {p}z^-1))/((1 - {p}z^-1)(1 - {q}z^-1))",
        f"= {ratio([r + s, -four(r * q)[0] - four(s * p)[0]], [1, -p - q, p * q])}",
    ]


def derivation(seed):
    rng = np.random.default_rng(seed)
    return [by_bilinear, by_allpass, by_partial_fractions, by_adding_sections][seed % 4](rng)


def with_an_error(seed):
    """The lines, and the number of the one in which a sign or a number has been changed."""
    lines, rng = derivation(seed), np.random.default_rng([seed, 1])
    n = rng.choice([n for n, line in enumerate(lines) if n and not re.match(r"(s|z\^-1) =", line)])
    places = list(re.finditer(r" [-+] " if rng.random() < 0.4 else _NUMBER, lines[n]))
    place = places[rng.integers(len(places))]
    if place[0] in (" - ", " + "):
        wrong = " + " if "-" in place[0] else " - "
    else:
        wrong = f"{float(place[0]) * rng.choice([2, 0.5, 10, 1.1, 0.97]):.4g}"
    lines[n] = lines[n][: place.start()] + wrong + lines[n][place.end() :]
    return lines, n + 1
