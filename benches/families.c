/* Writes one instance of a benchmark family as a DIMACS file; the suffix gives its kind.
   Usage: families NAME.SUFFIX SEED SCALE FILE. SCALE multiplies the number of arcs. */

#include "bench.h"

static glp_graph *G;
static int source, sink, seed;
static double scale;

static int scaled(int size) { return (int)(size * scale); }
static int side(int size) { return (int)(size * sqrt(scale)); }
static double uniform(void) { return draw(0, (1 << 30) - 1) / (double)(1 << 30); }
static double normal(void) { return sqrt(-2 * log(1 - uniform())) * cos(2 * M_PI * uniform()); }

static void add(int tail, int head, double cap, double cost)
{
    arc_data *data = glp_add_arc(G, tail, head)->data;
    data->cap = cap, data->cost = cost;
}

static void netgen(int nodes, int arcs, int ends, int inner_ends, int low_cost, int high_cost,
                   int supply, int high_cap)
{
    int parm[] = {0, 13502460 + seed, 1, nodes, ends, ends, arcs, low_cost, high_cost, supply,
                  inner_ends, inner_ends, 0, 100, 1, high_cap};
    require(glp_netgen(G, NODE(rhs), ARC(cap), ARC(cost), parm) == 0, "NETGEN refuses this scale");
}

static void gridgen(int nodes)
{
    int width = (int)sqrt(nodes);
    int parm[] = {0, 1, 7 + seed, nodes, width, width, width, 8, 1000 * width, 1, 1, 10000, 1, 1, 1000};
    require(glp_gridgen(G, NODE(rhs), ARC(cap), ARC(cost), parm) == 0, "GRIDGEN refuses this scale");
}

static void rmfgen(int frame, int depth)
{
    int parm[] = {0, 1 + seed, frame, depth, 1, 1000};
    require(glp_rmfgen(G, &source, &sink, ARC(cap), parm) == 0, "RMFGEN refuses this scale");
}

/* A two-way grid with capacities in low..high. */
static void grid(int width, int height, int low, int high)
{
    int first = glp_add_vertices(G, width * height);
    for (int pass = 0; pass < 4; pass++)
        for (int cell = 0, step = pass % 2 ? width : 1; cell + step < width * height; cell++)
            if (pass % 2 || (cell + 1) % width) {
                int cap = draw(low, high), a = first + cell, b = a + step;
                add(pass < 2 ? a : b, pass < 2 ? b : a, cap, draw(1, 999));
            }
}

static void scatter_supplies(int pairs, int amount)
{
    for (int k = 0; k < 2 * pairs; k++) {
        int i;
        do i = draw(1, G->nv); while (node(G, i)->rhs != 0);
        node(G, i)->rhs = k < pairs ? amount : -amount;
    }
}

static void sides(int left, int right)
{
    glp_add_vertices(G, left + right);
    for (int i = left + 1; i <= G->nv; i++)
        node(G, i)->set = 1;
}

/* All pairs, with random costs or the squared distances of random points. */
static void complete(int left, int right, int points)
{
    sides(left, right);
    double(*place)[2] = malloc(((size_t)G->nv + 1) * sizeof *place);
    for (int i = 1; i <= G->nv; i++)
        place[i][0] = 300 * uniform(), place[i][1] = 300 * uniform();
    for (int i = 1; i <= left; i++)
        for (int j = left + 1; j <= G->nv; j++) {
            double distance = hypot(place[i][0] - place[j][0], place[i][1] - place[j][1]);
            add(i, j, 1000, points ? 1 + floor(distance * distance) : draw(1, 9999));
        }
    free(place);
}

static void transport(int n)
{
    complete(n, n, 1);
    for (int i = 1; i <= n; i++)
        node(G, 2 * n + 1 - i)->rhs = -(node(G, i)->rhs = draw(1, 999));
}

/* About `degree` distinct random arcs from each left vertex; if `perfect`, one more that makes
   a perfect matching possible. */
static void sparse_pairs(int n, int degree, int perfect)
{
    sides(n, n);
    for (int i = 1; i <= n; i++) {
        int partner = perfect ? 1 + (int)(i * 1000003L % n) : n + 1;
        for (int j = 0;;) {
            int next = j + 1 + (int)(-log(1 - uniform()) * n / degree);
            if (j < partner && partner < next && partner <= n)
                add(i, n + partner, 1, draw(1, 9999));
            if ((j = next) > n)
                break;
            add(i, n + j, 1, draw(1, 9999));
        }
    }
}

/* Places over time: goods wait, or travel to a nearby place in a few steps. */
static void time_expanded(int places, int steps)
{
    glp_add_vertices(G, places * steps);
    for (int i = 1; i <= G->nv - places; i++) {
        add(i, i + places, 100000, 1);
        for (int k = 0; k < 4; k++) {
            int place = (i - 1 + places + draw(-10, 10)) % places, step = (i - 1) / places + draw(1, 4);
            if (step < steps)
                add(i, 1 + step * places + place, draw(5, 50), draw(5, 100));
        }
    }
    for (int k = 0; k < 10 * places; k++) {
        node(G, draw(1, G->nv / 4))->rhs += 20;
        node(G, draw(3 * G->nv / 4, G->nv))->rhs -= 20;
    }
}

static void add_terminals(void) { source = glp_add_vertices(G, 2), sink = source + 1; }

