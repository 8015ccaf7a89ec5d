c mpx-1 semiring: min-plus
c mpx-1 vector: 1/3 inf 0
c mpx-1 labels: %3Da%2C%20b 7 Köln
p stored 3 4
a 1 1 0.5
a 1 3 -2
a 2 1 1000000000000000000000000000000
a 2 2 3
