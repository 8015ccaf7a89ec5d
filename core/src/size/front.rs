//! The front of cost against cycle time, point by point: each is the cheapest choice that is faster
//! than the one before.

use super::constraint::Goal;
use super::model::Resource;
use super::point::{Bottleneck, Point, Progress};
use super::request::{Request, Target, Vary};
use super::search::{Choice, Search};
use super::{dataflow, flow_shop, tokens};
use crate::timing::{EventGraph, Schedule, Timing};
use crate::{Error, Number, Options};

/// A front that the budget cuts short gets this part of it again, to find a choice for its far end.
const FAR_END_SHARE: u64 = 8;

/// The choices such that nothing as cheap is faster, and nothing cheaper is as fast.
#[derive(Clone, Debug)]
pub struct Front {
    graph: EventGraph,
    request: Request,
    vary: Vary,
    resources: Vec<Resource>,
    points: Vec<Point>,
    is_complete: bool,
    least_rho: Number,
    bottleneck: Option<Bottleneck>,
    lower_bound: Option<Number>,
    evaluations: u64,
}

impl Front {
    /// Searches within the budget of the `options`, or until their interrupt is raised. The problem is
    /// NP-hard; each step is one run of Howard's iteration from the last policy, or of branch and bound.
    ///
    /// # Errors
    /// If nothing can vary, a cost is not above 0, or the front has no end and the request sets none. If
    /// every cycle has a negative delay and some have no token, since tokens then slow the graph.
    pub fn of(graph: EventGraph, request: &Request, options: &Options) -> Result<Front, Error> {
        Front::observed(graph, request, options, |_| {})
    }

    /// The same, and calls the `observer` after each evaluation.
    ///
    /// # Errors
    /// As for [`of`](Self::of).
    pub fn observed(
        graph: EventGraph,
        request: &Request,
        options: &Options,
        mut observer: impl FnMut(&Progress),
    ) -> Result<Front, Error> {
        let (vary, adapter) = request.adapter(&graph)?;
        let mut search = Search::new(adapter, options.budget(), &mut observer)?;
        let mut front = Front {
            graph,
            request: request.clone(),
            vary,
            resources: search.resources.clone(),
            points: Vec::new(),
            is_complete: true,
            least_rho: search.least_rho.clone(),
            bottleneck: None,
            lower_bound: None,
            evaluations: 0,
        };
        if let Some(goal) = front.first_goal(&mut search)? {
            front.climb(&mut search, goal, options)?;
            front.bottleneck = match front.points.last() {
                Some(last) if last.rho > front.least_rho => {
                    Some(bottleneck(front.sized(last)?, true))
                }
                Some(_) => front.obstacle(&search)?.or(front.bottleneck.take()),
                None => None,
            };
        } else if let Some(obstacle) = front.obstacle(&search)? {
            front.bottleneck = Some(obstacle);
        }
        front.evaluations = search.progress.evaluations;
        Ok(front)
    }

    /// What the first point must do, unless no choice can.
    fn first_goal(&mut self, search: &mut Search<'_>) -> Result<Option<Goal>, Error> {
        let Request {
            target, max_cost, ..
        } = self.request.clone();
        let is_capped = max_cost.is_some_and(|cost| cost != Number::INF);
        // If no cycle that stays has a delay above 0, the cycle time falls for ever, or never.
        let mut is_endless = false;
        if self.least_rho.is_zero() {
            let live = search.any(&Goal::Live)?;
            let point = search.point(&live)?;
            let found = bottleneck(self.sized(&point)?, false);
            let rho = found.cycle.delay.over(&found.cycle.tokens);
            if rho < Number::ZERO && !point.amounts.is_empty() {
                return Err(Error::Invalid(
                    "every cycle has a negative delay, so tokens make this graph slower; give a token \
                     to each cycle that has none, and use `mpx timing`"
                        .into(),
                ));
            }
            is_endless = rho > Number::ZERO;
            (self.least_rho, self.bottleneck) = (rho.min(Number::ZERO), Some(found));
        }
        Ok(match target {
            _ if self.least_rho == Number::INF => None,
            Some(Target::CycleTime(rho))
                if rho < self.least_rho || (is_endless && rho.is_zero()) =>
            {
                None
            }
            Some(Target::CycleTime(rho)) if rho.is_finite() && rho > Number::ZERO => {
                Some(Goal::AtMost(rho))
            }
            Some(Target::CycleTime(_)) => Some(Goal::Live),
            _ if is_endless && !is_capped => {
                return Err(Error::Invalid(
                    "the front has no end, since every cycle with a delay can be made faster for ever; \
                     give a cycle time as --target, or give --max-cost"
                        .into(),
                ));
            }
            Some(Target::Best) if !is_capped => Some(self.last_goal().unwrap_or(Goal::Live)),
            _ => Some(Goal::Live),
        })
    }

    /// The cycle that stays however much is bought, if it deadlocks or has a delay above 0.
    fn obstacle(&self, search: &Search<'_>) -> Result<Option<Bottleneck>, Error> {
        let Some(cycle) = &search.obstacle else {
            return Ok(None);
        };
        // In a model, what has no size is without limit already.
        if self.graph.dataflow().is_some() || self.graph.flow_shop().is_some() {
            return Ok(Some(bottleneck(self.graph.clone(), false)));
        }
        let mut added = vec![0; self.graph.arc_count()];
        for resource in &self.resources {
            added[resource.place] = resource.amount(resource.limit.unwrap_or(0))?;
        }
        Ok(Some(Bottleneck {
            graph: tokens::sized(&self.graph, &added)?,
            cycle: tokens::cycle_in(&self.graph, cycle),
            can_be_helped: false,
        }))
    }

