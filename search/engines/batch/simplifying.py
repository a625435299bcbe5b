"""Making a large counterexample simpler, with whole batches of trials. The result is only a proposal."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ....theory import LimitError
from ...arrays import Block
from ...arrays.basics import Exhausted, Unbatchable
from ...arrays.operations import Arrays
from ...circuits.boolean import OutOfTime, check_time
from ...language.cases import nonzero_entries, size_of
from ...language.claim import Claim
from ...language.evaluation import Case
from ...language.extents import Extent
from .climbing import Climb
from .frame import Frame
from .judging import claim_margins
from .mutating import mutated
from .repairing import meet_hypotheses

WORK_PER_VERTEX = 5e7

_PATIENCE = 5
"""Batches in a row that may bring no gain."""

_WIDTH = 384


def length(frame: Frame, cases: Block) -> Block:
    """How long the entries of each case are to write, and how varied."""
    logs, unit = cases[: len(frame.cells)], frame.scale.unit
    logs = np.where(np.isfinite(logs), logs, 0)
    sizes = logs / unit * frame.scale.sign
    lengths = (sizes != 0) * (2 + (sizes < 0) / 4) + np.log2(1 + np.abs(sizes)) + 8 * (sizes != np.rint(sizes))
    if frame.constants:
        lengths -= 6 * np.isin(logs % unit, [x % unit for c in frame.constants for x in (c, -c) if x % unit])
        lengths = np.where(np.isin(logs, frame.constants), np.minimum(lengths, 3), lengths)
    frame.meter.spend(100_000, (80 if frame.constants else 35) * logs.size)
    return lengths.sum(0) + 4 * np.count_nonzero(np.diff(np.sort(logs, 0), axis=0), 0)


def intricacy(frame: Frame, cases: Block) -> Block:
    """Orders cases by their nonzero entries, then by their counters, then by their length."""
    size = len(frame.cells)
    return (np.isfinite(cases[:size]).sum(0) * 1000.0 + cases[size:].sum(0)) * 64 * size + length(frame, cases)


def _balanced(frame: Frame, a: Arrays, cases: Block) -> None:
    """Apply a diagonal similarity that makes the heaviest paths to one vertex, or one entry, the one."""
    n = frame.size
    blocks = [frame.view(cases, name) for name, shape in frame.shapes.items() if n in shape and n > 1]
    if square := [A for A in blocks if A.shape[:2] == (n, n)]:
        total, target = a.add(*square), a.one_hot(n)
        paths = a.filled(a.masked(target, a.star(a.normalized(total))[0]).max(1))
        entry = a.filled(a.masked(target[:, None] & a.one_hot(n), total).max((0, 1)))
        potentials = a.either(paths, target * entry)
        for A in blocks:
            A += (A.shape[1] == n) * potentials[: A.shape[1]] - (len(A) == n) * potentials[: len(A), None]


def _simpler(frame: Frame, column: Block, width: int) -> Block:
    """Trials, each of which changes some of the entries, or all of those with one value, in one way."""
    a, cases, size = frame.arrays(width), np.repeat(column, width, 1), len(frame.cells)
    logs, unit, old = cases[:size], a.unit, column[:size]
    present = old[np.isfinite(old)]
    if present.size:
        a.spend(20, size)
        values = np.unique([*present, 0])
        ranks = unit * (np.searchsorted(values, old) - np.searchsorted(values, 0))
        scaled = np.rint(old / unit * a.choice([1, 0.9, 0.75, 2 / 3, 0.5, 1 / 3, 0.25, 0.1, 0.02, 2])) * unit
        plain = a.choice([unit, -unit, -unit, *frame.constants, *values])
        new = a.either(a.zero, a.zero, a.one, a.one, ranks, scaled, scaled, old - np.sign(old) * unit, plain)
        new = np.where(a.chance(0.08), old - a.choice(present), new)
        single = np.arange(size)[:, None] == a.choice(np.flatnonzero(np.isfinite(old)))
        some = single | a.chance(a.choice(2.0 ** -np.arange(1 + size.bit_length())), size)
        value, owners = a.choice(present), np.array([frame.starts[name] for name, _, _ in frame.cells])[:, None]
        chosen = a.either(single, some, some, old == value, old <= value, owners == a.choice(owners[:, 0]))
        logs[:] = np.where(chosen & np.isfinite(old), new, old)
    for k in cases[size:]:
        k[:] = np.where(a.chance(0.3), a.either(np.maximum(k - 1, 0), a.integers(int(k[0]) + 1)), k)
    share = width // 8
    cases[:, :share] = column
    _balanced(frame, frame.arrays(share), cases[:, :share])
    # Balanced entries often matter only by their side of the one.
    coarse = logs[:, : share // 2]
    coarse[:] = np.where(np.isfinite(coarse), np.clip(coarse, -unit, unit), coarse)
    cases[:, share : 2 * share] = mutated(frame, cases[:, share : 2 * share], int(column[size:].max(initial=0)))
    meet_hypotheses(frame, cases[:, share : 4 * share], 1)
    return cases


def _without_a_vertex(frame: Frame, smaller: Frame, name: str, column: Block, width: int) -> Block:
    """Trials in which one of the vertices that `name` counts is dropped, merged with another, or bypassed."""
    a, cases = frame.arrays(width), np.empty((smaller.height, width))
    n = {"n": frame.n, **frame.claim.fixed}[name]
    gone, heir, way = a.one_hot(n), a.one_hot(n), a.integers(3)
    kept = np.arange(n - 1)[:, None] + (np.arange(n - 1)[:, None] >= gone.argmax(0))
    cases[len(smaller.cells) :] = column[len(frame.cells) :]
    for variable, (rows, columns) in smaller.shapes.items():
        X = frame.view(column, variable).reshape(*frame.shapes[variable], 1) + a.full(0.0)
        counted = [extent == Extent.of(name) for extent in frame.claim.free[variable].shape]
        a.spend(30, X.size // width)
        if all(counted):
            bypass = a.masked(gone, X).max(1)[:, None] + a.masked(gone[:, None], X).max(0)
            X = np.where(way == 1, a.add(X, bypass), X)
        for is_counted in counted:
            if is_counted:
                merged = a.add(X, a.masked((heir & (way == 2))[:, None], a.masked(gone[:, None], X).max(0)))
                X = a.rows_at(merged, kept)
            X = a.transpose(X)
        if rows > len(X) or columns > X.shape[1]:
            raise Unbatchable
        smaller.view(cases, variable)[:] = X[:rows, :columns].reshape(smaller.view(cases, variable).shape)
    return cases


class _Simplifier:
    def __init__(self, frame: Frame, column: Block, smallest: int, deadline: float | None) -> None:
        self.frame, self.column, self.smallest, self.deadline = frame, column, smallest, deadline

    def refuting(self, frame: Frame, cases: Block, graded: bool = False) -> tuple[Block, Block]:
        """The margins of the cases, and the counterexamples among them, simplest first."""
        check_time(self.deadline)
        found = claim_margins(frame, cases, graded)
        cases = frame.reduced(cases.compress((found > 0).all(0), 1))
        return found, cases.take(np.argsort(intricacy(frame, cases), kind="stable"), 1)

    def simplify_entries(self, patience: int) -> None:
        frame, waited = self.frame, 0
        while waited < patience:
            score = intricacy(frame, self.column)[0]
            good = self.refuting(frame, _simpler(frame, self.column, min(frame.width, _WIDTH)))[1]
            gains = good.compress(intricacy(frame, good) < score, 1)
            if gains.shape[1] > 1:
                # Changes that work one by one often work together. Where they differ, the simpler case has its way.
                changed = gains != self.column
                first = np.where(changed.any(1), changed.argmax(1), len(changed.T))[:, None]
                values = np.take_along_axis(gains, first % len(changed.T), 1)
                together = np.where(first <= np.arange(min(len(changed.T), 64)), values, self.column)
                gains = self.refuting(frame, np.hstack([gains[:, :1], together]))[1]
            waited = 0 if gains.size else waited + 1
            if good.size and (gains.size or intricacy(frame, good[:, :1])[0] == score):
                self.column = (gains if gains.size else good)[:, :1]

    def smaller_frames(self) -> Iterator[tuple[str, Frame]]:
        frame, claim = self.frame, self.frame.claim
        for name in claim.sizes if claim.size is None else ():
            wholes = {"n": frame.n, **claim.fixed}
            wholes[name] -= 1
            instance, n = claim.fixing(wholes), wholes["n"]
            if wholes[name] and size_of(instance, n) >= self.smallest and claim.has_cases(wholes):
                yield name, Frame(instance, n, like=frame)

    def drop_a_vertex(self, steps: int) -> bool:
        """If no trial works as it stands, the best of them climb for some steps."""
        for name, smaller in self.smaller_frames():
            width, finds = min(smaller.width, _WIDTH), list[Block]()

            def judge(cases: Block, smaller: Frame = smaller, finds: list[Block] = finds) -> Block:
                found, good = self.refuting(smaller, cases, graded=True)
                finds.extend(good.T[:1])
                return found

            climb = Climb(smaller, judge, int(self.column[len(self.frame.cells) :].max(initial=0)))
            cases = _without_a_vertex(self.frame, smaller, name, self.column, width)
            meet_hypotheses(smaller, cases[:, width // 2 :])
            climb.admit(cases, width)
            for _ in range(steps):
                if not finds:
                    climb.step()
            if finds:
                self.frame, self.column = smaller, finds[0][:, None]
                return True
        return False

    def run(self, thorough: bool) -> None:
        while True:
            while self.drop_a_vertex(0):
                pass
            if not thorough and not any(self.smaller_frames()):
                return
            self.simplify_entries(1)
            if not self.drop_a_vertex(_PATIENCE):
                if not thorough:
                    return
                self.simplify_entries(_PATIENCE)
                if not self.drop_a_vertex(0):
                    return


def plainer(frame: Frame, column: Block, work: float, deadline: float | None) -> Block:
    """For an apparent counterexample, one of the same size with shorter numbers. This work is not held to the limit."""
    simplifier = _Simplifier(frame, column[:, None], frame.size, deadline)
    frame.meter.limit += work
    with frame.meter.at_most(work):
        simplifier.simplify_entries(2)
    return simplifier.column[:, 0]


def simplified(
    claim: Claim, n: int, case: Case, smallest: int, deadline: float | None, thorough: bool
) -> tuple[Claim, int, dict[str, Any]] | None:
    """For a counterexample to an instance, another with its instance and its n, of a size from `smallest`.

    None if batches cannot judge the claim, or cannot hold its numbers.
    """
    counters = {name: claim.fixed[name] for name in claim.counters}
    free = claim.fixing({name: k for name, k in claim.fixed.items() if name not in counters})
    with suppress(Unbatchable, LimitError), np.errstate(all="ignore"):
        frame = Frame(free, n, numbers=nonzero_entries(case, claim.algebra).values())
        frame.meter.limit = WORK_PER_VERTEX * frame.size * max(1, frame.size / 16)
        simplifier = _Simplifier(frame, frame.column({**case, **counters}), smallest, deadline)
        with suppress(Exhausted, OutOfTime):
            if not simplifier.refuting(frame, simplifier.column)[1].size:
                return None
            simplifier.run(thorough)
        found = simplifier.frame.case(simplifier.column[:, 0])
        return simplifier.frame.instance(found), simplifier.frame.n, {name: found[name] for name in claim.variables}
    return None
