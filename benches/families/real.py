"""Dense transport and assignment with doubles at full precision."""

import numpy as np

from .arrays import Array, all_pairs, distances
from .case import Case


def masses(case: Case, n: int) -> Array:
    """Supplies and demands, each of total weight 1."""
    supply, demand = case.rng.dirichlet(np.full(n, 5), 2)
    return np.concatenate([supply, -demand])


def dense_transport(case: Case, supply: Array, cost: Array) -> None:
    row, column = all_pairs(*cost.shape)
    bounds = np.zeros(cost.size), np.ones(cost.size)
    columns = row, len(cost) + column, *bounds, cost.ravel()
    case.write(f"min {len(supply)}", enumerate(supply), "a", *columns)


def clouds(case: Case) -> None:
    n = case.scaled(1200, 2)
    supply, (a, b) = masses(case, n), case.rng.normal(size=(2, n, 8))
    dense_transport(case, supply, distances(a, b, "sqeuclidean"))


def clouds_capped(case: Case) -> None:
    n = case.scaled(1000, 2)
    supply, (a, b) = masses(case, n), case.rng.random((2, n, 2))
    dense_transport(case, supply, np.minimum(distances(a, b), 0.05))


def points(case: Case, rows: int, columns: int, dimensions: int) -> None:
    shape = case.scaled(rows, 2), case.scaled(columns, 2)
    a, b = (case.rng.random((count, dimensions)) for count in shape)
    case.assignment(*shape, *all_pairs(*shape), distances(a, b).ravel())


def real_square(case: Case) -> None:
    points(case, 1200, 1200, 3)


def real_line(case: Case) -> None:
    points(case, 1000, 1000, 1)


def real_oblong(case: Case) -> None:
    points(case, 800, 1600, 3)


def overlaps(case: Case) -> None:
    n = case.scaled(1500, 2)
    # A box is its centre and its size. The scene grows with the crowd, and a tenth of the
    # detections are new, so that as many tracks have lost theirs.
    centre, size = case.rng.random((n, 2)) * 60 * n**0.5, case.rng.uniform(30, 90, (n, 2))
    seen = centre + case.rng.normal(0, 12, (n, 2))
    seen_size = size * case.rng.uniform(0.8, 1.2, (n, 2))
    seen[: n // 10] = case.rng.random((n // 10, 2)) * 60 * n**0.5
    order = case.rng.permutation(n)
    seen, seen_size = seen[order], seen_size[order]
    low = np.maximum((centre - size / 2)[:, None], seen - seen_size / 2)
    high = np.minimum((centre + size / 2)[:, None], seen + seen_size / 2)
    common = np.maximum(high - low, 0).prod(2)
    union = size.prod(1)[:, None] + seen_size.prod(1) - common
    case.assignment(n, n, *all_pairs(n, n), (1 - common / union).ravel())
