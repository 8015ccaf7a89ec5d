//! Joining the results of the shards of one search.

use super::outcome::Outcome;
use super::rank::Leaders;
use super::stored;
use super::witness::Witness;
use crate::{Error, formats};

/// The results of shards, joined claim by claim. Every instance in them is judged again.
///
/// ```
/// use mpx::search::{Conclusion, Engine, Merge, Search};
///
/// let search = Search::new(mpx::Claim::parse("girth <= N", None)?, 3).with_engine(Engine::Exhaustive);
/// let mut merge = Merge::default();
/// for shard in ["1/2", "2/2"] {
///     merge.add(&search.clone().with_shard(shard.parse()?).run()?.to_json())?;
/// }
/// assert_eq!(merge.outcomes()[0].conclusion(), Conclusion::NoneExists);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Merge(Vec<Outcome>);

impl Merge {
    /// Adds the results in a text, as `mpx search --json` prints them. One that is cut off or damaged is passed over,
    /// and its place and cause are returned.
    ///
    /// # Errors
    /// A result of a different search, or a shard that is given twice.
    pub fn add(&mut self, text: &str) -> Result<Vec<Error>, Error> {
        let mut damaged = Vec::new();
        for result in stored::read_results(text) {
            match result {
                Ok(outcome) => self.join(outcome).map_err(Error::Invalid)?,
                Err(cause) => damaged.push(Error::Invalid(cause)),
            }
        }
        Ok(damaged)
    }

    /// [`add`](Self::add) for the contents of a file, in any of the encodings that instances may have.
    ///
    /// # Errors
    /// The same.
    pub fn add_bytes(&mut self, bytes: &[u8]) -> Result<Vec<Error>, Error> {
        let text = formats::decode(bytes, &mut Vec::new());
        self.add(&text.unwrap_or_else(|_| String::from_utf8_lossy(bytes)))
    }

    /// One result for each claim. Only an audit has more than one.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.0
    }

    fn join(&mut self, outcome: Outcome) -> Result<(), String> {
        let id = outcome.claim().id();
        if let Some(known) = self.0.iter_mut().find(|known| known.claim().id() == id) {
            *known = joined(known, &outcome)?;
            return Ok(());
        }
        if let Some(first) = self.0.first() {
            first.identity.check_same_audit(&outcome.identity)?;
        }
        self.0.push(outcome);
        Ok(())
    }
}

/// The error says why the two do not belong together.
fn joined(a: &Outcome, b: &Outcome) -> Result<Outcome, String> {
    a.identity.check_same(&b.identity)?;
    let mut shards = [a.shards.as_slice(), &b.shards].concat();
    shards.sort_unstable();
    if let Some(twice) = shards.windows(2).find(|pair| pair[0] == pair[1]) {
        let count = a.identity.shard_count;
        return Err(format!("shard {}/{count} is given twice", twice[0]));
    }
    // Ties go by the instances' text, so that the order of the files does not matter.
    let size = |witness: &&Witness| {
        let text = formats::to_matrix_json(witness.instance()).to_string();
        (witness.instance().edge_count(), text.len(), text)
    };
    let leaders = [a.best(), a.rounding(), b.best(), b.rounding()];
    let mut leaders: Vec<&Witness> = leaders.into_iter().flatten().collect();
    leaders.sort_by_cached_key(size);
    let mut tally = a.tally.clone();
    tally.absorb(&b.tally);
    tally.leaders = Leaders::default();
    for witness in leaders {
        tally.leaders.enter(witness);
    }
    let simplest = a
        .simplest()
        .into_iter()
        .chain(b.simplest())
        .min_by_key(size);
    Ok(Outcome {
        shards,
        ending: a.ending.max(b.ending),
        tally,
        simplest: simplest.cloned(),
        ..b.clone()
    })
}
