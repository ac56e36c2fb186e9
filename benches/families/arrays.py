"""Shapes that several families share, and typed doors to SciPy."""

# mypy: disable-error-code="import-not-found, import-untyped"

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.ndimage import gaussian_filter, uniform_filter
from scipy.sparse import csgraph, csr_array
from scipy.spatial import Delaunay, KDTree
from scipy.spatial.distance import cdist

Array = NDArray[Any]
# Arcs, as a tuple of columns that broadcast: a scalar stands for a whole column.
Group = tuple[ArrayLike, ...]

ENDLESS = 10**7


def stack(*groups: Group) -> list[Array]:
    """Joins groups into whole columns of integers."""
    flat = [[column.ravel() for column in np.broadcast_arrays(*group)] for group in groups]
    return [np.concatenate(column).astype(np.int64) for column in zip(*flat, strict=True)]


def lattice(*shape: int, last_axis_first: bool = False) -> tuple[Array, Array]:
    """Tails and heads of a two-way lattice of any dimension."""
    cell = np.arange(np.prod(shape)).reshape(shape)
    axes = range(len(shape))[:: -1 if last_axis_first else 1]
    a = np.concatenate([np.delete(cell, -1, axis).ravel() for axis in axes])
    b = np.concatenate([np.delete(cell, 0, axis).ravel() for axis in axes])
    return np.concatenate([a, b]), np.concatenate([b, a])


def all_pairs(rows: int, columns: int) -> tuple[Array, Array]:
    return np.divmod(np.arange(rows * columns), columns)


def terminals(gain: Array) -> Group:
    """Arcs from the source to nodes that gain, and from nodes that lose to the sink."""
    gain = gain.ravel().astype(int)
    n, v = len(gain), np.flatnonzero(gain)
    return np.where(gain[v] > 0, n, v), np.where(gain[v] > 0, v, n + 1), abs(gain[v])


def totals(node: Array, amount: Array, n: int) -> Array:
    """The sum of the amounts at each of n nodes."""
    return np.bincount(node.ravel(), amount.ravel(), n).astype(int)


def blurred(values: Array, width: float) -> Array:
    return np.asarray(gaussian_filter(values, width))


def box_blurred(values: Array, width: int) -> Array:
    return np.asarray(uniform_filter(values, width))


def maximum_flow(n: int, *groups: Group, limit: int = 10**9) -> Array:
    """What each of n nodes takes from source n, less what it gives to sink n + 1.

    The groups are of (tail, head, capacity). At most `limit` flows in all.
    """
    tail, head, cap = stack(*groups, (n + 2, n, limit))
    network = csr_array((cap, (tail, head)), shape=(n + 3, n + 3))
    # SciPy counts in 32 bits, and has just added up the parallel arcs.
    network.data = network.data.clip(max=10**9).astype(np.int32)
    flow = csgraph.maximum_flow(network, n + 2, n + 1).flow
    return np.asarray(flow[n : n + 2, :n].sum(axis=0)).ravel()


def distances(a: Array, b: Array, metric: str = "euclidean") -> Array:
    return np.asarray(cdist(a, b, metric))


def nearest(points: Array, queries: Array, count: int) -> tuple[Array, Array]:
    """For each query, how far its nearest points are, and which they are."""
    far, near = KDTree(points, leafsize=16).query(queries, min(count, len(points)))
    return far, near


def triangulation(points: Array) -> tuple[Array, Array]:
    """Tails and heads of the two-way Delaunay graph."""
    starts, head = Delaunay(points).vertex_neighbor_vertices
    return np.repeat(np.arange(len(points)), np.diff(starts)), head
