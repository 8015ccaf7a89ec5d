//! An initial vector that comes apart from its matrix.

use super::ReadOptions;
use super::draft::{Context, finite, start_vector};
use super::error::{ReadError, Result, counted};
use super::number::Entry;
use crate::Instance;

/// Entries in the user's sign.
#[derive(Clone, Debug)]
pub(crate) struct Vector {
    entries: Vec<Entry>,
}

impl Vector {
    /// Reads a list as it is typed on a command line: `0,1/2,3`.
    pub(crate) fn from_list(list: &str, options: &ReadOptions) -> Result<Self> {
        let mut context = Context::new(options, false);
        let entries = list
            .split(',')
            .map(|text| context.entry(text).map_err(ReadError::new))
            .collect::<Result<_>>()?;
        Ok(Self { entries })
    }

    /// The instance with this as x(0).
    pub(crate) fn apply(&self, instance: Instance) -> Result<Instance> {
        let (semiring, nodes) = (instance.semiring(), instance.node_count());
        if self.entries.len() != nodes {
            let (entries, nodes) = (counted(self.entries.len(), "entry"), counted(nodes, "node"));
            return Err(ReadError::new(format!(
                "the vector has {entries}, but the system has {nodes}"
            )));
        }
        let entry = |(number, entry): (usize, &Entry)| {
            finite(semiring, entry.clone())
                .map_err(|cause| ReadError::new(format!("entry {number} of the vector {cause}")))
        };
        let entries = (1..).zip(&self.entries).map(entry).collect::<Result<_>>()?;
        instance
            .with_start(start_vector(semiring, entries))
            .map_err(|error| ReadError::new(error.to_string()))
    }
}
