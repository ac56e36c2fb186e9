"""Writes instances. Usage: python -m families LIBRARY SEED SCALE [NAME.SUFFIX FILE]..."""

import os
import sys
from pathlib import Path

import recipes

from . import bounded, cuts, flows, generated, pairings, published, real, shapes, survey
from .case import Case

MODULES = (bounded, cuts, flows, generated, pairings, published, real, shapes)


def make(library: Path, seed: int, scale: float, name: str, file: Path) -> None:
    stem, _, problem = name.partition(".")
    # Under another name until it is whole, so that an interrupted run leaves no false instance.
    part = file.with_suffix(f".part{os.getpid()}")
    case = Case(name, seed, scale * (10 if stem.endswith("-10x") else 1), library, part)
    if recipe := recipes.parse(stem):
        survey.PROBLEMS[problem](case, recipe)
    else:
        function = stem.removesuffix("-10x").replace("-", "_")
        next(getattr(module, function) for module in MODULES if hasattr(module, function))(case)
    part.rename(file)


if __name__ == "__main__":
    library, seed, scale, *wanted = sys.argv[1:]
    for name, file in zip(wanted[::2], wanted[1::2], strict=True):
        print(f"making {file}", file=sys.stderr)
        try:
            make(Path(library), int(seed), float(scale), name, Path(file))
        except ValueError as error:
            print(f"{name} cannot be made at scale {scale}: {error}", file=sys.stderr)
