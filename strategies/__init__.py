"""Hypothesis strategies that construct each class of matrix."""
