"""Limit cycles, against the textbooks' tables."""

import pytest

import dspcourse as dsp


@pytest.mark.parametrize(
    ("a", "x", "places", "y", "band"),
    [
        (0.95, 0.875, 4, [0.875, 0.8125, 0.75, 0.6875, 0.625, 0.625], 0.625),
        (0.5, 7 / 8, 3, [7 / 8, 1 / 2, 1 / 4, 1 / 8, 1 / 8], 1 / 8),  # Oppenheim and Schafer
        (-0.5, 7 / 8, 3, [7 / 8, -1 / 2, 1 / 4, -1 / 8, 1 / 8, -1 / 8], 1 / 8),
        (-0.75, 15 / 16, 4, [n / 16 for n in (15, -11, 8, -6, 5, -4, 3, -2, 2, -2)], 1 / 8),  # Proakis and Manolakis
        (-0.9, 10, 0, [10, -9, 8, -7, 6, -5, 5, -5], 5),
    ],
)
def test_first_order(a, x, places, y, band):
    result = dsp.limit_cycle(dsp.DigitalFilter.from_ba([1], [1, -a]), x, fraction_bits=places)
    assert (result.y.tolist(), result.dead_band, abs(result.cycle).max()) == (y, band, band)
    assert result.table.state[:, 0].tolist() == [0, *y[:-1]]
    assert str(result).endswith(str(result.table)) and "| $y[n]$ |" in result._repr_markdown_()


def test_other_roundings():
    def cycle(a, rounding):
        return dsp.limit_cycle(f"1/(1 - ({a})z^-1)", -0.875, fraction_bits=3, rounding=rounding).cycle.tolist()

    assert [cycle(0.5, each) for each in ("toward zero", "floor", "half_up")] == [[0], [-0.125], [0]]
    assert cycle(0.75, "floor") == [-0.375]  # 0.75·(−3) = −2.25, which goes down to −3


def test_second_order():
    result = dsp.limit_cycle("y[n] = -0.9y[n-2] + x[n]", 10, fraction_bits=0)
    assert (result.period, sorted(result.cycle), result.dead_band) == (4, [-5, 0, 0, 5], 5)


@pytest.mark.parametrize("round_each", [True, False])
def test_saturation_cures_an_overflow_oscillation(round_each):
    wrapped, saturated = (
        dsp.limit_cycle(
            "y[n] = 3/4 y[n-1] - 3/4 y[n-2] + x[n]",
            past=[0.75, -0.75],
            fraction_bits=3,
            overflow=overflow,
            round_each=round_each,
        )
        for overflow in ("wrap", "saturate")
    )
    assert abs(wrapped.cycle).min() >= 0.75 and "overflow oscillation" in " ".join(str(wrapped).split())
    assert abs(saturated.cycle).max() <= 0.25 and "overflow oscillation" not in " ".join(str(saturated).split())
    assert not round_each or wrapped.y.tolist() == [-0.75, 0.75]  # Oppenheim and Schafer


def test_one_rounding_is_fixed_points_arithmetic():
    filter, x = "(0.5 + 0.25z^-1 - 0.5z^-2)/(1 - 1.5z^-1 + 0.875z^-2)", [100, -128, 127, 90]
    y = dsp.limit_cycle(
        filter, [each / 128 for each in x], fraction_bits=7, rounding="half_up", overflow="wrap", round_each=False
    ).y
    assert (128 * y).tolist() == dsp.fixed_point(filter, 8, "nearest", "wrap").run(x + [0] * (len(y) - 4)).tolist()


@pytest.mark.parametrize(
    ("filter", "options", "message"),
    [
        ("1/(1 - 0.5z^-3)", {}, "order 3"),
        ("1/(1 - 1.5z^-1)", {}, "radius 1.5"),
        ("1/(1 - 0.5z^-1)", {"past": 0.3}, "0.3.*multiples of 0.125"),
        ("1/(1 - 0.5z^-1)", {"past": [0, 0]}, "2 values"),
    ],
)
def test_refusals(filter, options, message):
    with pytest.raises(dsp.FilterError, match=message):
        dsp.limit_cycle(filter, fraction_bits=3, **options)
