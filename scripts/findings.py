"""Write docs/findings.md: verdicts from baselines/paper.json, and titles and notes from the paper's catalogue."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from maxcheck.reports.markup import MARKDOWN
from maxcheck.reports.outline import AXIOMS, Outline, brief
from maxcheck.reports.tally import headline
from maxcheck.reports.typesetting import ClaimTypesetter
from maxcheck.search import load_results
from maxcheck.search.catalogue.claim_files import load_claims
from maxcheck.search.results import wording

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs" / "findings.md"

text, code = MARKDOWN.text, MARKDOWN.code

READINGS = """\
The paper leaves some terms open to more than one reading. These are the ones that maxcheck takes.

| term | reading |
|---|---|
| characteristic polynomial | A function of z1, z2 ≥ 0. Two polynomials with the same values are equal, \
whatever their coefficients. |
| linear factor | Either coefficient may be zero, so a factor can be the constant 1. |
| Theorem 3.24 (2) | The coefficients of the factors are free. `thm-3.24-diagonal` takes them from the diagonals. |
| diagonally dominant pair | The formula of Definition 3.26, which is about the two matrices jointly. \
`repair-3.27` asks it of each. |
| triangularizing chain | Its members are coordinate cones. A unicellular matrix is then one with exactly one \
topological order. |
| loops | They do not keep a matrix from being triangularizable. They do keep it from being nilpotent. |
| irreducible | Every 1 × 1 block is, the zero one included. |
| singular | At least two permutations attain the tropical determinant, also where that is zero. |
| Example 3.15 | Its permutation is written as a cycle. |"""


def outline(baseline=ROOT / "baselines" / "paper.json"):
    """The baseline, which must be a whole run of today's catalogue."""
    results, entries = load_results(baseline), load_claims().entries
    checked = {result.id: (result.claim, result.algebra) for result in results}
    stale = [x.id for x in entries if checked.get(x.id) != (x.claim.text, x.claim.algebra.name)]
    if stale or results.partial:
        raise SystemExit(f"{baseline} is partial or out of date ({', '.join(stale)}); run `make baseline`")
    words = {x.id: {"title": x.title, "source": x.source, "note": x.note} for x in entries}
    return Outline(replace(results, results=tuple(replace(x, **words.get(x.id, {})) for x in results)))


def table(head, rows):
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (head, ["---"] * len(head), *rows))


def ids(item):
    return ", ".join(map(code, (item.result.id, *item.result.aliases)))


def verdict(result):
    return f"in {result.algebra}, " * (result.algebra != "max-times") + str(text(brief(result)))


def by_result(items):
    """The ids, gathered by how far each was checked."""
    groups = defaultdict(list)
    for item in items:
        groups[str(text(AXIOMS if item.kind == "axiom" else item.brief.split("; ")[0]))].append(ids(item))
    return table(("result", "ids"), [(result, ", ".join(groups[result])) for result in sorted(groups, reverse=True)])


def false_statement(item):
    yield f"### {text(item.name)}"
    yield f"*{text(item.title)}* ({ids(item)})."
    yield f"> {ClaimTypesetter(MARKDOWN, item.result).sentences()}"
    for part in item.directions or [item]:
        result, t = part.result, ClaimTypesetter(MARKDOWN, part.result)
        lead = f"{result.title}, this" if part.parent else "This"
        if not part.refuted:
            yield f"{lead} is {text(result.summary)}."
            continue
        yield f"{lead} fails at n = {result.n}:"
        yield ", ".join(t.binding(name, value) for name, value in result.witness.items())
        conclusion = result.explanation[-1]
        values = [f"{t.step(step)}." for step in conclusion.steps if not conclusion.why]
        yield " ".join([t.reason(conclusion.why), *values]).strip()
    if item.result.note:
        yield f"*Remark.* {text(item.result.note)}"


def paragraphs(run):
    sections = run.sections
    yield "# Findings on the paper"
    yield "<!-- Written by scripts/findings.py. `make baseline` writes it again. -->"
    yield (
        f"This page is on {text(run.results.citation)}, in the revision that "
        "[the catalogue](../search/catalogue/paper.toml) follows; a later one may differ. It is generated from "
        "[the stored results](../baselines/paper.json) of `maxcheck verify`. "
        "[The report](reports.md) has the same results, with each proof, figure and computation."
    )
    yield (
        f"**{headline(run)}.** The others have no counterexample as far as they were checked. "
        "Matrices are n × n, and in max-times unless a row says otherwise. In titles and code, + is ⊕."
    )
    yield "## False statements"
    for item in sections["false"]:
        yield from false_statement(item)
    yield "## Repairs"
    yield "These are maxcheck's suggestions, and no part of the paper."
    rows = [(code(x.repaired.result.id), text(x.title), ids(x), verdict(x.result)) for x in sections["repair"]]
    yield table(("in place of", "statement", "id", "result"), rows)
    yield "## The other statements"
    yield "An id follows the paper's numbering, and `maxcheck verify --only ID` checks that one item."
    yield by_result(sections["stated"])
    yield "## Converses"
    yield "A converse keeps the standing assumptions. One that fails is no error in the paper."
    yield by_result(sections["converse"])
    yield "## Hypotheses that can be dropped"
    yield "Each hypothesis of a surviving statement was dropped by itself. All but these are needed."
    spare = [x for x in sections["hypothesis"] if not x.refuted]
    rows = [(code(x.result.parent), code(x.result.dropped), text(wording.necessity(x.result))) for x in spare]
    yield table(("statement", "hypothesis", "result"), rows)
    yield "## Readings"
    yield READINGS
    yield "## Variants and open questions"
    yield "The paper does not claim these as they stand. The report states each in full."
    yield by_result(sections["variant"])


def page():
    return "\n\n".join(filter(None, map(str, paragraphs(outline())))) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
