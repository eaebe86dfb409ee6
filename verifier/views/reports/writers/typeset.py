"""Formulas and symbols as MathML and as LaTeX."""

import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import fromstring, tostring
from xml.sax import saxutils

from reductions.numbers.formulas import Formula, fold
from reductions.numbers.formulas.parse import COMPARISONS
from reductions.numbers.rationals import number_text
from verifier.views.reports.prose import OBJECTIVE, Inline, Symbols, with_formulas
from verifier.views.reports.writers.latex_text import escaped
from verifier.views.text import printable

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_LONGEST_UNBROKEN = 16
_BREAKS = set("+\N{MINUS SIGN}\N{DOT OPERATOR}")
_TOKEN = re.compile(
    rf"(?P<objective>{OBJECTIVE})|(?P<digits>\d+(?:\.\d+)?)(?P<cut>\.\.\.)?(?:e(?P<power>-?\d+))?"
    r"|\^\((?P<exponent>(?:[^()]|\([^()]*\))*)\)|\^(?P<raised>\w+)"
    r"|(?P<member>\bin\b)|(?P<word>no-wait|[A-Za-z]{3,}(?: [a-z]{3,})*\d*|ln)"
    r"|(?P<letter>[A-Za-z])(?:_(?P<index>\w)|(?P<primes>'+))?"
    r"|(?P<sign>[<>=!]=|\|\||\S)"
)
_TALL = ("frac", "cases", "mtable")

# For each construct: its LaTeX, and its MathML.
_PATTERNS = {
    "number": ("{}", "<mn>{}</mn>"),
    "name": ("{}", "<mi>{}</mi>"),
    "word": (r"\mathit{{{}}}", '<mi style="font-style: italic">{}</mi>'),
    "brackets": (r"\left({}\right)", "<mrow><mo>(</mo>{}<mo>)</mo></mrow>"),
    "low brackets": ("({})", '<mo stretchy="false">(</mo>{}<mo stretchy="false">)</mo>'),
    "+": ("{} + {}", "{}<mo>+</mo>{}"),
    "-": ("{} - {}", "{}<mo>&#x2212;</mo>{}"),
    "negate": ("-{}", '<mo form="prefix">&#x2212;</mo>{}'),
    "beside": (r"{}\,{}", '{}<mspace width="0.12em"></mspace>{}'),
    "*": (r"{}\cdot {}", "{}<mo>&#x22C5;</mo>{}"),
    "/": (r"\frac{{{}}}{{{}}}", "<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>"),
    "^": ("{{{}}}^{{{}}}", "<msup><mrow>{}</mrow><mrow>{}</mrow></msup>"),
    "sqrt": (r"\sqrt{{{}}}", "<msqrt>{}</msqrt>"),
    "floor": (
        r"\left\lfloor {}\right\rfloor ",
        "<mrow><mo>&#x230A;</mo>{}<mo>&#x230B;</mo></mrow>",
    ),
    "ceil": (r"\left\lceil {}\right\rceil ", "<mrow><mo>&#x2308;</mo>{}<mo>&#x2309;</mo></mrow>"),
    "abs": (r"\left|{}\right|", "<mrow><mo>|</mo><mrow>{}</mrow><mo>|</mo></mrow>"),
    "if": (
        r"\begin{{cases}}{1} & \text{{if }} {0}\\ {{}}{2} & \text{{otherwise}}\end{{cases}}",
        "<mrow><mo>{{</mo><mtable><mtr><mtd>{1}</mtd><mtd><mtext>if&#xA0;</mtext>{0}</mtd></mtr>"
        "<mtr><mtd>{2}</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable></mrow>",
    ),
    "<": ("{} < {}", "{}<mo>&lt;</mo>{}"),
    "<=": (r"{} \le {}", "{}<mo>&#x2264;</mo>{}"),
    ">": ("{} > {}", "{}<mo>&gt;</mo>{}"),
    ">=": (r"{} \ge {}", "{}<mo>&#x2265;</mo>{}"),
    "==": ("{} = {}", "{}<mo>=</mo>{}"),
    "!=": (r"{} \ne {}", "{}<mo>&#x2260;</mo>{}"),
    "=": ("{} = {}", "{}<mo>=</mo>{}"),
    "|": (r"\,{{\mid}}\,", '<mo stretchy="false" lspace="0.2em" rspace="0.2em">|</mo>'),
    ",": (r",\,", "<mo>,</mo>"),
    ":": (":", "<mo>:</mo>"),
    **{sign: (sign, f'<mo stretchy="false" lspace="0" rspace="0">{sign}</mo>') for sign in "()"},
    "member": (r"\in ", "<mo>&#x2208;</mo>"),
    "{": (r"\{{", '<mo stretchy="false">{{</mo>'),
    "}": (r"\}}", '<mo stretchy="false">}}</mo>'),
    "slash": ("/", '<mo lspace="0" rspace="0">/</mo>'),
    "||": (r"\,{{\Vert}}\,", '<mo stretchy="false" lspace="0.2em" rspace="0.2em">&#x2016;</mo>'),
    "dots": (r"\ldots ", "<mn>&#x2026;</mn>"),
    "prime": ("'", '<mo lspace="0" rspace="0">&#x2032;</mo>'),
    "upright": (r"\mathrm{{{}}}", "<mtext>{}</mtext>"),
    "text": (r"\mbox{{{}}}", "<mtext>{}</mtext>"),
    "_": ("{}_{{{}}}", "<msub>{}<mrow>{}</mrow></msub>"),
    "function": (r"\operatorname{{{}}}{}", "<mi>{}</mi>{}"),
    "pair": ("{}, {}", "{}<mo>,</mo>{}"),
    "sum of": (r"{{\textstyle\sum}} {}", '<mo largeop="false">&#x2211;</mo>{}'),
    "prod of": (r"{{\textstyle\prod}} {}", '<mo largeop="false">&#x220F;</mo>{}'),
    **{
        f"{name} of": (
            rf"\{name}\nolimits_i {{}}",
            f'<msub><mi>{name}</mi><mi>i</mi></msub><mspace width="0.2em"></mspace>{{}}',
        )
        for name in ("min", "max")
    },
}


