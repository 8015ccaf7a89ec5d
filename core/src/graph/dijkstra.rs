//! Dijkstra's algorithm, with the loop over the edges left to the caller.
//!
//! A state may be a node, or a node with a residue, and a cost may be anything ordered. The caller
//! offers the sources, and then, for each state that is settled, its successors. As long as no offer
//! is cheaper than the state just settled, states are settled once each, by rising cost.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Where a search keeps the least cost so far of each state.
pub(crate) trait CostTable<C> {
    type State: Copy + Ord;

    /// Records the cost if it is less than the one before, and says whether it is.
    fn lower(&mut self, state: Self::State, cost: &C) -> bool;
    /// Whether this is the cost on record.
    fn holds(&self, state: Self::State, cost: &C) -> bool;
}

/// A search in progress. It takes O(E log E) for E offers.
pub(crate) struct Dijkstra<C, Table: CostTable<C> = Numbered<C>> {
    pub(crate) table: Table,
    queue: BinaryHeap<Reverse<(C, Table::State)>>,
    /// States whose cost is final, so that they need not wait in the queue.
    ready: Vec<(Table::State, C)>,
}

impl<C: Ord, Table: CostTable<C>> Dijkstra<C, Table> {
    /// A search that keeps its costs in `table`.
    pub(crate) fn with_table(table: Table) -> Self {
        Dijkstra {
            table,
            queue: BinaryHeap::new(),
            ready: Vec::new(),
        }
    }

    /// Offers a way to `state`, and says whether it is the cheapest so far.
    #[inline]
    pub(crate) fn offer(&mut self, state: Table::State, cost: C) -> bool {
        let is_cheaper = self.table.lower(state, &cost);
        if is_cheaper {
            self.queue.push(Reverse((cost, state)));
        }
        is_cheaper
    }

    /// Offers the last way that `state` will get. It is settled next, out of the order of costs.
    #[inline]
    pub(crate) fn offer_last(&mut self, state: Table::State, cost: C) {
        if self.table.lower(state, &cost) {
            self.ready.push((state, cost));
        }
    }

    /// The cheapest state that is not yet settled, with its cost. Of equals it is the least state.
    #[inline]
    pub(crate) fn settle(&mut self) -> Option<(Table::State, C)> {
        self.ready.pop().or_else(|| {
            // A state that got a cheaper offer has left its older ones in the queue.
            std::iter::from_fn(|| self.queue.pop())
                .map(|Reverse((cost, state))| (state, cost))
                .find(|(state, cost)| self.table.holds(*state, cost))
        })
    }

    /// How many offers wait.
    pub(crate) fn queued(&self) -> usize {
        self.queue.len()
    }
}

/// The costs of states that are numbered from 0.
pub(crate) struct Numbered<C> {
    costs: Vec<Option<C>>,
    reached: Vec<usize>,
}

impl<C: Ord + Clone> CostTable<C> for Numbered<C> {
    type State = usize;

    #[inline]
    fn lower(&mut self, state: usize, cost: &C) -> bool {
        match &self.costs[state] {
            Some(old) if old <= cost => return false,
            Some(_) => {}
            None => self.reached.push(state),
        }
        self.costs[state] = Some(cost.clone());
        true
    }

    #[inline]
    fn holds(&self, state: usize, cost: &C) -> bool {
        self.costs[state].as_ref() == Some(cost)
    }
}

impl<C: Ord + Clone> Dijkstra<C> {
    /// A search over the states from 0 to `states` − 1.
    pub(crate) fn new(states: usize) -> Self {
        Dijkstra::with_table(Numbered {
            costs: vec![None; states],
            reached: Vec::new(),
        })
    }

    /// The least cost offered for a state. It is final once the state is settled.
    #[inline]
    pub(crate) fn cost(&self, state: usize) -> Option<&C> {
        self.table.costs[state].as_ref()
    }

    /// Makes ready for another search, at the cost of what this one has reached.
    pub(crate) fn clear(&mut self) {
        let Numbered { costs, reached } = &mut self.table;
        reached.drain(..).for_each(|state| costs[state] = None);
        self.queue.clear();
        self.ready.clear();
    }
}
