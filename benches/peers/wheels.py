"""Times a peer that comes as a Python wheel; only its native solve call is on the clock.

Usage: wheels.py PEER-METHOD FILE. Prints: SECONDS VALUE.
"""

import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any


def prepare(peer: str, path: Path) -> Callable[[], Any]:
    """Loads the file into the peer's own types, and returns the call that solves."""
    numpy = import_module("numpy")
    lines = path.read_text().splitlines()
    count = int(next(line for line in lines if line[0] == "p").split()[2])
    nodes = [line.split()[1:] for line in lines if line[0] == "n"]
    arcs = numpy.loadtxt([line[2:] for line in lines if line[0] == "a"], dtype=numpy.int64)
    tail, head, left = arcs[:, 0] - 1, arcs[:, 1] - 1, len(nodes)

    if peer == "ortools-mincost":
        flow = import_module("ortools.graph.python.min_cost_flow").SimpleMinCostFlow()
        flow.add_arcs_with_capacity_and_unit_cost(tail, head, arcs[:, 3], arcs[:, 4])
        for node, supply in nodes:
            flow.set_node_supply(int(node) - 1, int(supply))
        return lambda: (flow.solve(), flow.optimal_cost())[1]
    if peer == "ortools-flow":
        flow = import_module("ortools.graph.python.max_flow").SimpleMaxFlow()
        flow.add_arcs_with_capacity(tail, head, arcs[:, 2])
        end = {which: int(node) - 1 for node, which in nodes}
        return lambda: (flow.solve(end["s"], end["t"]), flow.optimal_flow())[1]
    if peer == "ortools-assign":
        module = import_module("ortools.graph.python.linear_sum_assignment")
        problem = module.SimpleLinearSumAssignment()
        problem.add_arcs_with_cost(tail, head - left, arcs[:, 2])
        return lambda: (problem.solve(), problem.optimal_cost())[1]

    entries = (arcs[:, 2].astype(float), (tail, head - left))
    costs = import_module("scipy.sparse").csr_array(entries, shape=(left, count - left))
    if peer == "scipy-match":
        match = import_module("scipy.sparse.csgraph").maximum_bipartite_matching
        return lambda: (match(costs) >= 0).sum()
    dense = costs.toarray()
    if peer == "scipy-assign":
        assign = import_module("scipy.optimize").linear_sum_assignment
        return lambda: dense[assign(dense)].sum()
    lapjv = import_module("lap").lapjv
    return lambda: lapjv(dense, extend_cost=2 * left != count)[0]


if __name__ == "__main__":
    solve = prepare(sys.argv[1], Path(sys.argv[2]))
    start = time.perf_counter()
    value = solve()
    print(f"{time.perf_counter() - start:.6f} {value:.0f}")
