// The largest cycle ratio of a DIMACS graph by Boost's maximum_cycle_ratio. Usage: boost FILE [compact].
// The graph is an adjacency_list, or with `compact` a compressed_sparse_row_graph of 32-bit indices.
// Prints the delay and the tokens of the cycle that it finds.

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>

#include "dimacs.h"

using namespace boost;

struct Weights {
    int delay, tokens;
};

template <typename Graph>
void solve(Graph& graph) {
    std::vector<typename Graph::edge_descriptor> cycle;
    maximum_cycle_ratio(graph, get(vertex_index, graph), get(&Weights::delay, graph), get(&Weights::tokens, graph), &cycle);
    long long delay = 0, tokens = 0;
    for (const auto arc : cycle) {
        delay += graph[arc].delay;
        tokens += graph[arc].tokens;
    }
    std::printf("%lld/%lld\n", delay, tokens);
}

int main(int argc, char** argv) {
    const char* path = argc > 1 ? argv[1] : "";
    if (argc <= 2) {
        adjacency_list<vecS, vecS, directedS, no_property, Weights> graph;
        read_dimacs(path, [&](unsigned from, unsigned to, int delay, int tokens) { add_edge(from, to, {delay, tokens}, graph); });
        solve(graph);
        return 0;
    }
    std::vector<unsigned> causes, effects;
    std::vector<Weights> weights;
    const unsigned nodes = read_dimacs(path, [&](unsigned from, unsigned to, int delay, int tokens) {
        causes.push_back(from);
        effects.push_back(to);
        weights.push_back({delay, tokens});
    });
    compressed_sparse_row_graph<directedS, no_property, Weights, no_property, unsigned, unsigned> graph(
        construct_inplace_from_sources_and_targets, causes, effects, weights, nodes);
    std::vector<unsigned>().swap(causes);
    solve(graph);
}
