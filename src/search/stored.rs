//! Results and checkpoints as JSON.
//!
//! A stored witness is only an instance: reading it judges it again, and refuses a file whose figures are not the
//! instance's.

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Value as Json, json};

use super::judge::exactly;
use super::outcome::{Outcome, Witness};
use super::run::State;
use super::shard::MAX_SHARDS;
use super::tally::{Ending, Tally};
use super::{Engine, Identity, Search};
use crate::algebra::{Number, Value};
use crate::claims::Claim;
use crate::formats;

/// The version of both formats.
const SCHEMA: u64 = 1;

fn witness_json(witness: Option<&Witness>) -> Json {
    let side = |value: &Value| match value {
        Value::Exact(number) => json!(number.to_string()),
        _ => json!(
            value
                .bounds()
                .map(|(min, max)| json!({"min": min.to_string(), "max": max.to_string()}))
        ),
    };
    json!(witness.map(|witness| {
        let verdict = witness.verdict();
        json!({
            "instance": formats::to_matrix_json(witness.instance()),
            "lhs": side(&verdict.lhs),
            "rhs": side(&verdict.rhs),
            "ratio": verdict.ratio.as_ref().map(Number::to_string),
            "status": verdict.status.name(),
        })
    }))
}

#[derive(Deserialize)]
struct StoredWitness {
    instance: Box<RawValue>,
    lhs: Json,
    rhs: Json,
    ratio: Json,
    status: Json,
}

impl StoredWitness {
    fn judged(&self, claim: &Claim, nodes: usize) -> Result<Witness, String> {
        let read = formats::read(
            self.instance.get().as_bytes(),
            &formats::ReadOptions::default(),
        )
        .and_then(formats::Reading::into_documents)
        .map_err(|error| format!("a witness: {error}"))?;
        let instance = read.into_iter().next().map(|document| document.instance);
        let instance = instance
            .filter(|instance| instance.node_count() == nodes)
            .ok_or_else(|| format!("a witness does not have {nodes} nodes"))?;
        let verdict = exactly(claim, &instance).map_err(|error| format!("a witness: {error}"))?;
        let witness = Witness::new(instance, verdict);
        let judged = witness_json(Some(&witness));
        let stored = [
            ("lhs", &self.lhs),
            ("rhs", &self.rhs),
            ("ratio", &self.ratio),
            ("status", &self.status),
        ];
        match stored
            .into_iter()
            .find(|&(key, value)| judged[key] != *value)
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
    let [best, rounding] = [&tally.leaders.best, &tally.leaders.rounding]
        .map(|leader| witness_json(leader.as_ref().map(Witness::of).as_ref()));
    object["evaluated"] = json!(tally.evaluated);
    object["best"] = best;
    object["rounding"] = rounding;
    object["graphs"] = json!((identity.engine != Engine::Native).then_some(tally.graphs));
    object["undecided"] = json!(tally.undecided);
    object["undecided_reason"] = json!(tally.undecided_reason);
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
    search: Identity,
}

impl StoredTally {
    fn judged(&self, claim: &Claim) -> Result<Tally, String> {
        let Self {
            evaluated,
            undecided,
            ..
        } = *self;
        let mut tally = Tally {
            evaluated,
            undecided,
            undecided_reason: self.undecided_reason.clone(),
            graphs: self.graphs.unwrap_or(0),
            ..Tally::default()
        };
        for stored in self.best.iter().chain(&self.rounding) {
            stored
                .judged(claim, self.search.n)?
                .offer_to(&mut tally.leaders);
        }
        Ok(tally)
    }
}

pub(super) fn result_json(outcome: &Outcome) -> Json {
    let identity = &outcome.identity;
    let head = json!({
        "schema": SCHEMA, "claim": identity.claim, "n": identity.n, "engine": identity.engine, "seed": identity.seed,
        "evaluated": null, "verdict": outcome.conclusion().to_string(), "space": outcome.space(), "best": null,
        "simplest": witness_json(outcome.simplest()), "rounding": null, "ended": outcome.ending, "shards": outcome.shards,
        "skipped": identity.graph_list.as_ref().map_or(0, |list| list.skipped),
    });
    tally_json(identity, &outcome.tally, head)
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

/// The results in a text, which may hold several one after another. The error gives the place and the cause.
pub(crate) fn read_results(text: &str) -> Result<Vec<Outcome>, String> {
    const WHAT: &str = "a result of `mpx search --json`";
    let objects = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let objects: Vec<_> = objects
        .collect::<Result<_, _>>()
        .map_err(|error| format!("not {WHAT}: {error}"))?;
    let read = |(index, object): (usize, &&RawValue)| {
        read_result(object.get(), WHAT).map_err(|cause| {
            if objects.len() > 1 {
                format!("result {}: {cause}", index + 1)
            } else {
                cause
            }
        })
    };
    if objects.is_empty() {
        return Err(format!("it is empty, and not {WHAT}"));
    }
    objects.iter().enumerate().map(read).collect()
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
        .map(|stored| stored.judged(&claim, identity.n))
        .transpose()?;
    let tally = stored.judged(&claim)?;
    Ok(Outcome::new(
        stored.search,
        claim,
        rest.shards,
        rest.ended,
        &tally,
        simplest,
    ))
}

/// One search's line of a checkpoint file.
pub(crate) fn checkpoint_line(search: &Search, identity: &Identity, state: &State) -> String {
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
    line.to_string()
}

/// The state in a line of a checkpoint file, which must be of this search and this shard.
pub(crate) fn read_checkpoint_line(
    line: &str,
    search: &Search,
    identity: &Identity,
) -> Result<State, String> {
    const WHAT: &str = "a checkpoint of `mpx search`";
    #[derive(Deserialize)]
    struct Rest<'a> {
        shard: u64,
        #[serde(borrow)]
        cursor: &'a RawValue,
    }
    check_schema(line, WHAT)?;
    let (stored, rest): (StoredTally, Rest) = (parse(line, WHAT)?, parse(line, WHAT)?);
    let shard = search.shard.index + 1;
    identity.check_same(&stored.search)?;
    if rest.shard != shard {
        return Err(format!("it is of shard {}, not {shard}", rest.shard));
    }
    let mut state = State {
        tally: stored.judged(&search.claim)?,
        ..State::default()
    };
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
    Ok(state)
}
