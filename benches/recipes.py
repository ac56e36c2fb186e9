"""The survey's recipes: too many to tune to one by one. families/survey.py follows them.

A recipe is also the name of its instance, so a row shows it and the cache cannot confuse two.
"""

import random
from collections.abc import Sequence
from typing import NamedTuple

TOPOLOGIES = {
    "grid": "a square grid",
    "cube": "a 3-D grid",
    "strip": "a long grid, 3 to 19 nodes wide",
    "planar": "a triangulation of random points",
    "neighbours": "points in 2 to 5 dimensions, with arcs to their nearest neighbours",
    "random": "arcs between random nodes",
    "skewed": "degrees that follow a power law",
    "layered": "layers, with random arcs from each to the next",
    "periods": "a small road map, copied for each period; one may also wait",
    "intervals": "a line, and arcs that skip ahead along it",
    "tree": "a tree in the plane, with a second link from one node in five",
    "towns": "well-connected groups, with few arcs between them",
    "bipartite": "two sets of points, with arcs from each of one to its nearest in the other",
    "dense": "a complete bipartite graph",
    "small-world": "a ring of near neighbours, with a few links rewired to anywhere",
    "supply-chain": "3 to 6 tiers that fan out from a few plants to many customers",
    "airline": "hubs that are all joined, and airports joined to their nearest hubs alone",
    "torus": "a grid that wraps around, with all arcs running rightwards or down",
    "hypercube": "a node for each string of bits, joined to those that differ in one",
}

# For each kind of file, one trait is drawn from each list.
TRAITS = {
    "min": (
        ("sides", "few", "noise", "smooth", "depots", "profits"),  # Supplies.
        ("free", "unit", "tight", "loose", "convex"),  # Capacities.
        ("equal", "small", "wide", "length", "heavy"),  # Costs.
    ),
}

# Paths are so short here that a few scattered ends would hardly ever be joined.
BARREN = {("bipartite", "few"), ("supply-chain", "few")}


class Recipe(NamedTuple):
    number: int
    topology: str
    traits: list[str]
    arcs: int  # Roughly, and before an arc with a convex cost is split in three.
    numbering: str

    def __str__(self) -> str:
        size = f"{self.arcs // 1000}k"
        return "+".join([f"{self.number:02}", self.topology, *self.traits, size, self.numbering])


def parse(name: str) -> Recipe | None:
    """None if the name is that of a fixed family."""
    if "+" not in name:
        return None
    number, topology, *traits, size, numbering = name.split("+")
    return Recipe(int(number), topology, traits, 1000 * int(size[:-1]), numbering)


def draw(problem: str, seed: int, number: int, topologies: Sequence[str]) -> Recipe:
    """Each number has its own random stream, so a longer survey starts with a shorter one."""
    rng = random.Random(f"{problem} {seed} {number}")
    topology = rng.choice(topologies)
    traits = [
        rng.choice([trait for trait in choices if (topology, trait) not in BARREN])
        for choices in TRAITS[problem]
    ]
    arcs = 1000 * round(10 ** rng.uniform(1.5, 2.7))
    return Recipe(number, topology, traits, arcs, "shuffled" if rng.random() < 0.4 else "in-order")
