"""Runs the contestants of one row, and compares their answers."""

import math
import os
import signal
import subprocess

from contestants import Contestant, skipped
from options import Options
from results import Result, Run
from rows import Row

LACKS_ROUTINE = 77
REAL_ROUTINES = ("xmin", "xasn", "xmatrix")
# A longer run is steady enough not to be repeated.
LONG_SECONDS = 5
# Added to a peer's cutoff, so that a short run is not stopped by one hiccup.
GRACE_SECONDS = 0.05
MOST_SECONDS = 1e8


class Failure(Exception):
    """A row has no result that can be trusted."""


def run_once(who: Contestant, row: Row, limit: float) -> Run | None:
    """None if the contestant cannot do this row."""
    environment = {**os.environ, "BENCH_LIMIT": str(min(limit, MOST_SECONDS))}
    done = subprocess.run(who.command, env=environment, capture_output=True, text=True)
    factor = 10 if who.name == "tenth" else 1
    if done.returncode == -signal.SIGALRM:
        return Run(factor * limit)
    if done.returncode == 0:
        seconds, *rest = map(float, done.stdout.split())
        return Run(factor * seconds, *rest)
    complaint = (done.stdout + done.stderr).strip().rpartition("\n")[2]
    complaint = complaint or f"status {done.returncode}"
    if done.returncode == LACKS_ROUTINE:
        complaint = "that build lacks the routine"
    if who.name == "ours":
        raise Failure(complaint)
    skipped[f"{who.name} on {row.routine} {row.name}"] = complaint
    return None


def check_agreement(row: Row, runs: list[tuple[str, Run]]) -> None:
    # The tenth is another instance.
    values = [(name, run.value) for name, run in runs if run.value is not None and name != "tenth"]
    tolerance = 1e-9 if row.routine in REAL_ROUTINES else 0
    if any(not math.isclose(value, values[0][1], rel_tol=tolerance) for _, value in values):
        raise Failure(f"the values differ: {sorted(set(values))}")


def measure(row: Row, contestants: list[Contestant], options: Options) -> Result:
    """The best run of each contestant. They take turns, so that a slow spell hits all alike."""
    best: dict[str, Run] = {}
    runs: list[tuple[str, Run]] = []

    def pace() -> float:
        return min((run.seconds for name, run in best.items() if name != "ours"), default=math.inf)

    def is_worth_repeating(name: str) -> bool:
        run = best.get(name)
        if run is None or run.stopped or run.seconds > LONG_SECONDS:
            return False
        return name == "ours" or run.seconds < 2 * pace()

    for _ in range(options.runs):
        for who in contestants:
            limit = options.limit
            if who.name != "ours" and not row.runs_in_full:
                limit = min(limit, options.cutoff * pace() + GRACE_SECONDS)
            if run := run_once(who, row, limit):
                runs.append((who.name, run))
                best[who.name] = min(best.get(who.name, run), run, key=lambda run: run.rank)
        contestants = [who for who in contestants if is_worth_repeating(who.name)]
    check_agreement(row, runs)
    return Result(row, best.pop("ours"), best)
