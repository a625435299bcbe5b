"""An analysis as a page. Long certificates are abridged, and whole in the JSON."""

import re
from contextlib import suppress

from markupsafe import Markup

from ..search.analysis.parts import Analysis, Cycle, Part, Section
from ..theory import Matrix, MaxcheckError, parse_number
from . import digraphs
from .documents import conventions
from .markup import HTML
from .planes import Plane, pair_plane
from .typesetting import Typesetter

ROWS, ENTRIES, CHARACTERS = 20, 40, 400
"""The most that is shown of a matrix, a list and a text."""

PLANES = 3
"""The pairs that get a figure."""


class AnalysisTypesetter(Typesetter):
    """The pieces of one analysis. Its sentences hold labels from users' files, and so are never read as formulas."""

    def __init__(self, analysis: Analysis) -> None:
        super().__init__(HTML, analysis.algebra)
        self.analysis, self.n = analysis, next(iter(analysis.matrices.values())).n
        # The family and its pairs come before their members.
        self.sections = sorted(analysis.sections, key=lambda section: -len(section.names))

    def prose(self, text: str) -> str:
        """A sentence or a name, cut short if it is long."""
        if len(text) > CHARACTERS:
            return f"{text[:CHARACTERS]}… ({len(text):,} characters)"
        return text

    def matrix(self, name: str, A: Matrix) -> Markup:
        """A matrix with its name, or only its size if it is too large to read."""
        label = self._label(name)
        if max(A.shape) > ROWS or A.bits() > CHARACTERS:
            size = f": {A.shape[0]:,} × {A.shape[1]:,}, with {sum(map(len, A.rows)):,} nonzero entries"
            return HTML.concat(label, size)
        return HTML.concat(label, " = " if isinstance(label, Markup) else ": ", self.value(A))

    def _label(self, name: str) -> str:
        if name in self.analysis.matrices:
            return self.name(name)
        if name.endswith("*") and name[:-1] in self.analysis.matrices:
            return HTML.concat(self.name(name[:-1]), "*")
        if re.fullmatch(r"(?:[A-Z]\d*|\^-1|[ +]|\*(?!$))+", name):
            with suppress(MaxcheckError):
                return self.read_term(re.sub(r"(\w+)\^-1", r"inverse(\1)", name))
        return self.prose(name)

    def answer(self, part: Part) -> str:
        """The value of a part, with its numbers and polynomials typeset."""
        if not isinstance(part.value, str):
            return "left out" if part.left_out else "yes" if part.value else "no"
        if len(part.value) > CHARACTERS:
            return self.prose(part.value)
        with suppress(MaxcheckError):
            return self.listed([self.value(parse_number(x)) for x in part.value.split(", ")], ", ")
        return self.mathematics(part.value) if part.key == "characteristic_polynomial" else part.value

    def factor(self, text: str) -> str:
        """A linear factor."""
        if len(text) > CHARACTERS:
            return self.prose(text)
        return HTML.concat("(", self.mathematics(text[1:-1]), ")")

    @property
    def names(self) -> Markup:
        """The names of the matrices."""
        return self.listed([self.name(name) for name in self.analysis.matrices])

    @property
    def headline(self) -> Markup:
        """Whether all the matrices together are triangularizable, without a full stop."""
        verb, how = (" are ", "simultaneously ") if len(self.analysis.matrices) > 1 else (" is ", "")
        if self._outcome.left_out:
            return HTML.concat("Whether ", self.names, verb, how, "triangularizable was left out")
        return HTML.concat(self.names, verb, "" if self._outcome.value else "not ", how, "triangularizable")

    @property
    def _outcome(self) -> Part:
        names = tuple(self.analysis.matrices)
        return self.analysis[*names, "simtri" if names[1:] else "triangularizable"]

    @property
    def cycle(self) -> digraphs.Cycle | None:
        """The cycle that keeps them from being triangularizable."""
        vertices = self.analysis.labels or tuple(str(v + 1) for v in range(self.n))
        for item in self._outcome.certificate:
            if isinstance(item, Cycle) and self.n <= digraphs.LARGEST:
                route = tuple(vertices.index(edge.source) for edge in item.edges)
                return digraphs.Cycle(route, tuple(self.analysis.matrices))
        return None

    def plane(self, section: Section) -> Plane | None:
        """The figure of a pair's characteristic polynomial."""
        pairs = [x for x in self.sections if any(part.key == "characteristic_polynomial" for part in x.parts)]
        if section not in pairs[:PLANES]:
            return None
        A, B = (self.analysis.matrices[name] for name in section.names)
        return pair_plane(A, B)


def render_analysis(analysis: Analysis, template: str = "analysis.html") -> str:
    """Fill a template, by default that of the self-contained page."""
    return HTML.render(
        template,
        analysis=analysis,
        t=AnalysisTypesetter(analysis),
        digraphs=digraphs,
        conventions=conventions(HTML, [analysis.algebra.name]),
        ENTRIES=ENTRIES,
    )
