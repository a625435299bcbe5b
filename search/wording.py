"""Verdicts in words. Every rendering takes its claims of strength from here, so that none can overclaim."""

from .engines.tasks import INEXACT
from .results import Mend, Result


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 case`, `1,200 cases`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def minimality(result: Result) -> str:
    """In what sense a counterexample is smallest."""
    if not result.witness:
        return "it has no variables, and fails when evaluated exactly"
    entries = counted(result.entries or 0, "nonzero entry", "nonzero entries")
    if result.minimal["entries"]:
        return f"{entries}; least in {'' if result.size else 'size, then in '}entries, over all reals"
    if result.minimal["size"]:
        return f"{entries}; {'' if result.size else 'the size is the least, but '}fewer entries are not excluded"
    proved = f", though there is none up to n = {result.proved_up_to}" if result.proved_up_to else ""
    return f"{entries}; a smaller counterexample is not excluded{proved}"


def obstacles(result: Result) -> list[str]:
    """What cut the search short, other than the ordinary budget of work."""
    bound = result.proved_up_to
    declined = [row for row in result.coverage if row.status == "declined" and row.n == (result.size or bound + 1)]
    causes = [f"the {row.engine} engine declined n = {row.n}: {row.note}" for row in declined]
    causes += [f"at n = {row.n} {row.note}" for row in result.coverage if row.note == INEXACT][:1]
    return list(
        dict.fromkeys(causes + ["time ran out"] * result.timed_out + ["the run was cut short"] * result.partial)
    )


def _evidence(result: Result) -> str:
    if result.proved_up_to and any(row.engine == "theory" for row in result.coverage):
        return "confirmed by exact evaluation" + ("" if result.size else f" up to n = {result.proved_up_to}")
    if result.proved_up_to and result.size:
        return f"proved for all real values, at its size n = {result.size}"
    if result.proved_up_to:
        return f"proved for all real entries up to n = {result.proved_up_to}"
    swept = [row for row in result.coverage if row.engine != "random" and row.status == "none"]
    parts = [f"over {domain} up to n = {n}" for domain, n in {row.domain: row.n for row in swept}.items()]
    if result.random_cases:
        parts.append(f"in {counted(result.random_cases, 'valid random case')}")
    return f"not proved at any size, but no counterexample {', nor '.join(parts)}" if parts else "not checked at all"


def satisfiability(result: Result) -> str:
    """From which size the hypotheses can be met, where that is not the first."""
    first, never = result.satisfiable_at, result.unsatisfiable_up_to
    if not result.hypotheses or first == (result.size or 1):
        return ""
    if first is None:
        if never:
            return "no real case meets the hypotheses" + ("" if result.size else f" up to n = {never}")
        return "no case that was tried met the hypotheses"
    if never == first - 1:
        return f"the hypotheses are first satisfiable at n = {first}"
    return f"no case that was tried met the hypotheses below n = {first}"


def summary(result: Result) -> str:
    """One sentence, without its full stop."""
    if result.verdict == "refuted":
        return "; ".join([f"refuted at n = {result.n}: {minimality(result)}", *obstacles(result)])
    if result.verdict == "vacuous":
        return "; ".join([f"vacuous: {satisfiability(result)}", *obstacles(result)])
    evidence = _evidence(result)
    first = [] if evidence == "not checked at all" else [satisfiability(result)]
    return "; ".join(filter(None, [f"unrefuted: {evidence}", *first, *obstacles(result)]))


def reach(result: Result) -> str:
    """A claim that is about one size is proved at that size, and says nothing of smaller ones."""
    return "at" if result.size else "up to"


def share_kept(mend: Mend) -> str:
    """How restrictive a mend is, if that was counted."""
    if not mend.among or mend.kept is None:
        return ""
    if not mend.kept:
        return f"no 0/1 case meets it at n = {mend.n}, though other cases do"
    return f"keeps {mend.kept:,} of {mend.among:,} 0/1 cases at n = {mend.n}"


def necessity(result: Result) -> str:
    """For a `without-K` result: whether the dropped hypothesis is needed."""
    if result.verdict == "refuted":
        return f"needed: without it the claim fails at n = {result.n}"
    if result.verdict == "unrefuted" and result.proved_up_to:
        return f"not needed {reach(result)} size {result.proved_up_to}"
    return "not known to be needed"