static void segmentation(int width)
{
    grid(width, width, 20, 59);
    add_terminals();
    for (int cell = 0; cell < width * width; cell++) {
        int shade = (int)(30 * sin(cell % width / 23.0) * cos(cell / width / 31.0) + 40 * normal());
        add(shade > 0 ? source : cell + 1, shade > 0 ? cell + 1 : sink, abs(shade), 0);
    }
}

/* Joins the source to the first `count` vertices, and the last `count` to the sink. */
static void join_ends(int count, int cap)
{
    add_terminals();
    for (int i = 1; i <= count; i++)
        add(source, i, cap, 0), add(source - i, sink, cap, 0);
}

static void layers(int width, int depth)
{
    glp_add_vertices(G, width * depth);
    for (int k = 0; k < 3 * width * (depth - 1); k++) {
        int head = (k / 3 / width + 1) * width + draw(1, width);
        add(1 + k / 3, head, draw(1, 9999), 0);
    }
    join_ends(width, 30000);
}

static void dense_graph(int n, double density, int weighted)
{
    glp_add_vertices(G, n);
    for (int i = 1; i <= n; i++) {
        node(G, i)->rhs = weighted ? i % 200 + 1 : 1;
        for (int j = i + 1; j <= n; j++)
            if (uniform() < density)
                glp_add_arc(G, i, j);
    }
}

static void sparse_graph(int n, int arcs, int acyclic)
{
    glp_add_vertices(G, n);
    for (int i = 1; i <= n; i++)
        node(G, i)->rhs = 1;
    while (G->na < arcs) {
        int i = draw(1, n), j = draw(1, n);
        if (!acyclic || i < j)
            glp_add_arc(G, i, j);
    }
}

static void build(const char *name)
{
#define FAMILY(family) if (strcmp(name, family) == 0)
    FAMILY("klingman-transport.min") netgen(scaled(5000), scaled(25000), scaled(2500), 0, 1, 100, scaled(250000), 1000);
    FAMILY("klingman-transship.min") netgen(scaled(5000), scaled(25000), scaled(500), scaled(500), 1, 100, scaled(250000), 1000);
    FAMILY("netgen-sparse.min") netgen(scaled(32768), scaled(262144), side(181), 0, 1, 10000, side(181000), 1000);
    FAMILY("netgen-dense.min") netgen(side(8192), scaled(741455), 90, 0, 1, 10000, 90000, 1000);
    FAMILY("gridgen.min") gridgen(scaled(32768));
    FAMILY("streets.min") grid(side(400), side(400), 40, 99), scatter_supplies(100, 60);
    FAMILY("transport.min") transport(side(1000));
    FAMILY("long-thin.min") grid(10, scaled(5000), 400, 999), scatter_supplies(100, 60);
    FAMILY("time-expanded.min") time_expanded(100, scaled(400));
    FAMILY("unit-capacity.min") netgen(scaled(20000), scaled(200000), scaled(2000), 0, 1, 1000, scaled(10000), 1);
    FAMILY("negative-costs.min") netgen(scaled(20000), scaled(160000), 150, 0, -1000, 100, 150000, 1000);
    FAMILY("few-costs.min") netgen(scaled(20000), scaled(160000), 150, 0, 1, 3, 150000, 1000);
    FAMILY("rmf-long.max") rmfgen(side(16), 512);
    FAMILY("rmf-wide.max") rmfgen(side(96), 12);
    FAMILY("segmentation.max") segmentation(side(512));
    FAMILY("layers.max") layers(256, scaled(512));
    FAMILY("strip.max") grid(16, scaled(10000), 1, 999), join_ends(16, 30000);
    FAMILY("unit-bipartite.max") sparse_pairs(scaled(100000), 4, 0), join_ends(scaled(100000), 1);
    FAMILY("assign-sparse.asn") sparse_pairs(scaled(50000), 10, 1);
    FAMILY("assign-dense.asn") complete(side(1000), side(1000), 0);
    FAMILY("assign-points.asn") complete(side(1000), side(1000), 1);
    FAMILY("rectangular.asn") complete(side(900), side(1100), 1);
    FAMILY("matching.asn") sparse_pairs(scaled(300000), 4, 0);
    FAMILY("clique-half.clq") dense_graph(side(700), 0.5, 0);
    FAMILY("clique-dense.clq") dense_graph(side(130), 0.9, 0);
    FAMILY("clique-weighted.clq") dense_graph(side(250), 0.8, 1);
    FAMILY("clique-sparse.clq") sparse_graph(scaled(100000), scaled(1000000), 0);
    FAMILY("digraph.clq") sparse_graph(scaled(1000000), scaled(3000000), 0);
    FAMILY("project.clq") sparse_graph(scaled(300000), scaled(1000000), 1);
    require(G->nv > 0, "no such family");
}

int main(int argc, char **argv)
{
    require(argc == 5, "usage: families NAME.SUFFIX SEED SCALE FILE");
    const char *name = argv[1], *file = argv[4];
    random_state = (uint64_t)(seed = atoi(argv[2])), scale = atof(argv[3]);
    glp_term_out(GLP_OFF);
    G = glp_create_graph(sizeof(node_data), sizeof(arc_data));
    build(name);
    return strstr(name, ".min")   ? glp_write_mincost(G, NODE(rhs), -1, ARC(cap), ARC(cost), file)
           : strstr(name, ".max") ? glp_write_maxflow(G, source, sink, ARC(cap), file)
           : strstr(name, ".asn") ? glp_write_asnprob(G, NODE(set), ARC(cost), file)
                                  : glp_write_ccdata(G, NODE(rhs), file);
}
