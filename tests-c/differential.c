/* Runs seeded sequences of edits, solves, writes and bad calls, and prints all that a program
   can see. GLPK 5.0 and this library must print the same. The sequences keep clear of GLPK's
   faults. Usage: differential FIRST-SEED COUNT */

#include "check.h"

static uint64_t seed;
static int pick(int low, int high) { return draw(&seed, low, high); }

/* An offset, or now and then none. */
static int maybe(int offset) { return pick(0, 7) ? offset : -1; }

static int id(const glp_arc *a) { return a ? (int)(intptr_t)a->temp : 0; }

static void show(glp_graph *G, const char *call, double result, double sol)
{
    printf("%s: %.17g %.17g; %s %d %d %d %d\n", call, result, sol, G->name ? G->name : "-", G->nv,
           G->na, G->nv_max, G->index != NULL);
    for (int i = 1; i <= G->nv; i++) {
        glp_vertex *v = G->v[i];
        printf(" %d %s %d %g %g %d %d in", v->i, v->name ? v->name : "-", v->entry != NULL,
               node(G, i)->rhs, node(G, i)->pi, node(G, i)->set, node(G, i)->mark);
        for (glp_arc *a = v->in; a; a = a->h_next)
            printf(" %d<%d", id(a), id(a->h_prev));
        for (glp_arc *a = v->out; a; a = a->t_next)
            printf(", %d<%d>%d %g %g %g %g %d", id(a), id(a->t_prev), a->head->i, arc(a)->low,
                   arc(a)->cap, arc(a)->cost, arc(a)->x, arc(a)->chosen);
        printf("\n");
    }
}

typedef enum { ANY, NO_LOOPS, ACYCLIC, BIPARTITE } shape;

static void add_random_arc(glp_graph *G, shape kind, int spread, int number)
{
    int i = pick(1, G->nv), j = pick(1, G->nv), low = pick(0, 9) ? 0 : pick(0, 2);
    if ((kind != ANY && i == j) || (kind == ACYCLIC && i < j) ||
        (kind == BIPARTITE && (node(G, i)->set || !node(G, j)->set)))
        return;
    glp_arc *a = glp_add_arc(G, i, j);
    a->temp = (void *)(intptr_t)number;
    arc(a)->low = low, arc(a)->cap = low + pick(0, spread);
    arc(a)->cost = pick(-spread / 3, spread) + (pick(0, 999) ? 0 : 0.5);
}

static void edit(glp_graph *G, shape kind, int spread, int step)
{
    int i = pick(1, G->nv), j = pick(1, G->nv);
    char name[40];
    switch (pick(0, 39)) {
    case 0:
        i = glp_add_vertices(G, 2);
        node(G, i + j % 2)->set = 1;
        break;
    case 1:
        if (G->nv > 3)
            glp_del_vertices(G, i == j ? 1 : 2, (int[]){0, i, j});
        break;
    case 2: case 3:
        if (G->v[i]->in)
            glp_del_arc(G, G->v[i]->in->h_next ? G->v[i]->in->h_next : G->v[i]->in);
        break;
    case 4: case 5:
        snprintf(name, sizeof name, j % 3 ? "n [%d]-" : j % 2 ? "%d" : "a rather long name of a row, %d", step);
        glp_set_vertex_name(G, i, j == 1 ? NULL : name);
        break;
    case 6:
        j % 4 ? glp_create_v_index(G) : glp_delete_v_index(G);
        glp_set_graph_name(G, j % 2 ? "a graph" : "");
        if (G->index)
            printf("found %d\n", glp_find_vertex(G, G->v[i]->name));
        break;
    default:
        add_random_arc(G, kind, spread, step);
    }
}

static void show_file(void)
{
    fputs(text_of("file"), stdout);
}

static void show_lp(glp_prob *lp)
{
    printf("%d\n", glp_write_lp(lp, NULL, "file"));
    show_file();
}

/* Parallel arcs get distinct names in our files, so only graphs without any use names. */
static int names(glp_graph *G)
{
    EACH_ARC(G, a)
        for (glp_arc *b = a->t_next; b; b = b->t_next)
            if (a->head == b->head)
                return GLP_OFF;
    return GLP_ON;
}

static void solve_flows(glp_graph *G, glp_prob *lp, int spread)
{
    int s = pick(1, G->nv), t = 1 + (s + pick(0, G->nv - 2)) % G->nv;
    double sol = -1;
    for (int i = 1; i <= G->nv; i++)
        node(G, i)->rhs = 0;
    for (int k = pick(0, 4); k > 0; k--) {
        int amount = pick(1, spread);
        node(G, pick(1, G->nv))->rhs += amount;
        node(G, pick(1, G->nv))->rhs -= amount - !pick(0, 19);
    }
    int rhs = maybe(NODE(rhs)), low = maybe(ARC(low)), cap = maybe(ARC(cap)), cost = maybe(ARC(cost));
    int code = glp_mincost_okalg(G, rhs, low, cap, cost, &sol, ARC(x), NODE(pi));
    show(G, "okalg", code, sol);
    code = glp_maxflow_ffalg(G, s, t, cap, &sol, ARC(x), NODE(mark));
    show(G, "ffalg", code, sol);
    if (pick(0, 3) == 0) {
        glp_mincost_lp(lp, G, names(G), rhs, low, cap, cost), show_lp(lp);
        glp_maxflow_lp(lp, G, names(G), s, t, cap), show_lp(lp);
        glp_write_maxflow(G, s, t, cap, "file"), show_file();
        glp_write_mincost(G, rhs, low, cap, cost, "file"), show_file();
    }
}

