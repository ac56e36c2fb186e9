"""What is measured, and against whom."""

from typing import NamedTuple


class Row(NamedTuple):
    group: str
    routine: str
    subject: str  # A family's file name, a number of arcs, or nothing for an edit.
    peers: tuple[str, ...]  # "twin" is our own integer routine.


def rows(group: str, routine: str, subjects: str, *peers: str) -> list[Row]:
    return [Row(group, routine, subject, peers) for subject in subjects.split(" ")]


MINCOST = ("lemon-simplex", "lemon-scaling", "ortools-mincost", "relax4")
MAXFLOW = ("lemon-preflow", "ortools-flow", "igraph-flow", "bk")
ASSIGN = ("ortools-assign", "lemon-simplex")
MATRIX = ("scipy-assign", "lap")
EDITS = "add-vertices add-arcs delete-vertices delete-arcs names small-graphs"
SMALL_SOLVES = "okalg ffalg assign hall clique strong weak top-sort cpp"

ROWS = [
    *rows("flows", "okalg", "klingman-transport.min klingman-transship.min", *MINCOST, "glpk"),
    *rows("flows", "okalg", "netgen-sparse.min netgen-dense.min gridgen.min", *MINCOST),
    *rows("flows", "okalg", "streets.min transport.min", *MINCOST),
    *rows("flows", "ffalg", "rmf-long.max rmf-wide.max segmentation.max layers.max", *MAXFLOW),
    *rows("flows", "assign", "assign-sparse.asn", *ASSIGN),
    *rows("flows", "assign", "assign-dense.asn assign-points.asn", *ASSIGN, *MATRIX),
    *rows("flows", "hall", "matching.asn", "igraph-match", "scipy-match"),
    *rows("shapes", "okalg", "long-thin.min time-expanded.min unit-capacity.min", *MINCOST),
    *rows("shapes", "okalg", "negative-costs.min few-costs.min", *MINCOST),
    *rows("shapes", "ffalg", "strip.max unit-bipartite.max", *MAXFLOW),
    *rows("shapes", "assign-unequal", "rectangular.asn", *MATRIX),
    *rows("cliques", "clique", "clique-half.clq clique-dense.clq clique-weighted.clq", "cliquer"),
    *rows("large", "clique", "clique-sparse.clq"),
    *rows("graphs", "strong", "digraph.clq", "igraph-strong", "glpk"),
    *rows("graphs", "weak", "digraph.clq", "igraph-weak", "glpk"),
    *rows("graphs", "top-sort", "project.clq", "glpk"),
    *rows("graphs", "cpp", "project.clq", "glpk"),
    *rows("files", "read", "netgen-dense.min", "glpk"),
    *rows("files", "write", "netgen-dense.min", "glpk"),
    *[Row("edits", edit, "", ("glpk",)) for edit in EDITS.split()],
    *[row for solver in SMALL_SOLVES.split() for row in rows("small", solver, "40 900", "glpk")],
    *rows("decimals", "okalg-decimal", "klingman-transship.min netgen-sparse.min", "twin"),
    *rows("decimals", "okalg-decimal", "netgen-dense.min transport.min", "twin"),
    *rows("decimals", "assign-decimal", "assign-sparse.asn assign-dense.asn", "twin"),
]
