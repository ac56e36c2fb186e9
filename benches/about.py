"""What each row is, in a few words: a row is a routine on an input. `--list` prints these."""

from recipes import TOPOLOGIES
from rows import Row
from tables import line

ROUTINES = {
    "okalg": "min-cost flow by `glp_mincost_okalg`",
    "ffalg": "maximum flow by `glp_maxflow_ffalg`",
    "assign": "assignment by `glp_asnprob_okalg`",
    "hall": "a largest matching by `glp_asnprob_hall`",
    "clique": "a heaviest clique by `glp_wclique_exact`",
    "strong": "strong components by `glp_strong_comp`",
    "weak": "weak components by `glp_weak_comp`",
    "top-sort": "a topological order by `glp_top_sort`",
    "cpp": "a critical path by `glp_cpp`",
    "read": "reading a file by `glp_read_mincost`",
    "write": "writing a file by `glp_write_mincost`",
    "xmin": "min-cost flow on doubles by `glpx_mincost`",
    "xasn": "assignment on doubles by `glpx_asnprob`",
    "xmatrix": "`glpx_transport_matrix` or `glpx_asnprob_matrix` on a NumPy array",
    "xwarm": "`glpx_mincost` with a warm start, after one cost in a thousand has changed",
    "okalg-decimal": "`glpx_mincost` with the costs divided by 100",
    "assign-decimal": "`glpx_asnprob` with the costs divided by 100",
    "assign-unequal": "the same on sides of unequal size",
    "add-vertices": "adding 2 million vertices one by one",
    "add-arcs": "adding 2 million arcs",
    "delete-vertices": "deleting 50 batches of 1,000 vertices from a graph of 2 million arcs",
    "delete-arcs": "deleting 2 million arcs",
    "names": "naming half a million vertices, and finding as many by name",
    "small-graphs": "making and deleting 100,000 graphs of 40 arcs",
}

