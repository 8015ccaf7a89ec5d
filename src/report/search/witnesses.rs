//! The instances that a search found, as files. Each function takes at least one, with the search that it is from.

use std::io::{self, Write};

use crate::formats::{self, Document};
use crate::plural::counted;
use crate::report::{escape, exact, latex};
use crate::search::{Outcome, Sweep, Witness};
use crate::{Error, Expect, Status, Value, Verdict};

type Found<'a> = (&'a Outcome, &'a Witness);

/// The instance under a name that tells its claim and size, with what the search saw in it.
fn document(&(outcome, witness): &Found) -> Result<Document, Error> {
    let (claim, nodes) = (outcome.claim(), outcome.nodes());
    let Verdict {
        lhs,
        rhs,
        ratio,
        status,
        ..
    } = witness.verdict();
    let role = match status {
        Status::Violated
            if outcome
                .best()
                .is_some_and(|best| std::ptr::eq(best, witness)) =>
        {
            "The strongest counterexample to"
        }
        Status::Violated => "The simplest counterexample to",
        _ => "The closest approach to",
    };
    let condition = claim
        .assumption()
        .map(|condition| format!(" where {condition}"));
    let ratio = ratio.as_ref().map(|ratio| format!(", ratio {ratio}"));
    let name = if claim.source().is_some() {
        claim.id()
    } else {
        "search"
    };
    let mut document = Document::from(
        witness
            .instance()
            .clone()
            .with_name(format!("{name}-n{nodes}")),
    );
    let (condition, engine) = (condition.unwrap_or_default(), outcome.identity.engine);
    let nodes = counted(nodes as u64, "node");
    document.why = Some(match claim.objective() {
        Some(objective) => format!(
            "The largest value of `{objective}`{condition} that the {engine} search found on {nodes}: {lhs}."
        ),
        None => format!(
            "{role} `{}`{condition} that the {engine} search found on {nodes}: {lhs} against {rhs}{} ({status}).",
            claim.text(),
            ratio.unwrap_or_default(),
        ),
    });
    let expect = document.expect.insert(Expect::default());
    expect.values = witness.values(claim.needs())?;
    if claim.objective().is_none() {
        expect.claims = vec![(claim.id().to_owned(), *status)];
    }
    Ok(document)
}

pub(super) fn corpus_file(found: &[Found], is_array: bool) -> Result<String, Error> {
    let text = |found| {
        Ok(formats::document_to_json(&document(found)?)
            .trim_end()
            .to_owned())
    };
    let texts = found
        .iter()
        .map(text)
        .collect::<Result<Vec<_>, Error>>()?
        .join(",\n");
    Ok(if is_array {
        format!("[\n{texts}\n]\n")
    } else {
        texts + "\n"
    })
}

pub(super) fn page(found: &[Found], sweep: Option<&Sweep>) -> Result<String, Error> {
    let (title, intro) = match (sweep, found) {
        (Some(sweep), _) => {
            let guesses = sweep.guesses().iter().map(|guess| format!(" {guess}"));
            let intro = "For each size, an instance that the search found.".to_owned();
            (
                found[0].0.claim().id(),
                intro + &guesses.collect::<String>(),
            )
        }
        (_, [(outcome, _)]) => (
            outcome.claim().id(),
            format!(
                "Verdict: {}. Searched: {}.",
                outcome.headline(),
                outcome.space()
            ),
        ),
        _ => (
            "All claims",
            "For each claim, an instance that the search found.".to_owned(),
        ),
    };
    let documents = found.iter().map(document).collect::<Result<Vec<_>, _>>()?;
    let instances = documents.iter().map(|document| &document.instance);
    let witnesses: Vec<_> = instances
        .zip(found.iter().map(|(outcome, _)| outcome.claim()))
        .collect();
    exact::page(title, &intro, &witnesses)
}

pub(super) fn latex(found: &[Found], sweep: Option<&Sweep>) -> Result<String, Error> {
    let mut out = Vec::new();
    let written = found.iter().try_for_each(|found| example(&mut out, found));
    written.map_err(|error| Error::Invalid(error.to_string()))?;
    let guesses = sweep.iter().flat_map(|sweep| sweep.guesses());
    let guesses =
        guesses.map(|guess| format!("\\noindent {}\n\n", escape::latex(&guess.to_string())));
    Ok(String::from_utf8_lossy(&out).into_owned() + &guesses.collect::<String>())
}

fn example(out: &mut impl Write, &(outcome, witness): &Found) -> io::Result<()> {
    let Verdict {
        lhs, rhs, status, ..
    } = witness.verdict();
    let side = |side: &Value| match side.exact() {
        Some(number) => format!("${}$", latex::math(number, true)),
        None => escape::latex(&side.to_string()),
    };
    let fate = match status {
        Status::Violated => "is violated by",
        Status::Rounding => "fails by rounding alone for",
        Status::Tight => "is tight for",
        _ => "holds for",
    };
    let claim = latex::claim(outcome.claim());
    let is_maximum = outcome.claim().objective().is_some();
    match is_maximum {
        true => writeln!(
            out,
            "\\noindent The largest value found for {claim} is taken at"
        )?,
        false => writeln!(out, "\\noindent The claim {claim} {fate}")?,
    }
    latex::system(out, witness.instance())?;
    let values = witness
        .values(outcome.claim().needs())
        .map_err(io::Error::other)?;
    let values = values.iter().map(|(quantity, value)| {
        format!(
            "${} = {}$, ",
            latex::symbol(*quantity),
            latex::math(value, true)
        )
    });
    let values: String = values.collect();
    if is_maximum {
        return writeln!(out, "where {values}and the value is {}.\n", side(lhs));
    }
    writeln!(
        out,
        "where {values}the left side is {} and the right side is {}.\n",
        side(lhs),
        side(rhs)
    )
}
