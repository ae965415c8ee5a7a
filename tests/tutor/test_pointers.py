"""A verdict sends the student to a section that exists, that they have reached, and that speaks of their slip."""

import re
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
import pytest

import dspcourse as dsp
from dspcourse.tutor.check.kinds import KINDS
from dspcourse.tutor.check.sections import place, sections, topic
from dspcourse.tutor.check.slips import SLIPS
from dspcourse.tutor.check.wording import tables

ROOT = Path(__file__).parents[2]
SUBJECTS = {  # what a section must mention, if it explains one of these slips or teaches one of these kinds
    "rad/sample": "radians hz_for_radians radians_for_hz",
    "cycles per sample": "cycles_per_sample nyquist_units degrees",
    "fraction of Nyquist|1 to mean the Nyquist": "fs_for_nyquist scipy_edges",
    "T = 1/f_s": "fs_for_T",
    r"(20|10)\\log_": "ten_log",
    r"10\^\{-R_p/20\}": "tolerances db_sign db_not_converted db_for_ratio",
    "natural logarithm": "natural_log deviation_for_gain",
    "rise in powers": "coefficients_reversed positive_powers zeros_left_out leading_one_left_out",
    "change sign|signs change|changes its sign|own signs": "feedback_sign recursion difference_equation filtering",
    "ratio of output to input": "b_and_a_swapped",
    r"[Dd]ivid(e|ing) (every coeff|all six|both polynomials)": "a0_not_normalised",
    "with a ruler": "gain",
    "notch at 1000 Hz": "notch",
    r"\*\*resonator": "resonator",
    r"conjugate pairs|multiply out to|a_2 = \|p\|\^2": "radius_squared pair_sum wrong_table",
    r"\*highpass\*": "wrong_band",
    r"rounded \*\*up": "analog_order order_rounded_down order_not_rounded order_too_high order_two logs_mixed",
    r"10\^\{R_p/10\} - 1": "epsilon_squared minus_one_missing losses_swapped",
    r"\\le \\Omega_c \\le": "cutoff_range other_edge edge_for_cutoff",
    r"\(2k - 1\)\\pi": "butterworth_poles pole_angles right_half_plane conjugates_missing",
    r"\\Omega_c\^N": "butterworth cutoff_powers",
    r"gain 1 at DC|by \$s\^2|divide the numerator by\*|start level": "gain_not_set",
    "ellipse": "chebyshev_poles wrong_family epsilon_inverted axes_swapped",
    "even order": "even_order_gain",
    "[Ee]lliptic.*theorem": "costly_family",
    r"S = s/\\Omega_p": "cutoff_missing scaled_backwards",
    r"not squared|\(10/s\)\^2": "constant_not_squared",
    r"geometric mean|halfway between|\\sqrt\{\\Omega_1": "band_centre arithmetic_centre relative_width",
    r"s\^2 \+ \\Omega_0\^2": "analog_band centre_not_squared",
    r"\*\*smaller": "prototype_edge slacker_edge edges_not_mapped",
    r"order \$2N|2N\$ poles": "bandpass_poles one_root order_doubled family_orders",
    r"factor \$T\$": "T_missing T_doubled T_divided",
    r"\\omega = \\Omega T": "needless_prewarping",
    r"e\^\{pT\}": "sampled_poles impulse_invariance factor_by_factor angle_dropped",
    "cover up": "residues pole_sign residue_sign cover_up common_denominator",
    r"\*\*aliases": "aliasing",
    "sample it": "spec_by_sampling aliasing_ignored",
    "trapezium": "bilinear_constant bilinear_inverted wrong_difference",
    r"\\frac\{2\}\{T\}\\tan": "analog_frequency digital_frequency warped_backwards T_left_out",
    r"\*\*prewarping|Prewarping means": "no_prewarping",
    r"half\*?.angle|\\tan\\frac\{\\theta_c\}|\\tan\(\\omega/2\)": "half_angle",
    r"\*\*three rows": "bilinear bilinear_design",
    "period cancels": "T_two T_differs",
    r"\*prewarped\* edges": "order spec_by_bilinear",
    "denominator backwards": "allpass_signs allpass_inverted",
    r"\\alpha = -?\\frac\{\\(sin|cos|tan)": "lowpass_map lowpass_to_lowpass tuning sine_for_cosine",
    r"\\alpha = -?\\frac\{\\(sin|cos|tan)|its pole at \$\\alpha": "alpha_sign",
    "expand the three products|three terms": "half_substituted not_cleared middle_term",
    r"\*\*flip": "flip half_flipped even_powers edge_not_mirrored lowpass_to_highpass wrong_map",
    r"Z\^\{-1\} = [-+]\\frac": "leading_minus",
    r"k = \\(cot|tan)\\frac": "bandpass_map lowpass_to_bandpass sum_for_difference",
    r"\*product\* of (the )?two tangents": "lowpass_to_bandstop tan_for_cot other_allpass",
    r"prewarp \*each edge": "analog_route warped_too_late",
    "read the knob": "moved_edge retune",
    "start of every block": "state_dropped",
    "two-point average": "blocks",
    "older value first": "canonical_form delays_overwritten wrong_signal",
    "feeding the next": "cascade sections_not_chained section_left_out",
    "outputs are added": "parallel_form parallel_branches sections_added delay_for_z residues_as_in_s",
    "step-down": "lattice not_stepped_down",
    r"\*\*sign bit": "q_format sign_bit symmetric_range unsigned",
    r"\*\*fractional bits": "places_miscounted decimal_places steps_for_values",
    r"\*truncation": "rounded_poles truncated",
    "stored as sections": "direct_form",
    "checked against the specification": "word_length no_margin margin_backwards",
    r"L_p = ": "lp_error objective sum_for_mean mean_misplaced largest_for_norm",
    r"\*before\* the power": "weights_misplaced",
    r"\\frac\{W_2\}\{W_1\}": "stop_weight weight_inverted one_sided",
    r"\*\*reflect": "stabilise every_pole_reflected zeros_moved",
    "differentiate and change the sign": "allpass_delay phase_delay delay_sign allpass_half",
    r"\bbins\b": "interference strongest_tone bin_for_frequency bins_from_one half_the_bins",
    "SNR": "signal_to_noise noisy_for_clean",
    "round once": "integer_filtering rounded_each_product",
    "minus infinity": "toward_zero nearest_for_floor",
    r"\*\*saturate": "overflow wrap_for_saturate overflow_ignored",
    "L_1 = ": "first_order_norms",
    r"\*\*noise gain": "roundoff_noise",
    "dead band": "dead_band bound_rounded_up",
    "v_1v_2 = 1": "q_edges q_inverted",
    "octaves wide": "octave_q",
    "G/40": "a_for_gain",
    r"\*\*dictionary": "biquad peaking",
    r"\*\*cramping": "cramped_width",
    r"\*\*low shelf": "low_shelf",
}
LAST_TOPICS = {"lab-1": "03", "lab-2": "05", "lab-3": "09", "lab-4": "13", "lab-5": "13"}
SUBJECT = {name: pattern for pattern, names in SUBJECTS.items() for name in names.split()}


