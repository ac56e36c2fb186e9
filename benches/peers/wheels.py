"""Times a peer that comes as a Python wheel; only its native solve call is on the clock.

Usage: wheels.py PEER FILE. Prints: SECONDS VALUE.
Each function loads a problem into the peer's own types, and returns the call that solves it.
"""

import sys
from importlib import import_module
from typing import Any

import numpy as np
from problem import Problem, Solve, timed


def ortools_mincost(problem: Problem) -> Solve:
    flow = import_module("ortools.graph.python.min_cost_flow").SimpleMinCostFlow()
    (low, cap, cost), n = problem.values.astype(np.int64), problem.n
    # It has no lower bounds, so that much is shipped beforehand.
    shipped = np.bincount(problem.tail, low, n) - np.bincount(problem.head, low, n)
    fixed_cost = int(low @ cost)
    flow.add_arcs_with_capacity_and_unit_cost(problem.tail, problem.head, cap - low, cost)
    flow.set_nodes_supplies(np.arange(n), (problem.supply() - shipped).astype(np.int64))
    return lambda: (flow.solve(), flow.optimal_cost() + fixed_cost)[1]


def ortools_flow(problem: Problem) -> Solve:
    flow = import_module("ortools.graph.python.max_flow").SimpleMaxFlow()
    flow.add_arcs_with_capacity(problem.tail, problem.head, problem.values[0].astype(np.int64))
    s, t = problem.ends()
    return lambda: (flow.solve(s, t), flow.optimal_flow())[1]


def ortools_assign(problem: Problem) -> Solve:
    pairs = import_module("ortools.graph.python.linear_sum_assignment").SimpleLinearSumAssignment()
    column = problem.head - len(problem.nodes)
    pairs.add_arcs_with_cost(problem.tail, column, problem.values[0].astype(np.int64))
    return lambda: (pairs.solve(), pairs.optimal_cost())[1]


def hpf(problem: Problem) -> Solve:
    flow = import_module("thinhpf").hpf(problem.n, len(problem.tail), root_order="fifo")
    s, t = problem.ends()
    flow.set_source(s)
    flow.set_sink(t)
    flow.add_node(problem.n)
    ends = problem.tail.astype(np.uint32), problem.head.astype(np.uint32)
    flow.add_edges(*ends, problem.values[0].astype(np.int32))
    return lambda: (flow.mincut(), flow.compute_maxflow(), flow.recover_flow())[1]


def pot(problem: Problem) -> Solve:
    emd2, masses, cost = import_module("ot").emd2, problem.masses(), problem.matrix()
    return lambda: emd2(*masses, cost, numItermax=10**9)


def sparse_matrix(problem: Problem) -> Any:
    rows = len(problem.nodes)
    entries = problem.values[0], (problem.tail, problem.head - rows)
    return import_module("scipy.sparse").csr_array(entries, shape=(rows, problem.n - rows))


def scipy_match(problem: Problem) -> Solve:
    match = import_module("scipy.sparse.csgraph").maximum_bipartite_matching
    pattern = sparse_matrix(problem)
    return lambda: (match(pattern) >= 0).sum()


def scipy_sparse(problem: Problem) -> Solve:
    match = import_module("scipy.sparse.csgraph").min_weight_full_bipartite_matching
    cost = sparse_matrix(problem)
    return lambda: cost[match(cost)].sum()


def scipy_assign(problem: Problem) -> Solve:
    assign, cost = import_module("scipy.optimize").linear_sum_assignment, problem.matrix()
    return lambda: cost[assign(cost)].sum()


def lap(problem: Problem) -> Solve:
    lapjv, cost = import_module("lap").lapjv, problem.matrix()
    return lambda: lapjv(cost, extend_cost=cost.shape[0] != cost.shape[1])[0]


if __name__ == "__main__":
    prepare = globals()[sys.argv[1].replace("-", "_")]
    print(*timed(prepare(Problem(sys.argv[2]))))
