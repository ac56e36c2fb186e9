"""What is measured, and against whom. about.py has a few words on each routine and input."""

from collections.abc import Sequence
from typing import NamedTuple

import recipes


class Row(NamedTuple):
    set: str
    group: str  # A further name for --only.
    routine: str
    subject: str  # A family's file name, a number of arcs, or nothing for an edit.
    peers: tuple[str, ...]  # The one known to be fastest comes first.

    @property
    def name(self) -> str:
        return self.subject.partition(".")[0]

    @property
    def has_file(self) -> bool:
        return "." in self.subject

    @property
    def runs_in_full(self) -> bool:
        """On these classic networks even GLPK is quick, so every peer runs to its end."""
        return self.name.startswith("klingman")


def rows(where: str, routine: str, subjects: str, peers: str) -> list[Row]:
    """`where` is SET or SET/GROUP. A subject may end in :PEER, which then runs first."""
    set_name, _, group = where.partition("/")
    found = []
    for entry in subjects.split(" "):
        subject, _, first = entry.partition(":")
        order = tuple(sorted(peers.split(), key=lambda peer: peer != first))
        found.append(Row(set_name, group or set_name, routine, subject, order))
    return found


MINCOST = "lemon-simplex lemon-scaling relax4 ortools-mincost glpk"
MAXFLOW = "hpf bk ortools-flow lemon-preflow igraph-flow glpk"
SPARSE = "ortools-assign scipy-sparse lemon-simplex lemon-scaling glpk"
MATRIX = "lap scipy-assign"
DENSE = f"{MATRIX} ortools-assign lemon-simplex lemon-scaling glpk"
MATCHING = "igraph-match scipy-match glpk"
CLIQUE = "cliquer glpk"

KLINGMAN = "klingman-transport.min:relax4 klingman-transship.min:relax4"
CLOUDS = "clouds.min clouds-capped.min"
POINTS = "real-square.asn real-line.asn real-oblong.asn"
COMPLETE = "assign-dense.asn assign-points.asn"
EDITS = "add-vertices add-arcs delete-vertices delete-arcs names small-graphs"
SMALL_SOLVES = "okalg ffalg assign hall clique strong weak top-sort cpp"

