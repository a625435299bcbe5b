"""Every word of the claim language, one entry each."""

from dataclasses import replace

from ... import theory as t
from ...theory import determinant, digraphs, dominance, factorization, kleene, products, spectral, triangular
from ..circuits import graphs, pencils, shortcuts, weights
from . import reasons
from .tree import Sort
from .word import Word

F, S, M, V = Sort.FORMULA, Sort.SCALAR, Sort.MATRIX, Sort.VECTOR

_CYCLE_WORDS = ("acyclic", "algorithm_1", "algorithm_2", "triangularizer", "has_topological_order")


def _triangularizer(A: t.Matrix, B: t.Matrix | None = None, *more: t.Matrix) -> t.Matrix:
    P = (t.algorithm_1(A) if B is None else t.algorithm_2(A, digraphs.family_sum(B, *more))).P
    if P is None:
        raise t.UndefinedError("the algorithm finds a cycle, and returns no matrix")
    return P


# fmt: off
_ENTRIES = (
    Word("nilpotent", (M,), F, "some power of A is zero", products.is_nilpotent_by_definition, t.is_nilpotent,
         support="decides", circuit=graphs.nilpotent, shortcut=shortcuts.nilpotent,
         rests_on=(*_CYCLE_WORDS, "cycle_mean"), strategy="nilpotent_matrices", why=reasons.nilpotent),
    Word("projector", (M,), F, "A² = A", t.is_projector,
         support="keeps", circuit=weights.projector, shortcut=shortcuts.projector, strategy="projector_matrices",
         why=reasons.projector),
    Word("triangularizable", (M,), F, "some permutation makes A upper triangular",
         triangular.are_simultaneously_triangularizable_by_definition, t.is_triangularizable,
         support="decides", circuit=graphs.triangularizable, shortcut=shortcuts.triangularizable,
         rests_on=_CYCLE_WORDS, strategy="triangularizable_matrices", why=reasons.triangularizable),
    Word("unicellular", (M,), F, "exactly one chain of coordinate cones is invariant under A",
         triangular.is_unicellular_by_definition, t.is_unicellular,
         support="decides", circuit=graphs.unicellular, shortcut=shortcuts.unicellular, rests_on=_CYCLE_WORDS,
         strategy="unicellular_matrices", why=reasons.unicellular),
    Word("upper_triangular", (M,), F, "every entry below the diagonal is zero", t.is_upper_triangular,
         ordered=True, support="decides", circuit=graphs.upper_triangular, strategy="upper_triangular_matrices"),
    Word("diagonal", (M,), F, "every entry off the diagonal is zero", t.is_diagonal,
         support="decides", circuit=graphs.diagonal, strategy="diagonal_matrices"),
    Word("irreducible", (M,), F, "the digraph is strongly connected; every 1 × 1 matrix is", t.is_irreducible,
         support="decides", circuit=graphs.irreducible, strategy="irreducible_matrices", why=reasons.classes),
    Word("invertible", (M,), F, "some B has AB = BA = I", t.is_invertible,
         support="keeps", circuit=weights.invertible, strategy="generalized_permutations"),
    Word("generalized_permutation", (M,), F, "each row and each column has exactly one nonzero entry",
         t.is_generalized_permutation,
         support="decides", circuit=graphs.generalized_permutation, strategy="generalized_permutations"),
    Word("kleene", (M,), F, "A is its own Kleene star", t.is_kleene_star,
         support="keeps", circuit=weights.kleene, shortcut=shortcuts.kleene, rests_on=("projector", "star"),
         strategy="kleene_matrices", why=reasons.star),
    Word("convergent", (M,), F, "the series I + A + A² + ... converges", t.is_convergent,
         support="keeps", circuit=weights.convergent, strategy="convergent_matrices", why=reasons.star),
    Word("singular", (M,), F, "two permutations attain tdet(A), even if it is zero",
         determinant.is_singular_by_definition, t.is_singular,
         support="keeps", circuit=weights.singular, strategy="singular_matrices", why=reasons.determinant),
    Word("has_kernel", (M,), F, "some vector v has in_kernel(A, v)", t.has_kernel,
         support="keeps", circuit=weights.has_kernel, shortcut=shortcuts.has_kernel, strategy="singular_matrices",
         why=reasons.kernel),
    Word("acyclic", (M,), F, "the digraph has no cycle through two or more vertices",
         digraphs.is_acyclic_by_definition, t.is_acyclic,
         support="decides", circuit=graphs.acyclic, shortcut=shortcuts.triangularizable,
         rests_on=("triangularizable", "simultaneously_triangularizable", "has_topological_order"),
         strategy="triangularizable_matrices", why=reasons.triangularizable),
    Word("has_topological_order", (M,), F, "in some order every edge points strictly forward, so there is no loop",
         digraphs.has_topological_order_by_definition, t.has_topological_order,
         support="decides", circuit=graphs.has_topological_order, rests_on=("acyclic",),
         strategy="nilpotent_matrices"),
    Word("distinct_roots", (M,), F, "no two classes of A have the same Perron root", t.has_distinct_roots,
         circuit=weights.distinct_roots, why=reasons.perron_roots),
    Word("row_dominant", (M,), F, "no entry outweighs the diagonal entry of its row", t.is_row_dominant,
         support="keeps", circuit=weights.row_dominant, strategy="row_dominant_matrices", why=reasons.dominance),
    Word("cycle_dominant", (M,), F, "no cycle outweighs the product of the diagonal entries on its vertices",
         dominance.is_cycle_dominant_by_definition, t.is_cycle_dominant,
         support="keeps", circuit=weights.cycle_dominant),
    Word("algorithm_1", (M,), F, "Algorithm 1 returns an order", t.algorithm_1,
         support="decides", circuit=graphs.algorithm_1, why=reasons.triangularizable),

    Word("simultaneously_triangularizable", (M,), F, "one permutation makes all of them upper triangular",
         triangular.are_simultaneously_triangularizable_by_definition, t.are_simultaneously_triangularizable,
         variadic=True, symmetric=True, support="decides", circuit=graphs.triangularizable,
         shortcut=shortcuts.triangularizable, rests_on=_CYCLE_WORDS,
         strategy="simultaneously_triangularizable_families", companion="triangular_companions",
         why=reasons.triangularizable),
    Word("commute", (M, M), F, "AB = BA, for every two of them", t.commute,
         variadic=True, symmetric=True, support="keeps", circuit=weights.commute, shortcut=shortcuts.commute,
         strategy="commuting_pairs", companion="commutant_members", why=reasons.commute),
    Word("subgraph", (M, M), F, "every edge of A, loops included, is an edge of B", t.is_subgraph,
         support="decides", circuit=graphs.subgraph, strategy="subgraph_pairs"),
    Word("diagonally_dominant", (M, M), F, "A + B is row dominant", t.are_diagonally_dominant,
         symmetric=True, support="keeps", circuit=weights.row_dominant, strategy="diagonally_dominant_pairs",
         why=reasons.dominance),
    Word("linear_factors", (M, M), F, "as a function, charpoly is a product of n factors 1 + α z1 + β z2",
         factorization.has_linear_factors_by_definition, t.has_linear_factors,
         symmetric=True, support="keeps", circuit=pencils.linear_factors, shortcut=shortcuts.linear_factors,
         why=reasons.linear_factors),
    Word("diagonal_factors", (M, M), F, "as a function, charpoly is the product of the 1 + a_ii z1 + b_ii z2",
         factorization.has_diagonal_factors_by_definition, t.has_diagonal_factors,
         symmetric=True, support="keeps", circuit=pencils.diagonal_factors,
         rests_on=("pencil_dominant", "cycle_dominant"), why=reasons.diagonal_factors),
    Word("pencil_dominant", (M, M), F, "A + sB is cycle dominant for every nonzero s", t.is_pencil_dominant,
         symmetric=True, support="keeps", circuit=pencils.pencil_dominant),
    Word("common_frobenius_form", (M, M), F, "one permutation gives Frobenius normal forms with the same blocks",
         t.have_common_frobenius_form,
         variadic=True, symmetric=True, support="decides", circuit=graphs.common_frobenius_form, why=reasons.classes),
    Word("same_reduced_digraph", (M, M), F, "the same classes, with the same edges between them",
         t.have_same_reduced_digraph,
         symmetric=True, support="decides", circuit=graphs.same_reduced_digraph, why=reasons.reduced_digraphs),
    Word("same_access", (M, M), F, "the same vertices reach each other in both digraphs", t.have_same_access,
         symmetric=True, support="decides", circuit=graphs.same_access, why=reasons.reduced_digraphs),
    Word("columns_avoid_rows", (M, M), F, "wherever column t of A is nonzero, row t of B is zero",
         t.columns_avoid_rows, support="decides", circuit=graphs.columns_avoid_rows),
    Word("algorithm_2", (M, M), F, "Algorithm 2 returns a permutation", t.algorithm_2,
         symmetric=True, support="decides", circuit=graphs.algorithm_2, why=reasons.triangularizable),
    Word("algorithm_3", (M, M), F, "Algorithm 3, as printed, returns factors; this is not linear_factors",
         t.unsound_algorithm_3,
         symmetric=True, support="keeps", circuit=weights.algorithm_3, why=reasons.algorithm_3),
    Word("in_kernel", (M, V), F, "v is not zero, and each row of Av attains its maximum at least twice", t.in_kernel,
         support="keeps", circuit=weights.in_kernel, strategy="singular_matrices", companion="kernel_vectors"),
    Word("in_span", (M, V), F, "v is a combination of the columns of A", t.in_span,
         support="keeps", circuit=weights.in_span),
    Word("eigenvector", (M, V), F, "v is not zero, and Av = sv for some scalar s", t.is_eigenvector,
         support="keeps", circuit=weights.eigenvector, companion="eigenvectors_of", why=reasons.eigenvector),
    Word("eigenvalue", (M, S), F, "Av = sv for some vector v that is not zero", t.is_eigenvalue,
         support="keeps", circuit=weights.eigenvalue, shortcut=shortcuts.eigenvalue),
    Word("root", (M, M, S, S), F, "two different monomials of the characteristic polynomial attain its value at z",
         t.is_root, circuit=pencils.root, why=reasons.root),

    Word("commutator", (M, M), M, "AB + BA", t.commutator, support="decides", circuit=weights.commutator),
    Word("transpose", (M,), M, "rows for columns; it also takes a vector", t.Matrix.transpose,
         support="decides", circuit=weights.transpose),
    Word("star", (M,), M, "I + A + A² + ...; undefined if that diverges", kleene.star_by_definition, t.star,
         support="keeps", circuit=weights.star, domain=weights.convergent),
    Word("inverse", (M,), M, "the B with AB = BA = I; undefined if there is none", t.inverse,
         support="decides", circuit=weights.inverse, domain=weights.invertible),
    Word("union", (M, M), M, "the weights of the union of the digraphs", t.union_matrix,
         variadic=True, support="decides", circuit=weights.union),
    Word("direct_sum", (M, M), M, "the block diagonal matrix", t.direct_sum,
         variadic=True, ordered=True, support="decides", circuit=weights.direct_sum),
    Word("critical_columns", (M,), M,
         "the star of A/λ, with the columns of other than critical vertices zeroed; undefined if λ is zero",
         t.critical_columns, circuit=weights.critical_columns, domain=graphs.has_cycle),
    Word("triangularizer", (M,), M, "the P of Algorithm 1, or for more matrices of Algorithm 2; undefined if none",
         _triangularizer, variadic=True, ordered=True, support="decides", circuit=graphs.triangularizer,
         domain=graphs.algorithm_1),
    Word("pencil", (M, M, S, S), M, "I + z1 A + z2 B", t.pencil, support="decides", circuit=pencils.pencil),
    Word("tdet", (M,), S, "the tropical determinant", determinant.tdet_by_definition, t.tdet,
         support="decides", circuit=weights.tdet, shortcut=shortcuts.tdet, why=reasons.determinant),
    Word("trace", (M,), S, "the sum of the diagonal", t.trace, support="decides", circuit=weights.trace),
    Word("diagonal_product", (M,), S, "the product of the diagonal", t.diagonal_product,
         support="decides", circuit=weights.diagonal_product),
    Word("cycle_mean", (M,), S, "λ(A), the heaviest geometric mean of a cycle; zero if there is no cycle",
         spectral.cycle_mean_by_definition, t.cycle_mean,
         support="decides", circuit=weights.cycle_mean, shortcut=shortcuts.cycle_mean,
         rests_on=("eigenvalue", "convergent", "star")),
    Word("charpoly", (M, M, S, S), S, "tdet(pencil(A, B, z1, z2))", t.charpoly_at,
         support="decides", circuit=pencils.charpoly),
    Word("smallest_root", (M,), S, "the lightest root of tdet(I + zA); undefined if there is none", t.smallest_root,
         circuit=pencils.smallest_root, domain=graphs.has_cycle, why=reasons.roots),
    Word("largest_root", (M,), S, "the heaviest root of tdet(I + zA); undefined if there is none", t.largest_root,
         circuit=pencils.largest_root, domain=graphs.has_cycle, why=reasons.roots),
)
# fmt: on

WORDS = {word.name: word for word in _ENTRIES}
ALIASES = {"simtri": "simultaneously_triangularizable"}


def describe_words() -> list[dict[str, str]]:
    """A row for each word and alias, as `maxcheck words` and the docs list them."""
    short = [replace(WORDS[name], name=alias, doc=f"short for {name}") for alias, name in ALIASES.items()]
    words = sorted([*WORDS.values(), *short], key=lambda word: (word.result is not F, word.name))
    return [{"name": w.name, "signature": w.signature, "result": w.result.value, "meaning": w.doc} for w in words]
