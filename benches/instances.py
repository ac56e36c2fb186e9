"""Finds instances in the cache, and has the missing ones made."""

import subprocess
import sys
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from options import HERE, WORK, Options


@cache
def numeric_python() -> str:
    """An interpreter with NumPy and SciPy: this one, or else one set up in the build folder."""
    if find_spec("numpy") and find_spec("scipy"):
        return sys.executable
    venv = WORK / "venv"
    python, ready = str(venv / "bin/python"), venv / "ready"
    if not ready.exists():
        print(f"the families need NumPy and SciPy: installing them in {venv}", file=sys.stderr)
        create = [sys.executable, "-m", "venv", str(venv)]
        steps = create, [python, "-m", "pip", "install", "-q", "numpy", "scipy"]
        if any(subprocess.run(step, stdout=sys.stderr).returncode for step in steps):
            sys.exit("that failed; set PYTHON to an interpreter that has both")
        ready.touch()
    return python


def path(name: str, options: Options) -> Path:
    scale = "" if options.scale == 1 else f"scale{options.scale:g}-"
    return options.cache.resolve() / f"{options.seed}-{scale}{name}"


def make_missing(names: Iterable[str], options: Options) -> None:
    files = {name: path(name, options) for name in names}
    missing = [str(each) for pair in files.items() if not pair[1].exists() for each in pair]
    if missing:
        options.cache.mkdir(parents=True, exist_ok=True)
        settings = map(str, [options.library, options.seed, options.scale])
        command = [numeric_python(), "-m", "families", *settings, *missing]
        if subprocess.run(command, cwd=HERE).returncode:
            sys.exit("the instances could not be made")
