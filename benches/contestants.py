"""Builds the programs that the benchmark runs, for whichever peers are installed."""

import subprocess
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from shlex import quote
from typing import NamedTuple

import instances
from options import HERE, WORK, Options
from rows import Row

SONAME = "libglpk-graph.so.1"
NATIVE_PEERS = {
    "lemon": ("native.cpp", "-DPEER_LEMON -llemon"),
    "igraph": ("native.cpp", "-DPEER_IGRAPH $(pkg-config --cflags --libs igraph)"),
    "bk": ("native.cpp", "-DPEER_BK $(pkg-config --cflags --libs maxflow)"),
    "cliquer": ("cliquer.c", "-lcliquer"),
}
# Each peer's Python module.
WHEELS = {"ortools": "ortools", "scipy": "scipy", "lap": "lap", "pot": "ot", "hpf": "thinhpf"}

# The contestants that could not run, each with the reason.
skipped: dict[str, str] = {}


class Contestant(NamedTuple):
    name: str
    command: list[str]


def compile_to(target: Path, source: Path, flags: str) -> str | None:
    """The compiler's complaint, if it fails."""
    target.parent.mkdir(parents=True, exist_ok=True)
    compiler = "c++ -std=c++17 -O3 -march=native -DNDEBUG" if source.suffix == ".cpp" else "cc -O2"
    include = quote(str(HERE.parent / "include"))
    command = f"{compiler} -I{include} {quote(str(source))} {flags} -lm -o {target.name}"
    built = subprocess.run(command, shell=True, cwd=target.parent, capture_output=True, text=True)
    return built.stderr if built.returncode else None


@cache
def peer_program(name: str, source: Path, flags: str, reuse: bool = False) -> Path | None:
    target = WORK / f"{name}-{source.stem}"
    if reuse and target.exists() and target.stat().st_mtime > source.stat().st_mtime:
        return target
    if (complaint := compile_to(target, source, flags)) is None:
        return target
    (log := target.with_suffix(".log")).write_text(complaint)
    skipped[name] = f"not installed, going by {log}"
    return None


@cache
def own_program(role: str, library: Path, source: Path) -> Path:
    """Linked with one build of the library, which it finds beside itself under the soname."""
    link, target = WORK / role / SONAME, WORK / role / source.stem
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(library)
    flags = f"{SONAME} -Wl,--disable-new-dtags,-rpath,'$ORIGIN'"
    if (complaint := compile_to(target, source, flags)) is not None:
        sys.exit(complaint)
    return target


def subject(who: str, row: Row) -> str:
    return row.subject.replace("-10x", "") if who == "tenth" else row.subject


def launcher(who: str, row: Row, options: Options) -> tuple[Path | str | None, ...]:
    """A contestant's command but for its subject; it starts with None if it is not installed."""
    package, _, method = who.partition("-")
    driver = HERE / ("solve.c" if row.has_file else "chores.c")
    if package in WHEELS:
        if find_spec(WHEELS[package]) is None:
            skipped[package] = f"{sys.executable} has no module {WHEELS[package]}"
            return (None,)
        return sys.executable, HERE / "peers/wheels.py", who
    if package in NATIVE_PEERS:
        source, flags = NATIVE_PEERS[package]
        return peer_program(package, HERE / "peers" / source, flags, reuse=True), method or who
    if who == "glpk":
        return peer_program(who, driver, "-lglpk"), row.routine
    if who == "relax4":
        if options.old_glpk is None:
            skipped[who] = "it needs --old-glpk"
            return (None,)
        folder = quote(str(options.old_glpk.resolve()))
        flags = f"-L{folder} -lglpk -Wl,--disable-new-dtags,-rpath,{folder}"
        return peer_program(who, driver, flags), who

    role, library = "ours", options.library
    if who == "baseline" and options.baseline:
        role, library = who, options.baseline
    if row.routine == "xmatrix":
        return instances.numeric_python(), HERE / "peers/matrix.py", library
    routine = {"twin": row.routine.partition("-")[0], "cold": "xcold"}.get(who, row.routine)
    return own_program(role, library, driver), routine


def rivals(row: Row, options: Options) -> tuple[str, ...]:
    if options.alone:
        return ()
    if options.baseline:
        return ("baseline",)
    if options.no_glpk and len(row.peers) > 1 and row.peers[-1] == "glpk":
        return row.peers[:-1]
    return row.peers


def files(row: Row, options: Options) -> list[str]:
    """The instances that a row needs."""
    return [subject(who, row) for who in ("ours", *rivals(row, options)) if row.has_file]


def line_up(row: Row, options: Options) -> list[Contestant]:
    """Ourselves, then the rivals that are installed."""
    found = []
    for who in ("ours", *rivals(row, options)):
        command = launcher(who, row, options)
        last = instances.path(subject(who, row), options) if row.has_file else row.subject
        if command[0]:
            found.append(Contestant(who, [str(word) for word in (*command, last) if word]))
    return found if options.peers is None or row.runs_in_full else found[: 1 + options.peers]
