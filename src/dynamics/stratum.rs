//! Sorts walks by the best cycles that they touch, after Nachtigall's expansion of matrix powers.
//!
//! The first stratum is the critical graph. Removing its nodes leaves a graph with a critical graph
//! of its own, and so on until no cycle is left. A walk through a stratum, and no earlier one, can
//! be lengthened there by any large multiple of a cyclicity d at exactly that stratum's mean, and no
//! cycle that it can use is better. So the best such walk of each length is a table by node and
//! length modulo d, plus the length times the mean: a [`Term`].

use crate::algebra::{Integers, Number, Scalar, Width, with_width};
use crate::budget::{Budget, work};
use crate::graph::{Components, Derived, Digraph, exploration_penalty};
use crate::spectral::{CriticalGraph, Label, NormalForm, Spectrum, heaviest_walks};

/// The work of Dijkstra's algorithm for each state and edge, and of making a stratum for each node and edge.
pub(super) const TABLE_WORK: u64 = 60;

/// What is left of a graph, and its critical components.
pub(super) struct Stratum {
    reversed: Derived,
    form: NormalForm,
    groups: Vec<Group>,
}

/// The critical components of one cyclicity.
struct Group {
    modulus: usize,
    /// Each of their nodes has a critical closed walk of every multiple of `modulus` from this on.
    slack: u64,
    nodes: Vec<u32>,
}

/// The graph without the strata removed so far.
pub(super) enum Remainder {
    Cyclic(Stratum),
    Acyclic(Digraph, Integers),
}

impl Remainder {
    /// The subgraph on the nodes that are `alive`. The others stay, without edges.
    pub(super) fn of(
        graph: &Digraph,
        weights: &Integers,
        alive: &[bool],
        budget: &mut Budget,
    ) -> Remainder {
        budget.charge(work([
            TABLE_WORK,
            graph.size(),
            Width::cost(&weights.magnitude()),
        ]));
        let Derived { graph, origins } =
            graph.filter_edges(|tail, edge| alive[tail] && alive[graph.head(edge)]);
        let weights = weights.select(&origins);
        let Some(certificate) =
            Spectrum::of(&graph, &weights, budget).certificate(&graph, &weights)
        else {
            return Remainder::Acyclic(graph, weights);
        };
        let form = NormalForm::new(&graph, &weights, certificate);
        let critical = CriticalGraph::new(&graph, &form.weights);
        Remainder::Cyclic(Stratum::new(&graph, form, &critical, budget))
    }

    /// Bounds on the walks that stay in the remainder and end in `start`.
    pub(super) fn envelope(&self, start: &[Number], budget: &mut Budget) -> Envelope {
        match self {
            Remainder::Cyclic(stratum) => {
                budget.charge(work([TABLE_WORK, stratum.reversed.graph.size()]));
                let (weights, _) = stratum.table(start, None);
                Envelope::Line {
                    weights,
                    unit: stratum.form.mean.denominator(),
                    mean: stratum.form.mean.clone(),
                }
            }
            Remainder::Acyclic(graph, weights) => {
                let order = Components::of(graph);
                let mut longest: Vec<Option<(u64, Number)>> = vec![None; graph.node_count()];
                for node in (0..order.count()).map(|id| order.members(id)[0] as usize) {
                    let extend = |edge: usize| {
                        let (length, weight) = longest[graph.head(edge)].as_ref()?;
                        Some((length + 1, weight.plus(&weights.get(edge))))
                    };
                    let empty = start[node].is_finite().then(|| (0, start[node].clone()));
                    longest[node] = graph.out_edges(node).map(extend).fold(empty, Option::max);
                }
                Envelope::Finite(longest)
            }
        }
    }
}

impl Stratum {
    fn new(
        graph: &Digraph,
        form: NormalForm,
        critical: &CriticalGraph,
        budget: &mut Budget,
    ) -> Stratum {
        let moduli = critical.moduli();
        let mut groups: Vec<_> = moduli
            .iter()
            .map(|&d| Group {
                modulus: d as usize,
                slack: 0,
                nodes: Vec::new(),
            })
            .collect();
        for component in &critical.components {
            let group =
                &mut groups[moduli.partition_point(|&modulus| modulus < component.cyclicity)];
            let share = work([TABLE_WORK, component.graph.size() + 100]);
            group.slack = group.slack.max(
                budget
                    .lend(share, |part| exploration_penalty(&component.graph, part))
                    .max,
            );
            group.nodes.extend(&component.nodes);
        }
        Stratum {
            reversed: graph.reversed(),
            form,
            groups,
        }
    }

