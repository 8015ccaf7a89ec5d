% mpx-1 semiring: min-plus
% mpx-1 vector: 1/3 inf 0
% mpx-1 labels: %3Da%2C%20b 7 Köln
A = [0.5 Inf -2;
     1000000000000000000000000000000 3 Inf;
     Inf Inf Inf];
