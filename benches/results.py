"""What a row's measurement found, and the files in which that is saved."""

import json
import statistics
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from rows import Row


class Run(NamedTuple):
    seconds: float  # Its limit, if it was stopped.
    value: float | None = None  # None if it was stopped.
    memory: float | None = None
    vertices: float = 0
    arcs: float = 0

    @property
    def stopped(self) -> bool:
        return self.value is None

    @property
    def rank(self) -> tuple[bool, float]:
        return self.stopped, self.seconds


class SpeedUp(NamedTuple):
    ratio: float
    peer: str
    bound: str  # ">" if the peer was stopped, "<" if we were.

    def __str__(self) -> str:
        return self.bound + show_ratio(self.ratio)


def show_ratio(ratio: float) -> str:
    return f"{ratio:,.{2 if ratio < 2 else 1 if ratio < 20 else 0}f}x"


class Result(NamedTuple):
    row: Row
    ours: Run
    peers: dict[str, Run]

    def ranking(self) -> list[tuple[str, Run]]:
        return sorted(self.peers.items(), key=lambda entry: entry[1].rank)

    def speed_up(self) -> SpeedUp | None:
        """Over the fastest peer, unless there is none or nobody finished."""
        if not self.peers:
            return None
        peer, best = self.ranking()[0]
        if best.stopped and self.ours.stopped:
            return None
        bound = ">" if best.stopped else "<" if self.ours.stopped else ""
        return SpeedUp(best.seconds / max(self.ours.seconds, 1e-6), peer, bound)


def key(row: Row) -> str:
    return f"{row.set} {row.routine} {row.subject}"


def save(result: Result, file: Path) -> None:
    with file.open("a") as out:
        print(json.dumps([key(result.row), result.ours, result.peers]), file=out)


def load(files: list[Path], rows: list[Row]) -> list[Result]:
    """Of a row that was saved more than once, the result with the (lower) median speed-up."""
    saved = defaultdict(list)
    for file in files:
        for line in file.read_text().splitlines():
            name, ours, peers = json.loads(line)
            saved[name].append((Run(*ours), {peer: Run(*run) for peer, run in peers.items()}))

    def median(results: list[Result]) -> Result:
        ratios = [up.ratio if (up := result.speed_up()) else 0 for result in results]
        return results[ratios.index(statistics.median_low(ratios))]

    found = ([Result(row, *runs) for runs in saved[key(row)]] for row in rows)
    return [median(results) for results in found if results]
