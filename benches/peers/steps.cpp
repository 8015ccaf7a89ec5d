// Steps a max-plus matrix in DIMACS from zeros, where no weight is negative.
// Usage: steps FILE K. Prints x(K). It is told where to stop, and looks for no period.

#include <algorithm>
#include <cstdint>
#include <vector>

#include "dimacs.h"

int main(int argc, char** argv) {
    struct Edge {
        int tail, head, weight;
    };
    std::vector<Edge> edges;
    const int nodes = read_dimacs(argc > 2 ? argv[1] : "", [&](int tail, int head, int weight, int) {
        edges.push_back({tail, head, weight});
    });
    const int64_t none = INT64_MIN / 2;
    std::vector<int64_t> state(nodes), next(nodes);
    for (long left = std::atol(argv[2]); left > 0; --left) {
        std::fill(next.begin(), next.end(), none);
        for (const Edge& edge : edges) next[edge.tail] = std::max(next[edge.tail], state[edge.head] + edge.weight);
        state.swap(next);
    }
    for (const int64_t entry : state) {
        if (entry < 0) std::puts("-inf");
        else std::printf("%lld\n", static_cast<long long>(entry));
    }
}
