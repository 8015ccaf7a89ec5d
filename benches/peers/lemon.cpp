// The largest cycle mean of a DIMACS graph by LEMON's HowardMmc, which minimises, so the weights
// are negated. Usage: lemon FILE [SOLVES]. Prints the cycle's weight and length, and the seconds
// of the fastest solve.

#include <lemon/howard_mmc.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>

int main(int argc, char** argv) {
    FILE* file = argc > 1 ? std::fopen(argv[1], "r") : nullptr;
    if (file == nullptr) {
        std::fputs("usage: lemon FILE [SOLVES]\n", stderr);
        return 2;
    }
    using Graph = lemon::SmartDigraph;
    Graph graph;
    Graph::ArcMap<int> cost(graph);
    char line[256];
    while (std::fgets(line, sizeof line, file) != nullptr) {
        int nodes = 0, arcs = 0;
        if (line[0] == 'a') {
            char* rest = line + 1;
            const int tail = std::strtol(rest, &rest, 10), head = std::strtol(rest, &rest, 10);
            const Graph::Arc arc = graph.addArc(graph.nodeFromId(tail - 1), graph.nodeFromId(head - 1));
            cost[arc] = -std::strtol(rest, &rest, 10);
        } else if (std::sscanf(line, "p %*s %d %d", &nodes, &arcs) == 2) {
            graph.reserveNode(nodes);
            graph.reserveArc(arcs);
            while (nodes-- > 0) graph.addNode();
        }
    }
    double fastest = 1e9;
    long long weight = 0;
    int length = 0;
    for (int solves = argc > 2 ? std::atoi(argv[2]) : 1; solves > 0; --solves) {
        const auto start = std::chrono::steady_clock::now();
        lemon::HowardMmc<Graph> howard(graph, cost);
        if (howard.findCycleMean() != howard.OPTIMAL) return 1;
        fastest = std::min(fastest, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        weight = -howard.cycleCost();
        length = howard.cycleSize();
    }
    std::printf("%lld %d %.9f\n", weight, length, fastest);
}
