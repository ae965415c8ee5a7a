"""The package's own LaTeX, rewritten for a terminal."""

import re

_SYMBOLS = {
    **dict(alpha="α", delta="δ", varepsilon="ε", theta="θ", pi="π", sigma="σ", tau="τ", omega="ω", kappa="κ"),
    **dict(Omega="Ω", Delta="Δ", times="×", cdot="·", pm="±", mp="∓", to="→", approx="≈", le="≤", ge="≥", ne="≠"),
    **dict(infty="∞", sum="Σ", prod="Π", int="∫", lceil="⌈", rceil="⌉", dots="…", Rightarrow="⇒", ast="*"),
    **dict(quad="  ", qquad="    ", left="", right="", big="", Big=""),
    **{",": " ", ";": "", " ": " ", "!": "", "in": "∈"},
}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)


def from_latex(latex: str) -> str:
    """One formula as plain text."""
    tokens = _TOKEN.findall(latex)[::-1]

    def bracketed(text: str) -> str:
        return text if re.fullmatch(r"[\w.⁻]+(\([^()]*\))?|\([^()]*\)\w*", text) else f"({text})"

    def item() -> str:
        token = tokens.pop()
        if token == "{":
            parts = []
            while tokens[-1] != "}":
                parts.append(item())
            tokens.pop()
            return "".join(parts)
        if token == "^":
            text = item()
            return text.translate(_RAISED) if re.fullmatch(r"-?\d+", text) else f"^({text})" if text[1:] else f"^{text}"
        if token == "_":
            text = item()
            return text.translate(_LOWERED) if text.isalnum() and len(text) < 4 else f"_{bracketed(text)}"
        if token in (r"\frac", r"\tfrac", r"\dfrac"):
            top, bottom = bracketed(item()), item()
            text = f"{top}/({bottom})" if re.fullmatch(r"[0-9.]+[^0-9.]+", bottom) else f"{top}/{bracketed(bottom)}"
            return f"({text})" if tokens and tokens[-1] in (r"\tan", r"\,") else text
        if token in (r"\sin", r"\cos", r"\tan"):
            return f"·{token[1:]} " if tokens[-1] == r"\theta" else f"·{token[1:]}"
        if token == r"\sqrt":
            return "√" + bracketed(item())
        if token in (r"\text", r"\textbf", r"\mathrm", r"\mathbf", r"\operatorname", r"\boxed"):
            return item()
        return _SYMBOLS.get(token[1:], token[1:]) if token.startswith("\\") else token

    pieces = []
    while tokens:
        pieces.append(item())
    text = re.sub(r"(?<![\w)])·(?=[sct])", "", "".join(pieces))  # a dot before sin, cos or tan only in a product
    return re.sub(r"(?<=\S)  (?=\S)", " ", text).replace("× 10", "×10")


def from_markdown(text: str) -> str:
    """A sentence with inline maths as plain text."""
    return re.sub(r"\$(.+?)\$", lambda maths: from_latex(maths[1]), text).replace("**", "").replace("`", "")
