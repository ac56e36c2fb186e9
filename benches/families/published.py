"""Stand-ins for published min-cost families: the same construction, but not the same files."""

import numpy as np

from .arrays import Array, Group, box_blurred, lattice, maximum_flow, stack, totals
from .case import Case


def edges(*shape: int) -> tuple[Array, Array]:
    """The arcs of a lattice that run forwards."""
    tail, head = lattice(*shape)
    return tail[tail < head], head[tail < head]


def cheapest_maximum(case: Case, n: int, *groups: Group) -> None:
    """Asks for as much flow from node n to node n + 1 as the arcs can carry."""
    total = maximum_flow(n, *[group[:3] for group in groups]).clip(0).sum()
    case.mincost(np.append(np.zeros(n, int), [total, -total]), *groups)


def goto(case: Case, rings: int, length: int, along: int, across: int) -> None:
    """Goldberg and Kharitonov's grid on a torus, cut open into a source and a sink.

    Arcs along the rings are dear, and narrower the farther they jump; arcs across are cheap.
    What the grid cannot carry takes one wide path through every node.
    """
    draw, length = case.rng.integers, max(case.scaled(length), along + 2)
    cell = np.arange(rings * length).reshape(rings, length, 1)
    sink, jump, turn = cell.size - 1, np.arange(1, along + 1), np.arange(1, across + 1)
    tail, head = np.broadcast_arrays(cell, cell + jump)
    cap = np.ceil(draw(1, 10000, head.shape) / 10000 ** ((jump - 1) / (along + 2)))
    cost = draw(0, 1000, head.shape)
    cut = head // length > tail // length
    ends, starts = cut & (tail != sink), cut & (head != length)
    beside = (cell + length * turn) % cell.size
    snake, supply = cell[..., 0].T.ravel(), np.zeros(cell.size, int)
    total = cap[ends].sum() + cap[head == sink].sum()
    supply[[0, sink]] = total, -total
    case.mincost(
        supply,
        (tail[~cut], head[~cut], cap[~cut], cost[~cut]),
        (tail[ends], sink, cap[ends], cost[ends]),
        (0, head[starts] - length, cap[starts], cost[starts]),
        (cell, beside, draw(1, 10000, beside.shape), draw(0, 8, beside.shape)),
        (snake[:-1], snake[1:], total, 1000 // rings),
    )


def goto_sparse(case: Case) -> None:
    goto(case, rings=20, length=409, along=4, across=2)


def goto_dense(case: Case) -> None:
    goto(case, rings=14, length=146, along=28, across=13)


def grid_wide(case: Case) -> None:
    cell = np.arange(case.scaled(4096) * 16).reshape(-1, 16)
    n, (tail, head) = cell.size, edges(*cell.shape)
    cap, cost = case.rng.integers(1, [[1001], [10001]], (2, len(tail)))
    first, last = cell[:, 0], cell[:, -1]
    cheapest_maximum(
        case,
        n,
        (n, first, totals(tail, cap, n)[first], 0),
        (tail, head, cap, cost),
        (last, n + 1, totals(head, cap, n)[last], 0),
    )


def vision(case: Case) -> None:
    shape = [case.scaled(41, 3)] * 3
    shade = (case.field(12, *shape) + 0.4 * case.field(1.5, *shape)).ravel()
    n, (a, b) = len(shade), edges(*shape)
    step, order = shade[a] - shade[b], np.argsort(shade)
    cap = 1 + 99 * np.exp(-(step**2) / (2 * step.var()))
    cost = case.rng.integers(1, 101, (2, len(a)))
    seeds = (n, order[-n // 100 :], 10**4, 0), (order[: n // 100], n + 1, 10**4, 0)
    cheapest_maximum(case, n, (a, b, cap, cost[0]), (b, a, cap, cost[1]), *seeds)


def interferogram(case: Case) -> None:
    shape = [case.scaled(600, 2)] * 2
    signal = np.exp(0.7 * case.field(8, *shape) + 1j * case.field(20, *shape))
    noise = case.rng.normal(size=shape) + 1j * case.rng.normal(size=shape)
    wave = np.exp(1j * np.angle(0.8 * signal + noise))
    right, down = np.angle(wave[:, 1:] / wave[:, :-1]), np.angle(wave[1:] / wave[:-1])
    residue = np.rint((right[:-1] + down[:, 1:] - right[1:] - down[:, :-1]) / (2 * np.pi))
    trust = 1 + 100 * abs(box_blurred(wave, 5)) ** 2
    # One more node stands for everything outside the picture.
    cell = np.pad(np.arange(residue.size).reshape(residue.shape), 1, constant_values=residue.size)
    a, b, cost = stack(
        (cell[:-1, 1:-1], cell[1:, 1:-1], np.minimum(trust[:, 1:], trust[:, :-1])),
        (cell[1:-1, :-1], cell[1:-1, 1:], np.minimum(trust[1:], trust[:-1])),
    )
    supply = np.append(residue, -residue.sum()).astype(int)
    case.mincost(supply, (a, b, 10**4, cost), (b, a, 10**4, cost))
