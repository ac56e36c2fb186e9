/* Checks of the answers that a solver left in the graph. Each ends the process if one is wrong. */

#define EACH_NODE(each) for (glp_vertex **at = G->v + 1, *each; at <= G->v + G->nv && (each = *at); at++)
#define EACH_ARC(a) EACH_NODE(from) for (glp_arc *a = from->out; a; a = a->t_next)
#define OF(v) ((node_data *)(v)->data)
#define TAIL(a) OF((a)->tail)
#define HEAD(a) OF((a)->head)
#define DATA(a) ((arc_data *)(a)->data)

/* How far from zero a sum of real values may be; integers must be exact. */
static double slack;

static int is_zero(double value) { return fabs(value) <= slack; }

static void check_flow(glp_graph *G, double cost)
{
    EACH_ARC(a) {
        require(DATA(a)->low <= DATA(a)->x && DATA(a)->x <= DATA(a)->cap, "flow out of bounds");
        TAIL(a)->rhs -= DATA(a)->x, HEAD(a)->rhs += DATA(a)->x;
        cost -= DATA(a)->cost * DATA(a)->x;
    }
    EACH_NODE(v) require(is_zero(OF(v)->rhs), "flow not conserved");
    require(is_zero(cost), "not the cost of the flow");
}

static void check_potentials(glp_graph *G)
{
    EACH_ARC(a) {
        double reduced = DATA(a)->cost - (TAIL(a)->pi - HEAD(a)->pi);
        require(is_zero(reduced) || DATA(a)->x == (reduced > 0 ? DATA(a)->low : DATA(a)->cap), "not optimal");
    }
}

static void check_cut(glp_graph *G, int s, int t, double value)
{
    node(G, s)->rhs = value, node(G, t)->rhs = -value;
    check_flow(G, 0);
    EACH_ARC(a) value -= TAIL(a)->mark && !HEAD(a)->mark ? DATA(a)->cap : 0;
    require(node(G, s)->mark && !node(G, t)->mark && value == 0, "not a minimum cut");
}

/* Returns the number of pairs. */
static int check_matching(glp_graph *G, double value, int weighted)
{
    int pairs = 0;
    EACH_ARC(a) {
        int chosen;
        memcpy(&chosen, &DATA(a)->x, sizeof chosen);
        if (!chosen)
            continue;
        require(!TAIL(a)->mark++ && !HEAD(a)->mark++, "vertex matched twice");
        value -= weighted ? DATA(a)->cost : 1, pairs++;
    }
    require(is_zero(value), "not the value of the matching");
    return pairs;
}

/* No instance has more rows than columns. */
static void check_assignment(glp_graph *G, double cost)
{
    int rows = 0;
    EACH_NODE(v) rows += !OF(v)->set;
    require(check_matching(G, cost, 1) == rows, "a row has no partner");
}

static void check_assignment_duals(glp_graph *G, double cost)
{
    int spare_columns = 0;
    EACH_NODE(v) spare_columns += OF(v)->set ? 1 : -1, cost -= OF(v)->pi;
    EACH_NODE(v) require(!spare_columns || !OF(v)->set || OF(v)->pi <= slack, "a column's dual is positive");
    EACH_ARC(a) require(TAIL(a)->pi + HEAD(a)->pi - DATA(a)->cost <= slack, "duals exceed a cost");
    require(is_zero(cost), "not optimal");
}

/* No instance has an edge twice. */
static void check_clique(glp_graph *G, double weight)
{
    long size = 0, edges = 0;
    EACH_NODE(v) if (OF(v)->mark) size++, weight -= OF(v)->rhs;
    EACH_ARC(a) edges += TAIL(a)->mark && HEAD(a)->mark;
    require(weight == 0 && edges == size * (size - 1) / 2, "not a clique of that weight");
}

/* The length of the project is the latest end of a job, and no job starts before its turn. */
static void check_schedule(glp_graph *G, double length)
{
    double last = 0;
    EACH_NODE(v) {
        double ready = 0;
        for (glp_arc *a = v->in; a; a = a->h_next)
            ready = fmax(ready, TAIL(a)->pi + TAIL(a)->rhs);
        require(OF(v)->pi == ready, "not the earliest start");
        last = fmax(last, ready + OF(v)->rhs);
    }
    require(last == length, "not the length of the project");
}
