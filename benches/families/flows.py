"""Min-cost flow networks as applications build them."""

import numpy as np

from .arrays import (
    ENDLESS,
    Array,
    Group,
    all_pairs,
    distances,
    lattice,
    nearest,
    totals,
    triangulation,
)
from .case import Case


def histogram(case: Case, side: int, total: int) -> Array:
    weight = np.exp(case.field(side / 10, side, side)).ravel()
    return case.rng.multinomial(total, weight / weight.sum())


def alternating(n: int, nodes: Array, amount: int) -> Array:
    """Supplies for n nodes, of which an even number supply and demand by turns."""
    supply = np.zeros(n, int)
    supply[nodes] = np.resize([amount, -amount], len(nodes))
    return supply


def tracking(case: Case) -> None:
    frames, per = case.scaled(300), 200
    n = frames * per
    spot = case.rng.random((per, 2)) * 300 + case.rng.normal(0, 3, (frames, per, 2)).cumsum(0)
    links: list[Group] = []
    for frame in range(frames - 1):
        far, near = nearest(spot[frame + 1], spot[frame], 4)
        here = np.arange(per)[:, None] + frame * per
        links.append((n + here, near + (frame + 1) * per, 1, far**2 * 4))
    v, source, sink = np.arange(n), 2 * n, 2 * n + 1
    case.mincost(
        alternating(sink + 1, np.array([source, sink]), n),
        (v, n + v, 1, case.rng.integers(-500, 100, n)),
        *links,
        (source, v, 1, 1000),
        (n + v, sink, 1, 1000),
        (source, sink, n, 0),
    )


def unwrap(case: Case) -> None:
    side = case.scaled(360, 2)
    noise = np.exp(case.field(12, side, side)).ravel()
    spots = case.rng.choice(len(noise), 2 * case.scaled(4000), replace=False, p=noise / noise.sum())
    tail, head = lattice(side, side)
    cost = 1 + 100 / (1 + noise[tail] + noise[head])
    case.mincost(alternating(len(noise), spots, 1), (tail, head, ENDLESS, cost))


def pictures(case: Case) -> None:
    side = case.scaled(36, 4)
    n, spot = side * side, np.indices((side, side)).reshape(2, -1).T
    row, column = all_pairs(n, n)
    supply = np.concatenate([histogram(case, side, 10**6), -histogram(case, side, 10**6)])
    case.mincost(supply, (row, n + column, ENDLESS, distances(spot, spot, "sqeuclidean").ravel()))


def earth_mover(case: Case) -> None:
    side = case.scaled(200, 2)
    supply = histogram(case, side, 10**7) - histogram(case, side, 10**7)
    case.mincost(supply, (*lattice(side, side), ENDLESS, 1))


def clusters(case: Case) -> None:
    k, size = 20, case.scaled(2500)
    n = k * size
    point = case.rng.normal(size=(n, 4))
    cost = distances(point, point[:k], "sqeuclidean") * 1000
    supply = np.concatenate([np.ones(n, int), np.full(k, -size)])
    case.mincost(supply, (np.arange(n)[:, None], n + np.arange(k), 1, cost))


def controls(case: Case) -> None:
    treated, pool = case.scaled(5000), case.scaled(40000)
    untreated = case.rng.normal(size=(pool, 3))
    far, near = nearest(untreated, case.rng.normal(0.3, 0.9, (treated, 3)), 150)
    sink, supply = treated + pool, np.zeros(treated + pool + 1, int)
    supply[:treated], supply[sink] = 3, -3 * treated
    patient = np.arange(treated)
    case.mincost(
        supply,
        (patient[:, None], treated + near, 1, far * 10000),
        (treated + np.arange(pool), sink, 1, 0),
        (patient, sink, 3, 50000),
    )


def inventory(case: Case) -> None:
    sites, periods = 20, case.scaled(5000)
    n = sites * periods
    v = np.arange(n).reshape(periods, sites)
    season = 1 + 0.6 * np.sin(np.arange(periods) / 58)[:, None]
    demand = case.rng.poisson(40 * season, v.shape)
    case.mincost(
        np.append(-demand.ravel(), demand.sum()),
        (n, v, 46, case.rng.integers(200, 400, v.shape)),
        (n, v, ENDLESS, 5000),
        (v[:-1], v[1:], 4000, case.rng.integers(1, 4, sites)),
        (v[:-1], np.roll(v, 1, 1)[1:], 30, 25),
        (v[:-1], np.roll(v, -1, 1)[1:], 30, 25),
    )


