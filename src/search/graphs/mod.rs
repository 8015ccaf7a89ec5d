//! The loopless graphs that a search ranges over: all of one size, or those of a list.

pub(super) mod bits;
mod digraph6;
pub(super) mod orderly;

use std::sync::Arc;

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
        let (mut size, mut rows, mut skipped) = (None, Vec::new(), 0);
        for (index, line) in text.lines().enumerate() {
            let at_line = |cause| Error::Invalid(format!("line {}: {cause}", index + 1));
            let Some(graph) = digraph6::parse_line(line).map_err(at_line)? else {
                continue;
            };
            let nodes = *size.get_or_insert(graph.len());
            if graph.len() != nodes {
                return Err(at_line(format!(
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

    /// Tells one list from another when results are merged or resumed.
    pub(super) fn fingerprint(&self) -> String {
        format!("{:016x}", super::random::digest(self.rows.iter().copied()))
    }
}

/// The graphs of `list`, or without one all strongly connected graphs on `nodes` nodes; sparse ones first.
pub(super) fn stream(
    nodes: usize,
    list: Option<&Graphs>,
) -> Box<dyn Iterator<Item = Vec<u64>> + Send + '_> {
    match list {
        Some(list) => Box::new(list.rows.chunks(nodes).map(<[u64]>::to_vec)),
        None => Box::new(orderly::Orderly::new(nodes)),
    }
}
