"""The mistakes that the checker knows. Each says what to think about, but gives no formula and no number."""

# name: (lecture, section, "This is what you get ...", advice)
SLIPS = {
    # Units
    "hz_for_radians": (1, 2, "with Hz in place of radians", "Convert the frequency before you use it."),
    "radians_for_hz": (1, 2, "with radians where another unit is wanted", "Read which unit the question asks for."),
    "nyquist_units": (1, 2, "in units where Nyquist is 1", "In rad/sample it is not: has a π gone missing?"),
    "cycles_per_sample": (1, 2, "from the frequency over the sample rate alone", "Where does that put Nyquist?"),
    "fs_for_nyquist": (1, 2, "with the sample rate taken for the Nyquist frequency", "The two are not the same."),
    "degrees": (1, 2, "with degrees and radians mixed up", "Is your calculator set to radians?"),
    "fs_for_T": (0, 4, "with the sample rate in place of the period T", "One is in Hz, and the other in seconds."),
    "bin_for_frequency": (12, 1, "from the number of the DFT bin", "How many Hz lie between two bins?"),
    # Decibels
    "ten_log": (1, 4, "with 10 log and 20 log mixed up", "Is the quantity an amplitude, or a power?"),
    "natural_log": (1, 4, "with the natural logarithm", "Decibels use base 10, and np.log does not."),
    "db_sign": (1, 4, "with a loss taken for a gain", "A loss of some dB makes the signal smaller."),
    "deviation_for_gain": (1, 4, "from the distance below 1", "The question asks for the gain itself."),
    # Coefficients
    "a0_not_normalised": (5, 3, "when a₀ is not normalised properly", "What you do to a₀, do to every coefficient."),
    "coefficients_reversed": (0, 4, "with the coefficients in reverse order", "Which power does each list start with?"),
    "feedback_sign": (10, 1, "with the feedback signs flipped", "A term changes sign when it crosses the equals sign."),
    "b_and_a_swapped": (0, 2, "with numerator and denominator swapped", "The numerator, b, comes first."),
    "gain_not_set": (1, 3, "when the gain is not set", "Poles and zeros fix the shape, but not the height."),
    "radius_squared": (1, 1, "with a radius and its square mixed up", "Multiply out a conjugate pair, and look."),
    "pair_sum": (1, 1, "with a wrong middle coefficient for a conjugate pair", "Multiply it out: mind size and sign."),
    # Prototypes
    "order_rounded_down": (2, 1, "with the order rounded down", "The bound is a minimum, however small its fraction."),
    "order_not_rounded": (2, 1, "with the order left unrounded", "A filter has a whole number of poles."),
    "order_doubled": (9, 3, "with the prototype's order and the filter's mixed up", "A band has two edges to make."),
    "wrong_family": (2, 3, "from another family's formula", "Butterworth and Chebyshev filters fall differently."),
    "epsilon_squared": (2, 1, "with ε and ε² mixed up", "Check which of them each formula takes."),
    "epsilon_inverted": (2, 3, "with ε and its reciprocal mixed up", "Less ripple moves poles away from the axis."),
    "edge_for_cutoff": (2, 1, "with the passband edge taken for the 3 dB cutoff", "The spec allows a different loss."),
    "cutoff_missing": (2, 2, "when the cutoff is left at 1 rad/s", "The prototype still has to be scaled."),
    "right_half_plane": (2, 2, "when right-half-plane poles are kept", "The magnitude is the same, but is it stable?"),
    # Analog bands
    "arithmetic_centre": (3, 1, "with the centre half-way between the edges", "The band is not symmetric in that way."),
    "centre_not_squared": (3, 1, "with the centre frequency not squared", "Check the units of each term."),
    "slacker_edge": (3, 2, "from the easier of the two stopband edges", "The filter has to meet both."),
    "upside_down": (3, 1, "with the substitution upside down", "Where should the prototype's passband land?"),
    "one_root": (3, 1, "from one solution of each quadratic", "A band transformation doubles the order."),
    # From s to z
    "T_missing": (4, 1, "with a factor of T missing", "Follow T through each step."),
    "T_left_out": (5, 2, "with T left out of the warping", "Follow T through each step."),
    "T_doubled": (4, 1, "with T applied twice", "Scale the samples or the sections, but not both."),
    "pole_sign": (4, 2, "with the sign of each pole reversed", "Check the sign of each pole in its factor."),
    "residue_sign": (4, 2, "with the sign of each residue reversed", "Add your fractions up again, as a check."),
    "wrong_mapping": (5, 1, "with sampling and the bilinear transform mixed up", "Each has its own map from s to z."),
    "no_prewarping": (5, 2, "without prewarping", "The bilinear transform bends the frequency axis."),
    "needless_prewarping": (4, 1, "with prewarped edges", "Sampling does not bend the frequency axis."),
    "warped_backwards": (5, 2, "with the warping run the wrong way", "Which frequency is analog, and which digital?"),
    "half_angle": (5, 2, "when an angle is not halved", "Look again at what goes into each trigonometric function."),
    "bilinear_constant": (5, 1, "with a wrong constant in the bilinear transform", "Check what multiplies it, and T."),
    "bilinear_inverted": (5, 1, "with the bilinear fraction upside down", "Test it: s = 0 has to land on z = 1."),
    # Spectral transformations
    "half_flipped": (6, 1, "when only one polynomial is flipped", "Every delay changes, above and below the line."),
    "alpha_sign": (6, 3, "with the sign of α reversed", "Books differ: take α and the allpass from the same table."),
    "wrong_map": (6, 4, "with α from the other first-order map", "The lowpass and highpass maps each have their own."),
    "leading_minus": (6, 4, "with the wrong sign in front of the allpass", "Put in z = 1: should DC pass, or not?"),
    "tan_for_cot": (7, 2, "with tan and cot mixed up", "The bandpass and bandstop maps differ in just this way."),
    "sum_for_difference": (7, 2, "from the edges' sum in place of their difference", "It is the width that sets k."),
    # Running a filter
    "state_dropped": (8, 2, "when each block starts from rest", "The delays still hold the end of the last block."),
    "delays_overwritten": (10, 1, "when a delay is overwritten before it is passed on", "Move the oldest value first."),
    "sections_not_chained": (10, 2, "when every section is fed the input", "What feeds the second one of a cascade?"),
    "truncated": (10, 3, "by cutting off bits", "Round to the nearest step."),
    "direct_form": (10, 3, "by rounding the whole polynomials", "Sections are far less sensitive."),
    # Optimisation
    "root_missing": (11, 1, "without the final root", "The result should be on the same scale as the errors."),
    "sum_for_mean": (11, 1, "from a sum in place of a mean", "The result should not grow with the number of points."),
    "magnitude_missing": (11, 1, "when a magnitude is not taken", "Neither sign nor phase should count here."),
    "weights_misplaced": (11, 3, "with the weights left out, or applied too late", "They scale the errors themselves."),
    "weight_inverted": (11, 3, "with the weight upside down", "The band with less room for error needs more weight."),
}


