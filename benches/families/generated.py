"""The families of the literature: the library's three generators, grids and random graphs."""

import ctypes
import os

import numpy as np

from .arrays import Array, all_pairs, lattice
from .case import Case


def generate(case: Case, generator: str, *parameters: int) -> None:
    library = ctypes.CDLL(str(case.library))
    library.glp_create_graph.restype = ctypes.c_void_p
    library.glp_term_out(0)
    graph = ctypes.c_void_p(library.glp_create_graph(8, 16))
    parm, file = (ctypes.c_int * 16)(0, *parameters), os.fsencode(case.file)
    rhs, cap, cost, s, t = 0, 0, 8, ctypes.c_int(), ctypes.c_int()
    if generator == "rmfgen":
        refused = library.glp_rmfgen(graph, ctypes.byref(s), ctypes.byref(t), cap, parm)
        unwritten = refused or library.glp_write_maxflow(graph, s, t, cap, file)
    else:
        refused = getattr(library, f"glp_{generator}")(graph, rhs, cap, cost, parm)
        unwritten = refused or library.glp_write_mincost(graph, rhs, -1, cap, cost, file)
    library.glp_delete_graph(graph)
    if refused:
        raise ValueError(f"glp_{generator} returns {refused}")
    if unwritten:
        raise OSError(f"cannot write {case.file}")


def netgen(
    case: Case,
    size: tuple[int, int],
    ends: int,
    supply: int,
    costs: tuple[int, int],
    inner_ends: int = 0,
    most_capacity: int = 1000,
) -> None:
    (n, m), seed = size, 13502460 + case.seed
    rest = inner_ends, inner_ends, 0, 100, 1, most_capacity
    generate(case, "netgen", seed, 1, n, ends, ends, m, *costs, supply, *rest)


def klingman_transport(case: Case) -> None:
    ends = case.scaled(2500)
    netgen(case, (2 * ends, 10 * ends), ends, 100 * ends, (1, 100))


def klingman_transship(case: Case) -> None:
    ends = case.scaled(500)
    netgen(case, (10 * ends, 50 * ends), ends, 500 * ends, (1, 100), inner_ends=ends)


def netgen_sparse(case: Case) -> None:
    n, ends = case.scaled(1 << 15), case.scaled(181, 2)
    netgen(case, (n, 8 * n), ends, 1000 * ends, (1, 10000))


def netgen_dense(case: Case) -> None:
    netgen(case, (case.scaled(1 << 13, 2), case.scaled(741455)), 90, 90000, (1, 10000))


def gridgen(case: Case) -> None:
    n, width = case.scaled(1 << 15), case.scaled(181, 2)
    costs, capacities = (1, 1, 10000), (1, 1, 1000)
    shape = n, width, width, width, 8
    generate(case, "gridgen", 1, 7 + case.seed, *shape, 1000 * width, *costs, *capacities)


def street_grid(case: Case, height: int, width: int, least: int, most: int) -> None:
    """A planar network with few, distant supplies and demands."""
    tail, head = lattice(height, width, last_axis_first=True)
    supply = np.zeros(height * width, int)
    supply[case.rng.choice(len(supply), 200, replace=False)] = np.repeat([60, -60], 100)
    cap = case.rng.integers(least, most + 1, len(tail))
    case.mincost(supply, (tail, head, cap, case.rng.integers(1, 1000, len(tail))))


def streets(case: Case) -> None:
    street_grid(case, case.scaled(400, 2), case.scaled(400, 2), 40, 99)


def squared_distances(case: Case, rows: int, columns: int) -> Array:
    spot = case.rng.random((rows + columns, 2)) * 300
    apart = np.linalg.norm(spot[:rows, None] - spot[None, rows:], axis=2)
    return np.asarray(apart**2).ravel().astype(int)


def transport(case: Case) -> None:
    n = case.scaled(1000, 2)
    mass, (row, column) = case.rng.integers(1, 1000, n), all_pairs(n, n)
    supply = np.concatenate([mass, -case.rng.permutation(mass)])
    case.mincost(supply, (row, n + column, 1000, squared_distances(case, n, n)))


def rmf_long(case: Case) -> None:
    generate(case, "rmfgen", 1 + case.seed, case.scaled(16, 2), 512, 1, 1000)


def rmf_wide(case: Case) -> None:
    generate(case, "rmfgen", 1 + case.seed, case.scaled(96, 2), 12, 1, 1000)


def segmentation(case: Case) -> None:
    side = case.scaled(512, 2)
    n, (y, x) = side * side, all_pairs(side, side)
    shade = (30 * np.sin(x / 23) * np.cos(y / 31) + case.rng.normal(0, 40, n)).astype(int)
    tail, head = lattice(side, side, last_axis_first=True)
    pixel = np.arange(n)
    case.maxflow(
        n,
        (tail, head, case.rng.integers(20, 60, len(tail))),
        (np.where(shade > 0, n, pixel), np.where(shade > 0, pixel, n + 1), abs(shade)),
    )


def layers(case: Case) -> None:
    width = 256
    n, edge = case.scaled(512) * width, np.arange(width)
    tail = np.repeat(np.arange(n - width), 3)
    head = (tail // width + 1) * width + case.rng.integers(0, width, len(tail))
    cap = case.rng.integers(1, 10000, len(tail))
    case.maxflow(n, (tail, head, cap), (n, edge, 30000), (n - width + edge, n + 1, 30000))


def sparse_pairs(case: Case, n: int, degree: int, perfect: bool) -> tuple[Array, Array]:
    pairs = case.rng.integers(0, n * n, degree * n)
    if perfect:
        pairs = np.concatenate([pairs, np.arange(n) * n + case.rng.permutation(n)])
    return np.divmod(np.unique(pairs), n)


def assign_sparse(case: Case) -> None:
    n = case.scaled(50000)
    row, column = sparse_pairs(case, n, 10, perfect=True)
    case.assignment(n, n, row, column, case.rng.integers(1, 10000, len(row)))


def assign_dense(case: Case) -> None:
    n = case.scaled(1000, 2)
    case.assignment(n, n, *all_pairs(n, n), case.rng.integers(1, 10000, n * n))


def assign_points(case: Case) -> None:
    n = case.scaled(1000, 2)
    case.assignment(n, n, *all_pairs(n, n), 1 + squared_distances(case, n, n))


def matching(case: Case) -> None:
    n = case.scaled(300000)
    row, column = sparse_pairs(case, n, 4, perfect=False)
    case.assignment(n, n, row, column, np.ones_like(row))


def random_graph(case: Case, size: int, density: float, weighted: bool) -> None:
    n = case.scaled(size, 2)
    tail, head = np.nonzero(np.triu(case.rng.random((n, n)) < density, 1))
    case.graph(n, tail, head, [i % 200 + 1 for i in range(1, n + 1) if weighted])


def clique_half(case: Case) -> None:
    random_graph(case, 700, 0.5, weighted=False)


def clique_dense(case: Case) -> None:
    random_graph(case, 130, 0.9, weighted=False)


def clique_weighted(case: Case) -> None:
    random_graph(case, 250, 0.8, weighted=True)


def clique_sparse(case: Case) -> None:
    random_graph(case, 4000, 0.12, weighted=True)


def digraph(case: Case) -> None:
    n = case.scaled(10**6)
    tail, head = case.rng.integers(0, n, (2, 3 * n))
    case.graph(n, tail, head)
