//! The errors that several constructions share, so that each has one wording.

use crate::{Error, Instance};

pub(super) fn check_node(instance: &Instance, node: usize) -> Result<(), Error> {
    match instance.node_count() {
        nodes if node < nodes => Ok(()),
        nodes => Err(Error::Invalid(format!(
            "there is no node {}: the nodes are 1 to {nodes}",
            node.saturating_add(1)
        ))),
    }
}

pub(super) fn check_modulus(modulus: usize) -> Result<(), Error> {
    match modulus {
        0 => Err(Error::Invalid("the modulus must be at least 1".into())),
        _ => Ok(()),
    }
}

pub(super) fn not_on_walk(node: usize) -> Error {
    Error::Invalid(format!(
        "the walk does not pass node {}",
        node.saturating_add(1)
    ))
}

pub(super) fn too_large(task: &str, limit: usize, unit: &str) -> Error {
    Error::TooLarge(format!(
        "{task} needs more than {limit} {unit}, which is the limit"
    ))
}