class _Piece(NamedTuple):
    markup: str
    level: int
    needs_dot: bool = False
    is_negation: bool = False


class _Typesetter:
    def __init__(self, language: int) -> None:
        self._language = language

    def _write(self, construct: str, *parts: str) -> str:
        return _PATTERNS[construct][self._language].format(*parts)

    def _brackets(self, markup: str) -> str:
        return self._write(
            "brackets" if any(map(markup.__contains__, _TALL)) else "low brackets", markup
        )

    def _at_least(self, level: int, piece: _Piece) -> _Piece:
        return piece if piece.level >= level else _Piece(self._brackets(piece.markup), _ATOM)

    def _number(self, value: Fraction) -> _Piece:
        return _Piece(self._write("number", number_text(value)), _ATOM, True)

    def _name(self, name: str) -> _Piece:
        if len(name) == 1:
            return _Piece(self._write("name", name), _ATOM)
        if name[0].isalpha() and name[1:].isdecimal():
            letter, index = self._write("name", name[0]), self._write("number", name[1:])
            return _Piece(self._write("_", letter, index), _ATOM)
        # Beside another name it needs a dot, as a number does.
        word = name if self._language else name.replace("_", r"\_")
        return _Piece(self._write("word", word), _ATOM, True)

    def _loose(self, construct: str, *pieces: _Piece) -> _Piece:
        return _Piece(self._write(construct, *(piece.markup for piece in pieces)), _SUM)

    def _add(self, sign: str, x: _Piece, y: _Piece) -> _Piece:
        if x.markup.endswith(("{cases}", "</mtable></mrow>")):
            x = self._at_least(_PRODUCT, x)
        return _Piece(self._write(sign, x.markup, self._at_least(_PRODUCT, y).markup), _SUM)

    def _multiply(self, x: _Piece, y: _Piece) -> _Piece:
        # -a*b needs no brackets around -a, but then it binds no tighter than a sum.
        level = _SUM if x.is_negation else _PRODUCT
        x, y = self._at_least(level, x), self._at_least(_PRODUCT, y)
        markup = self._write("*" if y.needs_dot else "beside", x.markup, y.markup)
        return _Piece(markup, level, x.needs_dot, x.is_negation)

    def _power(self, x: _Piece, y: _Piece) -> _Piece:
        x = self._at_least(_ATOM, x)
        return _Piece(self._write("^", x.markup, y.markup), _POWER, x.needs_dot)

    def _call(self, name: str, *arguments: _Piece) -> _Piece:
        markups = [argument.markup for argument in arguments]
        if name in _PATTERNS:
            return _Piece(self._write(name, *markups), _ATOM)
        inside = self._write("pair", *markups) if len(markups) == 2 else markups[0]
        return _Piece(self._write("function", name, self._brackets(inside)), _POWER)

    def _symbols(self, text: str) -> str:
        written: list[str] = []
        for token in _TOKEN.finditer(text):
            before = text[: token.start()].rstrip()
            if exponent := token["exponent"] or token["raised"]:
                base = written.pop() if written else ""
                written.append(self._write("^", base, self._symbols(exponent)))
            elif token["sign"] == "*" and not text[token.end() :][:1].isdigit():
                written.append(self._write("beside", "", ""))
            elif token["sign"] == "-" and before[-1:] in "(<>=":
                written.append(self._write("negate", ""))
            else:
                written.append(self._token(token))
        return "".join(written)

    def _token(self, token: re.Match[str]) -> str:
        write, word = self._write, token[0]
        if token["objective"] and word.endswith("max"):
            return write("_", write("name", word[0]), write("upright", "max"))
        if token["objective"] and word.startswith("max"):
            return write("beside", write("upright", "max"), self._symbols(word.removeprefix("max")))
        if token["objective"]:
            return write("sum of", self._symbols(word.removeprefix("sum ")))
        if token["member"]:
            return write("member")
        if token["digits"]:
            number = write("number", token["digits"]) + (write("dots") if token["cut"] else "")
            if token["power"] is None:
                return number
            power = write("^", write("number", "10"), self._symbols(token["power"]))
            return power if word.startswith("1e") else write("*", number, power)
        if token["word"]:
            return write("text" if {" ", "-"} & {*word} else "upright", word)
        if token["index"]:
            return write("_", write("name", token["letter"]), self._symbols(token["index"]))
        if token["letter"]:
            return write("name", token["letter"]) + "".join(write("prime") for _ in word[1:])
        if word in _PATTERNS:
            return write("slash" if word == "/" else word, "", "")
        return write("text", saxutils.escape(printable(word)) if self._language else escaped(word))

    def typeset(self, formula: Formula | Symbols) -> str:
        if isinstance(formula, Symbols):
            return self._symbols(formula.text)
        calls = ("ln", "log2", "exp", "sqrt", "floor", "ceil", "min", "max", "abs", "mod")
        operations: Mapping[str, Callable[..., _Piece]] = {
            "+": partial(self._add, "+"),
            "-": partial(self._add, "-"),
            "*": self._multiply,
            # Beside a number, a fraction would read as a mixed number.
            "/": lambda x, y: _Piece(self._write("/", x.markup, y.markup), _PRODUCT, True),
            "^": self._power,
            "negate": lambda x: _Piece(
                self._write("negate", self._at_least(_PRODUCT, x).markup), _SUM, is_negation=True
            ),
            **{name: partial(self._call, name) for name in calls},
            **{name: partial(self._loose, name) for name in ("if", *COMPARISONS)},
        }
        used = {
            step
            for steps in (formula.steps, *(each.body for each in formula.aggregates))
            for step in steps
            if isinstance(step, str)
        }
        names = {name: self._name(name) for name in used}
        sums: list[_Piece] = []
        for function, body in formula.aggregates:
            term = self._at_least(_PRODUCT, fold(body, self._number, operations, names, sums))
            sums.append(self._loose(f"{function} of", term))
        return fold(formula.steps, self._number, operations, names, sums).markup


