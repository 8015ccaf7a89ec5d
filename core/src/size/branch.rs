//! Branch and bound on a [`Program`]. Floats choose the branches, and integers close them.
//!
//! For any multipliers y of the rows s = Ax, the cost is c·x = y·s + (c − yA)·x, and each term on
//! the right is least at one of its variable's bounds. That is a lower bound whatever y is
//! (Neumaier and Shcherbina, 2004). So the duals of the simplex method are rounded to fixed point,
//! and the bound is summed exactly; poor duals cost time, and never the answer.

use num_integer::Integer;

use super::program::{Bounds, Program};
use super::simplex::{Multipliers, Simplex, TOLERANCE};
use crate::budget::{Budget, MAX_TABLE_BYTES, work};

/// The work of a node for each term of the program.
const NODE_WORK: u64 = 12;

/// What a search has shown.
pub(super) struct Solved {
    /// The cheapest solution found below the ceiling.
    pub levels: Option<Vec<i128>>,
    /// No solution costs less.
    pub lower_bound: i128,
}

/// A part of the search space that is still to be searched.
struct Node {
    /// The length of the trail at its parent, and the one change since.
    trail: usize,
    change: Option<(usize, Bounds)>,
    lower_bound: i128,
}

struct Tree<'a> {
    program: &'a Program,
    simplex: Simplex,
    bounds: Vec<Bounds>,
    /// The earlier bounds of each variable that has changed on the way from the root.
    trail: Vec<(usize, Bounds)>,
    open: Vec<Node>,
    best: Option<Vec<i128>>,
    /// Only solutions that cost less are of interest.
    ceiling: i128,
    /// Every cost is a multiple of it.
    granule: i128,
}

/// Searches at most `nodes` nodes, depth first, for the cheapest solution below `ceiling`. None
/// costs less than `known`. A program whose tableau would be too large spends the budget.
pub(super) fn solve(
    program: &Program,
    known: i128,
    ceiling: i128,
    nodes: u64,
    budget: &mut Budget,
) -> Solved {
    let entries = work([program.rows.len(), program.free_columns().count()].map(|n| n as u64));
    if entries > MAX_TABLE_BYTES / 8 || !budget.afford(entries) {
        budget.charge(u64::MAX);
        return Solved {
            levels: None,
            lower_bound: known,
        };
    }
    let mut tree = Tree {
        program,
        simplex: Simplex::new(program, ceiling),
        bounds: program.bounds.clone(),
        trail: Vec::new(),
        open: Vec::new(),
        best: None,
        ceiling,
        granule: program.costs.iter().fold(0, |all, cost| cost.gcd(&all)),
    };
    tree.postpone(None, known);
    let node_work = NODE_WORK * program.size() + 500;
    for _ in 0..nodes {
        tree.open.truncate(
            tree.open
                .iter()
                .rposition(|node| node.lower_bound < tree.ceiling)
                .map_or(0, |last| last + 1),
        );
        budget.charge(node_work);
        let Some(node) = (budget.left() > 0).then(|| tree.open.pop()).flatten() else {
            break;
        };
        tree.visit(node, budget);
    }
    let open = tree.open.iter().map(|node| node.lower_bound);
    Solved {
        lower_bound: open.fold(tree.ceiling, i128::min),
        levels: tree.best,
    }
}

