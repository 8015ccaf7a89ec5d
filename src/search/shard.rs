//! One of several processes that divide a search among them without talking to each other.

use std::str::FromStr;

use crate::Error;

/// The most shards of one search.
pub(super) const MAX_SHARDS: u64 = 1_000_000;

/// One part of a search. It is read from `I/K`, such as `2/8`, with I counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 0.
    pub(super) index: u64,
    pub(super) count: u64,
}

impl Shard {
    pub(crate) const WHOLE: Shard = Shard { index: 0, count: 1 };

    /// This shard's part of `total`. The parts add up to it exactly.
    pub(super) fn share(self, total: u64) -> u64 {
        total / self.count + u64::from(self.index < total % self.count)
    }

    /// Shards take numbered pieces of work in turn; this is how many pieces from `piece` on belong to others.
    pub(super) fn pieces_until_turn(self, piece: u64) -> u64 {
        (self.index + self.count - piece % self.count) % self.count
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Shard, Error> {
        let numbers = text
            .split_once('/')
            .and_then(|(number, count)| Some((number.parse::<u64>().ok()?, count.parse().ok()?)));
        match numbers {
            None => Err("write it as I/K, such as 2/8".into()),
            Some((_, count)) if count > MAX_SHARDS => {
                Err(format!("a search has at most {MAX_SHARDS} shards"))
            }
            Some((number, count)) if (1..=count).contains(&number) => Ok(Shard {
                index: number - 1,
                count,
            }),
            Some(_) => Err("in I/K, I runs from 1 to K".into()),
        }
        .map_err(Error::Invalid)
    }
}
