//! A timetable run period by period in clock times, and its cycles listed one by one.

use num_rational::Ratio;

pub type Time = Ratio<i64>;

#[derive(Clone, Debug)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub minimum: Time,
    pub tokens: usize,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub period: Time,
    /// From 0 to below the period.
    pub times: Vec<Time>,
    pub links: Vec<Link>,
}

impl Plan {
    fn due(&self, event: usize, period: usize) -> Time {
        self.times[event] + self.period * period as i64
    }

    /// The first period in which `to` is due no sooner than `minimum` after `from` is in period 0.
    pub fn fewest_tokens(&self, from: usize, to: usize, minimum: Time) -> usize {
        (0..)
            .find(|&period| self.due(to, period) >= self.times[from] + minimum)
            .unwrap()
    }

    pub fn buffer(&self, link: &Link) -> Time {
        self.due(link.to, link.tokens) - self.times[link.from] - link.minimum
    }

    /// Every cycle, as its links.
    pub fn cycles(&self) -> Vec<Vec<&Link>> {
        let mut paths: Vec<Vec<&Link>> = self.links.iter().map(|link| vec![link]).collect();
        let mut cycles = Vec::new();
        while let Some(path) = paths.pop() {
            let (start, end) = (path[0].from, path[path.len() - 1].to);
            if end == start {
                cycles.push(path);
            } else if end > start && path.iter().all(|link| link.from != end) {
                let onward = self.links.iter().filter(|link| link.from == end);
                paths.extend(onward.map(|link| [&path[..], &[link]].concat()));
            }
        }
        cycles
    }

    /// Each (event, period, delay) of the first `periods`, when every event comes as soon as it may.
    pub fn run(&self, late: &[(usize, Time)], periods: usize) -> Vec<(usize, usize, Time)> {
        let events = 0..self.times.len();
        let (mut actual, mut found) = (Vec::<Vec<Time>>::new(), Vec::new());
        for period in 0..periods {
            actual.push(
                events
                    .clone()
                    .map(|event| self.due(event, period))
                    .collect(),
            );
            for &(event, delay) in late.iter().filter(|_| period == 0) {
                actual[0][event] = actual[0][event].max(self.times[event] + delay);
            }
            let mut has_moved = true;
            while std::mem::take(&mut has_moved) {
                for link in self.links.iter().filter(|link| link.tokens <= period) {
                    let ready = actual[period - link.tokens][link.from] + link.minimum;
                    if ready > actual[period][link.to] {
                        (actual[period][link.to], has_moved) = (ready, true);
                    }
                }
            }
            let delays = events.clone().map(|event| {
                (
                    event,
                    period,
                    actual[period][event] - self.due(event, period),
                )
            });
            found.extend(delays.filter(|late| late.2 > 0.into()));
        }
        found
    }

    /// The least total buffer of a walk of one link or more between each two events, after Floyd and Warshall.
    pub fn recovery(&self) -> Vec<Vec<Option<Time>>> {
        let count = self.times.len();
        let mut least = vec![vec![None; count]; count];
        let lower = |entry: &mut Option<Time>, total: Time| {
            *entry = Some(entry.map_or(total, |old| old.min(total)))
        };
        for link in &self.links {
            lower(&mut least[link.from][link.to], self.buffer(link));
        }
        for via in 0..count {
            for (from, to) in (0..count * count).map(|pair| (pair / count, pair % count)) {
                if let (Some(first), Some(second)) = (least[from][via], least[via][to]) {
                    lower(&mut least[from][to], first + second);
                }
            }
        }
        least
    }
}
