"""HTML, LaTeX and Markdown: how each keeps text as text, and how each holds mathematics."""

import html
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..search.printable import printable
from .notation import MATHML, TEX, Notation

# fmt: off
_TEX_MATH = {
    **{symbol: command for symbol, command in TEX.symbols.items() if len(symbol) == 1 and not symbol.isascii()},
    "<": "<", ">": ">", "|": "|", "{": r"\{", "}": r"\}", "ᵀ": r"{}^{\mathsf{T}}", "→": r"\to", "←": r"\leftarrow",
    "≼": r"\preceq", "≽": r"\succeq",
    "⇒": r"\Rightarrow", "⇐": r"\Leftarrow", "⇔": r"\Leftrightarrow", "↔": r"\leftrightarrow", "×": r"\times",
    "∈": r"\in", "∩": r"\cap", "⊂": r"\subset", "⊆": r"\subseteq", "∧": r"\wedge", "∨": r"\vee", "¬": r"\neg",
    "∀": r"\forall", "∃": r"\exists", "±": r"\pm", "≈": r"\approx", "ⁿ": "{}^n", "⁺": "{}^+", "⁻": "{}^-",
    **{digit: f"{{}}^{k}" for k, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"{{}}_{k}" for k, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{x: "\\" + unicodedata.name(x).split()[-1].lower() for x in "αβγδεζηθικμνξπρστυφχψω"},
    **{x: "\\" + unicodedata.name(x).split()[-1].title() for x in "ΓΔΘΞΠΣΦΨΩ"}, "Λ": r"\Lambda",
}
_TEX_TEXT = {
    **{symbol: f"${command}$" for symbol, command in _TEX_MATH.items()},
    **{symbol: rf"\texttt{{\symbol{{{ord(symbol)}}}}}" for symbol in '\\^~"$'},
    **{symbol: f"\\{symbol}" for symbol in "#%&_"},
    "[": "{[}", "]": "{]}", "`": "{`}", "“": "``", "”": "''", "‘": "{`}", "’": "'", "–": "--", "—": "---",
    "…": r"\dots{}", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}",
    "œ": r"\oe{}", "ı": r"\i{}",
}
_TEX_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc",
                        strict=True))
# fmt: on

# The places in the typewriter font of the characters that TeX would otherwise act on or curl.
_TEX_CODE = {**{symbol: ord(symbol) for symbol in '\\{}$&#^_%~"<>|'}, "'": 13, "`": 18}


@lru_cache(maxsize=1 << 15)
def _escaped(escape: Callable[[str], str], text: str) -> Markup:
    """Text on one line, and without control characters. Most texts come several times in a report."""
    line = printable(text)
    return Markup(escape(line if line.isascii() and "  " not in line else re.sub(r"\s+", " ", line)))


def _tex_character(character: str) -> str:
    if character in _TEX_TEXT or character.isascii():
        return _TEX_TEXT.get(character, character)
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha() and set(accents) <= _TEX_ACCENTS.keys()):
        return f"{{[}}U+{ord(character):04X}{{]}}"
    for accent in accents:
        letter = f"\\{_TEX_ACCENTS[accent]}{{{letter}}}"
    return letter


def _tex_text(text: str) -> str:
    escaped = "".join(map(_tex_character, unicodedata.normalize("NFC", text)))
    return re.sub(r"(?<!\S)n = \d+(?!\.?\w)", r"$\g<0>$", escaped)


def _tex_code(text: str) -> str:
    characters = (rf"\symbol{{{_TEX_CODE[x]}}}" if x in _TEX_CODE else _tex_character(x) for x in text)
    return rf"\texttt{{{''.join(characters)}}}"


def _markdown_text(text: str) -> str:
    text = re.sub(r"[\\`*_\[\]|#$~@]|(?<=\w):(?=//)|(?<=www)\.", r"\\\g<0>", html.escape(text, quote=False))
    return re.sub(r"^( ?\d*)([-+]|(?<=\d)[.)](?= |$))", r"\1\\\2", text)


def _markdown_code(text: str) -> str:
    if re.search(r"[`|$<]", text) or not text.strip():
        # In a table or a notebook, not even a code span protects these.
        return f"<code>{_markdown_text(text)}</code>"
    return f"`{text}`"


@dataclass(frozen=True, eq=False)
class Format:
    """A markup language. Its methods return `Markup`, which is all that its templates print without escaping."""

    notation: Notation
    inline: str
    escape_text: Callable[[str], str]
    escape_code: Callable[[str], str]

    def text(self, text: object) -> Markup:
        """Anything as plain text, unless it is markup already."""
        return text if isinstance(text, Markup) else _escaped(self.escape_text, str(text))

    def code(self, text: str) -> Markup:
        """Text in a typewriter font."""
        return _escaped(self.escape_code, str(text))

    def math(self, *parts: str) -> Markup:
        """Pieces of `notation`, as mathematics within a line."""
        return Markup(self.inline.format(self.notation.row(*parts)))

    def breakable(self, symbol: str, parts: Sequence[str]) -> Markup:
        """Pieces with a symbol between them, over which a line may break. TeX does that itself; MathML does not."""
        if self.notation is not MATHML:
            return self.math(self.notation.joined(symbol, parts))
        # Without something on its right, an operator would lose its spacing.
        pieces = [self.math(part, symbol, "<mspace></mspace>") for part in parts[:-1]]
        return Markup("<wbr>").join([*pieces, self.math(parts[-1])])

    def concat(self, *parts: str) -> Markup:
        """Text and markup, end to end."""
        return Markup("".join(map(self.text, parts)))

    def render(self, template: str, **values: object) -> str:
        """Fill one of the templates."""
        return _environment(self).get_template(template).render(**values)


HTML = Format(MATHML, "<math>{}</math>", html.escape, lambda text: f"<code>{html.escape(text)}</code>")
LATEX = Format(TEX, "${}$", _tex_text, _tex_code)
# Markdown would halve the two backslashes that end a row.
MARKDOWN = Format(
    replace(TEX, grid=lambda rows: TEX.grid(rows).replace("\\\\", r"\cr")), "${}$", _markdown_text, _markdown_code
)


@cache
def _environment(markup: Format) -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        finalize=markup.text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["code"] = markup.code
    environment.globals["markup"] = markup
    return environment
