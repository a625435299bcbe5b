"""Results as a notebook displays them."""

from .documents import markdown, render
from .frames import Source, as_results
from .markup import HTML

__all__ = ["as_html", "as_markdown"]


def as_markdown(results: Source) -> str:
    """Markdown, with its mathematics between dollar signs."""
    return markdown(as_results(results))


def as_html(results: Source) -> str:
    """A fragment of HTML with MathML and SVG. It has no script, and its styles reach nothing outside it."""
    return render(HTML, "notebook.html", as_results(results))
