//! A walk and its reductions as JSON.

use serde::{Serialize, Serializer};
use serde_json::json;

use super::{WalkReport, Weighed};
use crate::lists::Nodes;

/// Up to this many edges, a walk is also given node by node.
const WRITTEN_OUT: u32 = 10_000;

impl Serialize for WalkReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let walk = |Weighed { walk, weight }: &Weighed| {
            let nodes = (walk.length() <= WRITTEN_OUT.into())
                .then(|| walk.to_walk().ok())
                .flatten();
            json!({
                "length": walk.length().to_string(),
                "weight": self.signed(weight),
                "nodes": nodes.as_ref().map(|walk| Nodes(walk.nodes())),
                "prefix": Nodes(walk.prefix().nodes()),
                "cycle": Nodes(walk.cycle().nodes()),
                "times": walk.times().to_string(),
                "suffix": Nodes(walk.suffix().nodes()),
            })
        };
        let mut fields = json!({
            "from": self.from + 1,
            "length": self.length.to_string(),
            "value": self.signed(&self.value),
            "rho": self.signed(&self.rate),
            "heaviest": self.heaviest.as_ref().map(walk),
            "passes_critical": self.critical.is_some(),
            "given": self.given.as_ref().map(walk),
            "simp": null,
            "red": null,
            "explorative": null,
            "repetitive": null,
        });
        let mut notes = Vec::new();
        if let Some(reductions) = &self.reductions {
            let node = reductions.keep + 1;
            fields["simp"] = walk(&reductions.simple);
            match &reductions.reduced {
                Ok(reduced) => {
                    fields["red"] = json!({"modulus": reductions.modulus, "node": node, "reduced": walk(reduced)})
                }
                Err(error) => notes.push(format!("red: {error}")),
            }
            for (way, stages) in &reductions.pumps {
                match stages {
                    Ok(stages) => {
                        fields[way] = json!({
                            "modulus": stages.modulus,
                            "node": node,
                            "reduced": walk(&stages.reduced),
                            "pumped": stages.pumped.as_ref().map(walk),
                            "realizer": stages.pumped.as_ref().is_some_and(|pumped| self.is_attained_by(pumped)),
                        });
                    }
                    Err(reason) => notes.push(format!("{way}: {reason}")),
                }
            }
        }
        fields["notes"] = notes.into();
        fields.serialize(serializer)
    }
}
