//! The loopless graphs that a search ranges over: all of one size, those of a pattern, or those of a list.

pub(super) mod bits;
mod digraph6;
pub(super) mod orderly;
pub(super) mod subgraphs;

use std::sync::Arc;

use super::space::Space;
use crate::Error;

/// Strongly connected digraphs of one size that a search is confined to. Their loops are not kept, since a search adds
/// every set of loops itself.
#[derive(Clone, Debug)]
pub struct Graphs {
    nodes: usize,
    /// One graph after another, sparse ones first.
    rows: Arc<[u64]>,
    skipped: u64,
}

impl Graphs {
    /// Reads nauty's digraph6, one graph to a line. Graphs that are not strongly connected are skipped and counted.
    ///
    /// ```
    /// let graphs = mpx::search::Graphs::from_digraph6("&AW\n&AO\n")?;
    /// assert_eq!((graphs.nodes(), graphs.count(), graphs.skipped()), (2, 1, 1));
    /// # Ok::<(), mpx::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first line that is not digraph6 or has another number of nodes than the first, or that there is no graph.
    pub fn from_digraph6(text: &str) -> Result<Graphs, Error> {
        let parsed = (1..).zip(text.lines()).filter_map(|(number, line)| {
            Some((
                format!("line {number}"),
                digraph6::parse_line(line).transpose()?,
            ))
        });
        Graphs::collect(parsed)
    }

    /// Takes each graph as its number of nodes and its edges, whose ends count from 0. Graphs that are not strongly
    /// connected are skipped and counted.
    ///
    /// ```
    /// let graphs = mpx::search::Graphs::from_edges([(2, vec![(0, 1), (1, 0)]), (2, vec![(0, 1)])])?;
    /// assert_eq!((graphs.nodes(), graphs.count(), graphs.skipped()), (2, 1, 1));
    /// # Ok::<(), mpx::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first graph that has too many nodes, an edge outside them, or another size than the first; or that there is none.
    pub fn from_edges(
        graphs: impl IntoIterator<Item = (usize, Vec<(usize, usize)>)>,
    ) -> Result<Graphs, Error> {
        let rows = |(nodes, edges): (usize, Vec<(usize, usize)>)| {
            let mut rows = vec![0; bits::checked_size(nodes)?];
            for (from, to) in edges {
                if from.max(to) >= nodes {
                    return Err(format!("an edge has an end outside its {nodes} nodes"));
                }
                rows[from] |= u64::from(from != to) << to;
            }
            Ok(rows)
        };
        let graphs = (1..).zip(graphs);
        Graphs::collect(graphs.map(|(number, graph)| (format!("graph {number}"), rows(graph))))
    }

    /// Each graph comes with its place, for messages.
    fn collect(
        graphs: impl Iterator<Item = (String, Result<Vec<u64>, String>)>,
    ) -> Result<Graphs, Error> {
        let (mut size, mut rows, mut skipped) = (None, Vec::new(), 0);
        for (place, graph) in graphs {
            let at_place = |cause| Error::Invalid(format!("{place}: {cause}"));
            let graph = graph.map_err(at_place)?;
            let nodes = *size.get_or_insert(graph.len());
            if graph.len() != nodes {
                return Err(at_place(format!(
                    "this graph has {} nodes and the first has {nodes}, but a search is for one size",
                    graph.len()
                )));
            }
            if bits::strongly_connected(&graph) {
                rows.extend(graph);
            } else {
                skipped += 1;
            }
        }
        let nodes = size.ok_or_else(|| Error::Invalid("there is no graph in it".into()))?;
        let mut graphs: Vec<&[u64]> = rows.chunks(nodes).collect();
        graphs.sort_by_cached_key(|graph| bits::edge_count(graph));
        Ok(Graphs {
            nodes,
            rows: graphs.concat().into(),
            skipped,
        })
    }

    /// The number of nodes of each graph.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// How many strongly connected graphs there are.
    pub fn count(&self) -> usize {
        self.rows.len() / self.nodes
    }

    /// How many graphs were not strongly connected.
    pub fn skipped(&self) -> u64 {
        self.skipped
    }

    pub(super) fn get(&self, index: usize) -> &[u64] {
        &self.rows[index * self.nodes..][..self.nodes]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u64]> {
        self.rows.chunks(self.nodes)
    }

    /// Tells one list from another when results are merged or resumed.
    pub(super) fn fingerprint(&self) -> String {
        format!("{:016x}", super::random::digest(self.rows.iter().copied()))
    }
}

/// The strongly connected loopless graphs of a space, sparse ones first.
pub(super) fn stream<'a>(space: &Space<'a>) -> Box<dyn Iterator<Item = Vec<u64>> + Send + 'a> {
    match (space.graphs, &space.pattern) {
        (Some(list), _) => Box::new(list.iter().map(<[u64]>::to_vec)),
        (_, Some(pattern)) if !space.is_up_to_isomorphism() => {
            Box::new(subgraphs::Subgraphs::new(pattern, space.symmetric))
        }
        _ => Box::new(orderly::Orderly::new(space.nodes, space.symmetric)),
    }
}
