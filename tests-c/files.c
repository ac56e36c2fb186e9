/* Reading and writing: messages, round trips, full disks, names, the locale and stdin.
   An argument names a locale that has a decimal comma. */

#include "check.h"
#include <locale.h>

static int read_min(glp_graph *G, const char *name)
{
    listen();
    return glp_read_mincost(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), name);
}

static int write_min(glp_graph *G, const char *name)
{
    listen();
    return glp_write_mincost(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), name);
}

static void values_come_back(const char *name)
{
    static const double values[] = {1.5, DBL_MAX, 1234567890123456, 0.1 + 0.2, 5e-324, INFINITY};
    glp_graph *G = new_graph(2);
    int k = 0;
    for (int i = 0; i < COUNT(values); i++)
        add(G, 1, 2, 0, values[i], -1);
    CHECK(write_min(G, name) == 0 && read_min(G, name) == 0 && G->na == COUNT(values));
    EACH_ARC(G, a) CHECK(arc(a)->cap == values[k++]);
    glp_delete_graph(G);
}

static void graphs_without_arcs_come_back(void)
{
    glp_graph *G = new_graph(2);
    int s = 0, t = 0;
    CHECK(write_min(G, "empty") == 0 && read_min(G, "empty") == 0);
    CHECK(glp_write_maxflow(G, 2, 1, -1, "empty") == 0 && glp_read_maxflow(G, &s, &t, -1, "empty") == 0);
    CHECK(glp_write_asnprob(G, -1, -1, "empty") == 0 && glp_read_asnprob(G, -1, -1, "empty") == 0);
    CHECK(glp_write_ccdata(G, -1, "empty") == 0 && glp_read_ccdata(G, -1, "empty") == 0);
    CHECK(glp_read_graph(G, "empty") == 0);
    CHECK(glp_write_graph(G, "empty") == 0 && glp_read_graph(G, "empty") == 0);
    CHECK(G->nv == 2 && G->na == 0 && s == 2 && t == 1 && strcmp(text_of("empty"), "2 0\n") == 0);
    glp_delete_graph(G);
}

static void messages(void)
{
    glp_graph *G = new_graph(1);
    write_text("%s%n.min", "p min 2 1\na 1 2 0 3 1\na 1 2 0 4 1\n");
    glp_set_graph_name(G, "%s%n.min");
    CHECK(read_min(G, G->name) == 0 && G->na == 2 && G->name == NULL);
    CHECK(strcmp(heard, "Reading min-cost flow problem data from `%s%n.min'...\n"
                        "Flow network has 2 nodes and 1 arc\n"
                        "%s%n.min:1: warning: the problem line declares 1 arc, but the file has 2; all are read\n"
                        "3 lines were read\n") == 0 && writes_heard == 6);

    write_text("bad", "p min 2 2\na 1 2 0 3 1\na 1 2 0 1,5 1\n");
    CHECK(read_min(G, "bad") == 1 && G->nv == 0 && G->na == 0 && G->a_size == sizeof(arc_data));
    CHECK(strstr(heard, "\nbad:3: error: upper bound of arc flow missing or invalid\nbad:3: note: "));
    write_text("bad", "2 2\n1 2\n1 3\n");
    CHECK(glp_read_graph(G, "bad") == 1 && G->nv == 0 && strstr(heard, "\nbad:3: head vertex number out of range\n"));
    write_text("bad", "p min 100000001 1\n");
    CHECK(read_min(G, "bad") == 1 && strstr(heard, "\nbad:1: error: too many vertices"));
    CHECK(read_min(G, ".") == 1 && strstr(heard, "\n.:1: error: read error - Is a directory\n"));
    CHECK(read_min(G, "none") == 1 && strstr(heard, "\nUnable to open `none' - No such file or directory\n"));
    CHECK(write_min(G, "none/x") == 1 && strstr(heard, "\nUnable to create `none/x' - No such file or directory\n"));

    static char long_name[5001];
    memset(long_name, 'x', 5000);
    CHECK(read_min(G, long_name) == 1 && strstr(heard, "xx' - File name too long\n"));

    setenv("GLPK_GRAPH_DIALECT", "5.0", 1);
    listen();
    CHECK(glp_write_graph(G, "new") == 0 && strcmp(heard, "Writing graph to 'new'\n3 lines were written\n") == 0);
    setenv("GLPK_GRAPH_DIALECT", "6", 1);
    CHECK_FATAL(glp_write_graph(G, "new"), "glp_write_graph: GLPK_GRAPH_DIALECT = 6; must be one of 4.45, 5.0\n");
    unsetenv("GLPK_GRAPH_DIALECT");
    glp_delete_graph(G);
}

