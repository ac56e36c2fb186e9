"""Assignments, matchings and cliques as applications build them."""

import numpy as np

from .arrays import Array, lattice, nearest
from .case import Case


def distinct_pairs(case: Case, n: int, row: Array, column: Array, cost: Array) -> None:
    _, keep = np.unique(row * n + column, return_index=True)
    case.assignment(n, n, row[keep], column[keep], cost[keep].astype(int))


def assign_near(case: Case) -> None:
    n = case.scaled(60000)
    before = case.rng.random((n, 2)) * n**0.5
    after = before + case.rng.normal(0, 0.7, (n, 2))
    near = np.column_stack([nearest(after, before, 12)[1], np.arange(n)]).ravel()
    row = np.repeat(np.arange(n), 13)
    cost = 1 + 1000 * ((before[row] - after[near]) ** 2).sum(1)
    distinct_pairs(case, n, row, case.rng.permutation(n)[near], cost)


def assign_band(case: Case) -> None:
    n = case.scaled(50000)
    a, b = np.sort(case.rng.random((2, n)) * n * 10)
    row = np.repeat(np.arange(n), 17)
    column = np.clip(row + np.tile(np.arange(-8, 9), n), 0, n - 1)
    cost = abs(a[row] - b[column]) + case.rng.integers(1, 30, len(row))
    distinct_pairs(case, n, row, column, cost)


def assign_ranks(case: Case) -> None:
    n = case.scaled(50000)
    places = np.column_stack([case.skewed(n, 10 * n).reshape(n, 10), case.rng.permutation(n)])
    ranks = np.tile([*range(1, 11), 100], n)
    distinct_pairs(case, n, np.repeat(np.arange(n), 11), places.ravel(), ranks)


def match_mesh(case: Case) -> None:
    side = 2 * case.scaled(350, 2)
    n = side * side // 2
    tail, head = lattice(side + 1, side - 1)
    keep = (tail % 2 == 0) & (case.rng.random(len(tail)) < 0.9)
    rows, columns = case.rng.permutation(n), case.rng.permutation(n)
    distinct_pairs(case, n, rows[tail[keep] // 2], columns[head[keep] // 2], np.ones(keep.sum()))


def match_skewed(case: Case) -> None:
    n = case.scaled(300000)
    distinct_pairs(case, n, case.skewed(n, 5 * n), case.skewed(n, 5 * n), np.ones(5 * n))


def clique_bids(case: Case) -> None:
    bids, items = case.scaled(900, 2), 300
    wants = case.rng.random((bids, items)) < case.rng.uniform(0.04, 0.11, (bids, 1))
    price = (wants @ case.rng.integers(50, 150, items)) * case.rng.uniform(0.8, 1.2, bids)
    tail, head = np.nonzero(np.triu(wants.astype(float) @ wants.T == 0, 1))
    case.graph(bids, tail, head, price.astype(int))


def clique_packing(case: Case) -> None:
    # A vertex is a part in one of its places, and an edge joins two that do not conflict.
    parts, places = case.scaled(30, 4), case.scaled(15, 4)
    n = parts * places
    part = case.rng.permutation(n) // places
    # Half of the pairs of parts compete for room, and then some of their places conflict.
    compete = np.triu(case.rng.random((parts, parts)) < 0.5, 1)
    conflict = (compete | compete.T)[part[:, None], part] & (case.rng.random((n, n)) < 0.32)
    # One packing of all parts is known to fit.
    fitting = case.rng.permuted(np.argsort(part).reshape(parts, places), axis=1)[:, 0]
    conflict[fitting[:, None], fitting] = False
    case.graph(n, *np.nonzero(np.triu(~conflict & (part[:, None] != part), 1)))
