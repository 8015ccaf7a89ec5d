//! Results and checkpoints as JSON.
//!
//! A stored witness is only an instance: reading it judges it again, and refuses a file whose figures are not the
//! instance's.

use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;
use serde_json::{Value as Json, json};

use super::identity::Identity;
use super::outcome::Outcome;
use super::settings::{Engine, Search};
use super::shard::MAX_SHARDS;
use super::state::State;
use super::tally::{Ending, Tally};
use super::witness::Witness;
use crate::algebra::{Instance, InstanceBuilder};
use crate::claims::Claim;
use crate::{formats, json};

/// The version of these formats.
pub(super) const SCHEMA: u64 = 1;

impl Serialize for Witness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            instance: Json,
            #[serde(flatten)]
            verdict: &'a crate::Verdict,
            #[serde(skip_serializing_if = "Option::is_none")]
            factors: Option<super::Factors>,
        }
        let fields = Fields {
            instance: json!(formats::to_matrix_json(self.instance())),
            verdict: self.verdict(),
            factors: self.factors(),
        };
        fields.serialize(serializer)
    }
}

#[derive(Deserialize)]
struct StoredFactors {
    left: Vec<Vec<String>>,
    right: Vec<Vec<String>>,
}

impl StoredFactors {
    /// As the bipartite system that a [`Witness`] holds, with the vector of `product`.
    fn system(&self, product: &Instance, rank: usize) -> Option<Instance> {
        let nodes = product.node_count();
        let mut builder = InstanceBuilder::new(rank + nodes);
        for (node, inner) in (0..nodes).flat_map(|node| (0..rank).map(move |inner| (node, inner))) {
            let left = (rank + node, inner, self.left.get(node)?.get(inner)?);
            for (from, to, text) in [
                left,
                (inner, rank + node, self.right.get(inner)?.get(node)?),
            ] {
                if text != "-inf" {
                    builder.edge(
                        from,
                        to,
                        text.parse::<crate::Number>().ok()?.to_rational()?.into(),
                    );
                }
            }
        }
        let vector = (0..rank + nodes).map(|node| product.start(node.saturating_sub(rank)));
        builder.build().ok()?.with_start(vector.collect()).ok()
    }
}

#[derive(Deserialize)]
struct StoredWitness {
    instance: Box<RawValue>,
    factors: Option<StoredFactors>,
    lhs: Json,
    rhs: Json,
    ratio: Json,
    status: Json,
}

impl StoredWitness {
    fn judged(
        &self,
        claim: &Claim,
        &Identity { n, rank, .. }: &Identity,
    ) -> Result<Witness, String> {
        let read = formats::read(self.instance.get(), &formats::ReadOptions::default())
            .and_then(formats::Reading::into_documents)
            .map_err(|error| format!("a witness: {error}"))?;
        let instance = read.into_iter().next().map(|document| document.instance);
        let instance = instance
            .filter(|instance| instance.node_count() == n)
            .ok_or_else(|| format!("a witness does not have {n} nodes"))?;
        let searched = match (rank, &self.factors) {
            (None, _) => Some(instance.clone()),
            (Some(rank), Some(factors)) if factors.right.len() == rank => {
                factors.system(&instance, rank)
            }
            (Some(_), _) => None,
        };
        let searched = searched.ok_or("a witness lacks factors of its rank")?;
        let witness = Witness::judged(claim, searched, rank)
            .map_err(|error| format!("a witness: {error}"))?;
        if !witness.instance().edges().eq(instance.edges()) {
            return Err("a witness is not the product of its factors".into());
        }
        let judged = json!(witness.verdict());
        let stored = [
            ("lhs", &self.lhs),
            ("rhs", &self.rhs),
            ("ratio", &self.ratio),
            ("status", &self.status),
        ];
        // What one version knew only as an interval, another may know exactly.
        match stored
            .into_iter()
            .find(|&(key, value)| value.is_string() && judged[key] != *value)
        {
            Some((key, value)) => Err(format!(
                "a witness is stored with `{key}` {value}, but its instance gives {}",
                judged[key]
            )),
            None => Ok(witness),
        }
    }
}

