/* glpx_asnprob_matrix: its forms, options and refusals, and its agreement with glpx_asnprob. */

#include "check.h"
#include <glpk-graph.h>
#include <sys/resource.h>

#define INF INFINITY

static int says(const char *words) { return strstr(glpx_last_error(), words) != NULL; }

static void test_forms(void)
{
    const double cost[] = {0.1, 0.4, 9, 0.2, -7, -INF};
    double sol, pi[5];
    int partner[3];
    CHECK(glpx_asnprob_matrix(NULL, GLP_ASN_MIN, 2, 3, cost, &sol, partner, pi) == 0);
    CHECK(sol == -6.9 && partner[0] == 0 && partner[1] == 1 && pi[4] == 0);
    CHECK(fabs(pi[0] + pi[2] - 0.1) < 1e-14 && fabs(pi[1] + pi[3] + 7) < 1e-14);
    CHECK(glpx_asnprob_matrix(NULL, GLP_ASN_MAX, 2, 3, cost, &sol, partner, NULL) == 0);
    CHECK(sol == 9.2 && partner[0] == 2 && partner[1] == 0);
    CHECK(glpx_asnprob_matrix(NULL, GLP_ASN_MIN, 3, 2, cost, &sol, partner, NULL) == 0);
    CHECK(sol == -6.8 && partner[0] == -1 && partner[1] == 1 && partner[2] == 0);
    CHECK(glpx_asnprob_matrix(NULL, GLP_ASN_MMP, 2, 2, cost + 2, &sol, partner, pi) == 0);
    CHECK(sol == 9 && partner[0] == 0 && partner[1] == -1 && pi[1] == 0 && pi[3] == 0);
    CHECK(glpx_asnprob_matrix(NULL, GLP_ASN_MIN, 2, 3, cost, NULL, NULL, NULL) == 0);
}

static void test_empty_problems(void)
{
    for (int form = GLP_ASN_MIN; form <= GLP_ASN_MMP; form++) {
        double sol = 1, pi[2] = {1, 1};
        int partner[2] = {7, 7};
        CHECK(glpx_asnprob_matrix(NULL, form, 0, 0, NULL, &sol, partner, pi) == 0);
        CHECK(sol == 0 && partner[0] == 7 && pi[0] == 1);
        CHECK(glpx_asnprob_matrix(NULL, form, 0, 2, NULL, &sol, partner, pi) == 0);
        CHECK(sol == 0 && partner[0] == 7 && pi[0] == 0 && pi[1] == 0);
        CHECK(glpx_asnprob_matrix(NULL, form, 2, 0, NULL, &sol, partner, pi) == 0);
        CHECK(sol == 0 && partner[0] == -1 && partner[1] == -1);
    }
}

static void check_refusal(int code, const char *words, const glpx_options *options, int form,
                          int rows, int cols, const double *cost)
{
    double sol = 7, pi[6] = {7};
    int partner[3] = {7};
    CHECK(glpx_asnprob_matrix(options, form, rows, cols, cost, &sol, partner, pi) == code);
    CHECK(says(words) && sol == 7 && partner[0] == 7 && pi[0] == 7);
}

static void test_refusals(void)
{
    const double cost[] = {1, 2, 3, 4, 5, NAN}, huge[] = {DBL_MAX, INF, INF, DBL_MAX};
    check_refusal(GLP_EDATA, "rows = -1", NULL, GLP_ASN_MIN, -1, 2, cost);
    check_refusal(GLP_EDATA, "cols = -2147483648", NULL, GLP_ASN_MIN, 2, INT_MIN, cost);
    check_refusal(GLP_EDATA, "rows = 2147483647", NULL, GLP_ASN_MIN, INT_MAX, INT_MAX, cost);
    check_refusal(GLP_EDATA, "too large", NULL, GLP_ASN_MIN, 1 << 26, 1 << 26, cost);
    check_refusal(GLP_EDATA, "cost is NULL", NULL, GLP_ASN_MIN, 2, 2, NULL);
    check_refusal(GLP_EDATA, "form = 9", NULL, 9, 2, 2, cost);
    check_refusal(GLP_EDATA, "row 1, column 2: cost", NULL, GLP_ASN_MAX, 2, 3, cost);
    check_refusal(GLP_ERANGE, "range", NULL, GLP_ASN_MIN, 2, 2, huge);
    glpx_options *options = glpx_create_options();
    glpx_set_time_limit(options, 0);
    check_refusal(GLP_ETMLIM, "time limit", options, GLP_ASN_MIN, 2, 2, cost);
    glpx_delete_options(options);
}

