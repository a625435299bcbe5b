"""Random claims with every kind of node, range and shape. Each term is written to a shape, so that most fit."""

from contextlib import contextmanager

from maxcheck.search.parsing import parse
from maxcheck.theory import ALGEBRAS, InputError

RANGES = {
    "n": ["", "1..n", "2..n+1", "0..n-1"],
    "m": ["1..m", "2..m+1"],
    "1": ["1..1", "n..n", "m..m", "2..2", "{i}..{i}"],
    "n-1": ["2..n", "1..n-1"],
    "n-2": ["2..n-1", "3..n"],
    "n+1": ["0..n", "1..n+1"],
    "2": ["1..2", "n-1..n"],
    "?": ["1..{i}", "{i}..n", "{i}+1..n", "1..{i}-1", "2..{i}", "{i}..{j}", "{i}+1..{j}-1", "0..k", "k..n", "m..n"],
}
"""Ranges by their length. i and j stand for bound indices, and the empty range is the one that goes without saying."""

VARIABLES = {
    ("n", "n"): ["A", "A", "B"],
    ("m", "n"): ["C"],
    ("n", "m"): ["D"],
    ("m", "m"): ["E"],
    ("n", "1"): ["x", "y"],
    ("m", "1"): ["u"],
}
DECLARED = "forall C in matrices(m, n), D in matrices(n, m), E in matrices(m, m), u in vectors(m): "

DEFINITIONS = {
    "heavy(X, i)": "forall j: X[i,j] <= X[i,i]",
    "row(X, i)": "sum(j: X[i,j])",
    "first(s, t)": "s",
    "corner(X, i)": "matrix(j, l in i..n: X[j,l])",
}

RELATIONS = ["==", "!=", "<=", ">=", "<", ">"]
PREDICATES = "nilpotent acyclic projector symmetric finite irreducible upper_triangular invertible kleene singular"
OF_SQUARES = "transpose star plus inverse critical critical_columns adjugate"


