//! Named families of irreducible systems, one instance for each number of nodes.
//!
//! Each is the plainest graph that shows one effect, and its function says why it does. Apart from
//! Full Reversal and the families with fractions, weights are shifted to be natural numbers, which changes
//! no transient and lets the bound of Even and Rajsbaum apply.

use super::FullReversal;
use super::random::Random;
use crate::{Error, Instance, InstanceBuilder, Number};

/// The most nodes of a sparse family, and of one with all N² edges.
const MAX_NODES: usize = 2_000_000;
const MAX_DENSE_NODES: usize = 3_000;

/// Reads a name or an alias, in either case.
impl std::str::FromStr for Family {
    type Err = Error;

    fn from_str(name: &str) -> Result<Family, Error> {
        let typed = name.to_lowercase();
        let is_named = |family: &Family| family.name() == typed || family.alias() == Some(&typed);
        Family::ALL.iter().copied().find(is_named).ok_or_else(|| {
            let names = Vec::from_iter(Family::ALL.iter().map(|family| family.name())).join(", ");
            Error::Invalid(format!("{name:?} is no family; there are {names}"))
        })
    }
}

#[cfg(feature = "cli")]
impl clap::ValueEnum for Family {
    fn value_variants<'a>() -> &'a [Family] {
        Family::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        let value = clap::builder::PossibleValue::new(self.name());
        Some(value.help(self.summary()).aliases(self.alias()))
    }
}

macro_rules! families {
    ($($variant:ident = $name:literal, $least:literal, $summary:literal;)*) => {
        /// A family of instances.
        ///
        /// ```
        /// let wielandt = mpx::models::Family::Wielandt.instance(5, 0)?;
        /// assert_eq!((wielandt.node_count(), wielandt.edge_count()), (5, 6));
        /// # Ok::<(), mpx::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Family {
            $(#[doc = concat!($summary, ".")] $variant,)*
        }

        impl Family {
            /// Every family.
            pub const ALL: &'static [Family] = &[$(Family::$variant),*];

            /// The name that `mpx gen` takes.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// What it is, in a line.
            pub fn summary(self) -> &'static str {
                [$($summary),*][self as usize]
            }

            fn least_nodes(self) -> usize {
                [$($least),*][self as usize]
            }
        }
    };
}

families! {
    Wielandt = "wielandt", 2, "A ring with one chord, all critical: the transient is (N-1)^2 + 1";
    Ring = "ring", 1, "One cycle through all nodes: the period is N";
    PrimeCycles = "prime-cycles", 2, "Critical cycles of lengths 2, 3, 5, ...: the period is their product";
    RandomDense = "random-dense", 1, "All N^2 edges, with random weights and vector from 0 to 99";
    RandomSparse = "random-sparse", 1, "A random ring and more edges, 3N in all, weighted in the same way";
    ReversalChain = "reversal-chain", 1, "Full Reversal routing on a chain that points away from its destination";
    ReversalTree = "reversal-tree", 1, "Full Reversal routing on a random tree";
    SchedulingChain = "scheduling-chain", 2, "Full Reversal scheduling on a chain: breaks B_e <= 6(N-3) up to N = 5";
    SchedulingTree = "scheduling-tree", 2, "Full Reversal scheduling on a random tree";
    NegativeUp = "negative-up", 2, "Free edges lighter than rho: breaks Corollary 1, and Theorems 2, 4, 5, 6, 8 from N = 3";
    NoFreeCycle = "no-free-cycle", 2, "Free nodes but no free cycle: breaks Theorem 2, whose bound is then 0";
    Rounding = "rounding", 2, "B_c is no integer: Theorems 2, 4, 5, 6 and 8 fail by rounding";
    LoopedRing = "looped-ring", 1, "A critical ring with a loop at each node: the explorative bound is linear";
    LoopedChain = "looped-chain", 1, "A critical two-way chain with one loop: the repetitive bound is the best";
    NearTie = "near-tie", 3, "A nearly critical free loop: the bound of Hartmann and Arguelles is the best";
    WorstExplorative = "worst-explorative", 2, "The worst for Theorems 4 to 6: the transient is almost 3/2 of the bound";
    WorstExplorativeSimple = "worst-explorative-simple", 2, "The worst for Corollaries 2 to 4: almost (3N-2)/(2N-2) of the bound";
    WorstRepetitiveHa = "worst-repetitive-ha", 2, "The worst for Theorem 8: almost (N^2+N-1)/N^2 of the bound";
    WorstRepetitiveHaSimple = "worst-repetitive-ha-simple", 2, "The worst for Corollary 5: almost (N+1)/N of the bound";
}

