"""Questions to Z3 in short calls, between which the deadline and Ctrl-C are noticed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import z3

from ...circuits.boolean import check_time
from ...errors import InternalError
from ..solver.asking import Context

_CALL = 500_000
"""Z3's units of work in one call, which takes a fraction of a second. The next call keeps what it has learned."""

_OPTIONS = {"ctrl_c": False, "relevancy": 0, "arith.solver": 2, "phase_selection": 0}
"""With `phase_selection` 0, a model has few edges beyond those that it must have."""


class Solver:
    """A context of its own makes the answers, and the work counted, independent of earlier questions."""

    def __init__(self, deadline: float | None = None, context: Any = None) -> None:
        self.context, self.deadline = context or Context(), deadline
        self.z3 = z3.SimpleSolver(ctx=self.context)
        self.z3.set(**_OPTIONS)
        self._parser = z3.ParserContext(self.context)
        self._limit, self.work = 0, self._counted()

    def another(self) -> Solver:
        """An empty solver for a further question of the same proof."""
        return Solver(self.deadline, self.context)

    def parsed(self, lines: Sequence[str]) -> Any:
        """The assertions of some SMT-LIB text. Its declarations stay for later text."""
        try:
            return self._parser.from_string("\n".join(lines))
        except z3.Z3Exception as error:
            raise InternalError(f"Z3 refused the text of a proof: {error}") from None

    def add(self, lines: Sequence[str]) -> None:
        assertions, context = self.parsed(lines), self.context.ref()
        for k in range(len(assertions)):
            z3.Z3_solver_assert(context, self.z3.solver, z3.Z3_ast_vector_get(context, assertions.vector, k))

    def satisfiable(self, budget: float, assumptions: Sequence[Any] = ()) -> bool | None:
        """None if there is no answer within so many units of work."""
        end, handles = self.work + budget, (z3.Ast * len(assumptions))(*(x.ast for x in assumptions))
        while self.work < end:
            check_time(self.deadline)
            if (share := int(min(_CALL, end - self.work)) + 1) != self._limit:
                self.z3.set(rlimit=share)
                self._limit = share
            answer = z3.Z3_solver_check_assumptions(self.context.ref(), self.z3.solver, len(handles), handles)
            if answer == z3.Z3_L_UNDEF:
                self.work += share
            else:
                self.work = max(self.work, self._counted())
                return bool(answer == z3.Z3_L_TRUE)
        return None

    def _counted(self) -> int:
        statistics, context = self.z3.statistics(), self.context.ref()
        # It is among the last of many figures, and each look at one costs time.
        for k in reversed(range(len(statistics))):
            if z3.Z3_stats_get_key(context, statistics.stats, k) == "rlimit count":
                return int(statistics[k][1])
        return 0