INPUTS = {
    # Min-cost flow.
    "klingman-transport": "NETGEN transportation, 5,000 nodes, like Klingman's standard problems",
    "klingman-transship": "NETGEN transshipment, 5,000 nodes, like Klingman's standard problems",
    "netgen-sparse": "NETGEN, 32,768 nodes with 8 arcs each",
    "netgen-dense": "NETGEN, 8,192 nodes with 90 arcs each",
    "gridgen": "GRIDGEN, a grid of 32,768 nodes with 8 arcs each",
    "streets": "a street grid with few supply and demand nodes, far apart",
    "transport": "transport between two clouds of 1,000 points in the plane",
    "tracking": "linking detections from frame to frame: unit capacities, negative costs, two hubs",
    "unwrap": "phase unwrapping: supplies of +1 and -1 on a grid, gathered where it is noisy",
    "pictures": "transport between two small pictures at squared distance, with many ties",
    "earth-mover": "earth mover's distance on a grid: all nodes supply or demand, all costs are 1",
    "clusters": "a step of k-means with 20 clusters of equal size: a tall transport matrix",
    "controls": "matching each treated patient with three of the 150 nearest controls",
    "inventory": "production and stock at 20 sites over 5,000 periods: a long, thin network",
    "layering": "the dual of difference constraints, as in retiming and layered graph drawing",
    "ring": "rebalancing stock around a ring of 50,000 stations",
    "roads": "a planar network with convex costs, as four parallel arcs for each road",
    "hubs": "a payment network whose degrees follow a power law",
    "fleet": "chaining timetabled trips into the duties of vehicles",
    "jobs": "placing tasks on machines, directly or by way of a rack",
    "evacuation": "a town's streets over time, numbered place by place, with a few exits",
    "denoise": "the dual of total-variation denoising of three channels: a circulation on a ladder",
    "feeders": "a radial power grid with a few ties and plants and convex losses, shuffled",
    "echelons": "plants, depots, hubs and shops, with lower bounds, numbered from the shops up",
    "reviewers": "three or four reviews a paper and two to seven a reviewer, for the most affinity",
    "caching": "the best offline cache: an object stays on a time line until next used, or misses",
    "rounding": "rounding a sparse table so that its sums hold: bounds at most 1 apart",
    "aquifer": "a few wells that feed many cells of layered rock: a shuffled 3-D grid",
    "goto-sparse": "like Goldberg and Kharitonov's GOTO: a grid on a torus, with 8 arcs a node",
    "goto-dense": "like GOTO, with as many arcs a node as the root of the number of nodes",
    "grid-wide": "like Resende's GRIDGRAPH: the cheapest maximum flow across a grid of 4,096 by 16",
    "vision": "like Kovács's VISION: the maximum flow of a 3-D segmentation, at random costs",
    "interferogram": "Costantini's phase unwrapping of a raw radar picture, full of residues",
    "bounded-clusters": "a step of k-means on 40,000 points, with 16 clusters of bounded size",
    "clouds": "transport between two clouds of 1,200 points in 8 dimensions",
    "clouds-capped": "transport with distances cut off at a threshold, so most costs are equal",
    "long-thin": "a street grid of 5,000 by 10",
    "time-expanded": "100 places over time: goods wait, or travel to a nearby place",
    "unit-capacity": "NETGEN with capacities of 1",
    "negative-costs": "NETGEN with most costs negative",
    "few-costs": "NETGEN with costs of 1, 2 and 3",
    # Maximum flow.
    "rmf-long": "RMFGEN, 512 frames of 16 by 16",
    "rmf-wide": "RMFGEN, 12 frames of 96 by 96",
    "segmentation": "a graph cut over a noisy picture of 512 by 512",
    "layers": "512 layers, with three random arcs from each node to the next layer",
    "pit": "an open-pit mine, as a closure: a block can be dug once the five above it are",
    "volume": "a graph cut through a noisy 3-D scan",
    "scribbles": "segmentation from a few marked pixels, so the terminals are far apart",
    "stereo": "one of 16 depths for each pixel, as a cut through a stack of layers",
    "community": "a step of the search for the densest subgraph of a social network",
    "escape": "disjoint routes from pins to the edge of a board: unit capacities, long paths",
    "rota": "whether tasks fit their windows of time: a bipartite network",
    "strip": "a grid of 10,000 by 16, from end to end",
    "unit-bipartite": "a random bipartite matching as a flow",
    # Assignment and matching.
    "assign-sparse": "50,000 rows with 11 random pairs each",
    "assign-dense": "a random matrix of 1,000 by 1,000",
    "assign-points": "squared distances between two sets of 1,000 points in the plane",
    "assign-near": "particles before and after a small move, each with its 12 nearest candidates",
    "assign-band": "two sorted lists with partners within 8 places: long alternating paths",
    "assign-ranks": "people rank ten places, and most want the same ones: few distinct costs",
    "real-square": "distances between two sets of 1,200 points in space",
    "real-line": "points on a line, where many matchings cost the same but for rounding",
    "real-oblong": "distances from 800 points in space to 1,600",
    "rectangular": "squared distances from 900 points in the plane to 1,100",
    "overlaps": "a tracker's matrix of 1 - IoU between boxes: most pairs have the worst cost, 1",
    "matching": "a random bipartite graph, 300,000 rows with 4 pairs each",
    "match-mesh": "the pattern of a sparse matrix from a mesh with holes, shuffled",
    "match-skewed": "a bipartite graph whose degrees follow a power law on both sides",
    # Cliques and other graphs.
    "clique-half": "a random graph of 700 vertices and density 0.5",
    "clique-dense": "a random graph of 130 vertices and density 0.9",
    "clique-weighted": "a random graph of 250 weighted vertices and density 0.8",
    "clique-sparse": "a random graph of 4,000 weighted vertices and density 0.12",
    "clique-bids": "a combinatorial auction: bids that share no item can win together",
    "clique-large": "a random graph of 100,000 vertices and a million edges",
    "clique-packing": "one of 15 places for each of 30 parts: dense, with 30 independent sets",
    "digraph": "a random digraph of a million vertices and 3 million arcs",
    "project": "a random acyclic graph of 300,000 jobs and a million precedences",
    "40": "45,000 calls on random graphs of 40 arcs",
    "900": "2,000 calls on random graphs of 900 arcs",
}


def describe(name: str) -> str:
    if name.endswith("-10x"):
        return f"`{name.removesuffix('-10x')}` at ten times the size"
    return INPUTS[name]


def listing(rows: list[Row]) -> str:
    """A Markdown table of the rows' routines, one of their inputs, and one for the survey."""
    lines = [line("Routine", "What is timed"), "|---|---|"]
    lines += [line(name, ROUTINES[name]) for name in dict.fromkeys(row.routine for row in rows)]
    lines += ["", line("Input", "Sets", "What it is"), "|---|---|---|"]
    for name in dict.fromkeys(row.name for row in rows if row.name and row.set != "survey"):
        sets = dict.fromkeys(row.set for row in rows if row.name == name)
        lines.append(line(name, ", ".join(sets), describe(name)))
    if any(row.set == "survey" for row in rows):
        lines += ["", line("Topology in the survey", "What it is"), "|---|---|"]
        lines += [line(*entry) for entry in TOPOLOGIES.items()]
    return "\n".join(lines)
