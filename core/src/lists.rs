//! Lists that are serialised as they are produced, so that a long one takes no memory.

use serde::ser::{Serialize, Serializer};

/// The list of what an iterator yields.
pub struct List<F>(pub F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for List<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// The object of the pairs that an iterator yields.
pub struct Object<F>(pub F);

impl<F, I, K: Serialize, V: Serialize> Serialize for Object<F>
where
    F: Fn() -> I,
    I: IntoIterator<Item = (K, V)>,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0())
    }
}

/// Nodes, by their numbers from 1.
pub struct Nodes<T>(pub T);

impl<T: AsRef<[usize]>> Serialize for Nodes<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.as_ref().iter().map(|node| node + 1))
    }
}
