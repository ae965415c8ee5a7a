"""The seconds that letters take at order 2, and that a text past a limit takes to be refused."""

import time

import dspcourse as dsp

ANALOG = ["w^2/(s^2 + 2 zeta w s + w^2)", "(s + a)/((s + a)^2 + b^2)", "(c s + d)/((s + a)(s + b))"]
DIGITAL = "(b0 + b1 z^-1 + b2 z^-2)/(1 + a1 z^-1 + a2 z^-2)"
REFUSED = [
    "(" * 2000 + "s" + ")" * 2000,
    "s+" * 10**6,
    "9^(9^(9^9))",
    "((s+1)^200)^200",
    "1/(s+1)" + "+1/(s+2)^200" * 400 + "+s^200",
]


def seconds(method, text):
    start = time.perf_counter()
    try:
        str(method(text))
    except dsp.FilterError:
        return time.perf_counter() - start, "refused"
    return time.perf_counter() - start, "worked"


def main():
    dsp.symbolic.bilinear("1/s")  # load SymPy
    for name in dsp.symbolic.__all__[1:]:
        texts = [DIGITAL] if name.startswith("lowpass") else ANALOG
        print(name, *(f"{t:.2f} s ({end})" for t, end in (seconds(getattr(dsp.symbolic, name), x) for x in texts)))
    for method in (dsp.AnalogFilter.parse, dsp.symbolic.bilinear):
        print(method.__name__, *(f"{t:.2f} s ({end})" for t, end in (seconds(method, x) for x in REFUSED)))


if __name__ == "__main__":
    main()
