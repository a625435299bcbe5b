"""The gate's adapter for mplusa 0.0.4."""

from mplusa import maxplus

ALGEBRA = "max-plus"

add = maxplus.add_matrices
product = maxplus.mult_matrices
power = maxplus.power_matrix


def star(A):
    # A convergent series is complete after n terms, and the default of 1,000 is slow.
    return maxplus.kleene_star(A, iterations=len(A))
