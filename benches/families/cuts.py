"""Maximum flows and minimum cuts as applications build them."""

import numpy as np

from .arrays import ENDLESS, lattice, terminals
from .case import Case


def pit(case: Case) -> None:
    side = case.scaled(110, 2)
    shape = 40, side, side
    block = np.arange(np.prod(shape)).reshape(shape)
    depth, y, x = np.indices(shape)
    from_lode = ((x - side // 2) ** 2 + (y - side // 2) ** 2) / case.scale + 4 * (depth - 25) ** 2
    ore = np.exp(case.field(3, *shape)) * np.exp(-from_lode / 700)
    below = block[1:, 1:-1, 1:-1]
    slopes = [(below, below - side * side + step, 10**9) for step in (0, 1, -1, side, -side)]
    case.maxflow(block.size, terminals(ore * 600 - 100), *slopes)


def volume(case: Case) -> None:
    shape = (case.scaled(72, 3),) * 3
    shade = (12 * case.field(5, *shape) + case.rng.normal(0, 25, shape)).ravel()
    tail, head = lattice(*shape)
    likeness = 1 + 40 * np.exp(-(((shade[tail] - shade[head]) / 60) ** 2))
    case.maxflow(len(shade), terminals(shade), (tail, head, likeness))


def scribbles(case: Case) -> None:
    side, marks = case.scaled(600, 2), case.scaled(1500, 2)
    shade = (case.field(20, side, side) * 30 + case.rng.normal(0, 6, (side, side))).ravel()
    gain, order = np.zeros(side * side), np.argsort(shade)
    gain[order[:marks]], gain[order[-marks:]] = -(10**6), 10**6
    tail, head = lattice(side, side)
    likeness = 1 + 1000 * np.exp(-(((shade[tail] - shade[head]) / 12) ** 2))
    case.maxflow(side * side, terminals(gain), (tail, head, likeness))


def stereo(case: Case) -> None:
    labels, side = 16, case.scaled(128, 2)
    depth = 8 + 3 * case.field(10, side, side)
    misfit = np.minimum(abs(np.arange(labels + 1)[:, None, None] - depth), 3) * 12
    misfit = misfit + case.rng.integers(0, 60, misfit.shape)
    v = np.arange(labels * side * side).reshape(labels, side, side)
    tail, head = lattice(side, side)
    layer = np.arange(labels)[:, None] * side * side
    case.maxflow(
        v.size,
        (v.size, v[0], misfit[0]),
        (v[-1], v.size + 1, misfit[-1]),
        (v[:-1], v[1:], misfit[1:-1]),
        (v[1:], v[:-1], ENDLESS),
        (layer + tail, layer + head, 6),
    )


def community(case: Case) -> None:
    n = case.scaled(200000)
    order = case.rng.permutation(n)
    a, b = order[(n * case.rng.random((2, 4 * n)) ** 2).astype(int)]
    a, b = a[a != b], b[a != b]
    degree = np.bincount(np.concatenate([a, b]), minlength=n)
    case.maxflow(n, terminals(10 * degree - 95), (a, b, 10), (b, a, 10))


def escape(case: Case) -> None:
    side, margin = case.scaled(400, 2), case.scaled(60, 2)
    n, cell = side * side, np.arange(side * side).reshape(side, side)
    tail, head = lattice(side, side)
    edge = np.unique([cell[0], cell[-1], cell[:, 0], cell[:, -1]])
    pins = case.rng.choice(cell[margin:-margin, margin:-margin].ravel(), 3 * side, replace=False)
    case.maxflow(
        2 * n, (cell, n + cell, 1), (n + tail, head, 1), (2 * n, pins, 1), (n + edge, 2 * n + 1, 1)
    )


def rota(case: Case) -> None:
    tasks, slots = case.scaled(100000), case.scaled(20000)
    task = np.repeat(np.arange(tasks), case.rng.integers(2, 16, tasks))
    opens = case.rng.integers(0, slots - 16, tasks)
    slot = opens[task] + np.arange(len(task)) - np.searchsorted(task, task)
    gain = np.append(case.rng.integers(1, 20, tasks), np.full(slots, -50))
    case.maxflow(tasks + slots, terminals(gain), (task, tasks + slot, 10))
