/* Each kind of problem, with a result from the literature or a closed formula. */

#include "check.h"

static void klingman(void)
{
    glp_graph *G = new_graph(0);
    int parm[1 + 15];
    double sol;
    glp_netgen_prob(101, parm);
    CHECK(glp_netgen(G, NODE(rhs), ARC(cap), ARC(cost), parm) == 0 && G->na == 25336);
    CHECK(strcmp(G->name, "NETGEN") == 0);
    CHECK(okalg(G, &sol) == 0 && sol == 6191726);
    check_optimal_flow(G, sol, 1);
    CHECK(relax4(G, 0, &sol) == 0 && sol == 6191726);
    check_optimal_flow(G, sol, 0);
    glp_delete_graph(G);
}

/* Dantzig's canneries and markets, with freight in dollars for a thousand cases. */
static void dantzig(void)
{
    static const double supply[] = {350, 600, -325, -300, -275, -50};
    static const double freight[2][4] = {{225, 153, 162, 0}, {225, 162, 126, 0}};
    glp_graph *G = new_graph(6);
    glp_prob *lp = glp_create_prob();
    double sol;
    for (int i = 0; i < 6; i++)
        node(G, i + 1)->rhs = supply[i];
    for (int k = 0; k < 8; k++)
        add(G, 1 + k / 4, 3 + k % 4, 0, 1000, freight[k / 4][k % 4]);
    CHECK(okalg(G, &sol) == 0 && sol == 153675);
    check_optimal_flow(G, sol, 1);

    listen();
    glp_set_vertex_name(G, 2, "San Diego");
    glp_mincost_lp(lp, G, GLP_ON, NODE(rhs), ARC(low), ARC(cap), ARC(cost));
    CHECK(glp_write_lp(lp, NULL, "dantzig.lp") == 0);
    CHECK(strstr(text_of("dantzig.lp"), "\n San_Diego: + x(2,3) + x(2,4) + x(2,5) + x(2,6) = 600\n"));
    glp_delete_prob(lp);
    glp_delete_graph(G);
}

/* The flow network of Cormen, Leiserson, Rivest and Stein. */
static void trucking(void)
{
    static const int arcs[][3] = {{1, 2, 16}, {1, 3, 13}, {3, 2, 4}, {2, 4, 12}, {4, 3, 9},
                                  {3, 5, 14}, {5, 4, 7},  {4, 6, 20}, {5, 6, 4}};
    glp_graph *G = new_graph(6);
    double sol;
    for (int k = 0; k < COUNT(arcs); k++)
        add(G, arcs[k][0], arcs[k][1], 0, arcs[k][2], 0);
    CHECK(glp_maxflow_ffalg(G, 1, 6, ARC(cap), &sol, ARC(x), NODE(mark)) == 0 && sol == 23);
    for (int i = 1; i <= 6; i++)
        CHECK(node(G, i)->mark == (i != 4 && i != 6));
    CHECK(glp_weak_comp(G, -1) == 1 && glp_strong_comp(G, NODE(mark)) == 3);
    CHECK(node(G, 1)->mark == 3 && node(G, 2)->mark == 2 && node(G, 6)->mark == 1);
    CHECK(glp_top_sort(G, NODE(mark)) == 5 && node(G, 1)->mark == 1 && node(G, 6)->mark == 0);
    glp_delete_graph(G);
}

/* Machol and Wien's costs i * j; the rearrangement inequality gives both optima. */
static void machol_wien(int n)
{
    glp_graph *G = new_graph(2 * n);
    double sol;
    for (int k = 0; k < n * n; k++)
        add(G, 1 + k / n, n + 1 + k % n, 0, 0, (1 + k / n) * (1 + k % n));
    CHECK(glp_asnprob_okalg(GLP_ASN_MIN, G, -1, ARC(cost), &sol, ARC(chosen)) == 0);
    CHECK(sol == n * (n + 1) * (n + 2) / 6);
    EACH_ARC(G, a) CHECK(arc(a)->chosen == (a->tail->i + a->head->i == 2 * n + 1));
    for (int form = GLP_ASN_MAX; form <= GLP_ASN_MMP; form++) {
        CHECK(glp_asnprob_okalg(form, G, -1, ARC(cost), &sol, ARC(chosen)) == 0);
        CHECK(sol == n * (n + 1) * (2 * n + 1) / 6);
        EACH_ARC(G, a) CHECK(arc(a)->chosen == (a->head->i == a->tail->i + n));
    }
    glp_delete_graph(G);
}

/* A chessboard without two opposite corners takes 30 dominoes. */
static void dominoes(void)
{
    glp_graph *G = new_graph(64);
    for (int i = 1; i < 63; i++)
        for (int j = 1; j < 63; j++)
            if ((i / 8 + i) % 2 == 0 && abs(i / 8 - j / 8) + abs(i % 8 - j % 8) == 1)
                glp_add_arc(G, i + 1, j + 1);
    CHECK(glp_check_asnprob(G, -1) == 0 && glp_asnprob_hall(G, -1, ARC(chosen)) == 30);
    glp_delete_graph(G);
}

/* The DIMACS graphs hamming6-4 and hamming8-4, whose cliques are error-correcting codes. */
static void hamming(int bits, int optimum)
{
    glp_graph *G = new_graph(1 << bits);
    double sol;
    for (int i = 0; i < G->nv; i++)
        for (int j = 0; j < i; j++)
            if (__builtin_popcount(i ^ j) >= 4)
                glp_add_arc(G, i + 1, j + 1);
    CHECK(glp_wclique_exact(G, -1, &sol, NODE(mark)) == 0 && sol == optimum);
    int edges = 0;
    EACH_ARC(G, a) edges += node(G, a->tail->i)->mark && node(G, a->head->i)->mark;
    CHECK(edges == optimum * (optimum - 1) / 2);
    glp_delete_graph(G);
}

static void project(void)
{
    static const double times[] = {2, 5, 1.5, 4};
    glp_graph *G = new_graph(4);
    for (int i = 0; i < 4; i++)
        node(G, i + 1)->rhs = times[i];
    glp_add_arc(G, 1, 2), glp_add_arc(G, 1, 3), glp_add_arc(G, 2, 4), glp_add_arc(G, 3, 4);
    CHECK(glp_cpp(G, NODE(rhs), NODE(pi), NODE(rhs)) == 11);
    CHECK(node(G, 3)->pi == 2 && node(G, 3)->rhs == 5.5 && node(G, 4)->pi == 7 && node(G, 4)->rhs == 7);
    glp_delete_graph(G);
}

int main(void)
{
    klingman();
    dantzig();
    trucking();
    machol_wien(8), machol_wien(60);
    dominoes();
    hamming(6, 4), hamming(8, 16);
    project();
    return glp_free_env();
}
