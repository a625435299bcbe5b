"""The gate's adapter for tropical-gemm 0.4.0."""

import tropical_gemm

ALGEBRA = "max-plus"

product = tropical_gemm.maxplus_matmul_2d_f64