    /// The first stratum of a graph that is in normal form already.
    pub(super) fn top(
        graph: &Digraph,
        weights: &Integers,
        critical: &CriticalGraph,
        budget: &mut Budget,
    ) -> Stratum {
        let potential = Integers::I32(vec![0; graph.node_count()]);
        Stratum::new(
            graph,
            NormalForm {
                mean: Number::ZERO,
                potential,
                weights: weights.clone(),
            },
            critical,
            budget,
        )
    }

    /// Takes its critical nodes out of `alive`, and out of `start` as ends of walks.
    pub(super) fn remove(&self, alive: &mut [bool], start: &mut [Number]) {
        for &node in self.groups.iter().flat_map(|group| &group.nodes) {
            (alive[node as usize], start[node as usize]) = (false, Number::NEG_INF);
        }
    }

    /// The terms of the walks that end in `start`, one for each cyclicity, unless their tables do
    /// not fit in the budget or in the `room` that is left, in bytes.
    pub(super) fn terms(
        &self,
        start: &[Number],
        budget: &mut Budget,
        room: &mut u64,
    ) -> Option<Vec<Term>> {
        let columns: u64 = self.groups.iter().map(|group| group.modulus as u64).sum();
        let (graph, bound) = (&self.reversed.graph, self.bound(start, columns));
        *room = room.checked_sub(work([
            columns,
            graph.node_count() as u64,
            2 * Width::bytes(&bound) + 8,
        ]))?;
        if !budget.afford(work([
            TABLE_WORK,
            columns,
            graph.size(),
            Width::cost(&bound).isqrt(),
        ])) {
            return None;
        }
        let term = |group: &Group| {
            let (weights, lengths) = self.table(start, Some(group));
            let drop = self.form.mean.times(&group.modulus.into());
            Term {
                modulus: group.modulus,
                slack: group.slack,
                drop,
                weights,
                lengths,
            }
        };
        Some(self.groups.iter().map(term).collect())
    }

    /// Bounds every number in `table`: a walk there visits each state at most twice.
    fn bound(&self, start: &[Number], modulus: u64) -> Number {
        let NormalForm {
            mean,
            potential,
            weights,
        } = &self.form;
        let ends = start
            .iter()
            .filter(|entry| entry.is_finite())
            .map(Number::abs)
            .fold(Number::ONE, Number::max);
        let walk = weights
            .magnitude()
            .times(&work([2, modulus, start.len() as u64]).into());
        let unscaled = ends
            .plus(&mean.abs().times(&modulus.into()))
            .times(&mean.denominator());
        unscaled
            .plus(&walk)
            .plus(&potential.magnitude().times(&2.into()))
    }

    /// With a group: the weight and length of the best walk through it, for each state, as the
    /// weight that its term has at a length below the modulus. Without: the best walk of any length
    /// from each node, less the mean for each edge, times the denominator of the mean.
    fn table(&self, start: &[Number], group: Option<&Group>) -> (Integers, Vec<u32>) {
        let modulus = group.map_or(1, |group| group.modulus);
        with_width!(Width::holding(&self.bound(start, modulus as u64)), T => self.table_in::<T>(start, modulus, group))
    }

