"""Times the library side by side with whichever peers are installed, and prints a table.

Our answers are checked by their certificates, and all contestants must agree on the value.
"""

import argparse
import math
import statistics
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import chart
import contestants
from rows import ROWS, Row


class Result(NamedTuple):
    seconds: float
    value: str = ""
    memory: float = 0
    vertices: int = 0
    arcs: int = 0


def run_once(command: list[str], limit: float) -> Result:
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=limit)
    except subprocess.TimeoutExpired:
        return Result(math.inf)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(command)} failed: {done.stdout}{done.stderr}")
    seconds, value, *sizes = done.stdout.split()
    return Result(float(seconds), value, *map(int, sizes))


def measure(row: Row, options: argparse.Namespace) -> dict[str, Result]:
    """The best run of each contestant. They take turns, so that a slow spell hits all alike."""
    is_file = "." in row.subject
    file = contestants.instance(row.subject, options.seed, options.scale) if is_file else None
    names = ["ours", *([] if options.alone else row.peers)]
    commands = {name: contestants.command(name, row, file, options.old_glpk) for name in names}
    best: dict[str, Result] = {}
    for _ in range(options.runs):
        pace = min((result.seconds for name, result in best.items() if name != "ours"), default=0)
        for name, command in commands.items():
            is_beaten = name != "ours" and name in best and best[name].seconds >= min(2 * pace, 5)
            if command and not is_beaten:
                result = run_once(command, options.limit)
                best[name] = min(best.get(name, result), result)
    values = {name: result.value for name, result in best.items() if result.value}
    if len(set(values.values())) > 1 or "ours" not in values:
        raise RuntimeError(f"{row}: no common value in {values}")
    return best


def show(seconds: float, limit: float) -> str:
    return f"{1000 * seconds:,.1f}" if seconds < math.inf else f">{1000 * limit:,.0f}"


def show_memory(row: Row, results: dict[str, Result]) -> str:
    ours = results["ours"]
    if row.group == "small":
        return ""
    text = f"{ours.memory / 1e6:.1f}"
    if row.group in ("edits", "files") and "glpk" in results:
        return f"{text} (GLPK {results['glpk'].memory / 1e6:.1f})"
    return f"{text} ({ours.memory / max(100 * ours.arcs + 150 * ours.vertices, 1):.0%})"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="groups, routines or families, with commas")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the families' sizes")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--limit", type=float, default=20, help="seconds for one run")
    parser.add_argument("--alone", action="store_true", help="run no peers")
    parser.add_argument("--old-glpk", type=Path, help="folder of a libglpk.so that has RELAX-IV")
    parser.add_argument("--chart", type=Path, help="where to write an SVG chart")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    wanted = set(options.only.split(",")) - {""}
    chosen = [
        row
        for row in ROWS
        if not wanted or wanted & {row.group, row.routine, row.subject.partition(".")[0]}
    ]
    if not chosen:
        sys.exit(f"no row matches --only {options.only}")
    ratios: dict[str, list[float]] = defaultdict(list)
    bars = []
    print("| Routine | Input | Ours, ms | Speed-up | Peers, ms | Memory, MB |")
    print("|---|---|--:|--:|---|--:|")
    for row in chosen:
        results = measure(row, options)
        ours, name = results["ours"].seconds, row.subject.partition(".")[0]
        peers = sorted((result.seconds, peer) for peer, result in results.items() if peer != "ours")
        speed_up = ""
        if peers:
            ratio = min(peers[0][0], options.limit) / ours
            speed_up = f"{'>' if peers[0][0] == math.inf else ''}{ratio:.2f}x"
            ratios[row.group].append(ratio)
            if row.group in ("flows", "cliques"):
                bars.append((name, ratio, peers[0][1]))
        others = ", ".join(f"{peer} {show(seconds, options.limit)}" for seconds, peer in peers)
        cells = [row.routine, name, show(ours, options.limit), speed_up, others]
        print(f"| {' | '.join(cells)} | {show_memory(row, results)} |", flush=True)
    print()
    for group, values in ratios.items():
        print(f"{group}: mean {statistics.geometric_mean(values):.2f}x, worst {min(values):.2f}x")
    if options.chart:
        options.chart.write_text(chart.draw(bars))


if __name__ == "__main__":
    try:
        main()
    except (RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(str(error))
