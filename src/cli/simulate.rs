//! `mpx simulate`: the states of a system, one after the other or at one distant step.

use std::io;

use num_bigint::BigUint;
use serde_json::json;

use super::batch::{Batch, Sheet, cell_width, parse_count, parse_small_count};
use super::progress::Progress;
use super::{Exit, Failure};
use crate::walks::states;
use crate::{Analysis, Error, Number, Options, Quantity};

/// Print the states x(0) … x(K), or the one state x(N) for an N of any size
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mpx gen negative-up --n 3 | mpx simulate - --steps 12
  mpx simulate system.json --at 10^30 --json")]
pub(super) struct Args {
    /// Print x(0) to x(K), and mark where the periodic regime starts
    #[arg(long, value_name = "K", default_value = "20", value_parser = parse_steps, allow_negative_numbers = true)]
    steps: u64,
    /// Print x(N) alone; N may be written out, or as 1e30 or 10^30
    #[arg(long, value_name = "N", conflicts_with = "steps", value_parser = parse_count, allow_negative_numbers = true)]
    at: Option<BigUint>,
    /// The work allowed for the transient and for --at, as in `mpx exact`
    #[arg(long, value_name = "STEPS", value_parser = parse_small_count, default_value_t = Options::DEFAULT_BUDGET)]
    budget: u64,
    #[command(flatten)]
    batch: Batch,
}

fn parse_steps(text: &str) -> Result<u64, String> {
    u64::try_from(parse_count(text)?)
        .map_err(|_| "too many states to print; --at gives a single one".into())
}

/// The widths of the columns are taken from about this many numbers; later ones may widen them.
const MEASURED_CELLS: usize = 10_000;

/// When and how the states of an irreducible system repeat.
struct Regime {
    transient: Number,
    period: Number,
    rho: Number,
}

pub(super) fn run(args: Args) -> Result<Exit, Failure> {
    let options = Options {
        budget: args.budget,
        ..Options::default()
    };
    args.batch.for_each(|sheet| {
        let instance = sheet.instance;
        if let Some(step) = &args.at {
            let progress = Progress::start("jumping ahead", None);
            let state = instance
                .state_at(step, &options)
                .map_err(|error| match error {
                    Error::OverBudget(cause) => Failure::new(format!("{cause}; raise --budget")),
                    other => Failure::new(other),
                })?;
            drop(progress);
            return Ok(write(
                sheet,
                step,
                || std::iter::once(state.clone()),
                &Err(""),
            )?);
        }
        let regime = regime(sheet, &options);
        let states = || {
            (0..=args.steps)
                .zip(states(instance))
                .map(|(_, state)| state)
        };
        Ok(write(sheet, &BigUint::ZERO, states, &regime)?)
    })
}

/// The periodic regime, or why none is marked.
fn regime(sheet: &Sheet<'_>, options: &Options) -> Result<Regime, &'static str> {
    const UNKNOWN: &str = "The transient was not found within the --budget, so nothing is marked.";
    let _progress = Progress::start("finding the transient", None);
    let analysis = Analysis::new(sheet.instance, options).map_err(|_| UNKNOWN)?;
    if !analysis.is_irreducible() {
        return Err("The matrix is reducible, so no periodic regime is marked.");
    }
    let exact = |quantity| {
        let value = analysis.components()[0].value(quantity);
        value.exact().cloned().ok_or(UNKNOWN)
    };
    let rho = sheet.signed(&exact(Quantity::Rho)?);
    Ok(Regime {
        transient: exact(Quantity::Transient)?,
        period: exact(Quantity::Period)?,
        rho,
    })
}

/// Writes the states from step `first` on.
fn write<States: Iterator<Item = Vec<Number>>>(
    sheet: &mut Sheet<'_>,
    first: &BigUint,
    states: impl Fn() -> States,
    regime: &Result<Regime, &str>,
) -> io::Result<()> {
    let known = regime.as_ref().ok();
    if sheet.json {
        sheet.open(json!({
            "first": first.to_string(),
            "rho": known.map(|regime| regime.rho.to_string()),
            "transient": known.map(|regime| regime.transient.to_string()),
            "period": known.map(|regime| regime.period.to_string()),
        }))?;
        sheet.vectors("states", states())?;
        return sheet.close(json!({}));
    }

    let (nodes, semiring, names) = (
        sheet.instance.node_count(),
        sheet.instance.semiring(),
        sheet.names(),
    );
    let name = |node| {
        if names.0.is_some() {
            names.node(node)
        } else {
            format!("x_{}", node + 1)
        }
    };
    let heading = || std::iter::once("n".to_owned()).chain((0..nodes).map(name));
    let cells = |offset: u64, state: Vec<Number>| {
        let entries = state
            .into_iter()
            .map(move |entry| semiring.signed(&entry).to_string());
        std::iter::once((first + offset).to_string()).chain(entries)
    };
    let mut widths: Vec<usize> = heading().map(|text| cell_width(&text)).collect();
    for (offset, state) in (0..).zip(states()).take(MEASURED_CELLS.div_ceil(nodes)) {
        for (width, text) in widths.iter_mut().zip(cells(offset, state)) {
            *width = cell_width(&text).max(*width);
        }
    }
    sheet.row(heading().zip(widths.iter().copied()), "")?;
    let transient = known.and_then(|regime| regime.transient.as_count());
    for (offset, state) in (0..).zip(states()) {
        let remark = if transient == Some(offset) {
            "← periodic from here"
        } else {
            ""
        };
        sheet.row(cells(offset, state).zip(widths.iter().copied()), remark)?;
    }
    match regime {
        Ok(Regime { transient, period, rho }) => sheet.line(format_args!(
            "transient {transient}, period {period}: x(n+{period}) = x(n) + ({}) for all n ≥ {transient}",
            rho.times(period)
        )),
        Err("") => Ok(()),
        Err(reason) => sheet.line(reason),
    }
}
