//! The period of an orbit, without stepping through it.
//!
//! In the long run the entries of the critical nodes determine all others, so the period is the lcm of theirs. The nodes
//! of one critical component show the same sequence, shifted. At one of them, a walk can be lengthened by any large
//! multiple of the component's cyclicity γ at no cost. So its entry at a late step n is the heaviest walk whose length is
//! n modulo γ, which is a longest path among N·γ pairs of a node and a residue. The cyclicities add up to at most N,
//! while their lcm can be in the thousands.

use super::{NONE, Tables};
use crate::search::graphs::bits::members;

impl<const N: usize> Tables<N> {
    pub(super) fn period(&mut self) -> u64 {
        let (rho, nodes) = (self.rho(), self.nodes);
        let cyclicities = self.critical.cyclicities();
        // The edges come row by row, and every node has one.
        let mut first_edge = [0; N];
        for (index, edge) in self.edges.iter().enumerate().rev() {
            first_edge[edge.from()] = index;
        }
        let mut period = 1_usize;
        for root in members(cyclicities.roots) {
            let cyclicity = usize::from(cyclicities.of_node[root]);
            if period.is_multiple_of(cyclicity) {
                continue;
            }
            // Bellman and Ford's method, which ends because no cycle is positive once `rho` is taken off.
            let heaviest = &mut self.by_residue[..cyclicity];
            heaviest.fill([NONE; N]);
            heaviest[0][root] = 0;
            let (mut raised, mut residue) = (1_u64 << root, 0);
            while raised != 0 {
                let next = (residue + 1) % cyclicity;
                for from in members(std::mem::take(&mut raised)) {
                    for edge in self.edges[first_edge[from]..]
                        .iter()
                        .take_while(|edge| edge.from() == from)
                    {
                        let walk = heaviest[residue][from] + rho.length * edge.weight - rho.weight;
                        if walk > heaviest[next][edge.to()] {
                            heaviest[next][edge.to()] = walk;
                            raised |= 1 << edge.to();
                        }
                        self.work += 3;
                    }
                }
                residue = next;
            }
            let mut entries = [0; N];
            for (entry, walks) in entries.iter_mut().zip(&*heaviest) {
                let totals = (0..nodes).map(|end| walks[end] + rho.length * self.vector[end]);
                *entry = totals.fold(NONE, i64::max);
            }
            self.work += (nodes * cyclicity) as u64;
            let entries = &entries[..cyclicity];
            let repeats = |&shift: &usize| {
                cyclicity.is_multiple_of(shift) && entries[shift..] == entries[..cyclicity - shift]
            };
            period = num_integer::lcm(period, (1..cyclicity).find(repeats).unwrap_or(cyclicity));
        }
        period as u64
    }
}
