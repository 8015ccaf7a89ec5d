//! Small digraphs as one machine word for each node: bit j of `rows[i]` is the edge i → j.
//!
//! A set of nodes is a word too, so following every edge out of a set costs one OR for each of its nodes.

/// The most nodes that a word can hold.
pub(crate) const MAX_NODES: usize = 64;

/// `nodes`, if a graph can have that many. The error is the cause, in words.
pub(crate) fn checked_size(nodes: usize) -> Result<usize, String> {
    match nodes {
        1..=MAX_NODES => Ok(nodes),
        _ => Err(format!(
            "a graph to search has 1 to {MAX_NODES} nodes, and this one does not"
        )),
    }
}

/// The members of a set, in rising order.
pub(crate) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        (set != 0).then(|| {
            let lowest = set.trailing_zeros() as usize;
            set &= set - 1;
            lowest
        })
    })
}

/// The set of the first `nodes` nodes, for 1 ≤ `nodes` ≤ [`MAX_NODES`].
pub(crate) fn all(nodes: usize) -> u64 {
    u64::MAX >> (MAX_NODES - nodes)
}

/// The nodes that one edge out of `set` reaches.
pub(crate) fn successors(rows: &[u64], set: u64) -> u64 {
    members(set).fold(0, |reached, node| reached | rows[node])
}

/// Every edge as (from, to), row by row.
pub(crate) fn edges(rows: &[u64]) -> impl Iterator<Item = (usize, usize)> {
    rows.iter()
        .enumerate()
        .flat_map(|(from, &row)| members(row).map(move |to| (from, to)))
}

pub(crate) fn edge_count(rows: &[u64]) -> usize {
    rows.iter().map(|row| row.count_ones() as usize).sum()
}

/// Whether node 0 reaches every node and every node reaches node 0. O(N²) word operations at worst.
pub(crate) fn strongly_connected(rows: &[u64]) -> bool {
    let everything = all(rows.len());
    let (mut reached, mut frontier) = (1, 1);
    while frontier != 0 {
        frontier = successors(rows, frontier) & !reached;
        reached |= frontier;
    }
    if reached != everything {
        return false;
    }
    let mut reaching = 1;
    loop {
        let before = reaching;
        for node in members(everything & !reaching) {
            reaching |= u64::from(rows[node] & reaching != 0) << node;
        }
        if reaching == before {
            return reaching == everything;
        }
    }
}

/// For each node, the nodes that its walks of one edge or more end in. Warshall's method, in O(N²) word operations.
pub(crate) fn reach(rows: &[u64]) -> Vec<u64> {
    let mut reach = rows.to_vec();
    for via in 0..rows.len() {
        let onward = reach[via];
        reach
            .iter_mut()
            .for_each(|row| *row |= onward * (*row >> via & 1));
    }
    reach
}

/// Whether the graph is that of an irreducible matrix: a lone node needs its loop.
pub(crate) fn irreducible(rows: &[u64]) -> bool {
    rows[0] != 0 && strongly_connected(rows)
}