static void solve_assignments(glp_graph *G, glp_prob *lp)
{
    int form = pick(GLP_ASN_MIN, GLP_ASN_MMP), set = maybe(NODE(set)), cost = maybe(ARC(cost));
    double sol = -1;
    printf("check %d\n", glp_check_asnprob(G, set));
    int code = glp_asnprob_okalg(form, G, set, cost, &sol, ARC(chosen));
    show(G, "assignment", code, sol);

    /* GLPK marks its matching rightly only without parallel arcs, and if all heads are matched. */
    int heads = 0, size = glp_asnprob_hall(G, set, -1);
    for (int i = 1; i <= G->nv; i++)
        heads += G->v[i]->in != NULL;
    show(G, "hall", size == heads && names(G) ? glp_asnprob_hall(G, set, ARC(chosen)) : size, 0);
    if (pick(0, 3) == 0 && glp_asnprob_lp(lp, form, G, names(G), set, cost) == 0) {
        show_lp(lp);
        glp_write_asnprob(G, set, cost, "file"), show_file();
    }
}

static void analyse(glp_graph *G, shape kind, int spread)
{
    double sol = -1;
    show(G, "weak", glp_weak_comp(G, NODE(mark)), 0);
    show(G, "strong", glp_strong_comp(G, NODE(mark)), 0);
    show(G, "order", glp_top_sort(G, NODE(mark)), 0);
    for (int i = 1; i <= G->nv; i++)
        node(G, i)->rhs = pick(0, spread);
    int code = glp_wclique_exact(G, maybe(NODE(rhs)), &sol, NODE(mark));
    show(G, "clique", code, sol);
    if (kind == ACYCLIC) {
        for (int i = 1; i <= G->nv; i++)
            node(G, i)->rhs /= 7;
        sol = glp_cpp(G, maybe(NODE(rhs)), NODE(pi), NODE(rhs));
        for (int i = 1; i <= G->nv; i++)
            printf("%a %a\n", node(G, i)->pi, node(G, i)->rhs);
        printf("cpp %a\n", sol);
    }
}

static void read_back(glp_graph *G)
{
    for (int i = 1; i <= G->nv; i++)
        node(G, i)->rhs = pick(0, 12) / 4.0;
    if (G->na > 0) {
        glp_write_ccdata(G, NODE(rhs), "file"), show_file();
        show(G, "read", glp_read_ccdata(G, NODE(pi), "file"), 0);
        glp_write_graph(G, "file"), show_file();
        show(G, "read", glp_read_graph(G, "file"), 0);
    }
}

/* A call whose arguments are mostly bad; which of them is reported shows the order of checks. */
static void call_badly(glp_graph *G, glp_prob *lp)
{
    int a[6], s = pick(0, 3), t = pick(0, 3), flag = pick(0, 2), form = pick(0, 3);
    for (int k = 0; k < 6; k++)
        a[k] = pick(0, 2) ? -1 : 100 + k;
    switch (pick(0, 13)) {
    case 0: glp_mincost_okalg(G, a[0], a[1], a[2], a[3], NULL, a[4], 99); break;
    case 1: glp_maxflow_ffalg(G, s, t, a[0], NULL, -1, 99); break;
    case 2: glp_asnprob_okalg(form, G, a[0], a[1], NULL, 99); break;
    case 3: glp_asnprob_hall(G, a[0], 99); break;
    case 4: glp_wclique_exact(G, a[0], NULL, 99); break;
    case 5: glp_cpp(G, a[0], a[1], 99); break;
    case 6: glp_mincost_lp(lp, G, flag, a[0], a[1], a[2], 99); break;
    case 7: glp_maxflow_lp(lp, G, flag, s, t, 99); break;
    case 8: glp_asnprob_lp(lp, form, G, flag, a[0], 99); break;
    case 9: glp_write_maxflow(G, s, t, 99, "file"); break;
    case 10: glp_write_mincost(G, a[0], a[1], a[2], 99, "file"); break;
    case 11: glp_read_asnprob(G, a[0], 99, "file"); break;
    case 12: glp_read_maxflow(G, NULL, NULL, 99, "file"); break;
    default: s ? glp_strong_comp(G, 99) : glp_write_ccdata(G, 99, "file");
    }
}

/* The place of a fatal error is in each library's own source. */
static int print(void *info, const char *text)
{
    (void)info;
    printf("[%s]", starts_with(text, "Error detected") ? "place" : text);
    return 1;
}

static void sequence(void)
{
    static jmp_buf target;
    shape kind = (shape)pick(ANY, BIPARTITE);
    int half = pick(0, 9) ? pick(1, 6) : pick(7, 20), spread = pick(0, 2) ? 4 : 1000, step = 0;
    glp_graph *G = new_graph(2 * half);
    glp_prob *lp = glp_create_prob();
    glp_term_hook(print, NULL);
    for (int i = 1; i <= G->nv; i += 2)
        node(G, i + pick(0, 1))->set = 1;
    for (int round = 0; round < 3; round++) {
        for (int k = pick(0, 12 * half); k > 0; k--)
            edit(G, kind, spread, ++step);
        if (kind != ANY)
            solve_flows(G, lp, spread);
        solve_assignments(G, lp);
        analyse(G, kind, spread);
    }
    read_back(G);
    glp_error_hook(jump, &target);
    if (setjmp(target) == 0)
        call_badly(G, lp);
    glp_free_env();
}

int main(int argc, char **argv)
{
    CHECK(argc == 3);
    for (int first = atoi(argv[1]), k = 0; k < atoi(argv[2]); k++) {
        seed = (uint64_t)(first + k) * 0x9E3779B97F4A7C15u;
        printf("seed %d\n", first + k);
        sequence();
    }
    return 0;
}