ROWS = [
    *rows("generated/flows", "okalg", f"{KLINGMAN} netgen-sparse.min netgen-dense.min", MINCOST),
    *rows("generated/flows", "okalg", "gridgen.min streets.min transport.min", MINCOST),
    *rows("generated/flows", "ffalg", "rmf-long.max rmf-wide.max", MAXFLOW),
    *rows("generated/flows", "ffalg", "segmentation.max:bk layers.max", MAXFLOW),
    *rows("generated/flows", "assign", "assign-sparse.asn", SPARSE),
    *rows("generated/flows", "assign", COMPLETE, DENSE),
    *rows("generated/flows", "hall", "matching.asn", MATCHING),
    *rows("generated/cliques", "clique", "clique-half.clq clique-dense.clq", CLIQUE),
    *rows("generated/cliques", "clique", "clique-weighted.clq", CLIQUE),
    *rows("generated/graphs", "strong", "digraph.clq", "glpk igraph-strong"),
    *rows("generated/graphs", "weak", "digraph.clq", "glpk igraph-weak"),
    *rows("generated/files", "read", "netgen-dense.min", "glpk"),
    *rows("generated/files", "write", "netgen-dense.min", "glpk"),
    *rows("applied", "okalg", "tracking.min unwrap.min pictures.min earth-mover.min", MINCOST),
    *rows("applied", "okalg", "clusters.min:ortools-mincost controls.min inventory.min", MINCOST),
    *rows("applied", "okalg", "layering.min ring.min roads.min hubs.min:relax4", MINCOST),
    *rows("applied", "okalg", "fleet.min jobs.min:ortools-mincost", MINCOST),
    *rows("applied", "ffalg", "pit.max volume.max scribbles.max stereo.max:bk", MAXFLOW),
    *rows("applied", "ffalg", "community.max escape.max rota.max", MAXFLOW),
    *rows("applied", "assign", "assign-near.asn assign-band.asn:scipy-sparse", SPARSE),
    *rows("applied", "assign", "assign-ranks.asn", SPARSE),
    *rows("applied", "hall", "match-mesh.asn match-skewed.asn:scipy-match", MATCHING),
    *rows("applied", "clique", "clique-sparse.clq clique-bids.clq", CLIQUE),
    *rows("more", "okalg", "evacuation.min denoise.min feeders.min echelons.min", MINCOST),
    *rows("more", "okalg", "reviewers.min caching.min rounding.min:relax4 aquifer.min", MINCOST),
    *rows("published", "okalg", "goto-sparse.min:lemon-scaling goto-dense.min", MINCOST),
    *rows("published", "okalg", "grid-wide.min vision.min:lemon-scaling", MINCOST),
    *rows("published", "okalg", "interferogram.min:relax4", MINCOST),
    *rows("real", "xmin", CLOUDS, "pot"),
    *rows("real", "xasn", POINTS, MATRIX),
    *rows("matrix", "xmatrix", CLOUDS, "pot"),
    *rows("matrix", "xmatrix", f"{POINTS} {COMPLETE}", MATRIX),
    # Each of these takes a method that no other row does.
    *rows("special", "okalg", "bounded-clusters.min:ortools-mincost", MINCOST),
    *rows("special", "xasn", "overlaps.asn", MATRIX),
    *rows("special", "xmatrix", "overlaps.asn", MATRIX),
    *rows("special", "clique", "clique-packing.clq", CLIQUE),
    # "tenth" is ten times our own time on a tenth of the size, so 1x is linear growth.
    *rows("growth", "okalg", "ring-10x.min tracking-10x.min inventory-10x.min", "tenth"),
    *rows("growth", "assign", "assign-band-10x.asn", "tenth"),
    # "cold" is our own solve of the changed problem from nothing.
    *rows("warm", "xwarm", "netgen-sparse.min streets.min tracking.min unwrap.min", "cold"),
    *rows("warm", "xwarm", "inventory.min roads.min hubs.min jobs.min", "cold"),
    *rows("shapes", "okalg", "long-thin.min time-expanded.min:relax4", MINCOST),
    *rows("shapes", "okalg", "unit-capacity.min:relax4 negative-costs.min:relax4", MINCOST),
    *rows("shapes", "okalg", "few-costs.min", MINCOST),
    *rows("shapes", "ffalg", "strip.max:lemon-preflow unit-bipartite.max", MAXFLOW),
    *rows("shapes", "assign-unequal", "rectangular.asn", MATRIX),
    *rows("shapes/large", "clique", "clique-large.clq", ""),
    *rows("shapes/graphs", "top-sort", "project.clq", "glpk"),
    *rows("shapes/graphs", "cpp", "project.clq", "glpk"),
    # "twin" is our own integer routine, on the same costs in hundredths.
    *rows("decimals", "okalg-decimal", "klingman-transship.min netgen-sparse.min", "twin"),
    *rows("decimals", "okalg-decimal", "netgen-dense.min transport.min", "twin"),
    *rows("decimals", "assign-decimal", "assign-sparse.asn assign-dense.asn", "twin"),
    *[row for edit in EDITS.split() for row in rows("edits", edit, "", "glpk")],
    *[row for solver in SMALL_SOLVES.split() for row in rows("small", solver, "40 900", "glpk")],
]
SETS = [*dict.fromkeys(row.set for row in ROWS), "survey"]

# The routine and the peers for each kind of file that the survey has recipes for.
SURVEYS = {"min": ("okalg", MINCOST)}


def survey(seed: int, count: int, topologies: Sequence[str]) -> list[Row]:
    """A row's group is its topology."""
    found = []
    for problem, (routine, peers) in SURVEYS.items():
        for number in range(count):
            recipe = recipes.draw(problem, seed, number, topologies)
            found += rows(f"survey/{recipe.topology}", routine, f"{recipe}.{problem}", peers)
    return found
