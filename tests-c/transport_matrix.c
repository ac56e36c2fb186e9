/* glpx_transport_matrix: results, options, and every bad argument. */

#include "check.h"
#include <glpk-graph.h>

static const double supply[] = {0.7, 0.3}, demand[] = {0.5, 0.25, 0.25};
static const double cost[] = {1, 4, 3, INFINITY, 2, 5};

static int fails(int code, int expected, const char *reason)
{
    return code == expected && strstr(glpx_last_error(), reason) != NULL;
}

static void check_results(const glpx_options *options, double *x, double *pi)
{
    static const double best[] = {0.5, 0, 0.2, 0, 0.25, 0.05};
    double sol = 0;
    CHECK(glpx_transport_matrix(options, 2, 3, supply, demand, cost, &sol, x, pi) == 0);
    CHECK(sol == 1.85 && *glpx_last_error() == '\0');
    for (int k = 0; k < 6; k++) {
        CHECK(x == NULL || x[k] == best[k]);
        if (pi != NULL) {
            double sum = pi[k / 3] + pi[2 + k % 3];
            CHECK(best[k] > 0 ? sum == cost[k] : sum <= cost[k]);
        }
    }
}

static void results_and_starts(void)
{
    double x[6] = {9, 9, NAN, -1, INFINITY, 9}, pi[5] = {NAN, 1e300, -INFINITY, 7, 0};
    glpx_options *warm = glpx_create_options();
    glpx_set_warm_start(warm, 1);
    check_results(warm, x, pi);
    check_results(warm, x, pi);
    check_results(warm, x, NULL);
    check_results(warm, NULL, pi);
    check_results(NULL, x, pi);
    CHECK(glpx_transport_matrix(NULL, 2, 3, supply, demand, cost, NULL, NULL, NULL) == 0);

    double kept_x[6], kept_pi[5], sol = -1;
    memcpy(kept_x, x, sizeof x);
    memcpy(kept_pi, pi, sizeof pi);
    int code = glpx_transport_matrix(warm, 2, 3, (double[]){0.3, 0.7}, demand, cost, &sol, x, pi);
    CHECK(fails(code, GLP_ENOPFS, "row 1 has a supply of 0.7, but the columns"));
    CHECK(fails(code, GLP_ENOPFS, "glpx_set_partial"));
    CHECK(sol == -1 && !memcmp(x, kept_x, sizeof x) && !memcmp(pi, kept_pi, sizeof pi));
    glpx_delete_options(warm);
}

static void options(void)
{
    double sol, x[6];
    glpx_options *options = glpx_create_options();
    glpx_set_partial(options, 1);
    CHECK(glpx_transport_matrix(options, 2, 3, (double[]){0.3, 1e30}, demand, cost, &sol, x, NULL) == 0);
    CHECK(sol == 2.05 && x[0] == 0.3 && x[4] == 0.25 && x[5] == 0.25);
    CHECK(glpx_transport_matrix(options, 2, 0, supply, NULL, NULL, &sol, NULL, NULL) == 0 && sol == 0);
    glpx_set_time_limit(options, 0);
    CHECK(glpx_transport_matrix(options, 2, 3, supply, demand, cost, &sol, x, NULL) == GLP_ETMLIM);
    glpx_delete_options(options);
}

static void empty_problems(void)
{
    double sol = 1, x[6] = {1, 1, 1, 1, 1, 1}, pi[5] = {1, 1, 1, 1, 1};
    CHECK(glpx_transport_matrix(NULL, 0, 0, NULL, NULL, NULL, &sol, NULL, NULL) == 0 && sol == 0);
    CHECK(glpx_transport_matrix(NULL, 0, 3, NULL, NULL, NULL, &sol, x, pi) == 0);
    CHECK(x[0] == 1 && pi[2] == 0 && pi[3] == 1);
    CHECK(glpx_transport_matrix(NULL, 2, 3, NULL, NULL, cost, &sol, x, pi) == 0);
    CHECK(sol == 0 && x[0] == 0 && x[5] == 0);
    CHECK(fails(glpx_transport_matrix(NULL, 2, 0, supply, NULL, NULL, &sol, x, pi), GLP_ENOPFS,
                "total supply 1 differs from total demand 0"));
}

static int with_sizes(int rows, int cols)
{
    return glpx_transport_matrix(NULL, rows, cols, supply, demand, cost, NULL, NULL, NULL);
}

static int with_pair(double amount, const double *cost)
{
    return glpx_transport_matrix(NULL, 1, 1, &amount, &amount, cost, NULL, NULL, NULL);
}

static void bad_arguments(void)
{
    CHECK(fails(with_sizes(-1, 3), GLP_EDATA, "rows = -1"));
    CHECK(fails(with_sizes(2, INT_MIN), GLP_EDATA, "cols = -2147483648"));
    CHECK(fails(with_sizes(-2, -3), GLP_EDATA, "rows = -2"));
    CHECK(fails(with_sizes(INT_MAX, INT_MAX), GLP_EDATA, "2147483647"));
    CHECK(fails(with_sizes(1 << 26, 1 << 26), GLP_EDATA, "67108864"));
    CHECK(fails(with_pair(1, NULL), GLP_EDATA, "cost is NULL"));
    CHECK(fails(with_pair(1, (double[]){NAN}), GLP_EDATA, "row 0, column 0: cost"));
    CHECK(fails(with_pair(-1, cost), GLP_EDATA, "row 0: supply -1 is negative"));
    CHECK(fails(with_pair(1e300, (double[]){1e300}), GLP_ERANGE, "range"));
}

int main(void)
{
    results_and_starts();
    options();
    empty_problems();
    bad_arguments();
    return 0;
}