class Writer:
    def __init__(self, rng):
        self.rng, self.sizes = rng, rng.choice([["n"], ["n"], ["n", "m"]])
        self.names = {}
        """The bound names, each with what it runs over: a length, a shape, or the name of a domain."""

    def pick(self, usual, rare=()):
        choice = self.rng.choice(rare if rare and self.rng.random() < 0.12 else usual)
        return choice() if callable(choice) else choice

    def bound(self, *kinds):
        return [name for name, kind in self.names.items() if kind in kinds]

    def length(self):
        return self.pick(self.sizes, ["1", "n-1", "n-1", "n-2", "n+1", "2", "?", "?"])

    def index(self, length="n"):
        indices = self.bound(*RANGES)
        rare = [lambda: self.whole(1), *(f"{p}[1]" for p in self.bound("permutations"))]
        return self.pick([*self.bound(length) * 3, *indices * 2, "1", length.replace("?", "n")], rare)

    def whole(self, depth):
        if depth <= 0:
            others = [
                *(f"size({S})" for S in self.bound("subsets")),
                *(f"sign({p})" for p in self.bound("permutations")),
            ]
            return self.pick([*self.sizes, "0", "1", "2", "k", *self.bound(*RANGES) * 2, *others * 6])
        rare = [
            lambda: f"(n {self.rng.choice(['mod', '/', '^'])} {self.whole(0)})",
            lambda: self.binder("count", self.formula, depth - 1),
            lambda: f"tropical_rank({self.matrix(0, 'n', 'n')})",
            lambda: f"min(n, {self.whole(0)})",
        ]
        joined = [lambda op=op: f"({self.pick([*self.sizes, 'k + n'])} {op} {self.whole(0)})" for op in "+-*"]
        return self.pick([lambda: self.whole(0)] * 3 + joined, rare)

    @contextmanager
    def binding(self, lengths):
        """The head of a binder, with its names in scope. A name may hide one that is bound further out."""
        outer, heads = dict(self.names), []
        for name, length in zip(self.rng.sample(["i", "j", "l", "i2"], len(lengths)), lengths, strict=True):
            if length in RANGES:
                i, j = (self.rng.choice(self.bound(*RANGES) or ["1", "n"]) for _ in "ij")
                ranges = [x for x in RANGES[length] if "m" not in x or "m" in self.sizes]
                limits = self.rng.choice(ranges[:2] if self.rng.random() < 0.8 and length in self.sizes else ranges)
                limits = limits.format(i=i, j=j) or "1..n" * (len(heads) < len(lengths) - 1)
            elif length in ("subsets", "permutations"):
                name, limits = "S" if length == "subsets" else "p", length
            elif length == "members":
                limits, length = "S", "n"
            else:
                name = "t" if not length else "w" if length[1] == "1" else "X"
                limits = {"t": "", "w": "vectors({})", "X": "matrices({}, {})"}[name].format(*length)
            heads.append(f"{name} in {limits}" if limits else name)
            self.names = {**self.names, name: length}
        yield ", ".join(heads) + (f" with {self.formula(0)}" if self.rng.random() < 0.25 else "")
        self.names = outer

    def finite(self):
        if self.bound("subsets") and self.rng.random() < 0.5:
            return "members"
        return self.pick(
            [self.length, self.length, self.rng.choice([x for x in RANGES if x != "m"]), "?"],
            ["subsets", "permutations"],
        )

    def binder(self, word, body, *args):
        with self.binding([self.finite() for _ in range(self.pick([1, 1, 2], [3]))]) as head:
            return f"{word}({head}: {body(*args)})"

    def scalar(self, depth):
        def sub():
            return self.scalar(depth - 1)

        def entry():
            rows, columns = self.length(), self.length()
            if "1" in (rows, columns) or self.rng.random() < 0.3:
                return f"({self.matrix(depth - 1, rows, '1')})[{self.index(rows)}]"
            return f"({self.matrix(depth - 1, rows, columns)})[{self.index(rows)},{self.index(columns)}]"

        if depth <= 0:
            entries = [f"A[{self.index()},{self.index()}]", f"x[{self.index()}]", f"B[{self.index()},{self.index()}]"]
            return self.pick([*entries * 2, "s", *self.bound(()) * 3], ["one", "zero", "2", "(1/6)"])
        size = self.length()
        return self.pick(
            [
                *[entry] * 2,
                lambda: f"({sub()}{self.rng.choice([' + ', '*', ' / '])}{sub()})",
                lambda: f"({sub()})^({self.rng.choice(['1/', '-', '', '', 'k/'])}{self.whole(1)})",
                lambda: f"{self.rng.choice(['min', 'max', 'first'])}({sub()}, {sub()})",
                *[lambda: self.binder(self.rng.choice(["sum", "prod", "min", "max"]), sub)] * 3,
                *[lambda: f"{self.rng.choice(['tdet', 'cycle_mean', 'tr'])}({self.matrix(depth - 1, size, size)})"] * 2,
                lambda: f"({self.matrix(depth - 1, '1', size)}*{self.matrix(depth - 1, size, '1')})",
                lambda: f"(if {self.formula(depth - 1)} then {sub()} else {sub()})",
                lambda: f"row({self.matrix(depth - 1, 'n', 'n')}, {self.index()})",
            ],
            [
                lambda: f"({self.whole(1)}*s)",
                "((n - n + 2)*s)",
                lambda: f"tdet(corner(A, {self.index()}))",
                "tr([1 2; 3 4])",
                *(f"tdet(A[{S},{S}])" for S in self.bound("subsets") * 9),
            ],
        )

    def table(self, depth, rows, columns):
        if rows == "1" != columns:
            return f"transpose({self.table(depth, columns, rows)})"
        with self.binding([rows] if columns == "1" else [rows, columns]) as head:
            return f"{'vector' if columns == '1' else 'matrix'}({head}: {self.scalar(depth)})"

    def matrix(self, depth, rows, columns):
        """With one column it is a vector, and otherwise with one row it is a row."""

        def sub(height=rows, width=columns):
            return self.matrix(depth - 1, height, width)

        square, inner = rows == columns != "1", self.pick(self.sizes, ["n-1", "2"])
        if depth <= 0:
            named = [*VARIABLES.get((rows, columns), ()), *self.bound((rows, columns)) * 3]
            named += [f"{x}^T" for x in VARIABLES.get((columns, rows), ()) if rows == "1"]
            table = [lambda: self.table(0, rows, columns)]
            return self.pick(named * 2 + table, table + ["I", "O"] * (rows == columns == "n"))
        usual = [
            lambda: f"({sub()} + {sub()})",
            lambda: f"({sub(rows, inner)}*{sub(inner, columns)})",
            lambda: f"({self.scalar(depth - 1)}*{sub()})",
            lambda: f"({sub()} / {self.scalar(0)})",
            lambda: f"{self.rng.choice(['min', 'max', 'hadamard'])}({sub()}, {sub()})",
            lambda: f"residual({sub(inner, rows)}, {sub(inner, columns)})",
            lambda: f"(if {self.formula(0)} then {sub()} else {sub()})",
            lambda: self.binder(self.pick(["sum", "sum", "min", "max"], ["prod"]), sub),
            *[lambda: self.table(depth - 1, rows, columns)] * 3,
            *[lambda: f"({sub(rows, inner)})[:,{self.index(inner)}]"] * (columns == "1" != rows),
            *[lambda: f"({sub(inner, columns)})[{self.index(inner)},:]"] * (rows == "1" != columns),
        ]
        squares = [
            *[lambda: f"{self.rng.choice(OF_SQUARES.split())}({sub()})"] * 3,
            *[lambda: f"({sub()})^({self.rng.choice(['-', '', '', ''])}{self.whole(1)})"] * 2,
            lambda: f"sum(l in {self.whole(0)}..{self.whole(1)}: ({sub()})^l)",
            lambda: f"({sub(rows, '1')}*{sub('1', columns)})",
        ]
        return self.pick(usual + squares * square)

    def quantified(self, depth):
        reals = [(), (self.length().replace("?", "n"), "1"), ("n", "n"), (self.rng.choice(self.sizes), "n")]
        kinds = [self.pick([self.finite] * 4 + [self.rng.choice(reals)]) for _ in range(self.pick([1, 1, 2]))]
        with self.binding(kinds) as head:
            return f"({self.rng.choice(['forall', 'exists'])} {head}: {self.formula(depth - 1)})"

    def formula(self, depth):
        def compared(write, *args):
            return lambda: f"{write(depth, *args)} {self.rng.choice(RELATIONS)} {write(depth - 1, *args)}"

        def sub():
            return self.formula(depth - 1)

        rows, columns = self.pick([self.length] * 4 + ["?"] * bool(self.names)), self.pick([self.length, "1"])
        atoms = [
            *[compared(self.scalar), compared(self.matrix, rows, columns)] * 2,
            lambda: f"{self.matrix(depth, rows, columns)} {self.rng.choice(RELATIONS)} O",
            lambda: f"{self.rng.choice(PREDICATES.split())}({self.matrix(depth, rows, rows)})",
            lambda: f"{self.index()} {self.rng.choice(RELATIONS)} {self.index()}",
            lambda: f"{self.whole(1)} {self.rng.choice(RELATIONS)} {self.whole(1)}",
            lambda: f"defined({self.scalar(depth)})",
            lambda: f"heavy({self.matrix(depth, 'n', 'n')}, {self.index()})",
            *(f"{self.index()} in {S}" for S in self.bound("subsets") * 3),
        ]
        joined = [
            *[lambda: self.quantified(depth)] * 6,
            lambda: f"not ({sub()})",
            *[lambda: f"({sub()} {self.rng.choice(['and', 'or', '=>', '<=>'])} {sub()})"] * 2,
        ]
        return self.pick(atoms + joined * (depth > 0), ["true"] if not depth else ())


def random_claim(rng):
    while True:
        writer = Writer(rng)
        lead = DECLARED * ("m" in writer.sizes) + "forall k in naturals: "
        text = f"{lead}{writer.formula(rng.randrange(2))} => {writer.formula(rng.randint(1, 3))}"
        try:
            claim = parse(text, rng.choice([*ALGEBRAS]), definitions=DEFINITIONS)
        except InputError:
            continue
        if len(claim.nodes) < 120:
            return claim