    fn table_in<T: Scalar>(
        &self,
        start: &[Number],
        modulus: usize,
        group: Option<&Group>,
    ) -> (Integers, Vec<u32>) {
        let unit = self.form.mean.denominator();
        let (numerator, unit) = (
            T::from_number(&self.form.mean.times(&unit)),
            T::from_number(&unit),
        );
        let (weights, potential) = (
            self.form.weights.at_width::<T>(),
            self.form.potential.at_width::<T>(),
        );
        let mut labels = vec![Label::<T>::NONE; start.len() * modulus];
        for (node, entry) in start
            .iter()
            .enumerate()
            .filter(|(_, entry)| entry.is_finite())
        {
            labels[node * modulus] =
                Label::start(T::from_number(entry).times(&unit).minus(&potential[node]));
        }
        heaviest_walks(&self.reversed, &weights, |_| 1, modulus, &mut labels);
        if let Some(group) = group {
            let mut through = vec![false; start.len()];
            group
                .nodes
                .iter()
                .for_each(|&node| through[node as usize] = true);
            labels
                .chunks_mut(modulus)
                .zip(through)
                .filter(|(_, through)| !through)
                .for_each(|(row, _)| row.fill(Label::NONE));
            heaviest_walks(&self.reversed, &weights, |_| 1, modulus, &mut labels);
        }
        let restore = |(state, label): (usize, &Label<T>)| {
            if !label.weight.is_finite() {
                return T::BOTTOM;
            }
            let weight = label.weight.plus(&potential[state / modulus]);
            match group {
                Some(_) => weight
                    .plus(&numerator.times(&T::of((state % modulus) as i64)))
                    .over(&unit),
                None => weight,
            }
        };
        (
            T::pack(labels.iter().enumerate().map(restore).collect()),
            labels.iter().map(|label| label.length.0 as u32).collect(),
        )
    }
}

/// The best walks through the critical components of one cyclicity in one stratum.
pub(super) struct Term {
    pub(super) modulus: usize,
    slack: u64,
    /// The weight of `modulus` more steps.
    pub(super) drop: Number,
    weights: Integers,
    lengths: Vec<u32>,
}

impl Term {
    /// The term at length `time`.
    pub(super) fn at(&self, time: &Number) -> TermAt<'_> {
        let modulus = Number::from(self.modulus);
        let laps = time.over(&modulus).floor();
        let residue = time.minus(&laps.times(&modulus)).as_count().unwrap_or(0) as usize;
        TermAt {
            term: self,
            residue,
            shift: laps.times(&self.drop),
            time: time.as_count().unwrap_or(u64::MAX),
        }
    }

    /// From this length on, every value of the term is the weight of a walk.
    pub(super) fn exact_from(&self) -> u64 {
        u64::from(self.lengths.iter().copied().max().unwrap_or(0)) + self.slack
    }
}

/// A [`Term`] at one length.
pub(super) struct TermAt<'a> {
    term: &'a Term,
    residue: usize,
    shift: Number,
    time: u64,
}

impl TermAt<'_> {
    /// No walk of the term from `node` is heavier.
    #[inline]
    pub(super) fn value(&self, node: usize) -> Number {
        self.term
            .weights
            .get(node * self.term.modulus + self.residue)
            .plus(&self.shift)
    }

    /// Whether some walk has exactly that weight, if that is known.
    #[inline]
    pub(super) fn attained(&self, node: usize) -> Option<bool> {
        match self
            .time
            .checked_sub(self.term.lengths[node * self.term.modulus + self.residue].into())
        {
            None => Some(false),
            Some(padding) => (padding == 0 || padding >= self.term.slack).then_some(true),
        }
    }
}

/// Bounds on the walks in a [`Remainder`].
pub(super) enum Envelope {
    /// A walk of length n weighs at most `weights / unit + n · mean`.
    Line {
        weights: Integers,
        unit: Number,
        mean: Number,
    },
    /// The length of the longest walk from each node, and the weight of the heaviest such.
    Finite(Vec<Option<(u64, Number)>>),
}

impl Envelope {
    /// By node, a lower and an upper bound on the heaviest walk of length `time`.
    pub(super) fn at<'a>(&'a self, time: &Number) -> impl Fn(usize) -> (Number, Number) + use<'a> {
        let count = time.as_count().unwrap_or(u64::MAX);
        let shift = match self {
            Envelope::Line { unit, mean, .. } => mean.times(unit).times(time),
            Envelope::Finite(_) => Number::ZERO,
        };
        move |node| match self {
            Envelope::Line { weights, unit, .. } => (
                Number::NEG_INF,
                weights.get(node).plus(&shift).over(unit).floor(),
            ),
            Envelope::Finite(longest) => match &longest[node] {
                Some((length, weight)) if *length == count => (weight.clone(), weight.clone()),
                Some((length, _)) if *length > count => (Number::NEG_INF, Number::INF),
                _ => (Number::NEG_INF, Number::NEG_INF),
            },
        }
    }
}