impl Family {
    /// A shorter name that `mpx gen` also takes.
    fn alias(self) -> Option<&'static str> {
        match self {
            Family::PrimeCycles => Some("primes"),
            Family::RandomDense => Some("dense"),
            Family::RandomSparse => Some("sparse"),
            _ => None,
        }
    }

    /// The numbers of nodes for which there is an instance.
    pub fn sizes(self) -> std::ops::RangeInclusive<usize> {
        self.least_nodes()..=if self == Family::RandomDense {
            MAX_DENSE_NODES
        } else {
            MAX_NODES
        }
    }

    /// Whether the instance depends on the seed.
    pub fn is_random(self) -> bool {
        use Family::{RandomDense, RandomSparse, ReversalTree, SchedulingTree};
        matches!(
            self,
            RandomDense | RandomSparse | ReversalTree | SchedulingTree
        )
    }

    /// The irreducible instance on exactly `nodes` nodes, in time proportional to its edges.
    ///
    /// # Errors
    /// If `nodes` is not among the [`sizes`](Self::sizes).
    pub fn instance(self, nodes: usize, seed: u64) -> Result<Instance, Error> {
        if let Some(reversal) = self.reversal(nodes, seed)? {
            return Ok(reversal.system().clone());
        } else if self.worst_transient(nodes).is_some() {
            return self.approaching(nodes, &Number::fraction(1, 1_000_000));
        }
        let instance = self.weighted(nodes, &mut Random::new(nodes, seed))?;
        Ok(instance.with_name(self.instance_name(nodes, seed)))
    }

    /// The member of a `worst-` family whose bound is `epsilon` above the least that its transient
    /// allows. The ratio tends to its supremum as `epsilon` falls; [`instance`](Self::instance) takes
    /// one millionth.
    ///
    /// Node 2 loses 1 for each turn of its loop, and T − 1 + `epsilon` on the ring that leads to the
    /// critical loop at node 1, so the transient is T. docs/suprema.md derives the bounds.
    ///
    /// # Errors
    /// For another family, a size that it lacks, or an `epsilon` that is not above 0 and at most 1.
    pub fn approaching(self, nodes: usize, epsilon: &Number) -> Result<Instance, Error> {
        self.check_size(nodes)?;
        let transient = self.worst_transient(nodes).ok_or_else(|| {
            Error::Invalid(format!(
                "{} takes no epsilon; only the worst- families do",
                self.name()
            ))
        })?;
        if *epsilon <= Number::ZERO || *epsilon > Number::ONE {
            return Err(Error::Invalid(format!(
                "epsilon must be above 0 and at most 1, but is {epsilon}"
            )));
        }
        let loss = Number::from(transient - 1).plus(epsilon);
        let weight = loss.over(&(nodes - 1).into()).negated();
        let mut builder = InstanceBuilder::new(nodes);
        for node in 0..nodes {
            builder.number_edge(node, (node + 1) % nodes, weight.clone());
        }
        builder.integer_edge(0, 0, 0);
        builder.integer_edge(1, 1, -1);
        Ok(builder.build()?.with_name(self.instance_name(nodes, 0)))
    }

    fn worst_transient(self, nodes: usize) -> Option<u64> {
        let n = nodes as u64;
        match self {
            Family::WorstExplorative => Some(3 * n - 3),
            Family::WorstExplorativeSimple => Some(3 * n - 2),
            Family::WorstRepetitiveHa => Some(n * n + n - 1),
            Family::WorstRepetitiveHaSimple => Some(n * n + n),
            _ => None,
        }
    }

    /// The initial graph behind the instance of a Full Reversal family; `None` for another family.
    ///
    /// # Errors
    /// If `nodes` is not among the [`sizes`](Self::sizes).
    pub fn reversal(self, nodes: usize, seed: u64) -> Result<Option<FullReversal>, Error> {
        self.check_size(nodes)?;
        let mut edges = match self {
            Family::ReversalChain | Family::SchedulingChain => {
                (1..nodes).map(|node| (node - 1, node)).collect()
            }
            Family::ReversalTree | Family::SchedulingTree => Random::new(nodes, seed).tree(nodes),
            _ => return Ok(None),
        };
        if matches!(self, Family::ReversalChain | Family::ReversalTree) {
            edges.push((0, 0));
        }
        Ok(Some(
            FullReversal::new(nodes, &edges)?.with_name(self.instance_name(nodes, seed)),
        ))
    }

    fn instance_name(self, nodes: usize, seed: u64) -> String {
        match self.is_random() {
            true => format!("{}-{nodes}-seed-{seed}", self.name()),
            false => format!("{}-{nodes}", self.name()),
        }
    }

    /// Whether it has a member of this size.
    ///
    /// # Errors
    /// If it has none, with the [sizes](Self::sizes) that it has.
    pub fn check_size(self, nodes: usize) -> Result<(), Error> {
        let (name, (least, most)) = (self.name(), self.sizes().into_inner());
        match nodes {
            _ if nodes < least => Err(Error::Invalid(format!(
                "{name} needs N of at least {least}"
            ))),
            _ if nodes > most => Err(Error::TooLarge(format!(
                "{name} has a limit of {most} nodes"
            ))),
            _ => Ok(()),
        }
    }

    fn weighted(self, nodes: usize, random: &mut Random) -> Result<Instance, Error> {
        let mut system = System {
            builder: InstanceBuilder::new(nodes),
            vector: vec![0; nodes],
        };
        match self {
            Family::Wielandt => system.wielandt(),
            Family::Ring => system.ring(|tail| i64::from(tail == 0)),
            Family::PrimeCycles => system.prime_cycles(),
            Family::NegativeUp => system.negative_up(),
            Family::NoFreeCycle => system.no_free_cycle(),
            Family::Rounding => system.rounding(),
            Family::LoopedRing => system.looped_ring(),
            Family::LoopedChain => system.looped_chain(),
            Family::NearTie => system.near_tie(),
            Family::RandomSparse => random.sparse(nodes, &mut system.builder),
            _ => (0..nodes * nodes)
                .for_each(|cell| system.edge(cell / nodes, cell % nodes, random.weight())),
        }
        if self.is_random() {
            system.vector.fill_with(|| random.weight());
        }
        system
            .builder
            .build()?
            .with_start(system.vector.into_iter().map(Number::from).collect())
    }
}

