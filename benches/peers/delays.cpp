// Makes each event of a timetable late in turn, and steps the whole network period by period.
// Usage: delays FILE DELAY STOPS. FILE is DIMACS, `a from to buffer tokens`, and STOPS has for each event
// the number of periods to step: it is told where to stop. Prints the late events and the total delay of each.

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <vector>

#include "dimacs.h"

int main(int argc, char** argv) {
    struct Arc {
        int from, to, buffer, tokens;
    };
    std::vector<Arc> arcs;
    int most_tokens = 0;
    // The file lists the arcs into an event before those that leave it without tokens.
    const int events = read_dimacs(argc > 3 ? argv[1] : "", [&](int from, int to, int buffer, int tokens) {
        arcs.push_back({from, to, buffer, tokens});
        most_tokens = std::max(most_tokens, tokens);
    });
    // From here on, `from` is the cause's place counted from the start of the current period.
    for (Arc& arc : arcs) arc.from -= arc.tokens * events;

    std::ifstream stops(argv[3]);
    std::vector<int32_t> delays;
    for (int late = 0, periods; stops >> periods; ++late) {
        delays.assign(size_t(most_tokens + periods) * events, 0);
        int32_t* period = delays.data() + size_t(most_tokens) * events;
        period[late] = std::atoi(argv[2]);
        for (; periods > 0; --periods, period += events) {
            for (const Arc& arc : arcs) period[arc.to] = std::max(period[arc.to], period[arc.from] - arc.buffer);
        }
        long long count = 0, total = 0;
        for (int32_t delay : delays) count += delay > 0, total += delay;
        std::printf("%lld %lld\n", count, total);
    }
}
