//! Max-plus products, and the orbit of a map. The next state depends on the present one alone, so
//! the first state that comes twice gives both the transient and the least period.

use std::collections::BTreeMap;

use num_rational::BigRational;

use super::extended::rational;
use super::graph::table;
use super::system::{Entry, Matrix};

/// `None` sorts below every weight, as −∞ does.
fn heaviest<'a>(pairs: impl Iterator<Item = (&'a Entry, &'a Entry)>) -> Entry {
    pairs
        .filter_map(|(a, b)| Some(a.as_ref()? + b.as_ref()?))
        .max()
}

/// `matrix` ⊗ `vector`.
pub fn apply(matrix: &Matrix, vector: &[Entry]) -> Vec<Entry> {
    matrix
        .iter()
        .map(|row| heaviest(row.iter().zip(vector)))
        .collect()
}

/// `left` ⊗ `right`.
pub fn product(left: &Matrix, right: &Matrix) -> Matrix {
    table(left.len(), |i, j| {
        heaviest(left[i].iter().zip(right.iter().map(|row| &row[j])))
    })
}

pub(super) fn identity(n: usize) -> Matrix {
    table(n, |i, j| (i == j).then(|| rational(0)))
}

/// `matrix` to the power `exponent`, a whole number of any size, by squaring.
pub fn power(matrix: &Matrix, exponent: &BigRational) -> Matrix {
    assert!(exponent.is_integer() && *exponent >= rational(0));
    let bits = exponent.numer();
    (0..bits.bits())
        .rev()
        .fold(identity(matrix.len()), |half, place| {
            let square = product(&half, &half);
            if bits.bit(place) {
                product(&square, matrix)
            } else {
                square
            }
        })
}

/// The states of a sequence up to its first repeat.
pub(super) struct Orbit<State> {
    pub(super) transient: usize,
    pub(super) period: usize,
    times: BTreeMap<State, usize>,
}

impl<State: Ord> Orbit<State> {
    pub(super) fn new(mut state: State, step: impl Fn(&State) -> State) -> Self {
        let mut times = BTreeMap::new();
        while !times.contains_key(&state) {
            let next = step(&state);
            times.insert(state, times.len());
            state = next;
        }
        let transient = times[&state];
        Self {
            transient,
            period: times.len() - transient,
            times,
        }
    }

    /// Each state with the time of its first visit.
    pub(super) fn states(&self) -> impl Iterator<Item = (&State, usize)> {
        self.times.iter().map(|(state, &time)| (state, time))
    }

    /// The states that occur at `start` or later: all that recur do.
    pub(super) fn states_from(&self, start: usize) -> impl Iterator<Item = &State> {
        self.states()
            .filter(move |&(_, time)| time >= start.min(self.transient))
            .map(|(state, _)| state)
    }
}
