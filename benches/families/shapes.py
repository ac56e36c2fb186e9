"""Generated families with one awkward trait each."""

import numpy as np

from .arrays import ENDLESS, Group, all_pairs, lattice, totals
from .case import Case
from .generated import netgen, sparse_pairs, squared_distances, street_grid


def long_thin(case: Case) -> None:
    street_grid(case, case.scaled(5000), 10, 400, 999)


def time_expanded(case: Case) -> None:
    places, draw = 100, case.rng.integers
    n = places * max(case.scaled(400), 40)
    v = np.arange(n - places)
    tail = np.repeat(v, 4)
    step = tail // places + draw(1, 5, len(tail))
    head = step * places + (tail + draw(-10, 11, len(tail))) % places
    tail, head = tail[head < n], head[head < n]
    load = np.full(10 * places, 20)
    early, late = draw(0, n // 4, len(load)), draw(3 * n // 4, n, len(load))
    case.mincost(
        totals(early, load, n) - totals(late, load, n),
        (v, v + places, ENDLESS, 1),
        (tail, head, draw(5, 51, len(tail)), draw(5, 101, len(tail))),
    )


def unit_capacity(case: Case) -> None:
    ends = case.scaled(2000)
    netgen(case, (10 * ends, 100 * ends), ends, 5 * ends, (1, 1000), most_capacity=1)


def with_costs(case: Case, least: int, most: int) -> None:
    n, ends = case.scaled(20000), case.scaled(150, 2)
    netgen(case, (n, 8 * n), ends, 1000 * ends, (least, most))


def negative_costs(case: Case) -> None:
    with_costs(case, -1000, 100)


def few_costs(case: Case) -> None:
    with_costs(case, 1, 3)


def joined_ends(n: int, count: int, cap: int) -> tuple[Group, Group]:
    """Arcs from the source to the first nodes, and from the last ones to the sink."""
    return (n, np.arange(count), cap), (np.arange(n - count, n), n + 1, cap)


def strip(case: Case) -> None:
    length, width = case.scaled(10000), 16
    n, (tail, head) = length * width, lattice(length, width)
    cap = case.rng.integers(1, 1000, len(tail))
    case.maxflow(n, (tail, head, cap), *joined_ends(n, width, 30000))


def unit_bipartite(case: Case) -> None:
    n = case.scaled(100000)
    row, column = sparse_pairs(case, n, 4, perfect=False)
    case.maxflow(2 * n, (row, n + column, 1), *joined_ends(2 * n, n, 1))


def rectangular(case: Case) -> None:
    shape = case.scaled(900, 2), case.scaled(1100, 2)
    case.assignment(*shape, *all_pairs(*shape), 1 + squared_distances(case, *shape))


def acyclic(case: Case, n: int, m: int) -> None:
    tail, head = np.sort(case.rng.integers(0, n, (2, m)), axis=0)
    _, first = np.unique(tail * n + head, return_index=True)
    keep = np.sort(first[tail[first] < head[first]])
    case.graph(n, tail[keep], head[keep])


def clique_large(case: Case) -> None:
    acyclic(case, case.scaled(100000), case.scaled(10**6))


def project(case: Case) -> None:
    acyclic(case, case.scaled(300000), case.scaled(10**6))
