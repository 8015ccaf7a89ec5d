//! A system as a dense table, and its strongly connected components by transitive closure.

use num_rational::BigRational;

use super::Reference;
use super::extended::{Extended, rational};
use super::graph;

/// A weight, or `None` for −∞.
pub type Entry = Option<BigRational>;

/// A square table: `matrix[i][j]` is the weight of the edge i → j.
pub type Matrix = Vec<Vec<Entry>>;

/// The system x(0) = `vector`, x(n+1) = `matrix` ⊗ x(n). Nodes count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub matrix: Matrix,
    pub vector: Vec<Entry>,
}

impl System {
    /// Reads rows such as `0 -1/2; . 3`, where `.` is −∞. An empty `vector` means zeros.
    pub fn parse(matrix: &str, vector: &str) -> Self {
        let row = |text: &str| -> Vec<Entry> {
            text.split_whitespace()
                .map(|cell| (cell != ".").then(|| cell.parse().expect("a fraction")))
                .collect()
        };
        let matrix: Matrix = matrix.split(';').map(row).collect();
        let mut vector = row(vector);
        if vector.is_empty() {
            vector = vec![Some(rational(0)); matrix.len()];
        }
        assert!(matrix.iter().all(|row| row.len() == matrix.len()));
        assert_eq!(vector.len(), matrix.len());
        Self { matrix, vector }
    }

    /// The system on `nodes` alone, numbered in that order.
    pub fn restricted_to(&self, nodes: &[usize]) -> Self {
        let pick = |row: &[Entry]| nodes.iter().map(|&j| row[j].clone()).collect();
        Self {
            matrix: nodes.iter().map(|&i| pick(&self.matrix[i])).collect(),
            vector: pick(&self.vector),
        }
    }

    /// The sorted nodes of each strongly connected component that has an edge, by least node.
    pub fn components(&self) -> Vec<Vec<usize>> {
        graph::components(&graph::support(&self.matrix))
    }

    /// For each node, the largest `rho` among the components that it reaches, or −∞.
    pub fn cycle_time(&self) -> Vec<Extended> {
        let reaches = graph::closure(&graph::support(&self.matrix));
        let mut times = vec![Extended::NegInf; self.matrix.len()];
        for nodes in self.components() {
            let rho = Reference::new(self.restricted_to(&nodes)).value("rho");
            for (time, reached) in times.iter_mut().zip(&reaches) {
                if reached[nodes[0]] && *time < rho {
                    *time = rho.clone();
                }
            }
        }
        times
    }
}