/// An instance in the making. The comments number nodes from 1.
struct System {
    builder: InstanceBuilder,
    vector: Vec<i64>,
}

impl System {
    fn nodes(&self) -> usize {
        self.vector.len()
    }

    fn edge(&mut self, tail: usize, head: usize, weight: i64) {
        self.builder.integer_edge(tail, head, weight);
    }

    /// The edges 1 → 2 → … → N → 1, weighted by their tails.
    fn ring(&mut self, weight: impl Fn(usize) -> i64) {
        let nodes = self.nodes();
        (0..nodes).for_each(|tail| self.edge(tail, (tail + 1) % nodes, weight(tail)));
    }

    /// Cycles of N and N − 1 edges. Only the longer passes node N, so no closed walk there has
    /// (N − 1)² edges, and until then some node misses the one entry of v that is 1.
    fn wielandt(&mut self) {
        let nodes = self.nodes();
        self.ring(|_| 0);
        self.edge(nodes - 2, 0, 0);
        self.vector[nodes - 1] = 1;
    }

    /// As many primes as fit; the nodes left over are free. Each cycle turns its own entry 1 of v
    /// round, and the ring that joins them is too light to carry it to another cycle.
    fn prime_cycles(&mut self) {
        let is_prime =
            |number: &usize| (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor));
        self.ring(|_| 0);
        let mut first = 0;
        for length in (2..).filter(is_prime) {
            if first + length > self.nodes() {
                break;
            }
            (0..length).for_each(|place| self.edge(first + place, first + (place + 1) % length, 2));
            self.vector[first] = 1;
            first += length;
        }
    }

    /// Node 2 loses 1 for each turn of its loop, and L = N + 2 for each of the N − 1 edges to the
    /// critical loop at node 1: the transient is L·(N − 1). With up = −1, B_c is N − 2 less.
    fn negative_up(&mut self) {
        let rate = self.nodes() as i64 + 2;
        self.ring(|_| 0);
        self.edge(0, 0, rate);
        self.edge(1, 1, rate - 1);
    }

    /// Node 2 needs N − 1 edges to reach the only critical node, while B_c is 0.
    fn no_free_cycle(&mut self) {
        self.ring(|_| 0);
        self.edge(0, 0, 1);
    }

    /// Node 1, the only free one, loses 1 for each turn of its loop and N² + 1/2 for leaving it.
    /// That is B_c, and the transient is the next integer.
    fn rounding(&mut self) {
        let nodes = self.nodes();
        let light = Number::fraction(-2 * (nodes as i128).pow(2) - 1, 2);
        for node in 0..nodes {
            self.builder
                .number_edge(node, (node + 1) % nodes, light.clone());
            self.edge(node, node, -i64::from(node == 0));
        }
    }

    /// The critical graph is primitive with ep = 0, but its longest cycle has N edges.
    fn looped_ring(&mut self) {
        self.ring(|_| 0);
        (0..self.nodes()).for_each(|node| self.edge(node, node, 0));
        self.vector[0] = 1;
    }

    /// No cycle has more than 2 edges, but an odd closed walk at node N has 2N − 1. The edge out of
    /// node N carries the difference of two weights, so that not all weights are equal.
    fn looped_chain(&mut self) {
        let last = self.nodes() - 1;
        self.edge(0, 0, 1);
        for node in 1..=last {
            let tilt = i64::from(node == last);
            self.edge(node - 1, node, 1 - tilt);
            self.edge(node, node - 1, 1 + tilt);
        }
        self.vector[last] = 2;
    }

    /// The loop at node 2 falls short of the critical one at node 1 by only 2, so B_c is large. But
    /// the cycle through both falls short by 1 for each edge, so rho_0 does not see that loop.
    fn near_tie(&mut self) {
        let rate = 10 * self.nodes() as i64;
        self.ring(|_| 0);
        self.edge(0, 0, rate);
        self.edge(0, 1, rate - 1);
        self.edge(1, 0, rate - 1);
        self.edge(1, 1, rate - 2);
    }
}
