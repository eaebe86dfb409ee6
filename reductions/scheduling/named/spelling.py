"""Three-field notation in plain ASCII, however it was typeset."""

# The characters that Ruff takes for slips are the subject here.
# ruff: noqa: RUF001

import re
import unicodedata

from reductions.support.errors import InputError, quote

_MAX_LENGTH = 1_000
# In double quotes, TOML, JSON and Python take the \b of \bar for a control character.
_SWALLOWED = {"\b": "b", "\t(?=o\\b|ext|ilde|imes)": "t", "\r(?=ight|m\\b|vert)": "r", "\v": "v"}
_FONTS = "math(?:rm|it|sf|cal|bf|op|bin|rel)|text(?:rm|it|sc|sf|tt|bf)?|operatorname|mbox|emph"
_LAYOUT = "left|right|middle|[bB]igg?[lrm]?|q?quad|(no)?limits|(display|text)style|rm|it"
# A pattern, and what replaces it. They are applied in this order.
_SIGNS = (
    (rf"\\({_LAYOUT})(?![a-zA-Z])", " "),
    (r"\\[ ,;:!()\[\]]|[$~`\u200b-\u200d\u2060-\u2064\ufeff]", " "),
    (rf"\\(?:{_FONTS})\s*\{{([^{{}}]*)\}}", r" \1 "),
    (r"\\text\b|∅|\\(emptyset|varnothing)", " "),
    (r"≡|\\equiv", "="),
    (r"ω|\\omega|β|\\beta", "w"),
    (r"α|\\alpha", "v"),
    (r"\\(?:bar|overline|tilde|widetilde)\s*(?:\{\s*(d[^{}]*)\}|(d))", r" bar \1\2"),
    (r"d[\u0303-\u0305]|đ", " bar d"),
    (r"\\(Vert|parallel)|[‖∥]", "||"),
    (r"\\(mid|[lr]?vert|textbar)|[∣│¦]", "|"),
    # In LaTeX this is two bars, and in a Markdown table it is one.
    (r"\\\|", "‖"),
    (r"[Σ∑]|\\Sigma", " sum "),
    ("[∈∊ϵ]", " in "),
    (r"[·⋅∙•∗×]|\\(cdot|times)", "*"),
    (r"\*\*(?=\s*[({])", "^"),
    ("[‐-―−]", "-"),
    (r"[→⟶⇒⟹↦∝]|\\([lL]ong)?[rR]ightarrow|\\(to|mapsto|propto|implies)(?![a-z])|-+>|=+>", "->"),
    (r"[←⟵]|\\(long)?leftarrow|\\gets|<-+", "<-"),
    (r"[≤⩽≦⪯≼]|\\(le(qslant|q|(?![a-z]))|preceq)", "<="),
    (r"[≥⩾≧]|\\ge(qslant|q|(?![a-z]))", ">="),
    (r"\\", ""),
    (r"_\s*\{([^{}]*)\}", r"_\1 "),
    (r"\{", "("),
    (r"\}", ")"),
    # An agent's bound, which could be taken for an arrow.
    (r"<=\s*Q(?:\s*[_^]?\s*\(?[A-Z]\)?)?\s*(?=[:,;]|\.?\s*$)", ""),
    (r"(sum[^|‖]*)\|(\s*(?:C[^|‖]*-\s*d|d[^|‖]*-\s*C)[^|‖]*)\|", r"\1 abs(\2)"),
)


def in_ascii(text: object, example: str) -> str:
    if not isinstance(text, str):
        raise InputError(f'{quote(text)} is not text. Write it in quotes, like "{example}".')
    if len(text) > _MAX_LENGTH:
        raise InputError(f"it has {len(text):,} characters, over {_MAX_LENGTH:,}. Shorten it.")
    for pattern, letter in _SWALLOWED.items():
        text = re.sub(pattern, rf"\\{letter}", text)
    text = unicodedata.normalize("NFKC", text)
    for pattern, sign in _SIGNS:
        text = re.sub(pattern, sign, text)
    return text.strip().rstrip(".")


def fields_of(text: str) -> list[str] | None:
    """The three fields of a text in ASCII, if it has three."""
    for bars in ("||", "|"):
        if len(fields := text.replace("‖", bars).split("|")) == 3:
            return fields
    slashed = re.fullmatch(r"([^|‖/]*)/([^|‖]*)/([^|‖/]*)", text)
    return list(slashed.groups()) if slashed else None