static void a_full_disk_is_reported(void)
{
    glp_graph *G = new_graph(2);
    glp_prob *lp = glp_create_prob();
    CHECK(write_min(G, "/dev/full") == 1);
    CHECK(strstr(heard, "\nWrite error on `/dev/full' - No space left on device\n") && !strstr(heard, "written"));
    CHECK(glp_write_lp(lp, NULL, "/dev/full") == 1);
    CHECK(system("ln -sf /dev/full full.gz") == 0 && write_min(G, "full.gz") == 1);
    glp_delete_prob(lp);
    glp_delete_graph(G);
}

static void names_stay_text_in_an_lp(void)
{
    static const char *const names[] = {"End", "a b", "a_b", "r_1", "obj", "%s", "x: + y >= 1"};
    glp_graph *G = new_graph(COUNT(names));
    glp_prob *lp = glp_create_prob();
    glp_set_graph_name(G, "x *\\ End \\*");
    for (int i = 1; i <= G->nv; i++)
        glp_set_vertex_name(G, i, names[i - 1]);
    glp_add_arc(G, 1, 2), glp_add_arc(G, 1, 2);
    glp_maxflow_lp(lp, G, GLP_ON, 1, 2, -1);
    CHECK(glp_write_lp(lp, NULL, "names.lp") == 0);
    CHECK(strcmp(text_of("names.lp"),
                 "\\* Problem: x * \\ End \\* *\\\n\nMaximize\n obj: + x(1,2) + x_2\n\nSubject To\n"
                 " r_1_: + x_2 + x(1,2) >= 0\n a_b: - x_2 - x(1,2) <= 0\n r_3: 0 x(1,2) = 0\n"
                 " r_1: 0 x(1,2) = 0\n r_5: 0 x(1,2) = 0\n %s: 0 x(1,2) = 0\n r_7: 0 x(1,2) = 0\n\n"
                 "Bounds\n 0 <= x(1,2) <= 1\n 0 <= x_2 <= 1\n\nEnd\n") == 0);
    glp_delete_prob(lp);
    glp_delete_graph(G);
}

static void the_rest_of_stdin_is_left(void)
{
    glp_graph *G = new_graph(0);
    char line[20];
    write_text("input", "first\np min 2 1\na 1 2 0 3 1\nc eof\np min 3 0\n4 1 1 2\n17 18\n");
    CHECK(freopen("input", "r", stdin) && fgets(line, sizeof line, stdin));
    CHECK(read_min(G, "/dev/stdin") == 0 && G->nv == 2);
    CHECK(read_min(G, "/dev/stdin") == 0 && G->nv == 3);
    CHECK(glp_read_graph(G, "/dev/stdin") == 0 && G->nv == 4 && G->na == 1);
    CHECK(scanf("%19s", line) == 1 && strcmp(line, "17") == 0);
    glp_delete_graph(G);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        CHECK(setlocale(LC_NUMERIC, argv[1]) && localeconv()->decimal_point[0] == ',');
    values_come_back("values.min");
    CHECK(strstr(text_of("values.min"), "\na 1 2 0 1.5 -1\nc eof\n"));
    values_come_back("values.min.gz");
    CHECK(starts_with(text_of("values.min.gz"), "\x1F\x8B"));
    graphs_without_arcs_come_back();
    messages();
    a_full_disk_is_reported();
    names_stay_text_in_an_lp();
    the_rest_of_stdin_is_left();
    return glp_free_env();
}
