//! Dataflow graphs straight from the definition: a clock ticks, and actors move tokens.

use std::collections::VecDeque;

/// A rate or a time for each phase.
#[derive(Clone, Debug)]
pub struct List {
    pub once: Vec<usize>,
    pub again: Vec<usize>,
}

impl List {
    pub fn of(again: &[usize]) -> List {
        let (once, again) = (Vec::new(), again.to_vec());
        List { once, again }
    }

    pub fn firings(&self) -> impl Iterator<Item = usize> {
        self.once.iter().chain(self.again.iter().cycle()).copied()
    }

    fn at(&self, firing: usize) -> usize {
        self.firings().nth(firing).unwrap()
    }
}

#[derive(Clone, Debug)]
pub struct Channel {
    pub ends: [usize; 2],
    /// What is produced and what is consumed.
    pub rates: [List; 2],
    pub tokens: usize,
    pub size: Option<usize>,
}

/// Tokens or free places: those that are there, and those that running firings will give, in their order.
struct Stock {
    present: usize,
    promised: VecDeque<(usize, usize)>,
}

impl Stock {
    fn new(present: usize) -> Stock {
        let promised = VecDeque::new();
        Stock { present, promised }
    }

    fn has(&mut self, needed: usize, now: usize) -> bool {
        while let Some(&(_, amount)) = self.promised.front().filter(|(time, _)| *time <= now) {
            self.promised.pop_front();
            self.present += amount;
        }
        self.present >= needed
    }
}

/// When each firing ends, for up to `most` firings of each actor. Fewer are a deadlock.
pub fn run(times: &[List], channels: &[Channel], most: &[usize]) -> Vec<Vec<usize>> {
    // The producer, on side 0, takes from the free places, and the consumer from the tokens.
    let stocks = |channel: &Channel| {
        let free = channel
            .size
            .map_or(usize::MAX / 2, |size| size - channel.tokens);
        [Stock::new(free), Stock::new(channel.tokens)]
    };
    let mut stocks: Vec<[Stock; 2]> = channels.iter().map(stocks).collect();
    let (mut ends, mut now) = (vec![Vec::new(); times.len()], 0);
    loop {
        let ports = |actor: usize, firing: usize| {
            let sides = (0..channels.len()).flat_map(|index| [(index, 0), (index, 1)]);
            let own = sides.filter(move |&(index, side)| channels[index].ends[side] == actor);
            own.map(move |(index, side)| (index, side, channels[index].rates[side].at(firing)))
        };
        let ready = (0..times.len()).find(|&actor| {
            let firing = ends[actor].len();
            firing < most[actor]
                && ports(actor, firing)
                    .all(|(index, side, rate)| stocks[index][side].has(rate, now))
        });
        let Some(actor) = ready else {
            match ends.iter().flatten().filter(|&&end| end > now).min() {
                Some(&next) => now = next,
                None => return ends,
            }
            continue;
        };
        let firing = ends[actor].len();
        let end = now + times[actor].at(firing);
        for (index, side, rate) in ports(actor, firing).filter(|port| port.2 > 0) {
            stocks[index][side].present -= rate;
            stocks[index][1 - side].promised.push_back((end, rate));
        }
        ends[actor].push(end);
    }
}
