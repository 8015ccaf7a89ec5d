//! Results and checkpoints as JSON.
//!
//! Both carry the identity of their search, so that the work of two different searches is never added up. A stored
//! witness is only an instance: reading it judges it again, and refuses a file whose figures are not the instance's.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Value as Json, json};

use super::judge::exactly;
use super::outcome::{Outcome, Witness};
use super::run::State;
use super::shard::MAX_SHARDS;
use super::tally::{Ending, Tally};
use super::{Engine, Search, exhaustive, native, queries};
use crate::Error;
use crate::algebra::{Number, Value};
use crate::claims::Claim;
use crate::formats;

/// The version of both formats.
const SCHEMA: u64 = 1;

/// What makes two runs parts of one search. Budgets, time limits and threads do not.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub(crate) claim: String,
    pub(crate) inequality: String,
    /// The whole condition, that of a built-in claim included.
    pub(crate) assume: Option<String>,
    pub(crate) n: usize,
    pub(crate) engine: Engine,
    pub(crate) seed: u64,
    weights: Option<(i64, i64)>,
    horizon: Option<u64>,
    pub(crate) graph_list: Option<GraphList>,
    pub(crate) shard_count: u64,
    /// Whether this is one row of an audit of all claims.
    pub(crate) all: bool,
    /// What a complete run covers, in words.
    pub(super) scope: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct GraphList {
    pub(crate) count: usize,
    pub(crate) skipped: u64,
    fingerprint: String,
}

impl Identity {
    /// Also checks that the search can be run.
    pub(crate) fn of(search: &Search) -> Result<Identity, Error> {
        search.check()?;
        let mut scope = match search.engine {
            Engine::Native => native::scope(search),
            Engine::Exhaustive => exhaustive::scope(search),
            Engine::Smt => queries::scope(search)?,
        };
        let horizon = search.horizon.filter(|_| search.engine != Engine::Smt);
        let limits = search
            .claim
            .assumption()
            .map(str::to_owned)
            .into_iter()
            .chain(horizon.map(|most| format!("the right side is at most {most}")));
        scope.extend(limits.map(|limit| format!(", where {limit}")));
        Ok(Identity {
            claim: search.claim.id().to_owned(),
            inequality: search.claim.text().to_owned(),
            assume: search.claim.assumption().map(str::to_owned),
            n: search.nodes,
            engine: search.engine,
            seed: search.seed,
            weights: search.space().weights,
            horizon: search.horizon,
            graph_list: search.graphs.as_ref().map(|list| GraphList {
                count: list.count(),
                skipped: list.skipped(),
                fingerprint: list.fingerprint(),
            }),
            shard_count: search.shard.count,
            all: search.part_of_audit,
            scope,
        })
    }

    /// Says in what `other` is another search, if it is.
    pub(super) fn check_same(&self, other: &Identity) -> Result<(), String> {
        self.check_same_but(other, &[])
    }

    /// The same, where `other` may be for another claim if both are rows of an audit.
    pub(crate) fn check_same_audit(&self, other: &Identity) -> Result<(), String> {
        self.check_same_but(
            other,
            if self.all {
                &["claim", "inequality", "assume", "scope"]
            } else {
                &[]
            },
        )
    }

    /// Only the native engine uses the seed, and only the solver's scope can say more than the other fields do.
    fn check_same_but(&self, other: &Identity, ignored: &[&str]) -> Result<(), String> {
        let (ours, theirs) = (json!(self), json!(other));
        let matters = |key: &str| match key {
            _ if ignored.contains(&key) => false,
            "seed" => self.engine == Engine::Native,
            "scope" => self.engine == Engine::Smt,
            _ => true,
        };
        match ours
            .as_object()
            .into_iter()
            .flatten()
            .find(|(key, value)| matters(key) && theirs[key] != **value)
        {
            Some((key, value)) => Err(format!(
                "it is of a different search: its `{key}` is {}, not {value}",
                theirs[key]
            )),
            None => Ok(()),
        }
    }

    fn parse_claim(&self) -> Result<Claim, String> {
        let claim = match Claim::builtin(&self.claim) {
            Some(claim) => claim.clone(),
            None => Claim::parse(&self.claim, None).map_err(|error| format!("`claim`: {error}"))?,
        };
        match &self.assume {
            Some(condition) if claim.assumption() != Some(condition) => claim
                .assuming(condition)
                .map_err(|error| format!("`assume`: {error}")),
            _ => Ok(claim),
        }
    }
}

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
