"""Verdicts in words. Every rendering takes its claims of strength from here, so that none can overclaim."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import groupby

from .evidence import Evidence, Mend, Nondegenerate

NOT_CHECKED = "not checked at all"


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 case`, `1,200 cases`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def spans(sizes: Iterable[int]) -> str:
    """`1 to 4, 6, 7`."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(sorted(sizes)), lambda item: item[1] - item[0])]
    return ", ".join(f"{run[0]} to {run[-1]}" if run[2:] else ", ".join(map(str, run)) for run in runs)


def size_name(result: Evidence) -> str:
    """What the size of a case is called. With several sizes, it is the largest."""
    return f"max({', '.join(result.sizes)})" if result.sizes[1:] else next(iter(result.sizes), "n")


def _counters(result: Evidence, counts: Mapping[str, int] | None = None) -> str:
    bounds = " and ".join(f"{name} = 0 to {k}" for name, k in (counts or result.counted_up_to).items())
    return f", for {bounds}" if bounds else ""


def bound(result: Evidence, n: int, counts: Mapping[str, int] | None = None) -> str:
    """The cases that a proof up to size n covers. A claim about one size says nothing of smaller ones."""
    return f"{'at' if result.size else 'up to'} {size_name(result)} = {n}{_counters(result, counts)}"


def minimality(result: Evidence) -> str:
    """In what sense a counterexample is smallest."""
    if not result.witness:
        return "it has no variables, and fails when evaluated exactly"
    if result.witness.keys() <= {*result.counted_up_to, *result.sizes}:
        return "it fails when evaluated exactly"
    entries = counted(result.entries or 0, "nonzero entry", "nonzero entries")
    if result.minimal["entries"]:
        return f"{entries}; least in {'' if result.size else 'size, then in '}entries, over all reals"
    if result.minimal["size"]:
        return f"{entries}; {'' if result.size else 'the size is the least, but '}fewer entries are not excluded"
    proved = f", though there is none {bound(result, result.proved_up_to)}" if result.proved_up_to else ""
    return f"{entries}; a smaller counterexample is not excluded{proved}"


def obstacles(result: Evidence) -> list[str]:
    """What cut the search short, other than the ordinary budget of work; and what rests on the solver's word."""
    size, stuck = size_name(result), result.size or result.proved_up_to + 1
    rows = () if result.proved_for_every_n or stuck == result.n else result.coverage
    declined = [row for row in rows if row.status == "declined" and row.n == stuck]
    causes = [f"Z3 vouches {'for' if fact.startswith('what') else 'that'} {fact}" for fact in result.vouched]
    causes += [f"the {row.engine} engine declined {size} = {row.n}: {row.note}" for row in declined]
    causes += [f"at {size} = {row.n} {row.note}" for row in rows if row.suspected and row.n < (result.n or row.n + 1)][
        :1
    ]
    return list(
        dict.fromkeys(causes + ["time ran out"] * result.timed_out + ["the run was cut short"] * result.partial)
    )


def _evidence(result: Evidence) -> str:
    size, proved = size_name(result), result.proved_up_to
    if proved and any(row.engine == "theory" for row in result.coverage):
        extent = (
            f"{_counters(result)}; its one size is {size} = {proved}" if result.size else f" {bound(result, proved)}"
        )
        return f"confirmed by exact evaluation{extent}"
    if proved and result.size:
        return f"proved for all real values, at its size {size} = {proved}{_counters(result)}"
    if proved:
        return f"proved for all real entries {bound(result, proved)}"
    swept: dict[str, set[int]] = {}
    limited = any(re.search(rf"\b{k}\b", text) for k in result.counted_up_to for text in result.hypotheses)
    for row in result.coverage:
        if row.status == "none" and row.domain.startswith("{") and (row.valid or not limited):
            swept.setdefault(row.domain, set()).add(row.n)
    counts = _counters(result) + " and as far as the hypotheses need" * limited
    parts = [f"over {domain} at {size} = {spans(sizes)}{counts}" for domain, sizes in swept.items()]
    if drawn := sum(row.valid or 0 for row in result.coverage if row.sampled):
        parts.append(f"in {counted(drawn, 'valid random case')}")
    clear = [row.n for row in result.by_size if row.counterexample == "none"]
    lead = "not proved at any size"
    if clear:
        lead = f"undecided at {size} = 1"
        parts.insert(0, f"over all reals at {size} = {spans(clear)}{_counters(result)}")
    return f"{lead}, but no counterexample {', nor '.join(parts)}" if parts else lead if result.reached else NOT_CHECKED


