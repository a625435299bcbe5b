"""Numbers, matrices and terms in mathematical notation, as MathML or as TeX."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ..search.language.printing import BINDING, show_exponent
from ..search.language.tree import Node
from ..theory import Algebra, Matrix, Number, Polynomial, format_number
from ..theory.numbers import Radical

_ATOM = max(BINDING.values()) + 1
_SUPERSCRIPTS = {"transpose": "ᵀ", "star": "∗", "inverse": "−1"}
_NAMES = {"trace": "tr"}


def decimal_or_fraction(x: Number) -> str:
    """2.184 for 273/125, which was surely written so, but 3/2 for 3/2. Both are exact."""
    if isinstance(x, Fraction) and x.denominator % 5 == 0 and 10**6 % x.denominator == 0 and abs(x) < 10**12:
        return f"{Decimal(f'{x * 10**6}e-6'):f}".rstrip("0")
    return format_number(x)


@dataclass(frozen=True)
class Notation:
    """A language for mathematics, given by a pattern for each construction."""

    letter: str
    upright: str
    digits: str
    group: str
    superscript: str
    subscript: str
    both_scripts: str
    fraction: str
    square_root: str
    root: str
    symbols: Mapping[str, str]
    grid: Callable[[Sequence[Sequence[str]]], str]

    def row(self, *parts: str) -> str:
        """Parts side by side. Each is a key of `symbols`, or is typeset already."""
        return self.group.format(" ".join(self.symbols.get(part, part) for part in parts))

    def joined(self, symbol: str, parts: Sequence[str]) -> str:
        """Parts with a symbol between each two."""
        return self.row(*[piece for part in parts for piece in (symbol, part)][1:])

    def variable(self, name: str) -> str:
        """A letter, with its digits as a subscript."""
        letter = self.letter.format(name[0])
        return self.subscript.format(letter, self.digits.format(name[1:])) if name[1:] else letter

    def power(self, name: str, exponent: str) -> str:
        """A power of a variable, with the exponent above its subscript."""
        if name[1:]:
            return self.both_scripts.format(self.letter.format(name[0]), self.digits.format(name[1:]), exponent)
        return self.superscript.format(self.variable(name), exponent)

    def number(self, x: Number) -> str:
        """An exact number."""
        if isinstance(x, Radical):
            pattern = self.square_root if x.degree == 2 else self.root
            return pattern.format(self.number(x.base), self.digits.format(x.degree))
        if x < 0:
            return self.row("−", self.number(-x))
        if isinstance(x, float):
            return self.symbols["∞"]
        parts = [self.digits.format(part) for part in decimal_or_fraction(x).split("/")]
        return self.fraction.format(*parts) if parts[1:] else parts[0]

    def value(self, x: Matrix | Number) -> str:
        """A matrix or a number."""
        if isinstance(x, Matrix):
            return self.grid([[self.number(entry) for entry in row] for row in x.tolist()])
        return self.number(x)

    def monomial(self, exponents: tuple[int, int], c: Number, algebra: Algebra) -> str:
        """c z1^i z2^j."""
        powers = [
            self.power(z, self.digits.format(k)) if k > 1 else self.variable(z)
            for z, k in zip(("z1", "z2"), exponents, strict=True)
            if k
        ]
        if powers and c == algebra.one:
            return self.row(*powers)
        return self.row(self.number(c), *["⊗"] * (algebra.additive and bool(powers)), *powers)

    def monomials(self, P: Polynomial) -> list[str]:
        """The terms of a polynomial, by degree."""
        terms = sorted(P.coefficients.items(), key=lambda term: (sum(term[0]), term[0][1]))
        return [self.monomial(exponents, c, P.algebra) for exponents, c in terms]

    def term(self, node: Node, algebra: Algebra, tightness: int = 0) -> str:
        """A term, in brackets if it binds less than `tightness`."""
        level = BINDING.get(node.op, _ATOM)
        if node.op == "call":
            text, level = self._call(node, algebra)
        elif node.op == "const":
            text = self.digits.format(node.text) if re.fullmatch(r"[0-9.]+", node.text) else self.value(node.value)
            if not isinstance(node.value, Matrix) and (node.value < 0 or "/" in node.text):
                level = BINDING["*"] if node.value < 0 else BINDING["^"]
        elif node.op == "^" and node.args[0].op in ("var", "let"):
            text = self.power(node.args[0].text, self._exponent(node))
        elif node.op == "^":
            text = self.superscript.format(self.term(node.args[0], algebra, _ATOM), self._exponent(node))
        elif node.op == "+":
            text = self.joined("⊕", [self.term(arg, algebra, level + 1) for arg in node.args])
        elif node.op == "*":
            # Side by side, two numerals would read as one; and where the product is +, 2z would read as twice z.
            explicit = any(map(_is_numeral, node.args[not algebra.additive :]))
            factors = [self.term(arg, algebra, level + 1) for arg in node.args]
            text = self.joined("⊗", factors) if explicit else self.row(*factors)
        else:
            text = self.variable(node.text or node.op)
        return self.row("(", text, ")") if level < tightness else text

    def _exponent(self, node: Node) -> str:
        tokens = re.findall(r"\d+|.", show_exponent(node.value, 0).replace("-", "−").replace("*", "·"))
        return self.row(
            *(self.digits.format(x) if x.isdigit() else self.variable(x) if x == "n" else x for x in tokens)
        )

    def _call(self, node: Node, algebra: Algebra) -> tuple[str, int]:
        name = node.value.name
        if name in _SUPERSCRIPTS:
            base = self.term(node.args[0], algebra, _ATOM)
            return self.superscript.format(base, self.symbols[_SUPERSCRIPTS[name]]), BINDING["^"]
        if name == "pencil":
            A, B, z1, z2 = (self.term(arg, algebra, BINDING["^"]) for arg in node.args)
            times = ["⊗"] * any(map(_is_numeral, node.args))
            summands = [self.variable("I"), self.row(z1, *times, A), self.row(z2, *times, B)]
            return self.joined("⊕", summands), BINDING["+"]
        args = [self.term(arg, algebra) for arg in node.args]
        if name == "commutator":
            return self.row("[", self.joined(",", args), "]"), _ATOM
        if name == "charpoly":
            head, args = self.subscript.format(self.variable("P"), self.joined(",", args[:2])), args[2:]
        else:
            head = "λ" if name == "cycle_mean" else self.upright.format(_NAMES.get(name, name.replace("_", " ")))
        return self.row(head, "(", self.joined(",", args), ")"), _ATOM


def _is_numeral(node: Node) -> bool:
    if node.op == "^":
        return _is_numeral(node.args[0])
    return node.op == "const" and not isinstance(node.value, Matrix)


def _mathml_grid(rows: Sequence[Sequence[str]]) -> str:
    body = "".join(f"<mtr>{''.join(f'<mtd>{entry}</mtd>' for entry in row)}</mtr>" for row in rows)
    return f'<mrow class="matrix"><mo>(</mo><mtable>{body}</mtable><mo>)</mo></mrow>'


def _tex_grid(rows: Sequence[Sequence[str]]) -> str:
    body = r" \\ ".join(" & ".join(row) for row in rows)
    if len(rows[0]) > 10:  # Past the default of amsmath's MaxMatrixCols.
        return rf"\left(\begin{{array}}{{*{{{len(rows[0])}}}c}} {body} \end{{array}}\right)"
    return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"


MATHML = Notation(
    letter="<mi>{}</mi>",
    upright='<mi class="word">{}</mi>',
    digits="<mn>{}</mn>",
    group="<mrow>{}</mrow>",
    superscript="<msup>{}{}</msup>",
    subscript="<msub>{}{}</msub>",
    both_scripts="<msubsup>{}{}{}</msubsup>",
    fraction="<mfrac>{}{}</mfrac>",
    square_root="<msqrt>{}</msqrt>",
    root="<mroot>{}{}</mroot>",
    symbols={
        **{symbol: f"<mo>{symbol}</mo>" for symbol in "⊕⊗=≠≤≥−+·/^,∗∪"},
        **{symbol: f'<mo stretchy="false">{symbol}</mo>' for symbol in "()[]"},
        "<": "<mo>&lt;</mo>",
        ">": "<mo>&gt;</mo>",
        "∞": '<mi mathvariant="normal">∞</mi>',
        "λ": "<mi>λ</mi>",
        "ᵀ": '<mi mathvariant="normal">T</mi>',
        "−1": "<mn>−1</mn>",
    },
    grid=_mathml_grid,
)

# fmt: off
TEX = Notation(
    letter="{}", upright=r"\text{{{}}}", digits="{}", group="{}", superscript="{}^{{{}}}", subscript="{}_{{{}}}",
    both_scripts="{}_{{{}}}^{{{}}}", fraction=r"\frac{{{}}}{{{}}}", square_root=r"\sqrt{{{}}}",
    root=r"\sqrt[{1}]{{{0}}}",
    symbols={
        "⊕": r"\oplus", "⊗": r"\otimes", "≠": r"\neq", "≤": r"\leq", "≥": r"\geq", "−": "-", "·": r"\cdot",
        "^": r"\uparrow", "∗": r"\ast", "∪": r"\cup", "∞": r"\infty", "λ": r"\lambda", "ᵀ": r"\mathsf{T}", "−1": "-1",
    },
    grid=_tex_grid,
)
# fmt: on
