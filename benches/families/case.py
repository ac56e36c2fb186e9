"""One instance in the making: its random numbers, its size, and the file it goes to."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from .arrays import Array, Group, blurred, stack

LINES_AT_ONCE = 10000


class Case:
    """Families count nodes from 0; the files count them from 1."""

    def __init__(self, name: str, seed: int, scale: float, library: Path, file: Path) -> None:
        self.rng = np.random.default_rng([seed % 2**32, *name.encode()])
        self.seed, self.scale, self.library, self.file = seed, scale, library, file

    def scaled(self, size: int, dimensions: int = 1) -> int:
        """One side of something that grows with the scale in so many dimensions."""
        return max(2, round(size * float(self.scale ** (1 / dimensions))))

    def field(self, blur: float, *shape: int) -> Array:
        """Smooth noise with mean 0 and deviation 1."""
        values = blurred(self.rng.normal(size=shape), blur)
        return np.asarray((values - values.mean()) / values.std())

    def skewed(self, n: int, count: int) -> Array:
        """Nodes drawn from a power law."""
        order = self.rng.permutation(n)
        return np.asarray(order[(n * self.rng.random(count) ** 3).astype(int)])

    def write(
        self, header: str, nodes: Iterable[tuple[int, object]], tag: str, *columns: Array
    ) -> None:
        """Each node comes with the rest of its line. The first columns are tails and heads."""
        table = np.column_stack([columns[0] + 1, columns[1] + 1, *columns[2:]])
        line = tag + (" %.17g" if table.dtype == float else " %d") * len(columns) + "\n"
        with self.file.open("w") as out:
            out.write(f"p {header} {len(table)}\n")
            out.writelines(f"n {v + 1} {rest}".rstrip() + "\n" for v, rest in nodes)
            for start in range(0, len(table), LINES_AT_ONCE):
                block = table[start : start + LINES_AT_ONCE]
                out.write(line * len(block) % tuple(block.ravel().tolist()))

    def bounded(self, supply: Array, *groups: Group, numbers: Array | None = None) -> None:
        """Groups of (tail, head, low, capacity, cost). `numbers` renumbers the nodes."""
        columns = stack(*groups)
        if numbers is not None:
            supply = supply[np.argsort(numbers)]
            columns[:2] = numbers[columns[0]], numbers[columns[1]]
            by_tail = np.argsort(columns[0], kind="stable")
            columns = [column[by_tail] for column in columns]
        nodes = ((v, amount) for v, amount in enumerate(supply) if amount)
        self.write(f"min {len(supply)}", nodes, "a", *columns)

    def mincost(self, supply: Array, *groups: Group) -> None:
        """Groups of (tail, head, capacity, cost)."""
        self.bounded(supply, *[(tail, head, 0, cap, cost) for tail, head, cap, cost in groups])

    def maxflow(self, n: int, *groups: Group) -> None:
        """Groups of (tail, head, capacity) on n nodes, with source n and sink n + 1."""
        self.write(f"max {n + 2}", [(n, "s"), (n + 1, "t")], "a", *stack(*groups))

    def assignment(self, rows: int, columns: int, row: Array, column: Array, cost: Array) -> None:
        left = ((v, "") for v in range(rows))
        self.write(f"asn {rows + columns}", left, "a", row, rows + column, cost)

    def graph(self, n: int, tail: Array, head: Array, weights: Iterable[int] = ()) -> None:
        self.write(f"edge {n}", enumerate(weights), "e", tail, head)