def satisfiability(result: Evidence) -> str:
    """From which size the hypotheses can be met, where that is not the first."""
    size, first, never = size_name(result), result.satisfiable_at, result.unsatisfiable_up_to
    if not result.hypotheses or first == (result.size or 1) or not result.reached:
        return ""
    if first is None:
        if not never:
            return "no valid case was seen: none that was tried met the hypotheses"
        impossible = "no real case meets the hypotheses" + (
            _counters(result) if result.size else f" {bound(result, never)}"
        )
        return impossible if result.verdict == "vacuous" else f"{impossible}, and no valid case was seen beyond that"
    if never == first - 1:
        return f"the hypotheses are first satisfiable at {size} = {first}{_counters(result)}"
    return f"no case that was tried met the hypotheses below {size} = {first}"


def known_laws(result: Evidence) -> str:
    """The laws that a proof for every n does no more than cite."""
    laws = result.proof.laws if result.proof else ()
    if result.restates_axiom:
        return f"it rests on the known law that {laws[0]}, and is not proved here"
    return f"it rests on the known law that {' and that '.join(laws)}" if laws else ""


def summary(result: Evidence) -> str:
    """One sentence, without its full stop."""
    if result.verdict == "refuted":
        parts = [f"refuted at {size_name(result)} = {result.n}: {minimality(result)}"]
    elif result.verdict == "vacuous":
        parts = [f"vacuous: {satisfiability(result)}"]
    elif result.proved_for_every_n:
        every = "".join(f", and every {name}" for name in (*result.sizes, *result.counted_up_to) if name != "n")
        lead = "Holds for every n{}, as one of maxcheck's axioms" if result.restates_axiom else "Proved for every n{}"
        parts = [lead.format(every), known_laws(result), satisfiability(result)]
    else:
        parts = [f"unrefuted: {_evidence(result)}", satisfiability(result)]
    return "; ".join(filter(None, [*parts, *obstacles(result)]))


def mend_evidence(result: Evidence, mend: Mend) -> str:
    """How far a false claim holds with an extra hypothesis."""
    if mend.proved_for_every_n:
        return "proved for every n"
    if mend.proved_up_to:
        return f"proved {bound(result, mend.proved_up_to, mend.counted_up_to)}"
    return "not proved at any size"


def share_kept(mend: Mend) -> str:
    """How restrictive a mend is, if that was counted."""
    if not mend.among or mend.kept is None:
        return ""
    if not mend.kept:
        return f"no 0/1 case meets it at n = {mend.n}, though other cases do"
    return f"keeps {mend.kept:,} of {mend.among:,} 0/1 cases at n = {mend.n}"


def necessity(result: Evidence) -> str:
    """For a `without-K` result: whether the dropped hypothesis is needed."""
    if result.verdict == "refuted":
        return f"needed: without it the claim fails at {size_name(result)} = {result.n}"
    if result.proved_for_every_n:
        return "not needed, for every n"
    if result.verdict == "unrefuted" and result.proved_up_to:
        return f"not needed {'at' if result.size else 'up to'} size {result.proved_up_to}{_counters(result)}"
    return "not known to be needed"


def nondegeneracy(result: Evidence, other: Nondegenerate) -> str:
    """Why a counterexample is degenerate, and what is known of those that are not."""
    size, lead = size_name(result), f"This counterexample is degenerate: {', '.join(other.causes)}."
    kind = "no zero or identity matrix and no two equal ones"
    if other.n is not None:
        return f"{lead} {'The least' if other.least_size else 'One'} with {kind} has {size} = {other.n}"
    beyond = f"With {kind}{'' if result.size else f', and {size} > 1'}, "
    if other.proved_for_every_n:
        return f"{lead} {beyond}the claim holds for every n"
    if other.none_up_to > (0 if result.size else 1):
        return f"{lead} {beyond}there is none {bound(result, other.none_up_to, other.counted_up_to)}"
    return f"{lead} {beyond}none was found, though none is excluded"
