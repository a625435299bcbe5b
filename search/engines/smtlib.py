"""A circuit as SMT-LIB text, which Z3 reads many times faster than its Python API builds terms."""

from collections.abc import Iterable
from fractions import Fraction

from ..circuits.circuit import Circuit, Monomial
from ..circuits.gates import Bit
from .logarithms import Logarithms


def _real(x: int | Fraction) -> str:
    text = f"{abs(x.numerator)}.0" if x.denominator == 1 else f"(/ {abs(x.numerator)}.0 {x.denominator}.0)"
    return f"(- {text})" if x < 0 else text


def _bit(bit: Bit) -> str:
    return "false" if bit == 0 else "true" if bit == ~0 else f"g{bit}" if bit > 0 else f"(not g{~bit})"


class Script:
    """The assertion that all of `roots` hold. Gate k is the symbol `gk`.

    A named sum is tied to its terms only on the side that its uses need. Where it only has to be large enough,
    that leaves plain inequalities with no case split.
    """

    def __init__(self, c: Circuit, roots: Iterable[Bit]) -> None:
        self.c, self.roots = c, list(roots)
        seen: set[Bit] = set()
        stack = list(self.roots)
        while stack:
            if (bit := stack.pop()) in seen:
                continue
            seen.add(bit)
            kind, content = c.gates[max(bit, ~bit)]
            if kind == "and":
                stack += content if bit > 0 else (~part for part in content)
            elif kind == "le":
                stack += (unknown if (power > 0) == (bit > 0) else ~unknown for unknown, power in content[0])
            elif kind == "max":
                self.roots.append(self._definition(max(bit, ~bit), above=bit > 0))
                stack.append(self.roots[-1])
        self.used = {kind: list[int]() for kind in ("false", "input", "unknown", "max", "le", "and")}
        for index in sorted({max(bit, ~bit) for bit in seen}):
            self.used[c.gates[index][0]].append(index)
        self.logarithms = Logarithms(c.algebra, (monomial[1] for monomial in self.comparisons()))

    def _definition(self, index: int, above: bool) -> Bit:
        c = self.c
        name, terms = (((index, 1),), c.algebra.one), c.gates[index][1]
        if above:
            return c.all(c.implies(guard, c.monomial_le(term, name)) for term, guard in terms)
        reached = c.any(c.both(guard, c.monomial_le(name, term)) for term, guard in terms)
        return c.implies(c.any(guard for _, guard in terms), reached)

    def comparisons(self) -> list[Monomial]:
        """The monomials that are compared with the one."""
        return [self.c.gates[index][1] for index in self.used["le"]]

    def _inequality(self, monomial: Monomial) -> str:
        powers, constant = monomial
        terms = [(f"g{unknown}", k) for unknown, k in powers]
        offset: int | Fraction = 0
        if constant != self.c.algebra.one:
            offset, *others = self.logarithms.of(constant)
            terms += [(f"log{g}", k) for g, k in enumerate(others) if k]
        parts = [name if k == 1 else f"(* {_real(k)} {name})" for name, k in terms]
        return f"(<= {parts[0] if len(parts) == 1 else '(+ ' + ' '.join(parts) + ')'} {_real(-offset)})"

    def text(self, flags: list[Bit], most: int | None, whole: Iterable[int], logs: tuple[int, int] | None) -> str:
        """The script, with at most `most` of `flags` set, and the unknowns `whole` integers within `logs`."""
        gates, used = self.c.gates, self.used
        lines = [f"(declare-const g{k} Bool)" for k in used["input"]]
        lines += [f"(declare-const g{k} Real)" for k in used["unknown"] + used["max"]]
        for g, (low, high) in enumerate(self.logarithms.bounds()):
            lines.append(f"(declare-const log{g} Real)(assert (< {_real(low)} log{g} {_real(high)}))")
        if most is not None and most < len(flags):
            lines.append(f"(assert ((_ at-most {most}) {' '.join(map(_bit, flags))}))")
        if logs is not None:
            low_log, high_log = sorted(k * self.logarithms.sign for k in logs)
            lines += [f"(assert (and (is_int g{k}) (<= {_real(low_log)} g{k} {_real(high_log)})))" for k in whole]
        lines.append("(assert")
        lines += [f"(let ((g{k} {self._inequality(gates[k][1])}))" for k in used["le"]]
        lines += [f"(let ((g{k} (and {' '.join(map(_bit, gates[k][1]))})))" for k in used["and"]]
        lines.append(f"(and true {' '.join(map(_bit, self.roots))})" + ")" * (1 + len(used["le"]) + len(used["and"])))
        return "\n".join(lines)
