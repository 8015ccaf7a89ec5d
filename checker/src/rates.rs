//! The largest ratio of weight to tokens of a cycle, and what follows from it.
//!
//! Under a ratio P/Q and a potential u, the *cost* of an edge is `P·tokens − Q·weight + u[from] − u[to]`. The potential
//! cancels round a cycle. So if no cost is negative, no cycle has a ratio above P/Q, and the cycles of that ratio are just
//! those whose edges all cost 0. The checker looks for those itself, and needs one.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::fmt::Display;

use num_rational::BigRational;

use crate::int::Int;
use crate::refusal::{Checked, Effort, confirm, require};
use crate::system::{Edge, System};

/// The certificate of the ratio P/Q of one component, in units of the system's scale.
#[derive(Clone, Debug)]
pub struct Potential {
    /// P.
    pub weight: Int,
    /// Q, which is positive.
    pub tokens: Int,
    /// u, for each node of the component in order.
    pub values: Vec<Int>,
}

impl Potential {
    /// The cost of an edge of the component.
    pub fn cost(&self, edge: &Edge) -> Int {
        let shift = &self.values[edge.from] - &self.values[edge.to];
        &(&(&self.weight * edge.tokens) - &(&self.tokens * &edge.weight)) + &shift
    }
}

struct Component {
    nodes: Vec<usize>,
    system: System,
    potential: Potential,
    ratio: BigRational,
    /// The components of its edges of cost 0, numbered within it.
    critical: Vec<Vec<usize>>,
}

/// The proven ratios of all components of a system. In the values that it confirms, `None` is infinite.
pub struct Rates<'a> {
    system: &'a System,
    /// The fastest first.
    components: Vec<Component>,
}

/// Confirms a value that may be infinite.
fn equal(
    stated: Option<&BigRational>,
    derived: Option<&BigRational>,
    infinity: &str,
    place: impl Display,
) -> Checked {
    confirm(stated == derived, || {
        let derived = derived.map_or(infinity.into(), ToString::to_string);
        format!("the checker derives {derived}{place}")
    })
}