@cache
def prose():
    """The text under every heading, with its subsections, by its anchor."""
    found = {}
    for path in [*ROOT.glob("lectures/[0-9]*.ipynb"), *ROOT.glob("lectures/worked/*.ipynb")]:
        notebook, within = path.relative_to(ROOT / "lectures").with_suffix("").as_posix(), []
        for cell in nbformat.read(path, 4).cells:
            if cell.cell_type == "markdown":
                if heading := re.match("#(#+) ", cell.source):
                    within[len(heading[1]) - 1 :] = [f"{notebook}#{cell.id}"]
                for anchor in within:
                    found[anchor] = found.get(anchor, "") + cell.source + "\n"
    return found


def test_every_anchor_is_a_section_with_that_heading():
    for anchor, (heading, *slips) in sections().items():
        assert re.match(r"#+ (?:\d+\. )?(.*)", prose()[anchor])[1] == heading
        assert set(slips) <= set(SLIPS)


def test_each_section_speaks_of_its_slips_and_its_kinds():
    pointers = [(slip, anchor) for anchor, (_, *slips) in sections().items() for slip in slips]
    pointers += [(name, kind.section) for name, kind in KINDS.items()]
    own = {entry.get("section") for name in ("hints", "labs/concepts") for entry in tables(name).values()}
    assert {anchor for _, anchor in pointers} | own | {"09-spec-to-filter#spectrum"} == set(sections())  # a task's
    assert [(name, anchor) for name, anchor in pointers if not re.search(SUBJECT[name], prose()[anchor])] == []


def test_the_keywords_tell_the_sections_apart():
    counts = {pattern: sum(bool(re.search(pattern, text)) for text in prose().values()) for pattern in SUBJECTS}
    assert {pattern: count for pattern, count in counts.items() if count > len(prose()) / 15} == {}


@pytest.mark.parametrize("path", sorted(ROOT.glob("exercises/*/*.ipynb")), ids=lambda path: path.stem)
def test_no_question_points_to_a_later_topic_than_its_set(path):
    for cell in nbformat.read(path, 4).cells:
        if cell.id.endswith("-given"):
            variables = dict(np=np, dsp=dsp)
            exec(re.sub(r"(?m)^dsp\.plot.*", "", cell.source), variables)
            question = variables[f"question{cell.id[1]}"]
            last = LAST_TOPICS.get(path.stem[:5], topic(path.stem))
            anchors = {place(slip, question._section) for slip in SLIPS}
            assert anchors <= set(sections()) and max(map(topic, anchors)) <= last, cell.id


def test_a_slip_that_several_sections_explain_leads_to_the_nearest():
    assert place("feedback_sign", "13b-roundoff-and-limit-cycles#noise-gain").endswith("#noise-gain")
    assert place("feedback_sign", "10-structures#cascade") == "10-structures#direct-forms"
    assert place("feedback_sign", "04-impulse-invariance#design") == "00-start-here#difference-equation"


def test_a_pointer_is_a_link_from_the_working_directory_or_else_plain_text(tmp_path, monkeypatch):
    verdict = dsp.check.question("analog_frequency", f=1000, fs=8000).check(6283)
    assert repr(verdict).endswith('See class 05, "Warping and prewarping".')
    for folder, up in ((ROOT, ""), (ROOT / "exercises/05-bilinear", "../../")):
        monkeypatch.chdir(folder)
        assert f'See <a href="{up}lectures/05-bilinear.ipynb#cell-id=warping">class 05' in verdict._repr_html_()
    monkeypatch.chdir(tmp_path)
    assert "See class 05" in verdict._repr_html_()


def test_a_pointer_that_a_student_types_stays_text(monkeypatch):
    monkeypatch.chdir(ROOT)
    verdict = dsp.check.question("radians", f=1000, fs=8000).check('<a href="x">05-bilinear#warping</a>')
    assert "<a " not in verdict._repr_html_()
