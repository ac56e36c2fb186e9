"""More min-cost applications, with lower bounds, circulations and other orders of the nodes."""

import numpy as np

from .arrays import ENDLESS, Array, Group, distances, lattice, nearest, totals
from .case import Case


def evacuation(case: Case) -> None:
    side, steps = 20, case.scaled(70)
    places = side * side
    v, safe = np.arange(places * steps).reshape(places, steps), places * steps
    tail, head = lattice(side, side)
    delay, width = case.rng.integers(1, 4, len(tail)), case.rng.integers(2, 12, len(tail))
    street, time = np.nonzero(np.arange(steps) + delay[:, None] < steps)
    exits = case.rng.choice(places, 8, replace=False)
    supply = np.zeros(safe + 1, int)
    density = np.exp(case.field(3, side, side).ravel() / 2)
    supply[v[:, 0]] = case.rng.poisson(case.scaled(20) * density)
    supply[safe] = -supply.sum()
    leaves, arrives = v[tail[street], time], v[head[street], time + delay[street]]
    case.mincost(
        supply,
        (v[:, :-1], v[:, 1:], ENDLESS, 0),
        (leaves, arrives, width[street], delay[street]),
        (v[exits], safe, 25, 10 * np.arange(steps)),
        (v[:, -1], safe, ENDLESS, 30 * steps),
    )


def denoise(case: Case) -> None:
    length, channels = case.scaled(12000), 3
    n = length * channels
    level = (case.rng.normal(0, 4000, length) * (case.rng.random(length) < 0.004)).cumsum()
    reading = (level[:, None] + case.rng.laplace(0, 1500, (length, channels))).ravel().astype(int)
    v, trust = 1 + np.arange(n), case.rng.integers(1, 10, n)
    tail, head = lattice(length, channels)
    case.mincost(
        np.zeros(n + 1, int),
        (0, v, trust, reading),
        (v, 0, trust, -reading),
        (1 + tail, 1 + head, np.where(abs(tail - head) == 1, 4, 60), 0),
    )