/// The fields that results and checkpoints share.
fn tally_json(identity: &Identity, tally: &Tally, mut object: Json) -> Json {
    object["evaluated"] = json!(tally.evaluated);
    object["best"] = json!(tally.leaders.best.as_ref().map(|leader| &leader.find));
    object["rounding"] = json!(tally.leaders.rounding.as_ref().map(|leader| &leader.find));
    object["graphs"] = json!((identity.engine != Engine::Native).then_some(tally.graphs));
    object["undecided"] = json!(tally.undecided);
    object["undecided_reason"] = json!(tally.undecided_reason);
    object["beyond_horizon"] =
        json!((identity.engine == Engine::Smt).then_some(tally.beyond_horizon));
    object["search"] = json!(identity);
    object
}

#[derive(Deserialize)]
struct StoredTally {
    evaluated: u64,
    best: Option<StoredWitness>,
    rounding: Option<StoredWitness>,
    graphs: Option<u64>,
    undecided: u64,
    undecided_reason: Option<String>,
    /// Absent where nobody has looked.
    beyond_horizon: Option<bool>,
    search: Identity,
}

impl StoredTally {
    fn judged(&self, claim: &Claim) -> Result<Tally, String> {
        let mut tally = Tally {
            evaluated: self.evaluated,
            undecided: self.undecided,
            beyond_horizon: self.beyond_horizon.unwrap_or(true),
            undecided_reason: self.undecided_reason.clone(),
            graphs: self.graphs.unwrap_or(0),
            ..Tally::default()
        };
        for stored in self.best.iter().chain(&self.rounding) {
            tally.leaders.enter(&stored.judged(claim, &self.search)?);
        }
        Ok(tally)
    }
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let identity = &self.identity;
        // The nulls fix the order of the fields.
        let head = json!({
            "schema": SCHEMA, "claim": identity.claim, "n": identity.n, "engine": identity.engine, "seed": identity.seed,
            "evaluated": null, "verdict": self.conclusion().to_string(), "space": self.space(), "best": null,
            "simplest": self.simplest(), "rounding": null, "ended": self.ending(), "shards": self.shards,
            "skipped": identity.graph_list.as_ref().map_or(0, |list| list.skipped), "horizon": self.horizon(),
            "complete": self.is_complete(),
        });
        tally_json(identity, &self.tally, head).serialize(serializer)
    }
}

impl Outcome {
    /// The line that `mpx search --json` prints.
    pub fn to_json(&self) -> String {
        json::to_string(self)
    }
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str, what: &str) -> Result<T, String> {
    serde_json::from_str(text).map_err(|error| format!("not {what}: {error}"))
}

/// Refuses a later version before anything else in it can be misread.
fn check_schema(text: &str, what: &str) -> Result<(), String> {
    #[derive(Deserialize)]
    struct Versioned {
        schema: u64,
    }
    match parse::<Versioned>(text, what)?.schema {
        SCHEMA => Ok(()),
        other => Err(format!(
            "its `schema` is {other}, and this version of mpx reads {SCHEMA}"
        )),
    }
}

