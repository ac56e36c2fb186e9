"""What each method is worth: a row's time with each method forced, and with each left out."""

import re
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import instances
from contestants import Contestant
from measure import GRACE_SECONDS, LONG_SECONDS, Failure, check_agreement, run_once
from options import Options
from results import Result, Run, SpeedUp
from rows import Row
from tables import line, show_mean, show_time

PROBLEMS = {".min": "min", ".max": "max", ".asn": "asn", ".clq": "edge"}
# The command solves these rows' files as the benchmark does, so its record tells what ran.
RECORDED = ("okalg", "ffalg", "assign", "clique", "xmin", "xasn", "xmatrix")
# These ask for a matching, start warm or change the costs, none of which the command does.
UNRECORDED = ("hall", "xwarm", "okalg-decimal", "assign-decimal", "assign-unequal")
TURN = re.compile(r"^ *(\w+): (\S+): (?:solved|handed over|stopped), ", re.MULTILINE)


class Method(NamedTuple):
    problem: str
    name: str


class Ablation(NamedTuple):
    row: Row
    chosen: Run
    ran: list[Method]  # Empty if that is not known.
    forced: dict[Method, Run]
    without: dict[Method, Run]

    def slow_down(self, run: Run) -> SpeedUp | None:
        return Result(self.row, self.chosen, {"": run}).speed_up()


def applies_to(row: Row) -> bool:
    return row.has_file and row.routine in RECORDED + UNRECORDED


def command(options: Options, *arguments: object) -> subprocess.CompletedProcess[str]:
    """Runs the `glpk-graph` that was built with the library."""
    words = [str(word) for word in (options.library.with_name("glpk-graph"), *arguments)]
    return subprocess.run(words, capture_output=True, text=True)


def catalogue(options: Options) -> list[Method]:
    listed = command(options, "methods")
    if listed.returncode:
        raise OSError(f"{listed.args[0]} does not list its methods")
    return [Method(*entry.split()[:2]) for entry in listed.stdout.splitlines()]


def methods_that_ran(row: Row, options: Options) -> list[Method]:
    file = instances.path(row.subject, options)
    done = command(
        options, "solve", file, "--verbose", "--value", "--methods=", "-t", options.limit
    )
    if done.returncode not in (0, 1):
        raise Failure(done.stderr.strip())
    return list(dict.fromkeys(Method(*turn) for turn in TURN.findall(done.stderr)))


def ablate(row: Row, ours: Contestant, methods: list[Method], options: Options) -> Ablation:
    runs: list[tuple[str, Run]] = []

    def best_run(steering: str, limit: float) -> Run:
        settings = ["env", "GLPK_GRAPH_ENGINE=auto", f"GLPK_GRAPH_METHODS={steering}"]
        steered, first = ours._replace(command=settings + ours.command), len(runs)
        for _ in range(options.runs):
            try:
                run = run_once(steered, row, limit)
            except Failure as failure:
                raise Failure(f"with {settings[-1]}: {failure}") from None
            assert run, "only peers are skipped"
            runs.append((steering or "the chosen plan", run))
            if run.stopped or run.seconds > LONG_SECONDS:
                break
        return min((run for _, run in runs[first:]), key=lambda run: run.rank)

    problem = "match" if row.routine == "hall" else PROBLEMS[Path(row.subject).suffix]
    own = [method for method in methods if method.problem == problem]
    ran = methods_that_ran(row, options) if row.routine in RECORDED else []
    # The classic engine's methods are in the record, but cannot be left out.
    to_leave_out = [method for method in ran if method in methods] if ran else own
    chosen = best_run("", options.limit)
    limit = min(options.limit, options.cutoff * chosen.seconds + GRACE_SECONDS)
    forced = {method: best_run(method.name, limit) for method in own}
    without = {method: best_run(f"-{method.name}", limit) for method in to_leave_out}
    check_agreement(row, runs)
    return Ablation(row, chosen, ran, forced, without)


def table_line(found: Ablation) -> str:
    def times(runs: dict[Method, Run]) -> str:
        ranking = sorted(runs.items(), key=lambda entry: entry[1].rank)
        return ", ".join(f"{method.name} {show_time(run)}" for method, run in ranking)

    ran = ", ".join(method.name for method in found.ran) or "?"
    cells = show_time(found.chosen), ran, times(found.forced), times(found.without)
    return line(found.row.routine, found.row.name, *cells)


def worth(method: Method, ablations: list[Ablation]) -> str:
    """The greatest loss counts every row without the method; the mean, those where it ran."""
    losses = [
        (loss, f"{found.row.routine} {found.row.name}", method in found.ran)
        for found in ablations
        if method in found.without and (loss := found.slow_down(found.without[method]))
    ]
    greatest = "{} {}".format(*max(losses)) if losses else ""
    known = [loss for loss, _, has_run in losses if has_run]
    mean = show_mean(known) if known else ""
    rows = [found.row.name for found in ablations if method in found.ran]
    return line(*method, len(rows), greatest, mean, ", ".join(dict.fromkeys(rows)))


def show(ablations: Iterable[Ablation], methods: list[Method]) -> None:
    """Prints each row as it comes, and then a line for each method."""
    shown: list[Ablation] = []
    for found in ablations:
        if not shown or shown[-1].row.set != found.row.set:
            titles = line("Routine", "Input", "Chosen, ms", "Ran", "Forced, ms", "Without, ms")
            print(f"\n### {found.row.set}\n\n{titles}\n|---|---|--:|---|---|---|")
        print(table_line(found), flush=True)
        shown.append(found)
    if not shown:
        return
    titles = line("Problem", "Method", "Rows", "Greatest loss", "Mean loss", "Ran on")
    print(f"\n### Without each method\n\n{titles}\n|---|---|--:|---|--:|---|")
    print("\n".join(worth(method, shown) for method in methods))
