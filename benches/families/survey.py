"""Makes a feasible network from one of the recipes of ../recipes.py."""

import numpy as np
from numpy.random import Generator

from recipes import Recipe

from . import topologies
from .arrays import ENDLESS, Array, maximum_flow, stack, terminals
from .case import Case

# With fewer, some topologies have no room for their parts.
LEAST_ARCS = 3000
# A network with fewer ends is not worth solving, and is drawn again so many times.
LEAST_ENDS, ATTEMPTS = 11, 10


def topology(case: Case, recipe: Recipe) -> topologies.Topology:
    draw = getattr(topologies, recipe.topology.replace("-", "_"))
    spot, tail, head = draw(case.rng, max(LEAST_ARCS, case.scaled(recipe.arcs)))
    return spot, tail, head


def numbering(rng: Generator, recipe: Recipe, n: int) -> Array:
    return rng.permutation(n) if recipe.numbering == "shuffled" else np.arange(n)


def wishes(rng: Generator, kind: str, spot: Array) -> Array:
    """What each node would like to send, or if negative to take; typically about 20."""
    n, rank = len(spot), spot[:, 0].argsort(kind="stable").argsort()
    amount: Array = rng.integers(1, 40, n)
    match kind:
        case "sides":
            amount *= 20 * ((rank < n // 50).astype(int) - (rank >= n - n // 50))
        case "few":
            amount *= 20 * rng.choice([1, -1], n) * (rng.random(n) < n**-0.5)
        case "depots":
            amount = -amount
            amount[rng.choice(np.flatnonzero(rank < n // 2), 12)] = 3 * n
        case "smooth":
            waves = np.sin(spot @ rng.normal(0, 9, (2, 8)) + rng.uniform(0, 7, 8)).sum(1)
            amount = rng.normal(20 * (waves - waves.mean()) / waves.std(), 10).astype(int)
        case _:
            amount *= rng.choice([1, -1], n)
    return amount


def attainable(wish: Array, tail: Array, head: Array, cap: Array, share: float) -> Array:
    """Supplies within the wishes that ship `share` of the most that can be shipped."""
    n, arcs = len(wish), (terminals(wish), (tail, head, cap))
    sent = maximum_flow(n, *arcs)
    return sent if share == 1 else maximum_flow(n, *arcs, limit=int(share * sent.clip(0).sum()))


def priced_arcs(
    rng: Generator, graph: topologies.Topology, capacities: str, costs: str
) -> list[Array]:
    spot, tail, head = graph
    m, length = len(tail), np.linalg.norm(spot[tail] - spot[head], axis=1)
    cost = {
        "equal": np.ones(m),
        "small": rng.integers(1, 11, m),
        "wide": rng.integers(1, 10**4, m),
        "length": 1 + 100 * length / length.mean(),
        "heavy": 1 + np.minimum(rng.lognormal(3, 2, m), 10**4),
    }[costs].astype(int)
    if capacities == "convex":
        return stack(*[(tail, head, 8 * k, cost * k) for k in (1, 2, 5)])
    ranges = {"free": (ENDLESS, ENDLESS), "unit": (1, 1), "tight": (1, 39), "loose": (100, 1999)}
    least, most = ranges[capacities]
    return stack((tail, head, rng.integers(least, most + 1, m), cost))


def mincost(case: Case, recipe: Recipe) -> None:
    rng, (supplies, capacities, costs) = case.rng, recipe.traits
    for _ in range(ATTEMPTS):
        graph = topology(case, recipe)
        tail, head, cap, cost = priced_arcs(rng, graph, capacities, costs)
        wish = wishes(rng, supplies, graph[0])
        if capacities == "unit" and supplies != "depots":
            wish = np.sign(wish)
        if supplies == "profits":
            # Nothing has to move, but each unit that does earns a few typical arcs' cost.
            n, (a, b, amount) = len(wish), stack(terminals(wish))
            gain = (rng.random(len(a)) * 8 * np.median(cost) + 1).astype(int) * (a == n)
            hub = (a, b, amount, -gain), (n + 1, n, ENDLESS, 0)
            tail, head, cap, cost = stack((tail, head, cap, cost), *hub)
            supply = np.zeros(n + 2, int)
            break
        supply = attainable(wish, tail, head, cap, rng.choice([0.7, 1]))
        if np.count_nonzero(supply) >= LEAST_ENDS:
            break
    number = numbering(rng, recipe, len(supply))
    case.mincost(supply[number.argsort()], (number[tail], number[head], cap, cost))


PROBLEMS = {"min": mincost}
