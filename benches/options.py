"""The benchmark's command line."""

import argparse
from pathlib import Path

from recipes import TOPOLOGIES
from rows import ROWS, SETS, Row, survey

HERE = Path(__file__).resolve().parent
WORK = HERE.parent / "build/bench"


class Options(argparse.Namespace):
    set: list[str]
    only: list[str]
    describe: bool
    seed: int
    count: int
    topologies: list[str]
    scale: float
    cache: Path
    library: Path
    baseline: Path | None
    ablate: bool
    alone: bool
    no_glpk: bool
    old_glpk: Path | None
    peers: int | None
    runs: int
    limit: float
    cutoff: float
    prepare: bool
    save: Path | None
    load: list[Path]
    chart: Path | None

    def wants(self, row: Row) -> bool:
        names = {row.set, row.group, row.routine, row.name}
        return row.set in self.set and (not self.only or not names.isdisjoint(self.only))

    def rows(self) -> list[Row]:
        return list(filter(self.wants, ROWS + survey(self.seed, self.count, self.topologies)))


def words(text: str) -> list[str]:
    return [word for word in text.split(",") if word]


def positive(text: str) -> float:
    if not float(text) > 0:
        raise ValueError(text)
    return float(text)


def count(text: str) -> int:
    positive(text)
    return int(text)


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def parse(description: str) -> Options:
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument_group("what to measure").add_argument
    add("--set", type=words, default=SETS, help=f"with commas; all by default: {', '.join(SETS)}")
    add("--only", type=words, default=[], help="sets, groups, routines or families, with commas")
    add("--list", action="store_true", dest="describe", help="say what the rows are, and stop")
    add("--seed", type=int, default=1)
    add("--count", type=count, default=100, help="how many networks the survey draws (100)")
    add("--topologies", type=words, default=[], help="the survey draws only these; see --list")
    add("--scale", type=positive, default=1, help="multiplies the families' sizes")
    add("--cache", type=Path, default=WORK, metavar="FOLDER", help="where instances are kept")
    add("--library", type=existing, default=WORK.parent / "libglpk-graph.so", metavar="FILE")

    add = parser.add_argument_group("against whom").add_argument
    add("--baseline", type=existing, metavar="FILE", help="another build, in place of the peers")
    add("--ablate", action="store_true", help="ourselves, with each method forced or left out")
    add("--alone", action="store_true", help="run no peers")
    add("--no-glpk", action="store_true", help="skip GLPK where it is the last of several peers")
    add("--old-glpk", type=Path, metavar="FOLDER", help="has a libglpk.so with RELAX-IV")
    add("--peers", type=count, metavar="N", help="only the first N peers, the known fastest first")

    add = parser.add_argument_group("for how long").add_argument
    add("--runs", type=count, default=3, help="the best of so many counts (3)")
    add("--limit", type=positive, default=20, help="seconds for one run (20)")
    add("--cutoff", type=positive, help="stop a rival at this many times the best (2; --ablate: 5)")
    add("--prepare", action="store_true", help="make the instances and programs, and stop")

    add = parser.add_argument_group("results").add_argument
    add("--save", type=Path, metavar="FILE", help="append each row's results")
    add("--load", type=existing, nargs="+", default=[], metavar="FILE", help="show saved results")
    add("--chart", type=Path, metavar="FILE", help="where to write an SVG chart")

    options = parser.parse_args(namespace=Options())
    options.cutoff = options.cutoff or (5 if options.ablate else 2)
    if options.ablate and (options.baseline or options.save or options.load or options.chart):
        parser.error("--ablate does not go with --baseline, --save, --load or --chart")
    options.alone |= options.ablate
    if unknown := [name for name in options.set if name not in SETS]:
        parser.error(f"no set is called {unknown[0]}")
    options.topologies = options.topologies or list(TOPOLOGIES)
    if unknown := [name for name in options.topologies if name not in TOPOLOGIES]:
        parser.error(f"no topology is called {unknown[0]}")
    if not options.rows():
        parser.error(f"no row matches --only {','.join(options.only)}")
    return options
