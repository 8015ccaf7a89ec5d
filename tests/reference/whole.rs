//! The transient and period of a whole system, read off a long stretch of its orbit.
//!
//! It knows no stopping rule. The caller keeps the weights so small that the orbit has settled long
//! before the stretch ends. It uses nothing else of the reference, so that it can be included alone.

/// An entry, or `None` for −∞.
pub type Entry = Option<i64>;

/// x_i(n) = max over the edges (i, j, weight, tokens) of weight + x_j(n − tokens), and x(n) = start
/// for n ≤ 0. An edge without tokens must lead to a lower node.
#[derive(Clone, Debug)]
pub struct Recurrence {
    pub edges: Vec<(usize, usize, i64, usize)>,
    pub start: Vec<Entry>,
}

/// How an orbit ends.
#[derive(Debug)]
pub struct Settled {
    pub period: usize,
    pub node_transients: Vec<usize>,
    pub transient: usize,
}

impl Recurrence {
    /// x(0), …, x(`steps` − 1).
    pub fn orbit(&self, steps: usize) -> Vec<Vec<Entry>> {
        let mut edges = self.edges.clone();
        edges.sort_unstable();
        let mut states = vec![self.start.clone()];
        for time in 1..steps {
            states.push(vec![None; self.start.len()]);
            for &(node, other, weight, tokens) in &edges {
                let offer = states[time.saturating_sub(tokens)][other].map(|entry| entry + weight);
                states[time][node] = states[time][node].max(offer);
            }
        }
        states
    }
}

/// The least q along whose residues each entry is an arithmetic progression, or −∞, in all of the
/// last two thirds of the `states`; and from when on.
pub fn settled(states: &[Vec<Entry>]) -> Option<Settled> {
    let nodes = 0..states[0].len();
    let breaks = |node: usize, time: usize, period: usize| match [0, 1, 2]
        .map(|turn| states[time + turn * period][node])
    {
        [Some(a), Some(b), Some(c)] => b - a != c - b,
        entries => entries != [None; 3],
    };
    let times = |period: usize| 0..states.len() - 2 * period;
    let period = (1..states.len() / 6).find(|&period| {
        let mut late = times(period).skip(states.len() / 3);
        !late.any(|time| nodes.clone().any(|node| breaks(node, time, period)))
    })?;
    let last = |node: usize| times(period).rfind(|&time| breaks(node, time, period));
    let node_transients: Vec<usize> = nodes
        .map(|node| last(node).map_or(0, |time| time + 1))
        .collect();
    Some(Settled {
        period,
        transient: *node_transients.iter().max()?,
        node_transients,
    })
}