def feeders(case: Case) -> None:
    n, draw = case.scaled(60000), case.rng.integers
    child, reach = np.arange(1, n), min(2000, n // 2)
    back = case.rng.geometric(np.where(case.rng.random(n - 1) < 0.7, 0.9, 0.002))
    tie = draw(0, n - reach, n // 50)
    a = np.append(np.maximum(child - back, 0), tie)
    b = np.append(child, tie + draw(1, reach, len(tie)))
    loss, rating = draw(1, 60, len(a)), draw(50, 2000, len(a))
    load = case.rng.geometric(0.1, n) * (case.rng.random(n) < 0.6)
    plants = case.rng.choice(n, case.scaled(60), replace=False)
    share = load.sum() // len(plants)
    lines: list[Group] = []
    for tail, head in [(a, b), (b, a)]:
        lines += [(tail, head, 0, rating, loss), (tail, head, 0, ENDLESS, 3 * loss)]
    case.bounded(
        np.append(-load, load.sum()),
        (n, plants, share // 4, 2 * share, draw(2000, 6000, len(plants))),
        *lines,
        numbers=case.rng.permutation(n + 1),
    )


def echelons(case: Case) -> None:
    counts = [case.scaled(count) for count in (60, 400, 2000, 25000)]
    spots = [case.rng.random((count, 2)) * 3000 for count in counts]
    first = 1 + np.cumsum([0, *counts])
    demand = 1 + case.rng.lognormal(3, 1, counts[-1]).astype(int)
    groups: list[Group] = []
    usual = demand
    # Last year's plan, each site served by one of its two nearest, keeps the bounds feasible.
    for tier, choices, rate in [(2, 6, 900), (1, 10, 300), (0, 15, 100)]:
        far, near = nearest(spots[tier], spots[tier + 1], choices)
        site = np.arange(counts[tier + 1])
        planned = np.zeros(near.shape, int)
        planned[site, case.rng.integers(0, 2, len(site))] = usual
        contract = planned // 3 * (case.rng.random(near.shape) < 0.2)
        cap = planned + case.rng.integers(0, 1 + int(usual.mean()), near.shape)
        cost = far * rate * case.rng.uniform(0.8, 1.3, near.shape)
        groups.append((first[tier] + near, first[tier + 1] + site[:, None], contract, cap, cost))
        usual = totals(near, planned, counts[tier])
    supply = np.zeros(first[-1], int)
    supply[0], supply[first[3] :] = demand.sum(), -demand
    price = case.rng.integers(10**5, 10**6, counts[0])
    groups.append((0, 1 + np.arange(counts[0]), usual // 2, usual * 1.2, price))
    case.bounded(supply, *groups, numbers=np.arange(len(supply))[::-1])


def reviewers(case: Case) -> None:
    papers, people = 3 * case.scaled(3000), 2 * case.scaled(3000)
    topic = case.rng.dirichlet(np.full(6, 0.5), papers)
    taste = case.rng.dirichlet(np.full(6, 0.7), people)
    paper, person = np.arange(papers), np.arange(people)
    # Three reviewers dealt out evenly keep the bounds feasible.
    dealt = case.rng.permutation(people)[np.arange(3 * papers).reshape(-1, 3) % people]
    candidates = np.hstack([nearest(taste, topic, 40)[1], dealt])
    what, who = np.divmod(np.unique(paper[:, None] * people + candidates), people)
    affinity = 1000 * np.exp(-4 * np.linalg.norm(topic[what] - taste[who], axis=1))
    source, sink = papers + people, papers + people + 1
    case.bounded(
        np.zeros(sink + 1, int),
        (source, papers + person, 2, case.rng.integers(5, 8, people), 0),
        (papers + who, what, 0, 1, -affinity * case.rng.uniform(0.7, 1, people)[who]),
        (paper, sink, 3, 4, 0),
        (sink, source, 0, 4 * papers, 500),
    )


def caching(case: Case) -> None:
    n, objects = case.scaled(54000), 1500
    wanted = case.skewed(objects, n)
    size = 1 + np.minimum(case.rng.lognormal(4, 1.3, objects), 5000).astype(int)
    by_object = np.argsort(wanted, kind="stable")
    again = wanted[by_object[:-1]] == wanted[by_object[1:]]
    use, reuse = by_object[:-1][again], by_object[1:][again]
    weight, v = size[wanted[use]], np.arange(n)
    case.bounded(
        totals(use, weight, n) - totals(reuse, weight, n),
        (v[:-1], v[1:], 0, size.sum() // 5, 0),
        (use, reuse, 0, weight, 10**5 // weight),
        numbers=v,
    )


def rounding(case: Case) -> None:
    rows, columns = case.scaled(20000), 1500
    cells = case.rng.integers(0, rows, 20 * rows) * columns + case.skewed(columns, 20 * rows)
    row, column = np.divmod(np.unique(cells), columns)
    cents = 1 + case.rng.lognormal(5, 1.5, len(row)).astype(int)

    def rounded(tail: Array | int, head: Array | int, value: Array) -> Group:
        return tail, head, value // 100, -(-value // 100), 100 - 2 * (value % 100)

    total = rows + columns
    case.bounded(
        np.zeros(total + 1, int),
        rounded(row, rows + column, cents),
        rounded(total, np.arange(rows), totals(row, cents, rows)),
        rounded(rows + np.arange(columns), total, totals(column, cents, columns)),
    )


def aquifer(case: Case) -> None:
    depth, side, wells = case.scaled(16, 3), case.scaled(36, 3), 12
    n = depth * side * side
    rock = np.exp(case.field(2, depth, side, side)).ravel()
    tail, head = lattice(depth, side, side)
    ease = np.minimum(rock[tail], rock[head]) / np.where(abs(tail - head) > side, 3, 1)
    supply = -case.rng.integers(1, 20, n) * (case.rng.random(n) < 0.15)
    sites = case.rng.choice(n, wells, replace=False)
    supply[sites] += case.rng.multinomial(-supply.sum(), np.full(wells, 1 / wells))
    case.bounded(
        supply,
        (tail, head, 0, 20 + 100 * ease, 1 + 20 / ease),
        (tail, head, 0, ENDLESS, 5 + 100 / ease),
        numbers=case.rng.permutation(n),
    )


def bounded_clusters(case: Case) -> None:
    n, k = case.scaled(40000), 16
    blobs = case.rng.normal(0, 2, (k, 4))
    point = blobs[case.rng.choice(k, n, p=case.rng.dirichlet(np.full(k, 5)))]
    point = point + case.rng.normal(size=(n, 4))
    cluster, sink = n + np.arange(k), n + k
    case.bounded(
        np.repeat([1, 0, -n], [n, k, 1]),
        (np.arange(n)[:, None], cluster, 0, 1, distances(point, blobs, "sqeuclidean") * 1000),
        (cluster, sink, 4 * n // (5 * k), 1 + 6 * n // (5 * k), 0),
    )