impl Tree<'_> {
    fn postpone(&mut self, change: Option<(usize, Bounds)>, lower_bound: i128) {
        let trail = self.trail.len();
        self.open.push(Node {
            trail,
            change,
            lower_bound,
        });
    }

    fn restrict(&mut self, variable: usize, bounds: Bounds) {
        let earlier = std::mem::replace(&mut self.bounds[variable], bounds);
        self.trail.push((variable, earlier));
    }

    /// Closes a node, or replaces it by smaller ones.
    fn visit(&mut self, node: Node, budget: &mut Budget) {
        for (variable, bounds) in self.trail.drain(node.trail..).rev() {
            self.bounds[variable] = bounds;
        }
        if let Some((variable, bounds)) = node.change {
            self.restrict(variable, bounds);
        }
        if !self.propagate() {
            return;
        }
        // Rounding errors pile up in the tableau.
        if self.simplex.pivots > 1000 + 20 * self.bounds.len() {
            self.simplex = Simplex::new(self.program, self.ceiling);
        }
        let mut lower_bound = node.lower_bound;
        match self.simplex.solve(&self.bounds, budget) {
            Multipliers::Infeasible(ray) => {
                if self
                    .least(&ray, 0, 1 << 40)
                    .is_some_and(|(least, _)| least > 0)
                {
                    return;
                }
            }
            Multipliers::Dual(duals) => {
                self.round();
                lower_bound = lower_bound.max(self.bound(&duals).unwrap_or(0));
            }
        }
        if lower_bound >= self.ceiling {
            return;
        }
        let split = self.broken_clause().or_else(|| self.fraction());
        let Some((variable, least)) = split.or_else(|| self.middle()) else {
            let levels = self.bounds[..self.program.costs.len()].iter();
            return self.offer(levels.map(|bounds| bounds.low).collect(), &[]);
        };
        let Bounds { low, high } = self.bounds[variable];
        for (low, high) in [(low, least - 1), (least, high)] {
            self.postpone(Some((variable, Bounds { low, high })), lower_bound);
        }
    }

    /// Enforces each clause that has one option left. Returns whether each has one at least.
    fn propagate(&mut self) -> bool {
        for clause in &self.program.clauses {
            let mut left = (clause.iter()).filter(|&&(at, least)| least <= self.bounds[at].high);
            match (left.next(), left.next()) {
                (None, _) => return false,
                (Some(&(variable, low)), None) if low > self.bounds[variable].low => {
                    let high = self.bounds[variable].high;
                    self.restrict(variable, Bounds { low, high });
                }
                _ => {}
            }
        }
        true
    }

    /// The least value within the bounds of `unit × (weight × c·x − y·(Ax − s))`, with `unit × y`
    /// rounded, and its coefficients. `None` if that overflows.
    fn least(&self, y: &[(usize, f64)], weight: i128, unit: i128) -> Option<(i128, Vec<i128>)> {
        let Program { costs, rows, .. } = self.program;
        let mut slopes: Vec<i128> = costs.iter().map(|cost| cost * weight * unit).collect();
        slopes.resize(self.bounds.len(), 0);
        for &(variable, y) in y.iter().filter(|term| term.0 >= costs.len()) {
            let y = (y * unit as f64) as i128;
            slopes[variable] = y;
            for &(column, factor) in &rows[variable - costs.len()] {
                slopes[column] = slopes[column].checked_sub(y.checked_mul(factor)?)?;
            }
        }
        let mut least = 0_i128;
        for (&slope, bounds) in slopes.iter().zip(&self.bounds) {
            let end = if slope > 0 { bounds.low } else { bounds.high };
            least = least.checked_add(slope.checked_mul(end)?)?;
        }
        Some((least, slopes))
    }

    /// The lower bound that these duals prove. It also narrows each variable to the values at which
    /// the same bound stays below the ceiling.
    fn bound(&mut self, duals: &[(usize, f64)]) -> Option<i128> {
        const UNIT: i128 = 1 << 40;
        let (least, slopes) = self.least(duals, 1, UNIT)?;
        let dearest = (self.ceiling - 1) / self.granule * self.granule;
        let room = dearest.checked_mul(UNIT)?.checked_sub(least)?;
        for (variable, slope) in slopes.into_iter().enumerate() {
            let Bounds { low, high } = self.bounds[variable];
            if room >= 0 && slope.saturating_abs().saturating_mul(high - low) > room {
                let (low, high) = match room / slope {
                    reach if slope > 0 => (low, low + reach),
                    reach => (high + reach, high),
                };
                self.restrict(variable, Bounds { low, high });
            }
        }
        Some(Integer::div_ceil(&least, &(UNIT * self.granule)) * self.granule)
    }

    /// The solution of the relaxation, moved within the bounds.
    fn relaxed(&self, variable: usize) -> f64 {
        let Bounds { low, high } = self.bounds[variable];
        self.simplex
            .value(variable)
            .max(low as f64)
            .min(high as f64)
    }

    /// Rounds the relaxation up, and takes back first what was furthest from being needed.
    fn round(&mut self) {
        let columns = 0..self.program.costs.len();
        let up = |column| (self.simplex.value(column) - TOLERANCE).ceil();
        let mut order: Vec<usize> = columns.clone().filter(|&column| up(column) > 0.0).collect();
        let excess = |column| up(column) - self.simplex.value(column);
        order.sort_by(|&a, &b| excess(b).total_cmp(&excess(a)));
        let level = |column| (up(column) as i128).clamp(0, self.program.bounds[column].high);
        self.offer(columns.map(level).collect(), &order);
    }

    fn offer(&mut self, levels: Vec<i128>, order: &[usize]) {
        if let Some(levels) = self.program.trimmed(levels, order.iter().copied()) {
            let cost = self.program.cost(&levels);
            if cost < self.ceiling {
                (self.ceiling, self.best) = (cost, Some(levels));
            }
        }
    }

    /// The nearest option of the clause that the relaxation is furthest from.
    fn broken_clause(&self) -> Option<(usize, i128)> {
        let (mut furthest, mut found) = (TOLERANCE, None);
        for clause in &self.program.clauses {
            let left = (clause.iter()).filter(|&&(at, least)| least <= self.bounds[at].high);
            let misses = left.map(|&(at, least)| (least as f64 - self.relaxed(at), (at, least)));
            match misses.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((miss, option)) if miss > furthest => (furthest, found) = (miss, Some(option)),
                _ => {}
            }
        }
        found
    }

    /// The column that is furthest from an integer, and the next integer.
    fn fraction(&self) -> Option<(usize, i128)> {
        let distance = |column| (self.relaxed(column) - self.relaxed(column).round()).abs();
        let columns = (0..self.program.costs.len()).filter(|&column| distance(column) > TOLERANCE);
        let column = columns.max_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
        Some((column, self.relaxed(column).ceil() as i128))
    }

    /// The middle of the widest column, for when floats are too coarse to tell anything.
    fn middle(&self) -> Option<(usize, i128)> {
        let width = |&column: &usize| self.bounds[column].high - self.bounds[column].low;
        let column = (0..self.program.costs.len()).max_by_key(width)?;
        (width(&column) > 0).then(|| (column, self.bounds[column].high - width(&column) / 2))
    }
}