/// The results in a text, one after another. A damaged one gives its line and the cause, and costs only itself.
pub(super) fn read_results(text: &str) -> Vec<Result<Outcome, String>> {
    const WHAT: &str = "a result of `mpx search --json`";
    let (mut results, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let before = &text[..text.len() - rest.len()];
        let mut objects = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>();
        let (result, length) = match objects.next() {
            Some(Ok(object)) if rest.starts_with('{') => {
                (read_result(object.get(), WHAT), object.get().len())
            }
            // A killed job leaves no line end, so the next result may start in the middle of this line.
            _ => {
                let starts_a_result = |&at: &usize| {
                    at > 0 && (rest[..at].ends_with('\n') || rest[at..].starts_with(r#"{"schema""#))
                };
                let next = rest
                    .match_indices('{')
                    .map(|(at, _)| at)
                    .find(starts_a_result);
                (
                    Err(format!("it is cut off, or not {WHAT}")),
                    next.unwrap_or(rest.len()),
                )
            }
        };
        let line = || before.matches('\n').count() + 1;
        results.push(result.map_err(|cause| format!("line {}: {cause}", line())));
        rest = rest[length..].trim_start();
    }
    if results.is_empty() {
        results.push(Err(format!("it is empty, and not {WHAT}")));
    }
    results
}

fn read_result(text: &str, what: &str) -> Result<Outcome, String> {
    #[derive(Deserialize)]
    struct Rest {
        claim: String,
        n: usize,
        engine: Engine,
        seed: u64,
        simplest: Option<StoredWitness>,
        ended: Ending,
        shards: Vec<u64>,
    }
    check_schema(text, what)?;
    let (stored, rest): (StoredTally, Rest) = (parse(text, what)?, parse(text, what)?);
    let identity = &stored.search;
    if (&rest.claim, rest.n, rest.engine, rest.seed)
        != (&identity.claim, identity.n, identity.engine, identity.seed)
    {
        return Err("its `claim`, `n`, `engine` and `seed` are not those in its `search`".into());
    }
    let in_range = rest
        .shards
        .first()
        .zip(rest.shards.last())
        .is_some_and(|(&first, &last)| first >= 1 && last <= identity.shard_count);
    if !in_range || !rest.shards.is_sorted_by(|a, b| a < b) || identity.shard_count > MAX_SHARDS {
        return Err(format!(
            "`shards` is not a rising list of numbers from 1 to {}",
            identity.shard_count.min(MAX_SHARDS)
        ));
    }
    let claim = identity.parse_claim()?;
    let simplest = rest
        .simplest
        .map(|stored| stored.judged(&claim, identity))
        .transpose()?;
    let tally = stored.judged(&claim)?;
    Ok(Outcome {
        identity: stored.search,
        claim,
        shards: rest.shards,
        ending: rest.ended,
        tally,
        simplest,
    })
}

/// A search and where it stands.
pub(super) struct Job {
    pub(super) search: Search,
    pub(super) identity: Identity,
    pub(super) state: State,
}

/// One job's line of a checkpoint file.
pub(super) fn checkpoint_line(search: &Search, identity: &Identity, state: &State) -> String {
    let cursor = match identity.engine {
        Engine::Native => json!(state.native),
        Engine::Exhaustive => json!(state.exhaustive),
        Engine::Smt => json!(state.queries),
    };
    let mut line = tally_json(
        identity,
        &state.tally,
        json!({"schema": SCHEMA, "shard": search.shard.index + 1}),
    );
    line["cursor"] = cursor;
    json::to_string(&line) + "\n"
}

/// Gives the state in a line of a checkpoint file to its job, which must be among `jobs` and of the same shard.
pub(super) fn read_checkpoint_line(line: &str, jobs: &mut [Job]) -> Result<(), String> {
    const WHAT: &str = "a checkpoint of `mpx search`";
    #[derive(Deserialize)]
    struct Rest<'a> {
        shard: u64,
        #[serde(borrow)]
        cursor: &'a RawValue,
    }
    check_schema(line, WHAT)?;
    let (stored, rest): (StoredTally, Rest) = (parse(line, WHAT)?, parse(line, WHAT)?);
    let theirs = &stored.search;
    let is_alike = |job: &Job| job.identity.claim == theirs.claim && job.identity.n == theirs.n;
    let index = jobs.iter().position(is_alike).unwrap_or(0);
    let Job {
        search,
        identity,
        state,
    } = jobs.get_mut(index).ok_or("there is nothing to search")?;
    // The default horizon may differ between versions, and a search keeps the one that it began with.
    if search.engine == Engine::Smt && identity.horizon.is_none() && identity.scope != theirs.scope
    {
        search.horizon = theirs.horizon_in_force();
        *identity = Identity::of(search).map_err(|error| error.to_string())?;
        identity.horizon = None;
    }
    let shard = search.shard.index + 1;
    identity.check_same(theirs)?;
    if rest.shard != shard {
        return Err(format!("it is of shard {}, not {shard}", rest.shard));
    }
    state.tally = stored.judged(&search.claim)?;
    match identity.engine {
        Engine::Native => state.native = parse(rest.cursor.get(), WHAT)?,
        Engine::Exhaustive => state.exhaustive = parse(rest.cursor.get(), WHAT)?,
        Engine::Smt => state.queries = parse(rest.cursor.get(), WHAT)?,
    }
    if !state.native.fits(search) {
        return Err(format!(
            "not {WHAT}: it holds an instance that is not part of this search"
        ));
    }
    Ok(())
}