# For these slips in these kinds of question, another place explains it better.
_ELSEWHERE = {
    ("feedback_sign", "recursion"): (1, 1),
    ("hz_for_radians", "band_centre"): (0, 4),
    ("gain_not_set", "butterworth"): (2, 2),
    ("gain_not_set", "stabilise"): (11, 1),
    ("upside_down", "prototype_edge"): (3, 2),
    ("magnitude_missing", "strongest_tone"): (12, 1),
    ("tan_for_cot", "lowpass_to_bandstop"): (7, 3),
    ("arithmetic_centre", "analog_route"): (7, 2),
    **{(slip, "parallel_form"): (10, 2) for slip in ("pole_sign", "residue_sign")},
    **{("half_angle", kind): (6, 3) for kind in ("lowpass_map", "lowpass_to_lowpass", "lowpass_to_highpass", "tuning")},
    **{
        (slip, kind): (7, 3 if kind.endswith("stop") else 2)
        for slip in ("alpha_sign", "leading_minus", "half_angle")
        for kind in ("bandpass_map", "lowpass_to_bandpass", "lowpass_to_bandstop")
    },
}


def explain(name: str, kind: str = "", first: bool = True) -> str:
    """A slip's message in one kind of question, with the place in the lectures that explains it."""
    lecture, section, when, advice = SLIPS[name]
    lecture, section = _ELSEWHERE.get((name, kind), (lecture, section))
    opening = "This is what you get" if first else "You also get it"
    return f"{opening} {when}. {advice} See lecture {lecture:02}, section {section}."


class Slip:
    """Tells a solver which one mistake to make, if any, and notes every mistake that it offers to make.

    A solver asks ``slip("no_prewarping")`` at the place where a student might go wrong. If there are
    several ways to make one mistake, it numbers them.
    """

    def __init__(self, chosen: tuple[str, int] | None = None) -> None:
        self.chosen = chosen
        self.offered: dict[tuple[str, int], None] = {}

    def __call__(self, name: str, way: int = 0) -> bool:
        self.offered[name, way] = None
        return self.chosen == (name, way)