    /// What the last point of the whole front does, if that is a cycle time above 0.
    fn last_goal(&self) -> Option<Goal> {
        (self.least_rho > Number::ZERO).then(|| Goal::AtMost(self.least_rho.clone()))
    }

    fn climb(
        &mut self,
        search: &mut Search<'_>,
        first: Goal,
        options: &Options,
    ) -> Result<(), Error> {
        let max_cost = self.request.max_cost.as_ref();
        let mut ceiling = max_cost.map_or(i128::MAX, |cost| search.ceiling(cost));
        let wants_first = matches!(self.request.target, Some(Target::CycleTime(_)));
        let (mut goal, mut start) = (first.clone(), vec![0; self.resources.len()]);
        self.is_complete = loop {
            let Some(choice) = search.cheapest(&goal, ceiling, start.clone())? else {
                break false;
            };
            self.offer(search, &choice, ceiling)?;
            if !search.is_proven(choice.cost.min(ceiling)) {
                break false;
            }
            if choice.cost >= ceiling || choice.rho == search.least_rho {
                break true;
            }
            // The first point for a target is the fastest choice at its cost.
            if wants_first {
                ceiling = choice.cost + 1;
            }
            (goal, start) = (Goal::Below(choice.rho), choice.levels);
        };
        if !self.is_complete && self.points.is_empty() {
            let choice = search.any(&first)?;
            self.offer(search, &choice, ceiling)?;
        }
        let is_short = self
            .points
            .last()
            .is_some_and(|last| last.rho > self.least_rho);
        if let Some(goal) = self
            .last_goal()
            .filter(|_| !self.is_complete && !wants_first && is_short)
        {
            search.budget = search.budget.with_work(options.budget / FAR_END_SHARE);
            if let Some(choice) = search.cheapest(&goal, ceiling, start)? {
                self.offer(search, &choice, ceiling)?;
            }
        }
        self.lower_bound = self.points.is_empty().then(|| search.lower_bound());
        Ok(())
    }

    /// Adds a choice that is below the ceiling and faster than the last point, and drops what it beats.
    fn offer(
        &mut self,
        search: &mut Search<'_>,
        choice: &Choice,
        ceiling: i128,
    ) -> Result<(), Error> {
        if choice.cost < ceiling {
            let mut point = search.point(choice)?;
            if choice.rho == search.least_rho {
                point.rho = self.least_rho.clone();
            }
            let keeps_all = self.request.target.is_none();
            let cheaper = self
                .points
                .partition_point(|own| keeps_all && own.cost < point.cost);
            self.points.truncate(cheaper);
            self.points.push(point);
            search.progress.points = self.points.len();
        }
        Ok(())
    }

    /// The system as it was given.
    pub fn graph(&self) -> &EventGraph {
        &self.graph
    }

    /// What was asked.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// What varies.
    pub fn vary(&self) -> Vary {
        self.vary
    }

    /// The arcs, channels or machines where something can grow, or the 0 that stands for the pallets.
    pub fn places(&self) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.resources.iter().map(|resource| resource.place)
    }

    /// By rising cost. There are none if all choices deadlock, miss the target or cost too much.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Whether the points are proven to be all that were asked for, and optimal. If not, each is still a
    /// true choice, with a proven lower bound.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// No choice has a smaller cycle time: +∞ if all deadlock, and 0 for a front without end.
    pub fn least_rho(&self) -> &Number {
        &self.least_rho
    }

    /// The cycle that limits the last point, or else the one that keeps every choice from the target.
    pub fn bottleneck(&self) -> Option<&Bottleneck> {
        self.bottleneck.as_ref()
    }

    /// If only the most cost allowed leaves the front empty: what its first point costs at least.
    pub fn least_cost(&self) -> Option<&Number> {
        self.lower_bound.as_ref()
    }

    /// The number of choices whose cycle time was computed.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The system with the choice of one of the [`points`](Self::points).
    ///
    /// # Errors
    /// If it is past the limits of an [`EventGraph`].
    pub fn sized(&self, point: &Point) -> Result<EventGraph, Error> {
        let (graph, amount) = (&self.graph, |place| point.amount(place));
        let sized = match (graph.dataflow(), graph.flow_shop()) {
            (Some(model), _) => {
                dataflow::sized(model, &self.resources, self.places().map(amount).map(Some))?
            }
            (_, Some(shop)) => {
                flow_shop::sized(shop, self.vary, &Vec::from_iter(self.places().map(amount)))?
            }
            _ => return tokens::sized(graph, &Vec::from_iter((0..graph.arc_count()).map(amount))),
        };
        let named = graph.name().into_iter().fold(sized, EventGraph::with_name);
        Ok(named.with_notation(graph.notation()))
    }
}

fn bottleneck(graph: EventGraph, can_be_helped: bool) -> Bottleneck {
    let timing = Timing::new(graph.clone(), &Options::default());
    let cycle = timing
        .schedule()
        .map_or_else(|deadlock| deadlock, Schedule::bottleneck);
    Bottleneck {
        cycle: cycle.clone(),
        graph,
        can_be_helped,
    }
}