def to_latex(formula: Formula | Symbols) -> str:
    return _Typesetter(0).typeset(formula)


def latex_runs(*line: Inline) -> Iterator[tuple[str, str]]:
    """The words and the mathematics by turns. The latter comes with its plain text."""
    for is_text, run in groupby(with_formulas(*line), lambda part: isinstance(part, str)):
        parts = list(run)
        joined = "".join(escaped(x) if isinstance(x, str) else to_latex(x) for x in parts)
        yield joined, "" if is_text else "".join(x.text for x in parts if not isinstance(x, str))


def latex_line(*line: Inline) -> str:
    return "".join(rf"$\displaystyle {run}$" if plain else run for run, plain in latex_runs(*line))


def to_mathml(formula: Formula | Symbols) -> list[str]:
    """A long formula comes in pieces, as a browser breaks no line inside one."""
    pieces = [""]
    for element in fromstring(f"<mrow>{_Typesetter(1).typeset(formula)}</mrow>"):
        is_operator = element.tag == "mo" and element.text in _BREAKS and not element.attrib
        if is_operator:
            element.set("form", "infix")
        pieces[-1] += tostring(element, encoding="unicode")
        if is_operator and len(formula.text) > _LONGEST_UNBROKEN:
            pieces.append("")
    return [f'<math displaystyle="true"><mrow>{piece}</mrow></math>' for piece in pieces]
