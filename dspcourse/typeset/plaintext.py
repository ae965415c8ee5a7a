"""LaTeX, rewritten for a terminal: the package's own, and what an instructor puts in a question."""

import re

_GREEK = (
    "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ vartheta θ iota ι kappa κ lambda λ "
    "mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi φ varphi φ chi χ psi ψ omega ω "
    "Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω"
)
_SIGNS = (
    "times × cdot · div ÷ pm ± mp ∓ ast * star * circ ° degree ° prime ′ dagger † oplus ⊕ otimes ⊗ circledast ⊛ "
    "le ≤ leq ≤ leqslant ≤ ge ≥ geq ≥ geqslant ≥ lt < gt > ll ≪ gg ≫ ne ≠ neq ≠ approx ≈ simeq ≈ cong ≅ sim ~ "
    "equiv ≡ triangleq ≜ propto ∝ in ∈ notin ∉ subset ⊂ subseteq ⊆ cup ∪ cap ∩ forall ∀ exists ∃ therefore ∴ "
    "to → rightarrow → longrightarrow → mapsto ↦ leftarrow ← gets ← leftrightarrow ↔ longleftrightarrow ↔ "
    "uparrow ↑ downarrow ↓ Rightarrow ⇒ Longrightarrow ⇒ implies ⇒ Leftarrow ⇐ Leftrightarrow ⇔ iff ⇔ "
    "infty ∞ sum Σ prod Π int ∫ oint ∮ partial ∂ nabla ∇ angle ∠ ell ℓ jmath j Re Re Im Im bmod mod colon : "
    "dots … ldots … cdots … vdots ⋮ lceil ⌈ rceil ⌉ lfloor ⌊ rfloor ⌋ langle ⟨ rangle ⟩ lbrace { rbrace } "
    "lvert | rvert | vert | mid | lVert ‖ rVert ‖ Vert ‖ | ‖ parallel ‖"
)
_SILENT = "; ! left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr limits nonumber rm bf it"
_SYMBOLS = {
    **dict(re.findall(r"(\S+) (\S+)", f"{_GREEK} {_SIGNS}")),
    **dict.fromkeys([*_SILENT.split(), "displaystyle", "textstyle"], ""),
    **{",": " ", ":": " ", " ": " ", "quad": "  ", "qquad": "    ", "\\": "; "},
}
_FRACTIONS = (r"\frac", r"\tfrac", r"\dfrac", r"\cfrac")
_FUNCTION = "(?:arc)?(?:sin|cos|tan|cot)h?|sec|csc|log|ln|exp|arg|max|min|lim|det"
_FONTS = re.compile(r"\\(text(bf|it|rm|sf|tt)?|math[a-z]+|operatorname|boxed|boldsymbol|mbox|underline|underbrace)")
_ACCENTS = {r"\hat": "\u0302", r"\tilde": "\u0303", r"\bar": "\u0304", r"\dot": "\u0307", r"\ddot": "\u0308"}
_ACCENTS |= {r"\widehat": "\u0302", r"\widetilde": "\u0303", r"\overline": "\u0305", r"\vec": "\u20d7"}
_RADICALS = {"2": "√", "3": "∛", "4": "∜"}
_RAISED = str.maketrans("0123456789-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁽⁾")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[^\\{}^_(]+|.", re.DOTALL)  # a command, a run of ordinary text, or a mark
_UNSEEN = re.compile(r"\\(?:left|right)\.|\\(?:begin|end|hspace|color|label|tag)\{[^{}]*\}|(?<!\\)&|(?<=\\\\)\[\w+\]")
_ROOT = re.compile(r"\\sqrt\s*\[([^\]]*)\]")
# A space that only ends a name.
_AFTER_A_LETTER = re.compile(r"(\\(?:alpha|sigma|theta|[oO]mega(?:_[a-z0-9])?|pi)) (?=[A-Za-z])")
_MATHS = re.compile(r"(?<!\\)\$(.+?)(?<!\\)\$")
_POWER = "[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*"
# A number, a name, f(x) or (…).
_ONE_THING = re.compile(rf"(?:[0-9.]+|[^\W0-9]+|(?![sSzZu]{_POWER}\()[^\W0-9]+\(\)|\(\)){_POWER}")


def from_latex(latex: str, stacked: bool = False) -> str:
    """One formula as plain text. With `stacked`, a fraction leaves only its longer part: its typeset width."""
    text = _Converter(latex, stacked).group()
    text = re.sub(rf"(?<![\w)])·(?={_FUNCTION})", "", text)  # a dot only in a product
    return re.sub(r"(?<=\S)  (?=\S)", " ", text).replace("× 10", "×10")


class _Converter:
    """Reads the tokens of a formula from left to right."""

    def __init__(self, latex: str, stacked: bool) -> None:
        latex = _ROOT.sub(r"\\root{\1}", _UNSEEN.sub("", latex)).replace("~", " ")
        self.tokens = _TOKEN.findall(_AFTER_A_LETTER.sub(r"\1{}", latex))[::-1]
        self.stacked = stacked
        self.subscripts = 0  # how many have been read

    @property
    def next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def group(self) -> str:
        """Everything up to the closing brace, or to the end."""
        text = ""
        while self.tokens and (token := self.tokens.pop()) != "}":
            if token == r"\over":
                return f"{_bracketed(text.strip())}/{_bracketed(self.group().strip())}"
            part = self.item(token) if token[0] in "\\{^_" else token
            is_joined = token in _FRACTIONS and text[-1:].isdigit() and part[:1].isdigit()  # 2½ is not 21/2
            text += f"({part})" if is_joined and not self.stacked else part
        return text

    def argument(self) -> str:
        """A group in braces, a command, or else one character."""
        token = self.tokens.pop().lstrip() if self.tokens else "{"
        if not token:
            return self.argument()
        if len(token) > 1 and not token.startswith("\\"):
            self.tokens.append(token[1:])
            token = token[0]
        return self.item(token)

    def item(self, token: str) -> str:
        if token == "{":
            return self.group()
        if token == "^":
            return _superscript(self.argument())
        if token == "_":
            self.subscripts += 1
            return _subscript(self.argument().strip().removeprefix("·"))
        if token in _FRACTIONS:
            return self.fraction()
        if token.startswith("\\") and token[1:] in _SYMBOLS:
            return _SYMBOLS[token[1:]]
        if _is_function(token):
            return self.function(token[1:])
        if token in (r"\sqrt", r"\root"):
            index = self.argument() if token == r"\root" else "2"
            radicand = _bracketed(self.argument())
            return _RADICALS[index] + radicand if index in _RADICALS else f"{radicand}^(1/{_bracketed(index)})"
        if token in (r"\overset", r"\stackrel", r"\xrightarrow"):
            label = self.argument()
            return ("→" if token == r"\xrightarrow" else self.argument()) + _superscript(label)
        if token in _ACCENTS:
            text = self.argument()
            return text + _ACCENTS[token] if len(text) == 1 else f"{token[1:]}({text})"
        if token == r"\binom":
            return f"C({self.argument()}, {self.argument()})"
        if token == r"\pmod":
            return f"(mod {self.argument()})"
        if _FONTS.fullmatch(token):
            return self.argument()
        if self.next == "{" and token[1:].isalpha():  # a command that is not known here keeps its arguments apart
            return f"{token[1:]}({self.argument()})"
        return token.removeprefix("\\")

    def function(self, name: str) -> str:
        while self.next in ("^", "_"):  # as in tan⁻¹ and log₁₀
            name += self.item(self.tokens.pop())
        if self.next in _FRACTIONS:
            return f"·{name}{_bracketed(self.argument())}"
        letter_follows = self.next.startswith("\\") and _SYMBOLS.get(self.next[1:], "").isalpha()  # as in cos ω
        return f"·{name} " if name.isascii() and letter_follows else f"·{name}"

    def fraction(self) -> str:
        numerator, subscripts = self.argument(), self.subscripts
        denominator = self.argument()
        if self.stacked:
            return max(numerator, denominator, key=len)
        is_sum = re.search(r".[+±∓/]|\S -|^[±∓]|^·\w+ ", _outline(numerator))
        is_letters = re.fullmatch(r"[^\W0-9]{2,}", denominator.rstrip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        is_product = is_letters and self.subscripts == subscripts  # as aT is, but not Ωc
        text = f"({numerator})" if is_sum else numerator
        text += f"/({denominator})" if is_product else f"/{_bracketed(denominator)}"
        is_factor = self.next in (*_FRACTIONS, r"\,", r"\sqrt", "(", "^") or _is_function(self.next)
        is_factor = is_factor or _SYMBOLS.get(self.next.removeprefix("\\"), self.next)[:1].isalnum()
        return f"({text})" if is_factor else text


def _is_function(token: str) -> bool:
    return token.startswith("\\") and re.fullmatch(_FUNCTION, token[1:]) is not None


def _superscript(text: str) -> str:
    if re.fullmatch(r"-?\d+|\(\d+\)|[*°′]", text):
        return text.translate(_RAISED)
    return f"^{text}" if len(text) == 1 or _outline(text) == "()" else f"^({text})"


def _subscript(text: str) -> str:
    return text.translate(_LOWERED) if text.isalnum() and len(text) < 4 else f"_{_bracketed(text)}"


def _outline(text: str) -> str:
    """The text with what is inside its outermost brackets left out."""
    if "(" not in text:
        return text
    depth, kept = 0, []
    for character in text:
        if character == ")":
            depth -= 1
        if depth == 0:
            kept.append(character)
        if character == "(":
            depth += 1
    return "".join(kept)


def _bracketed(text: str) -> str:
    is_product = re.match(r"[^\W0-9]{1,2}\(.* ", text)  # T(1 + z⁻¹) is no function of anything
    return text if _ONE_THING.fullmatch(_outline(text).removeprefix("·")) and not is_product else f"({text})"


def from_markdown(text: str) -> str:
    """A sentence with inline maths as plain text."""
    pieces = _MATHS.sub(lambda maths: from_latex(maths[1]), text).split("`")  # every second one is code
    return "".join(piece if n % 2 else piece.replace("**", "") for n, piece in enumerate(pieces)).replace(r"\$", "$")
