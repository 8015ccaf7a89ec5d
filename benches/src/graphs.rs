//! Generated inputs, the same in every run.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use mpx::Instance;
use mpx::formats::{ReadOptions, read};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Setup;

/// (tail, head, weight), with nodes from 0.
pub type Edges = Vec<(usize, usize, i128)>;

pub fn generator() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

/// Writes a DIMACS file, with the weights as `weight` spells them.
pub fn write_as(
    setup: &Setup,
    name: &str,
    edges: &Edges,
    mut weight: impl FnMut(i128) -> String,
) -> PathBuf {
    let nodes = edges
        .iter()
        .map(|&(tail, head, _)| tail.max(head) + 1)
        .max()
        .unwrap_or(1);
    let mut text = format!("p graph {nodes} {}\n", edges.len());
    for &(tail, head, value) in edges {
        writeln!(text, "a {} {} {}", tail + 1, head + 1, weight(value)).expect("a string grows");
    }
    let path = setup.scratch(name);
    std::fs::write(&path, text).expect("the scratch folder is writable");
    path
}

pub fn write(setup: &Setup, name: &str, edges: &Edges) -> PathBuf {
    write_as(setup, name, edges, |weight| weight.to_string())
}

pub fn load(path: &Path) -> Instance {
    let bytes = std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let documents =
        read(&bytes, &ReadOptions::default()).and_then(|reading| reading.into_documents());
    documents.expect("a valid file").remove(0).instance
}

/// A ring with weights from 1 to 10,000.
pub fn ring(nodes: usize) -> Edges {
    let mut random = generator();
    (0..nodes)
        .map(|node| (node, (node + 1) % nodes, random.random_range(1..=10_000)))
        .collect()
}

/// A ring and further edges with uniform ends, `degree` edges for each node in all.
pub fn random(nodes: usize, degree: usize) -> Edges {
    let (mut edges, mut random) = (ring(nodes), Xoshiro256PlusPlus::seed_from_u64(2));
    let mut edge = || {
        (
            random.random_range(0..nodes),
            random.random_range(0..nodes),
            random.random_range(1..=10_000),
        )
    };
    edges.resize_with(nodes * degree, &mut edge);
    edges
}

/// A path with edges both ways.
pub fn chain(nodes: usize) -> Edges {
    let mut random = generator();
    let both_ways = (1..nodes).flat_map(|node| [(node - 1, node), (node, node - 1)]);
    both_ways
        .map(|(tail, head)| (tail, head, random.random_range(1..=10_000)))
        .collect()
}

/// A ring that runs downwards and pays only on its last edge, into node 0, to which every node also
/// has a tempting shortcut. The textbook form of Howard's method moves one node back to the ring
/// in each round.
pub fn tempting_ring(nodes: usize) -> Edges {
    let choices = (2..nodes).flat_map(|node| [(node, 0, 1), (node, node - 1, 0)]);
    [(0, nodes - 1, 1), (1, 0, 4 * nodes as i128)]
        .into_iter()
        .chain(choices)
        .collect()
}

/// A chain whose loops get slightly better towards the far end, with costly steps between them.
pub fn staircase(nodes: usize) -> Edges {
    let cost = -2 * nodes as i128;
    let steps = (1..nodes).flat_map(|node| [(node - 1, node, cost), (node, node - 1, -cost)]);
    steps
        .chain((0..nodes).map(|node| (node, node, node as i128)))
        .collect()
}
