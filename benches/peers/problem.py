"""A DIMACS file as NumPy arrays, and the stopwatch of the contestants that are called on them."""

import os
import signal
import time
from collections.abc import Callable
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Solve = Callable[[], Any]


class Problem:
    def __init__(self, path: str) -> None:
        with open(path) as file:
            lines = [line.split() for line in takewhile(lambda line: line[0] != "a", file)]
        self.kind, n = next(line[1:3] for line in lines if line[0] == "p")
        self.n = int(n)
        # Each node line, as the node and the rest.
        self.nodes = {int(line[1]) - 1: "".join(line[2:]) for line in lines if line[0] == "n"}
        fields = range(1, 6 if self.kind == "min" else 4)
        table = np.loadtxt(path, comments="c", skiprows=len(lines), usecols=fields)
        self.tail, self.head = table[:, :2].T.astype(np.int64) - 1
        self.values = table[:, 2:].T

    def supply(self) -> Array:
        supply = np.zeros(self.n)
        supply[list(self.nodes)] = [float(amount) for amount in self.nodes.values()]
        return supply

    def ends(self) -> tuple[int, int]:
        end = {which: node for node, which in self.nodes.items()}
        return end["s"], end["t"]

    def matrix(self) -> Array:
        """The costs of a complete bipartite problem, whose arcs come row by row."""
        return np.ascontiguousarray(self.values[-1].reshape(self.tail[-1] + 1, -1))

    def masses(self) -> tuple[Array, Array]:
        supply = self.supply()
        return supply[supply > 0], -supply[supply < 0]


def timed(solve: Solve) -> tuple[float, float]:
    """Seconds and value. SIGALRM ends the process after the seconds in BENCH_LIMIT."""
    signal.setitimer(signal.ITIMER_REAL, float(os.environ.get("BENCH_LIMIT", 0)))
    start = time.perf_counter()
    value = solve()
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    return seconds, float(value)
