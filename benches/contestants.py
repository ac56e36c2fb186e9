"""Builds the programs that the benchmark runs, for whichever peers are installed."""

import subprocess
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from rows import Row

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent / "build"
WORK = BUILD / "bench"
OURS = f"-L'{BUILD}' -lglpk-graph -Wl,-rpath,'{BUILD}'"
NATIVE_PEERS = {
    "lemon": "-DPEER_LEMON -llemon",
    "igraph": "-DPEER_IGRAPH $(pkg-config --cflags --libs igraph)",
    "bk": "-DPEER_BK $(pkg-config --cflags --libs maxflow)",
}


@cache
def program(name: str, source: str, flags: str) -> Path | None:
    """The built program, or None if what it needs is not installed."""
    WORK.mkdir(exist_ok=True)
    compiler = "c++ -O3 -march=native -DNDEBUG" if source.endswith(".cpp") else "cc -O2"
    command = f"{compiler} -I'{HERE.parent}/include' '{HERE / source}' {flags} -lm -o {name}"
    built = subprocess.run(command, shell=True, cwd=WORK, capture_output=True, text=True)
    if built.returncode == 0:
        return WORK / name
    if flags == OURS:
        sys.exit(built.stderr)
    print(f"{name}: not installed, so left out", file=sys.stderr)
    return None


@cache
def has_wheel(name: str) -> bool:
    if find_spec(name) is None:
        print(f"{name}: not installed for {sys.executable}, so left out", file=sys.stderr)
    return find_spec(name) is not None


def instance(family: str, seed: int, scale: float) -> Path:
    path = WORK / f"{seed}-{scale:g}-{family}"
    maker = program("families", "families.c", OURS)
    if not path.exists():
        part = path.with_suffix(".part")
        subprocess.run([str(maker), family, str(seed), str(scale), part], check=True)
        part.rename(path)
    return path


def command(who: str, row: Row, file: Path | None, old_glpk: Path | None) -> list[str] | None:
    """How to run a contestant on a row, if it is installed."""
    package, _, method = who.partition("-")
    source = "solve.c" if file else "chores.c"
    if package in ("ortools", "scipy", "lap"):
        script = str(HERE / "peers/wheels.py")
        return [sys.executable, script, who, str(file)] if has_wheel(package) else None
    if package in NATIVE_PEERS:
        path = program(package, "peers/native.cpp", NATIVE_PEERS[package])
    elif who == "cliquer":
        path = program(who, "peers/cliquer.c", "-lcliquer")
    elif who == "relax4" and old_glpk:
        flags = f"-L'{old_glpk}' -lglpk -Wl,--disable-new-dtags,-rpath,'{old_glpk}'"
        path, method = program(who, source, flags), who
    elif who == "relax4":
        return None
    elif who == "glpk":
        path, method = program(f"glpk-{source[:-2]}", source, "-lglpk"), row.routine
    else:
        path = program(source[:-2], source, OURS)
        method = row.routine.partition("-")[0] if who == "twin" else row.routine
    subject = str(file or row.subject)
    return [str(path), method, *([subject] if subject else [])] if path else None
