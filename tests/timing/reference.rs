//! Event graphs straight from the definitions: every cycle is listed, and every round is stepped.

use num_rational::Ratio;

/// How far the times are stepped, and the longest period that is tried.
pub const ROUNDS: usize = 1500;
const PERIODS: usize = 180;

/// (from, to, delay, tokens)
pub type Arc = (usize, usize, i64, usize);
/// `None` is −∞.
pub type Time = Option<i64>;

#[derive(Clone, Debug)]
pub struct Graph {
    pub arcs: Vec<Arc>,
    pub start: Vec<Time>,
}

#[derive(Debug)]
pub struct Cycle {
    pub arcs: Vec<usize>,
    pub events: Vec<usize>,
    pub delay: i64,
    pub tokens: i64,
}

impl Cycle {
    pub fn ratio(&self) -> Ratio<i64> {
        Ratio::new(self.delay, self.tokens)
    }
}

impl Graph {
    /// The arcs, and then a loop on each event with no arc into it.
    fn all_arcs(&self) -> Vec<Arc> {
        let sources =
            (0..self.start.len()).filter(|&event| self.arcs.iter().all(|arc| arc.1 != event));
        self.arcs
            .iter()
            .copied()
            .chain(sources.map(|event| (event, event, 0, 1)))
            .collect()
    }

    /// Each cycle once, from its lowest event.
    pub fn cycles(&self) -> Vec<Cycle> {
        let (arcs, mut cycles) = (self.all_arcs(), Vec::new());
        let mut paths: Vec<Vec<usize>> = (0..arcs.len()).map(|arc| vec![arc]).collect();
        while let Some(path) = paths.pop() {
            let events: Vec<usize> = path.iter().map(|&arc| arcs[arc].0).collect();
            let end = arcs[path[path.len() - 1]].1;
            if end == events[0] {
                let delay = path.iter().map(|&arc| arcs[arc].2).sum();
                let tokens = path.iter().map(|&arc| arcs[arc].3 as i64).sum();
                cycles.push(Cycle {
                    arcs: path,
                    events,
                    delay,
                    tokens,
                });
            } else if end > events[0] && !events.contains(&end) {
                let next = (0..arcs.len()).filter(|&arc| arcs[arc].0 == end);
                paths.extend(next.map(|arc| [&path[..], &[arc]].concat()));
            }
        }
        cycles
    }

    pub fn reaches(&self, from: usize, to: usize) -> bool {
        let mut reached = vec![from];
        while let Some(arc) = self
            .arcs
            .iter()
            .find(|arc| reached.contains(&arc.0) && !reached.contains(&arc.1))
        {
            reached.push(arc.1);
        }
        reached.contains(&to)
    }

    /// x(0), x(1), … from x(k) = v for k ≤ 0.
    pub fn times(&self) -> Vec<Vec<Time>> {
        self.run(|event, _| self.start[event], |_, _| None, ROUNDS)
    }

    /// So many rounds from 0 on, with the `past` time of each event in each round up to 0, and a `floor`
    /// in each later one. Each round is relaxed once for each event, which settles the arcs without tokens.
    pub fn run(
        &self,
        past: impl Fn(usize, i64) -> Time,
        floor: impl Fn(usize, usize) -> Time,
        rounds: usize,
    ) -> Vec<Vec<Time>> {
        let (arcs, events) = (self.all_arcs(), 0..self.start.len());
        let mut times: Vec<Vec<Time>> = vec![events.clone().map(|event| past(event, 0)).collect()];
        for round in 1..rounds {
            times.push(events.clone().map(|event| floor(event, round)).collect());
            for &(from, to, delay, tokens) in events.clone().flat_map(|_| &arcs) {
                let cause = match round.checked_sub(tokens) {
                    Some(earlier) => times[earlier][from],
                    None => past(from, round as i64 - tokens as i64),
                };
                times[round][to] = times[round][to].max(cause.map(|time| time + delay));
            }
        }
        times
    }

    /// For each event, the largest ratio of a cycle that reaches it.
    pub fn cycle_times(&self) -> Vec<Ratio<i64>> {
        let cycles = self.cycles();
        let reaching = |event| {
            cycles
                .iter()
                .filter(move |cycle| self.reaches(cycle.events[0], event))
        };
        (0..self.start.len())
            .map(|event| reaching(event).map(Cycle::ratio).max().unwrap())
            .collect()
    }

    /// The longest walk from each event to each in delay − `cycle_time` · tokens, by Floyd and Warshall.
    pub fn longest_walks(&self, cycle_time: Ratio<i64>) -> Vec<Vec<Option<Ratio<i64>>>> {
        let count = self.start.len();
        let mut walks = vec![vec![None; count]; count];
        (0..count).for_each(|event| walks[event][event] = Some(0.into()));
        for &(from, to, delay, tokens) in &self.arcs {
            walks[from][to] = walks[from][to].max(Some(-cycle_time * tokens as i64 + delay));
        }
        for (via, from, to) in
            (0..count.pow(3)).map(|code| (code / count / count, code / count % count, code % count))
        {
            let through = walks[from][via].zip(walks[via][to]).map(|(a, b)| a + b);
            walks[from][to] = walks[from][to].max(through);
        }
        walks
    }

    /// The period, and the transient of each event.
    pub fn regime(&self) -> (usize, Vec<usize>) {
        regime(&self.times())
    }

    pub fn transient(&self) -> usize {
        self.regime().1.into_iter().max().unwrap()
    }
}

/// The period of [`ROUNDS`] rounds, and the transient of each event.
pub fn regime(times: &[Vec<Time>]) -> (usize, Vec<usize>) {
    let transient = |event: usize, period: usize| {
        let is_irregular =
            |&round: &usize| match [0, 1, 2].map(|step| times[round + step * period][event]) {
                [Some(a), Some(b), Some(c)] => b - a != c - b,
                three => three != [None; 3],
            };
        (0..ROUNDS - 2 * period)
            .rev()
            .find(is_irregular)
            .map_or(0, |round| round + 1)
    };
    let regime = |period| {
        (
            period,
            (0..times[0].len())
                .map(|event| transient(event, period))
                .collect::<Vec<_>>(),
        )
    };
    let settles =
        |(_, transients): &(usize, Vec<usize>)| transients.iter().all(|&round| round < ROUNDS / 2);
    (1..=PERIODS)
        .map(regime)
        .find(settles)
        .expect("the graph settles within the rounds that are stepped")
}
