"""Results as a page, a LaTeX note and Markdown."""

import re
from collections.abc import Iterable
from functools import partial
from typing import Any

from markupsafe import Markup

from ..search import Results
from ..search.language.word import Word
from ..search.printable import printable
from ..search.results import wording
from ..theory import get_algebra
from . import digraphs, outline
from .folders import without_folders
from .markup import HTML, LATEX, MARKDOWN, Format
from .planes import claim_plane
from .tally import headline
from .typesetting import ClaimTypesetter, read_claim, truth

PARTIAL = "This run was cut short. Its counterexamples stand, but claims may be missing or checked less far than usual."

SHOWN_MENDS = 3
"""How many of the extra hypotheses that mend a claim are shown at once."""


def _vocabulary(results: Results) -> list[Word]:
    claims = (read_claim(result.claim, result.algebra) for result in results if result.reached)
    words = {name: word for claim in claims if claim for name, word in claim.words.items()}
    return [words[name] for name in sorted(words)]


def conventions(markup: Format, names: Iterable[str]) -> list[Markup]:
    """For each algebra, what its sum, product, zero and one are."""
    notation, sentences = markup.notation, []
    a, b = notation.variable("a"), notation.variable("b")
    for algebra in map(get_algebra, dict.fromkeys(names)):
        plus = markup.math(a, "⊕", b, "=", notation.upright.format(algebra.name[:3]), "(", a, ",", b, ")")
        times = markup.math(a, "⊗", b, "=", a, "+" if algebra.additive else "·", b)
        zero, one = markup.math(notation.number(algebra.zero)), markup.math(notation.number(algebra.one))
        parts = [f"In {algebra}, ", plus, " and ", times, "; the zero is ", zero, " and the one is ", one, "."]
        sentences.append(markup.concat(*parts))
    return sentences


def _in_symbols(step: str) -> str:
    """A sentence of an argument, with the signs of print in place of those that one types."""
    for typed, printed in ((" == ", " = "), (" != ", " ≠ "), (" <= ", " ≤ "), (" >= ", " ≥ "), ("*", "·")):
        step = step.replace(typed, printed)
    return step


def _fenced(command: str) -> Markup:
    fence = "`" * max(3, 1 + max(map(len, re.findall("`*", command))))
    return Markup(f"{fence}sh\n{printable(command)}\n{fence}")


def render(markup: Format, template: str, results: Results, **more: Any) -> str:
    """Fill a template. It gets every statement of strength from `wording`."""
    run = outline.Outline(without_folders(results))
    return markup.render(
        template,
        run=run,
        headline=headline(run),
        outline=outline,
        wording=wording,
        typesetter=partial(ClaimTypesetter, markup),
        truth=truth,
        conventions=conventions(markup, (result.algebra for result in results)),
        digraphs=digraphs,
        claim_plane=claim_plane,
        fenced=_fenced,
        in_symbols=_in_symbols,
        PARTIAL=PARTIAL,
        SHOWN_MENDS=SHOWN_MENDS,
        **more,
    )


def html_page(results: Results) -> str:
    """One self-contained page."""
    return render(HTML, "report.html", results, vocabulary=_vocabulary(results))


def latex_note(results: Results) -> str:
    """The counterexamples, as a document that needs only pdflatex and amsmath."""
    return render(LATEX, "note.tex", results)


def markdown(results: Results) -> str:
    """The false statements in full, and the rest as tables."""
    return re.sub(r"\n{3,}", "\n\n", render(MARKDOWN, "report.md", results)).strip() + "\n"