def layering(case: Case) -> None:
    n, m = case.scaled(60000), case.scaled(180000)
    tail = case.rng.integers(0, n - 1, m)
    head = np.minimum(tail + case.rng.geometric(0.005, m), n - 1)
    weight = case.rng.integers(1, 5, m)
    supply = totals(tail, weight, n) - totals(head, weight, n)
    case.mincost(supply, (tail, head, 10**5, -case.rng.integers(1, 4, m)))


def ring(case: Case) -> None:
    n = case.scaled(50000)
    v, stock = np.arange(n), case.rng.integers(0, 100, n)
    length = case.rng.integers(1, 100, n)
    case.mincost(
        stock - case.rng.permutation(stock),
        (v, (v + 1) % n, ENDLESS, length),
        ((v + 1) % n, v, ENDLESS, length),
    )


def roads(case: Case) -> None:
    n = case.scaled(20000)
    spot = case.rng.random((n, 2)) * 10000
    tail, head = triangulation(spot)
    length = 1 + np.linalg.norm(spot[tail] - spot[head], axis=1)
    supply = alternating(n, case.rng.choice(n, 2 * case.scaled(200), replace=False), 200)
    pieces = [(10, 1), (10, 2), (20, 4), (ENDLESS, 9)]
    case.mincost(supply, *[(tail, head, cap, length * factor) for cap, factor in pieces])


def hubs(case: Case) -> None:
    n, m, draw = case.scaled(60000), case.scaled(240000), case.rng.integers
    a, b = case.skewed(n, m), draw(0, n, m)
    a, b = a[a != b], b[a != b]
    payers = case.rng.choice(np.unique(a), 2 * case.scaled(2000), replace=False)
    v = np.sort(payers)
    case.mincost(
        alternating(n, payers, 300),
        (v, np.roll(v, 1), ENDLESS, 20000),
        *[(t, h, draw(1, 200, len(a)), draw(1, 1000, len(a))) for t, h in [(a, b), (b, a)]],
    )


def fleet(case: Case) -> None:
    n = case.scaled(20000)
    start = np.sort(case.rng.integers(0, 86400, n))
    end = start + case.rng.integers(900, 5400, n)
    origin, goal = case.rng.random((2, n, 2)) * 600
    first = np.repeat(np.arange(n), 40)
    then = np.searchsorted(start, end[first]) + case.rng.integers(0, 600, len(first))
    first, then = first[then < n], then[then < n]
    empty = np.linalg.norm(goal[first] - origin[then], axis=1)
    fits = end[first] + empty <= start[then]
    v, depot = np.arange(n), 2 * n
    case.mincost(
        np.repeat([1, -1, 0], [n, n, 1]),
        (first[fits], n + then[fits], 1, (empty + start[then] - end[first])[fits]),
        (v, depot, 1, 10000),
        (depot, n + v, 1, 10000),
    )


def jobs(case: Case) -> None:
    racks, draw = case.scaled(200), case.rng.integers
    tasks, machines = 500 * racks, 40 * racks
    task, machine = np.arange(tasks), tasks + np.arange(machines)
    rack, anywhere = tasks + machines + np.arange(racks), tasks + machines + racks
    sink, supply = anywhere + 1, np.zeros(anywhere + 2, int)
    supply[:tasks], supply[sink] = 1, -tasks
    preferred = tasks + case.skewed(machines, 3 * tasks).reshape(-1, 3)
    case.mincost(
        supply,
        (task[:, None], preferred, 1, draw(0, 300, (tasks, 3))),
        (task, case.rng.choice(rack, tasks), 1, draw(200, 600, tasks)),
        (task, anywhere, 1, draw(500, 1000, tasks)),
        (task, sink, 1, draw(800, 3000, tasks)),
        (anywhere, rack, ENDLESS, 0),
        (np.repeat(rack, machines // racks), machine, 12, 0),
        (machine, sink, 12, 0),
    )
