// Steps an event graph in DIMACS from zeros, where every arc has a token and no delay is negative.
// Usage: rounds FILE K. Prints x(K). It is told where to stop, and looks for no period.

#include <algorithm>
#include <cstdint>
#include <vector>

#include "dimacs.h"

int main(int argc, char** argv) {
    struct Arc {
        unsigned to;
        int back, delay;  // back: the cause's place, counted from the start of the current round
    };
    std::vector<Arc> arcs;
    std::vector<int> tokens;
    const int nodes = read_dimacs(argc > 2 ? argv[1] : "", [&](int from, unsigned to, int delay, int count) {
        arcs.push_back({to, from, delay});
        tokens.push_back(count);
    });
    for (size_t arc = 0; arc < arcs.size(); ++arc) arcs[arc].back -= tokens[arc] * nodes;
    std::sort(arcs.begin(), arcs.end(), [](const Arc& a, const Arc& b) { return a.to < b.to; });

    // Rounds follow each other in a buffer, whose last ones move to its front when it is full.
    const size_t kept = size_t(*std::max_element(tokens.begin(), tokens.end())) * nodes;
    std::vector<int64_t> times(4 * kept);
    int64_t* round = times.data() + kept - nodes;
    for (long left = std::atol(argv[2]); left > 0; --left) {
        round += nodes;
        if (round == times.data() + times.size()) round = std::copy(round - kept, round, times.data());
        std::fill(round, round + nodes, 0);
        for (const Arc& arc : arcs) round[arc.to] = std::max(round[arc.to], round[arc.back] + arc.delay);
    }
    for (int node = 0; node < nodes; ++node) std::printf("%lld\n", static_cast<long long>(round[node]));
}
