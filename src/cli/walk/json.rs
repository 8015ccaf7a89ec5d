//! The findings of `mpx walk` as JSON.

use std::io;

use serde_json::{Value, json};

use super::{Findings, Weighed};
use crate::cli::batch::{Sheet, json_nodes};

/// Up to this many edges, a walk is also given node by node.
const WRITTEN_OUT: u32 = 10_000;

pub(super) fn write(sheet: &mut Sheet<'_>, findings: &Findings) -> io::Result<()> {
    let walk = |Weighed { walk, weight }: &Weighed| {
        let nodes = (walk.length() <= WRITTEN_OUT.into())
            .then(|| walk.to_walk().ok())
            .flatten();
        json!({
            "length": walk.length().to_string(),
            "weight": sheet.signed(weight).to_string(),
            "nodes": nodes.map(|walk| json_nodes(walk.nodes())),
            "prefix": json_nodes(walk.prefix().nodes()),
            "cycle": json_nodes(walk.cycle().nodes()),
            "times": walk.times().to_string(),
            "suffix": json_nodes(walk.suffix().nodes()),
        })
    };
    let mut fields = json!({
        "from": findings.from + 1,
        "length": findings.length.to_string(),
        "value": sheet.signed(&findings.value).to_string(),
        "rho": sheet.signed(&findings.rate).to_string(),
        "heaviest": findings.heaviest.as_ref().map(walk),
        "passes_critical": findings.critical.is_some(),
        "given": findings.given.as_ref().map(walk),
        "simp": null,
        "red": null,
        "explorative": null,
        "repetitive": null,
    });
    let mut notes = Vec::new();
    if let Some(reductions) = &findings.reductions {
        let node = reductions.keep + 1;
        fields["simp"] = walk(&reductions.simple);
        match &reductions.reduced {
            Ok(reduced) => {
                fields["red"] =
                    json!({"modulus": reductions.modulus, "node": node, "reduced": walk(reduced)})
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
                        "realizer": stages.pumped.as_ref().is_some_and(|pumped| findings.is_attained_by(pumped)),
                    });
                }
                Err(reason) => notes.push(format!("{way}: {reason}")),
            }
        }
    }
    sheet.open(fields)?;
    sheet.close(json!({"notes": Value::from(notes)}))
}
