"""Solves from NumPy arrays through ctypes: a min-cost flow, and an assignment from a matrix.

usage: python3 arrays.py [PATH-OF-libglpk-graph.so]
"""

import ctypes
import sys

import numpy as np
from numpy.typing import ArrayLike, NDArray

GLP_ASN_MIN = 1

lib = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else "libglpk-graph.so.1")
lib.glpx_last_error.restype = ctypes.c_char_p


def check(code: int) -> None:
    if code != 0:
        raise ValueError(lib.glpx_last_error().decode())


def given(values: ArrayLike, kind: type, shape: tuple[int, ...]) -> object:
    """What C is passed for an input: the array itself if it is laid out right, else a copy."""
    return np.ascontiguousarray(np.broadcast_to(values, shape), dtype=kind).ctypes


def min_cost_flow(
    supply: ArrayLike, tail: ArrayLike, head: ArrayLike, cap: ArrayLike, cost: ArrayLike
) -> tuple[float, NDArray[np.float64]]:
    """The least cost, and the flow on each arc."""
    n, m = np.size(supply), np.size(tail)
    total, flows = ctypes.c_double(), np.empty(m)
    nodes = n, given(supply, np.float64, (n,))
    ends = m, given(tail, np.intc, (m,)), given(head, np.intc, (m,))
    values = None, given(cap, np.float64, (m,)), given(cost, np.float64, (m,))
    results = ctypes.byref(total), flows.ctypes, None, None
    check(lib.glpx_mincost_arrays(None, *nodes, *ends, *values, *results))
    return total.value, flows


def assign(cost: ArrayLike) -> tuple[float, NDArray[np.intc]]:
    """The least cost, and each row's column."""
    rows, cols = np.shape(cost)
    total, partner = ctypes.c_double(), np.empty(rows, np.intc)
    matrix = rows, cols, given(cost, np.float64, (rows, cols))
    results = ctypes.byref(total), partner.ctypes, None
    check(lib.glpx_asnprob_matrix(None, GLP_ASN_MIN, *matrix, *results))
    return total.value, partner


print("flow:", *min_cost_flow([4, 0, -4], [0, 1, 0], [1, 2, 2], [3, 3, np.inf], [1, 1, 5.5]))
print("assignment:", *assign([[1.5, 2, np.inf], [1.0, 4, 3]]))
