//! How nodes and walks are written for people: by label if there are labels, else from 1.

use num_traits::{One, Zero};

use super::{LongWalk, Walk};

/// A list of more nodes than this is written with its middle left out.
const MAX_SHOWN: usize = 60;

/// The names of the nodes of one graph.
#[derive(Clone, Copy)]
pub struct Names<'a>(pub Option<&'a [String]>);

impl Names<'_> {
    #[doc(hidden)]
    pub fn node(self, node: usize) -> String {
        self.0
            .map_or_else(|| (node + 1).to_string(), |labels| labels[node].clone())
    }

    /// The nodes with `separator` between them.
    pub fn list(self, nodes: &[usize], separator: &str) -> String {
        if nodes.len() > MAX_SHOWN {
            let (shown, hidden) = (MAX_SHOWN / 4, nodes.len() - MAX_SHOWN / 2);
            let first = self.list(&nodes[..shown], separator);
            let last = self.list(&nodes[shown + hidden..], separator);
            return format!("{first}{separator}… {hidden} more …{separator}{last}");
        }
        nodes
            .iter()
            .map(|&node| self.node(node))
            .collect::<Vec<_>>()
            .join(separator)
    }

    /// `1 → 2 → 3`.
    pub fn walk(self, walk: &Walk) -> String {
        self.list(walk.nodes(), " → ")
    }

    /// `1 → 2 (→ 3 → 2)^7 → 4`.
    pub fn long_walk(self, walk: &LongWalk) -> String {
        let mut text = self.walk(walk.prefix());
        let onward = |part: &Walk| format!("→ {}", self.list(&part.nodes()[1..], " → "));
        if walk.times().is_one() {
            text += &format!(" {}", onward(walk.cycle()));
        } else if !walk.times().is_zero() {
            text += &format!(" ({})^{}", onward(walk.cycle()), walk.times());
        }
        if walk.suffix().length() > 0 {
            text += &format!(" {}", onward(walk.suffix()));
        }
        text
    }
}