static void test_partial(void)
{
    const double cost[] = {5, INF, INF, 1, INF, INF, 0, 8, 9};
    const double tall[] = {1, INF, 2, INF, 3, INF};
    check_refusal(GLP_ENOPFS, "rows 0, 1 have only 1", NULL, GLP_ASN_MIN, 3, 3, cost);
    check_refusal(GLP_ENOPFS, "glpx_set_partial", NULL, GLP_ASN_MAX, 3, 3, cost);
    check_refusal(GLP_ENOPFS, "column 1 has no possible partner", NULL, GLP_ASN_MIN, 3, 2, tall);
    glpx_options *options = glpx_create_options();
    glpx_set_partial(options, 1);
    double sol;
    int partner[3];
    CHECK(glpx_asnprob_matrix(options, GLP_ASN_MIN, 3, 3, cost, &sol, partner, NULL) == 0);
    CHECK(sol == 9 && partner[0] == -1 && partner[1] == 0 && partner[2] == 1);
    CHECK(glpx_asnprob_matrix(options, GLP_ASN_MAX, 3, 3, cost, &sol, partner, NULL) == 0);
    CHECK(sol == 14 && partner[0] == 0 && partner[1] == -1 && partner[2] == 2);
    glpx_delete_options(options);
}

static void test_against_the_graph_routine(void)
{
    static double cost[60 * 60];
    int partner[60];
    uint64_t state = 1;
    glpx_options *options = glpx_create_options();
    for (int trial = 0; trial < 120; trial++) {
        int rows = draw(&state, 1, 60), cols = trial % 2 ? rows : draw(&state, 1, 60);
        int form = draw(&state, GLP_ASN_MIN, GLP_ASN_MMP), allowed = draw(&state, 1, 40);
        glp_graph *G = new_graph(rows + cols);
        for (int j = 0; j < cols; j++)
            node(G, rows + j + 1)->set = 1;
        for (int k = 0; k < rows * cols; k++) {
            cost[k] = draw(&state, 0, 20) < allowed ? draw(&state, -99999, 999999) / 7.0 : INF;
            add(G, k / cols + 1, rows + k % cols + 1, 0, 0, cost[k]);
        }
        glpx_set_partial(options, draw(&state, 0, 1));
        double sol = 0, expected = 0, sum = 0;
        int code = glpx_asnprob(G, options, form, NODE(set), ARC(cost), &expected, -1, -1);
        CHECK(glpx_asnprob_matrix(options, form, rows, cols, cost, &sol, partner, NULL) == code);
        for (int i = 0; i < rows && code == 0; i++)
            sum += partner[i] < 0 ? 0 : cost[i * cols + partner[i]];
        CHECK(sol == expected && fabs(sum - sol) < 1e-6);
        glp_delete_graph(G);
    }
    glpx_delete_options(options);
}

static void test_lack_of_memory(void)
{
    struct rlimit old, scarce;
    CHECK(getrlimit(RLIMIT_AS, &old) == 0);
    scarce = old, scarce.rlim_cur = 1 << 29;
    CHECK(setrlimit(RLIMIT_AS, &scarce) == 0);
    CHECK(glpx_asnprob_matrix(NULL, GLP_ASN_MIN, 50000000, 0, NULL, NULL, NULL, NULL) == GLP_EFAIL);
    CHECK(setrlimit(RLIMIT_AS, &old) == 0 && says("no memory"));
}

int main(void)
{
    test_forms();
    test_empty_problems();
    test_refusals();
    test_partial();
    test_against_the_graph_routine();
    test_lack_of_memory();
    return 0;
}
