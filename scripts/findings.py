"""Write docs/findings.md: verdicts from baselines/paper.json, and titles and notes from the paper's catalogue."""

from dataclasses import replace
from pathlib import Path

from maxcheck.reports.markup import MARKDOWN
from maxcheck.reports.outline import Outline, brief
from maxcheck.reports.typesetting import ClaimTypesetter
from maxcheck.search import load_results, wording
from maxcheck.search.catalogue import load_claims
from maxcheck.theory import Matrix, format_number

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


def finding(item):
    """The outcome with its counterexample, on one line."""
    result, printed = item.result, item.result.printed
    values = [f"{k} = {x if isinstance(x, Matrix) else format_number(x)}" for k, x in (result.witness or {}).items()]
    line = verdict(result) + f": {', '.join(map(code, values))}" * bool(values)
    if printed:
        line += f". {item.example.name}, with n = {printed.n}, is {'' if printed.verified else 'not '}verified"
    return line


def outcome(item):
    """The finding, or that of each direction if they tell more."""
    if item.refuted and item.directions:
        return ". ".join(f"{x.result.title}, {finding(x)}" for x in item.directions)
    return finding(item)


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
        yield f"{lead} fails at n = {result.n} ({wording.minimality(result)}):"
        yield ", ".join(t.binding(name, value) for name, value in result.witness.items())
        conclusion = result.explanation[-1]
        values = [f"{t.step(step)}." for step in conclusion.steps if not conclusion.why]
        yield " ".join([t.reason(conclusion.why), *values]).strip()
    if item.result.note:
        yield f"*Remark.* {text(item.result.note)}"


def hypotheses(item):
    needed = [f"{code(x.result.dropped)} (n = {x.result.n})" for x in item.weakenings if x.refuted]
    others = [f"{code(x.result.dropped)}: {brief(x.result)}" for x in item.weakenings if not x.refuted]
    return ids(item), ", ".join(needed), "; ".join(others)


def paragraphs(run):
    sections = run.sections
    stated = [item for item in run.items if item.result.group == "stated" and not item.parent]
    yield "# Findings on the paper"
    yield "<!-- Written by scripts/findings.py. `make baseline` writes it again. -->"
    yield (
        f"This page is on {text(run.results.citation)}, in the revision that "
        "[the catalogue](../search/paper.toml) follows; a later one may differ. It is generated from "
        "[the stored results](../baselines/paper.json) of `maxcheck verify`. "
        "[The report](reports.md) has the same results with their figures and whole computations."
    )
    yield (
        f"**{run.headline}**, and the other {len(sections['stated'])} have no counterexample as far as they were "
        "checked. Matrices are n × n, and in max-times unless a row says otherwise. In titles and code, + is ⊕."
    )
    yield "## False statements"
    for item in sections["false"]:
        yield from false_statement(item)
    yield "## Repairs"
    yield "These are maxcheck's suggestions, and no part of the paper."
    rows = [(text(x.repaired.name), text(x.title), ids(x), finding(x)) for x in sections["repair"]]
    yield table(("in place of", "statement", "id", "result"), rows)
    yield "## Each item of the paper"
    yield "`maxcheck verify --only ID` checks one item. Further ids are other names, such as its LaTeX label."
    rows = [
        (text(x.name), text(x.title), ids(x), f"**{verdict(x.result)}**" if x.refuted else verdict(x.result))
        for x in stated
    ]
    yield table(("item", "statement", "id", "result"), rows)
    yield "## Converses"
    yield "A converse keeps the standing assumptions. One that fails is no error in the paper."
    yield table(("id", "result"), [(code(x.result.id), finding(x)) for x in sections["converse"]])
    yield "## Hypotheses"
    yield "Each hypothesis was dropped by itself. It is needed if the statement then fails, at the size in brackets."
    yield table(("id", "needed", "not shown to be needed"), [hypotheses(x) for x in stated if x.weakenings])
    yield "## Readings"
    yield READINGS
    yield "## Variants and open questions"
    yield "The paper does not claim these as they stand here."
    rows = [
        (text(x.name), text(f"{x.title}. {x.result.note}".replace("?.", "?").strip()), ids(x), outcome(x))
        for x in sections["variant"]
    ]
    yield table(("item", "statement", "id", "result"), rows)


def page():
    return "\n\n".join(filter(None, map(str, paragraphs(outline())))) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
