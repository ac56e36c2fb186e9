"""The survey's graphs, each with about so many arcs. ../recipes.py says what they are."""

from itertools import pairwise

import numpy as np
from numpy.random import Generator

from .arrays import Array, Group, lattice, nearest, stack, triangulation

# Each node's place in the unit square, tails and heads. One-way arcs mostly run rightwards.
Topology = tuple[Array, Array, Array]


def places(*shape: int) -> Array:
    return np.asarray(np.indices(shape).reshape(len(shape), -1).T[:, :2] / shape[:2])


def one_way(spot: Array, *groups: Group) -> Topology:
    tail, head = stack(*groups)
    return spot, tail[tail != head], head[tail != head]


def two_way(spot: Array, *groups: Group) -> Topology:
    a, b = stack(*groups)
    return one_way(spot, (a, b), (b, a))


def box(*shape: int) -> Topology:
    return places(*shape), *lattice(*shape)


def grid(rng: Generator, arcs: int) -> Topology:
    return box(*[int((arcs / 4) ** 0.5)] * 2)


def cube(rng: Generator, arcs: int) -> Topology:
    return box(*[int((arcs / 6) ** (1 / 3))] * 3)


def strip(rng: Generator, arcs: int) -> Topology:
    width = int(rng.integers(3, 20))
    return box(arcs // (8 * width), width)


def planar(rng: Generator, arcs: int) -> Topology:
    spot = rng.random((arcs // 6, 2))
    return spot, *triangulation(spot)


def neighbours(rng: Generator, arcs: int) -> Topology:
    k = int(rng.integers(8, 40))
    point = rng.random((arcs // k, int(rng.integers(2, 6))))
    return one_way(point[:, :2], (np.arange(len(point))[:, None], nearest(point, point, k + 1)[1]))


def random(rng: Generator, arcs: int) -> Topology:
    n = arcs // int(rng.integers(4, 20))
    return one_way(rng.random((n, 2)), tuple(rng.integers(0, n, (2, arcs))))


def skewed(rng: Generator, arcs: int) -> Topology:
    n = arcs // 10
    return two_way(rng.random((n, 2)), tuple(n * rng.random((2, arcs // 2)) ** [[3], [1.5]]))


def layered(rng: Generator, arcs: int) -> Topology:
    layers, k = int(10 ** rng.uniform(0.7, 2.4)), int(rng.integers(3, 9))
    width = max(2, arcs // (k * layers))
    tail = np.repeat(np.arange((layers - 1) * width), k)
    head = (tail // width + 1) * width + rng.integers(0, width, len(tail))
    return places(layers, width), tail, head


def periods(rng: Generator, arcs: int) -> Topology:
    sites = min(int(10 ** rng.uniform(1.5, 3)), arcs // 28)
    here, there = triangulation(rng.random((sites, 2)))
    v = np.arange(arcs // (7 * sites) * sites).reshape(-1, sites)
    return one_way(places(*v.shape), (v[:-1, here], v[1:, there]), (v[:-1], v[1:]))


def intervals(rng: Generator, arcs: int) -> Topology:
    n = arcs // 12
    reach = min(int(10 ** rng.uniform(1, 2.7)), n // 2)
    v, tail = np.arange(n), rng.integers(0, n - reach, arcs // 2)
    return one_way(places(n, 1), (v[:-1], v[1:]), (tail, tail + rng.integers(1, reach, len(tail))))


def tree(rng: Generator, arcs: int) -> Topology:
    n, known = arcs // 5, 2
    spot = rng.random((n, 2))
    links: list[Group] = [(0, 1)]
    while known < n:
        new = np.arange(known, min(n, known + known // 4 + 1))
        near = nearest(spot[:known], spot[new], 2)[1]
        twice = rng.random(len(new)) < 0.2
        links += [(new, near[:, 0]), (new[twice], near[twice, 1])]
        known += len(new)
    return two_way(spot, *links)


def towns(rng: Generator, arcs: int) -> Topology:
    size = min(int(rng.integers(20, 400)), arcs // 32)
    n = arcs // (8 * size) * size
    a = np.repeat(np.arange(n), 4)
    b = a // size * size + rng.integers(0, size, len(a))
    b += size * rng.integers(1, 4, len(a)) * (rng.random(len(a)) < 0.03)
    return two_way(places(n // size, size), (a, b % n))


def two_sides(rng: Generator, left: int, right: int, k: int) -> Topology:
    spot = rng.random((left + right, 2))
    near = nearest(spot[left:], spot[:left], k)[1]
    # One side is mirrored, so that the leftmost nodes have arcs to the rightmost.
    spot[:left, 0] /= 2
    spot[left:, 0] = 1 - spot[left:, 0] / 2
    return one_way(spot, (np.arange(left)[:, None], left + near))


def bipartite(rng: Generator, arcs: int) -> Topology:
    k = int(rng.integers(5, 60))
    return two_sides(rng, arcs // k, int(arcs // k * 10 ** rng.uniform(-1.5, 0)) + 5, k)


def dense(rng: Generator, arcs: int) -> Topology:
    right = int(arcs ** rng.uniform(0.3, 0.5))
    return two_sides(rng, arcs // right, right, right)


def small_world(rng: Generator, arcs: int) -> Topology:
    k = int(rng.integers(2, 7))
    n = arcs // (2 * k)
    v = np.arange(n)[:, None]
    is_rewired = rng.random((n, k)) < 10 ** rng.uniform(-2.5, -1)
    head = np.where(is_rewired, rng.integers(0, n, (n, k)), (v + 1 + np.arange(k)) % n)
    return two_way((1 + np.sin(2 * np.pi * v / n + [0, np.pi / 2])) / 2, (v, head))


def supply_chain(rng: Generator, arcs: int) -> Topology:
    tiers, k = int(rng.integers(3, 7)), int(rng.integers(2, 6))
    sizes = np.geomspace(rng.integers(8, 40), 0.8 * arcs / k, tiers).astype(int)
    spot = rng.random((sizes.sum(), 2))
    members = np.split(np.arange(len(spot)), sizes.cumsum()[:-1])
    links = [(a[nearest(spot[a], spot[b], k)[1]], b[:, None]) for a, b in pairwise(members)]
    spot[:, 0] = (spot[:, 0] + np.repeat(np.arange(tiers), sizes)) / tiers
    return one_way(spot, *links)


def airline(rng: Generator, arcs: int) -> Topology:
    hubs, k = int(arcs ** rng.uniform(0.25, 0.45)), int(rng.integers(2, 4))
    spot = rng.random((hubs + (arcs - hubs**2) // (2 * k), 2))
    spokes = np.arange(hubs, len(spot))[:, None], nearest(spot[:hubs], spot[hubs:], k)[1]
    return two_way(spot, np.triu_indices(hubs, 1), spokes)


def torus(rng: Generator, arcs: int) -> Topology:
    width = int((arcs / 2) ** rng.uniform(0.3, 0.5))
    v = np.arange(arcs // (2 * width) * width).reshape(-1, width)
    return one_way(places(*v.shape), (v, np.roll(v, -1, 0)), (v, np.roll(v, -1, 1)))


def hypercube(rng: Generator, arcs: int) -> Topology:
    bits = min(range(4, 30), key=lambda bits: abs((bits << bits) - arcs))
    v = np.arange(1 << bits)[:, None]
    spot = places(1 << bits // 2, 1 << (bits + 1) // 2)
    return one_way(spot, (v, v ^ (1 << np.arange(bits))))
