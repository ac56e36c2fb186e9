"""Times our matrix routines through ctypes, on the NumPy arrays that the peers get.

Usage: matrix.py LIBRARY FILE. Prints: SECONDS VALUE.
"""

import ctypes
import sys

import numpy as np
from problem import Array, Problem, timed

GLP_ASN_MIN = 1
LACKS_ROUTINE = 77


def require(holds: object, otherwise: str) -> None:
    if not holds:
        sys.exit(otherwise)


def call(library: ctypes.CDLL, name: str, *arguments: Array | int | None) -> float:
    """Calls a routine with the default options, and returns its seconds."""
    if not hasattr(library, name):
        sys.exit(LACKS_ROUTINE)
    routine = getattr(library, name)
    passed = [each.ctypes if isinstance(each, np.ndarray) else each for each in arguments]
    seconds, code = timed(lambda: routine(None, *passed))
    require(code == 0, "the return code is not 0")
    return seconds


def transport(library: ctypes.CDLL, problem: Problem) -> tuple[float, float]:
    (supply, demand), cost = problem.masses(), problem.matrix()
    best, plan = np.zeros(1), np.empty_like(cost)
    arguments = supply, demand, cost, best, plan, None
    seconds = call(library, "glpx_transport_matrix", *cost.shape, *arguments)
    missed = np.concatenate([plan.sum(1) - supply, plan.sum(0) - demand])
    require(plan.min() >= 0 and abs(missed).max() <= 1e-12, "not a transport plan")
    require(np.isclose((plan * cost).sum(), best[0], 1e-12, 0), "not the cost of the plan")
    return seconds, best[0]


def assignment(library: ctypes.CDLL, problem: Problem) -> tuple[float, float]:
    cost = problem.matrix()
    best, partner = np.zeros(1), np.empty(len(cost), np.intc)
    arguments = cost, best, partner, None
    seconds = call(library, "glpx_asnprob_matrix", GLP_ASN_MIN, *cost.shape, *arguments)
    require(len(set(partner)) == len(cost) and partner.min() >= 0, "not an assignment")
    total = cost[np.arange(len(cost)), partner].sum()
    require(np.isclose(total, best[0], 1e-12, 0), "not the cost of the assignment")
    return seconds, best[0]


if __name__ == "__main__":
    problem = Problem(sys.argv[2])
    solve = transport if problem.kind == "min" else assignment
    print(*solve(ctypes.CDLL(sys.argv[1]), problem))