impl<'a> Rates<'a> {
    /// Verifies one potential for each of [`System::components`].
    pub fn verify(system: &'a System, potentials: Vec<Potential>) -> Checked<Rates<'a>> {
        require(system.is_live(), "a cycle has no tokens")?;
        let parts = system.components(&|_| true);
        require(
            parts.len() == potentials.len(),
            "a potential is missing or spare",
        )?;
        let mut components = Vec::new();
        for (nodes, potential) in parts.into_iter().zip(potentials) {
            let (system, zero) = (system.restricted(&nodes), Int::from(0));
            require(
                potential.tokens > zero && potential.values.len() == nodes.len(),
                "a potential is malformed",
            )?;
            require(
                system.edges.iter().all(|edge| potential.cost(edge) >= zero),
                "an edge exceeds the potential",
            )?;
            let critical = system.components(&|edge| potential.cost(edge) == zero);
            require(!critical.is_empty(), "no cycle has the ratio")?;
            let ratio = BigRational::new(
                potential.weight.big(),
                potential.tokens.big() * &system.scale,
            );
            components.push(Component {
                nodes,
                system,
                potential,
                ratio,
                critical,
            });
        }
        components.sort_by(|a, b| b.ratio.cmp(&a.ratio));
        Ok(Rates { system, components })
    }

    fn largest(&self) -> Option<&BigRational> {
        self.components.first().map(|component| &component.ratio)
    }

    /// Confirms the largest ratio.
    pub fn rho(&self, stated: Option<&BigRational>) -> Checked {
        equal(stated, self.largest(), "-inf", "")
    }

    /// Confirms the reciprocal of the largest ratio.
    pub fn throughput(&self, stated: Option<&BigRational>) -> Checked {
        let rho = self.largest().filter(|rho| **rho != BigRational::default());
        equal(stated, rho.map(BigRational::recip).as_ref(), "inf", "")
    }

    /// An edge of cost 0 lies on a cycle of such edges if and only if its ends are in one component of them.
    fn critical(&self) -> BTreeSet<(usize, usize)> {
        let mut edges = BTreeSet::new();
        for component in self
            .components
            .iter()
            .filter(|component| Some(&component.ratio) == self.largest())
        {
            for part in &component.critical {
                for edge in part.iter().flat_map(|&node| component.system.leaving(node)) {
                    if component.potential.cost(edge) == 0.into()
                        && part.binary_search(&edge.to).is_ok()
                    {
                        edges.insert((component.nodes[edge.from], component.nodes[edge.to]));
                    }
                }
            }
        }
        edges
    }

    /// Confirms the edges of the cycles of the largest ratio.
    pub fn critical_edges(&self, stated: &BTreeSet<(usize, usize)>) -> Checked {
        let count = self.critical().symmetric_difference(stated).count();
        confirm(count == 0, || {
            format!("the checker derives a set that differs in {count}")
        })
    }

    /// The system on the nodes that lie on no critical cycle. Its largest ratio is `rho_nc`.
    pub fn free_part(&self) -> System {
        let critical: BTreeSet<usize> = self.critical().iter().map(|edge| edge.0).collect();
        let free = (0..self.system.node_count()).filter(|node| !critical.contains(node));
        self.system.restricted(&free.collect::<Vec<_>>())
    }

    /// Confirms for each node the largest ratio of a cycle that it waits for, directly or not.
    pub fn cycle_times(&self, stated: &[Option<BigRational>]) -> Checked {
        let mut times = vec![None; self.system.node_count()];
        confirm(stated.len() == times.len(), || {
            "there must be one for each node".into()
        })?;
        for component in &self.components {
            let mut pending = vec![component.nodes[0]];
            while let Some(node) = pending.pop() {
                if times[node].is_none() {
                    times[node] = Some(&component.ratio);
                    pending.extend(self.system.entering(node).map(|edge| edge.from));
                }
            }
        }
        (0..times.len()).try_for_each(|node| {
            equal(
                stated[node].as_ref(),
                times[node],
                "-inf",
                format_args!(" for node {}", node + 1),
            )
        })
    }

    /// Confirms that a cycle, given as for [`System::deadlock`], has this delay, these tokens and the largest ratio. An event
    /// without a cause, whose loop is no arc, is given with no arcs.
    pub fn bottleneck(
        &self,
        events: &[usize],
        arcs: &[usize],
        delay: &BigRational,
        tokens: &BigRational,
    ) -> Checked {
        let arcs = match (events, arcs) {
            (&[event], []) => self.system.leaving.get(event).map_or(arcs, Vec::as_slice),
            _ => arcs,
        };
        let (weight, count) = self.system.cycle(events, arcs)?;
        let derived = (
            BigRational::new(weight.big(), self.system.scale.clone()),
            BigRational::from(count.big()),
        );
        confirm((delay, tokens) == (&derived.0, &derived.1), || {
            format!(
                "its delay is {} and its tokens are {}",
                derived.0, derived.1
            )
        })?;
        confirm(Some(&(delay / tokens)) == self.largest(), || {
            "another cycle has a larger ratio".into()
        })
    }

    /// Confirms the events, arcs and slack of the tightest cycle with an arc of a `group` that no `listed` arc has, or that
    /// there is no such cycle. The `slack` of all arcs must have been confirmed.
    pub fn next_cycle(
        &self,
        stated: Option<(&[usize], &[usize], BigRational)>,
        listed: &[usize],
        slack: &[Option<BigRational>],
        group: &dyn Fn(usize) -> Option<usize>,
    ) -> Checked {
        let seen: BTreeSet<usize> = listed.iter().filter_map(|&arc| group(arc)).collect();
        let is_new = |arc: usize| group(arc).is_some_and(|group| !seen.contains(&group));
        let new = (0..slack.len()).filter(|&arc| is_new(arc));
        let least = new.filter_map(|arc| slack[arc].as_ref()).min();
        equal(
            stated.as_ref().map(|stated| &stated.2),
            least,
            "inf",
            " as the next slack",
        )?;
        let (Some((events, arcs, stated)), Some(rho)) = (stated, self.largest()) else {
            return Ok(());
        };
        let (weight, tokens) = self.system.cycle(events, arcs)?;
        let own = rho * tokens.big() - BigRational::new(weight.big(), self.system.scale.clone());
        confirm(own == stated && arcs.iter().any(|&arc| is_new(arc)), || {
            "that cycle has another slack, or no new arc".into()
        })
    }

    /// Confirms for each of the first edges the least `rho·tokens − weight` of a cycle through it.
    pub fn slack(&self, stated: &[Option<BigRational>], effort: &Effort) -> Checked {
        let mut derived = vec![None; self.system.edges.len()];
        confirm(stated.len() <= derived.len(), || {
            "there are more values than arcs".into()
        })?;
        for Component {
            nodes,
            system,
            potential,
            ..
        } in &self.components
        {
            // With rho = R/S, these costs add up to S·Q·(rho·tokens − weight) round a cycle, and are not negative either.
            let Potential {
                weight: r,
                tokens: s,
                ..
            } = &self.components[0].potential;
            let lag = &(r * &potential.tokens) - &(s * &potential.weight);
            let cost = |edge| &(s * &potential.cost(edge)) + &(&lag * edge.tokens);
            let costs: Vec<Int> = system.edges.iter().map(cost).collect();
            let unit = (s * &potential.tokens).big() * &system.scale;
            let leaving = nodes.iter().flat_map(|&node| &self.system.leaving[node]);
            let originals: Vec<_> = leaving
                .filter(|&&index| nodes.binary_search(&self.system.edges[index].to).is_ok())
                .collect();
            for node in 0..nodes.len() {
                for (index, round_trip) in round_trips(system, &costs, node, effort)? {
                    derived[*originals[index]] =
                        Some(BigRational::new(round_trip.big(), unit.clone()));
                }
            }
        }
        (0..stated.len()).try_for_each(|arc| {
            equal(
                stated[arc].as_ref(),
                derived[arc].as_ref(),
                "inf",
                format_args!(" for arc {}", arc + 1),
            )
        })
    }
}

/// Each edge into `root`, with the least cost of a cycle through it, by Dijkstra's algorithm.
fn round_trips(
    system: &System,
    costs: &[Int],
    root: usize,
    effort: &Effort,
) -> Checked<Vec<(usize, Int)>> {
    let (mut found, wanted) = (Vec::new(), system.entering(root).count());
    let (mut seen, mut heap) = (
        vec![false; system.node_count()],
        BinaryHeap::from([Reverse((Int::from(0), root))]),
    );
    while found.len() < wanted
        && let Some(Reverse((distance, node))) = heap.pop()
    {
        if !std::mem::replace(&mut seen[node], true) {
            effort.spend(system.leaving[node].len(), 60 * distance.cost())?;
            for &index in &system.leaving[node] {
                match (system.edges[index].to, &distance + &costs[index]) {
                    (next, further) if next == root => found.push((index, further)),
                    (next, further) if !seen[next] => heap.push(Reverse((further, next))),
                    _ => {}
                }
            }
        }
    }
    Ok(found)
}
