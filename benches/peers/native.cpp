// Times a C or C++ peer from its own graph type to its full answer. It is compiled once for
// each, with PEER_LEMON, PEER_IGRAPH or PEER_BK defined.
// Usage: peer METHOD FILE. Prints: SECONDS VALUE.

#include "../limit.h"

#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

struct Arc { int tail, head, low, cap, cost; };
static std::vector<Arc> arcs;
static std::vector<int> supply;  // In an assignment problem: 1 on the left, -1 on the right.
static int n, s, t;

static void load(const std::string &path) {
    const std::string kind = path.substr(path.size() - 3);
    FILE *file = fopen(path.c_str(), "r");
    if (!file) perror(path.c_str()), exit(2);
    char line[256], which;
    while (fgets(line, sizeof line, file)) {
        Arc a{0, 0, 0, 1, 0};
        char *rest = line + 1;
        auto next = [&] { return static_cast<int>(strtol(rest, &rest, 10)); };
        int i, value = 1;
        if (*line == 'p') {
            sscanf(line, "p %*s %d", &n), supply.assign(n, kind == "asn" ? -1 : 0);
        } else if (*line == 'n' && kind == "max") {
            sscanf(line, "n %d %c", &i, &which), (which == 's' ? s : t) = i - 1;
        } else if (*line == 'n') {
            sscanf(line, "n %d %d", &i, &value), supply[i - 1] = value;
        } else if (*line != 'c') {
            a.tail = next() - 1, a.head = next() - 1;
            if (kind == "min") a.low = next();
            if (kind != "asn") a.cap = next();
            a.cost = next(), arcs.push_back(a);
        }
    }
}

template <class Solve> static void timed(Solve solve) {
    start_limit();
    auto start = std::chrono::steady_clock::now();
    double value = solve();
    printf("%.6f %.0f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(), value);
}

#if defined PEER_LEMON
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

static void run(const std::string &method) {
    using Graph = lemon::SmartDigraph;
    Graph graph;
    Graph::ArcMap<int> low(graph), cap(graph), cost(graph);
    Graph::NodeMap<int> supplies(graph);
    bool has_lower_bounds = false;
    for (int value : supply) supplies[graph.addNode()] = value;
    for (Arc a : arcs) {
        auto arc = graph.addArc(graph.nodeFromId(a.tail), graph.nodeFromId(a.head));
        low[arc] = a.low, cap[arc] = a.cap, cost[arc] = a.cost;
        has_lower_bounds |= a.low != 0;
    }
    auto min_cost = [&](auto &&solver) {
        if (has_lower_bounds) solver.lowerMap(low);
        solver.upperMap(cap).costMap(cost).supplyMap(supplies).run();
        return solver.template totalCost<double>();
    };
    if (method == "simplex") timed([&] { return min_cost(lemon::NetworkSimplex<Graph>(graph)); });
    else if (method == "scaling") timed([&] { return min_cost(lemon::CostScaling<Graph>(graph)); });
    else timed([&] {
        lemon::Preflow<Graph> flow(graph, cap, graph.nodeFromId(s), graph.nodeFromId(t));
        return flow.run(), flow.flowValue();
    });
}

#elif defined PEER_BK
#include <map>
#include <maxflow.h>

static void run(const std::string &) {
    maxflow::Graph_III graph(n, static_cast<int>(arcs.size()));
    graph.add_node(n);
    // Opposite arcs share an edge, as in the programs that use this library.
    std::map<std::pair<int, int>, std::pair<int, int>> edges;
    for (Arc a : arcs) {
        if (a.tail == s) graph.add_tweights(a.head, a.cap, 0);
        else if (a.head == t) graph.add_tweights(a.tail, 0, a.cap);
        else if (a.head == s || a.tail == t) continue;
        else if (a.tail < a.head) edges[{a.tail, a.head}].first += a.cap;
        else edges[{a.head, a.tail}].second += a.cap;
    }
    for (auto [ends, caps] : edges) graph.add_edge(ends.first, ends.second, caps.first, caps.second);
    timed([&] { return graph.maxflow(); });
}

#elif defined PEER_IGRAPH
#include <igraph.h>

static void run(const std::string &method) {
    igraph_t graph;
    igraph_vector_int_t ends, labels;
    igraph_vector_t cap, flow;
    igraph_vector_bool_t is_right;
    igraph_vector_int_init(&ends, 0), igraph_vector_int_init(&labels, 0);
    igraph_vector_init(&cap, 0), igraph_vector_init(&flow, 0), igraph_vector_bool_init(&is_right, n);
    for (Arc a : arcs) {
        igraph_vector_int_push_back(&ends, a.tail), igraph_vector_int_push_back(&ends, a.head);
        igraph_vector_push_back(&cap, a.cap);
    }
    for (int i = 0; i < n; i++) VECTOR(is_right)[i] = supply[i] < 0;
    igraph_create(&graph, &ends, n, true);
    timed([&]() -> double {
        igraph_real_t value;
        igraph_integer_t count;
        if (method == "flow") return igraph_maxflow(&graph, &value, &flow, 0, 0, 0, s, t, &cap, 0), value;
        if (method == "match") igraph_maximum_bipartite_matching(&graph, &is_right, &count, 0, &labels, 0, 0);
        else igraph_connected_components(&graph, &labels, 0, &count, method == "weak" ? IGRAPH_WEAK : IGRAPH_STRONG);
        return static_cast<double>(count);
    });
}
#endif

int main(int argc, char **argv) {
    if (argc != 3) return fputs("usage: peer METHOD FILE\n", stderr), 2;
    load(argv[2]);
    run(argv[1]);
}
