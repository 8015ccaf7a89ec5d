// A fast reader of DIMACS files whose arcs are four plain integers, 0 or more.

#include <cstdio>
#include <cstdlib>

// Calls arc(from, to, delay, tokens) with nodes from 0, and returns the number of nodes.
template <typename Arc>
unsigned read_dimacs(const char* path, Arc arc) {
    FILE* file = std::fopen(path, "r");
    if (file == nullptr) {
        std::perror(path);
        std::exit(2);
    }
    unsigned nodes = 0;
    for (char line[256]; fgets_unlocked(line, sizeof line, file) != nullptr;) {
        if (line[0] == 'a') {
            int fields[4] = {};
            const char* next = line + 1;
            for (int& field : fields) {
                while (*next == ' ') ++next;
                while (*next >= '0') field = 10 * field + (*next++ - '0');
            }
            arc(fields[0] - 1, fields[1] - 1, fields[2], fields[3]);
        } else {
            std::sscanf(line, "p %*s %u", &nodes);
        }
    }
    return nodes;
}
