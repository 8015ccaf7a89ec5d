//! The states of a system, one after the other or at one distant step.

use std::io::{self, Write};

use num_bigint::BigUint;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::escape;
use super::terminal::{Layout, write_listing};
use crate::lists::List;
use crate::{Analysis, Error, Instance, Number, Options, Value, Weight, walks};

/// What `mpx simulate` prints. It serializes as the JSON of that command, from `first` on.
#[derive(Clone, Debug)]
pub struct Simulation<'a> {
    instance: &'a Instance,
    states: States,
}

#[derive(Clone, Debug)]
enum States {
    /// x(0) to x(`last`), which are stepped as they are written.
    UpTo {
        last: u64,
        regime: Option<Regime>,
    },
    At {
        step: BigUint,
        state: Vec<Number>,
    },
}

/// When and how the states repeat.
#[derive(Clone, Debug)]
struct Regime {
    transient: Number,
    period: Number,
    rho: Number,
    is_irreducible: bool,
}

impl<'a> Simulation<'a> {
    /// x(0) to x(`last`), with the step at which they become periodic if the budget finds it.
    pub fn steps(analysis: &Analysis<'a>, last: u64) -> Simulation<'a> {
        let exact = |value: Value| value.exact().cloned();
        let found = exact(analysis.transient()).zip(exact(analysis.period()));
        let regime = found.map(|(transient, period)| Regime {
            transient,
            period,
            rho: analysis.rho(),
            is_irreducible: analysis.is_irreducible(),
        });
        Simulation {
            instance: analysis.instance(),
            states: States::UpTo { last, regime },
        }
    }

    /// x(`step`) alone.
    ///
    /// # Errors
    /// Those of [`Instance::state_at`].
    pub fn at(instance: &'a Instance, step: &BigUint, options: &Options) -> Result<Self, Error> {
        let (step, state) = (step.clone(), instance.state_at(step, options)?);
        let states = States::At { step, state };
        Ok(Simulation { instance, states })
    }

    /// Each step with its state, in the user's sign.
    pub fn states(&self) -> impl Iterator<Item = (BigUint, Vec<Number>)> + '_ {
        let states: Box<dyn Iterator<Item = (BigUint, Vec<Number>)> + '_> = match &self.states {
            States::UpTo { last, .. } => Box::new(
                (0..=*last)
                    .map(BigUint::from)
                    .zip(walks::states(self.instance)),
            ),
            States::At { step, state } => Box::new([(step.clone(), state.clone())].into_iter()),
        };
        let signed = |entry: &Number| self.instance.semiring().signed(entry);
        states.map(move |(step, state)| (step, state.iter().map(signed).collect()))
    }

    fn regime(&self) -> Option<&Regime> {
        match &self.states {
            States::UpTo { regime, .. } => regime.as_ref(),
            States::At { .. } => None,
        }
    }

    fn heading(&self) -> Vec<String> {
        let name = |node: usize| match self.instance.labels() {
            Some(labels) => labels[node].clone(),
            None => format!("x_{}", node + 1),
        };
        let names = (0..self.instance.node_count()).map(name);
        ["n".to_owned()].into_iter().chain(names).collect()
    }

    fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        self.states().map(|(step, state)| {
            let entries = state.iter().map(Number::to_string);
            [step.to_string()].into_iter().chain(entries).collect()
        })
    }

    /// Writes a table for people, which marks where the periodic regime starts.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut impl Write, _layout: &Layout) -> io::Result<()> {
        let transient = self.regime().and_then(|regime| regime.transient.as_count());
        let onset = transient.map(|step| (step, "periodic"));
        write_listing(out, self.heading(), self.rows(), onset)?;
        let States::UpTo { regime, .. } = &self.states else {
            return Ok(());
        };
        let Some(regime) = regime else {
            return writeln!(
                out,
                "The transient was not found within the --budget, so nothing is marked."
            );
        };
        let (transient, period) = (&regime.transient, &regime.period);
        let rule = match regime.is_irreducible {
            true => format!("x(n+{period}) = x(n) + ({})", regime.rho.times(period)),
            false
                if self
                    .instance
                    .vector()
                    .iter()
                    .all(|entry| *entry != Weight::NegInf) =>
            {
                format!("x(n+{period}) = x(n) + {period}·cycle_time")
            }
            false => format!("each entry of x(n), x(n+{period}), … grows evenly"),
        };
        writeln!(
            out,
            "transient {transient}, period {period}: {rule} for all n ≥ {transient}"
        )
    }

    /// Writes a heading and one row for each step, with exact entries.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let heading = self
            .heading()
            .iter()
            .map(|name| escape::csv(name).into_owned())
            .collect();
        let mut rows = [heading].into_iter().chain(self.rows());
        rows.try_for_each(|row: Vec<String>| writeln!(out, "{}", row.join(",")))
    }
}

impl Serialize for Simulation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (first, regime) = (self.states().next(), self.regime());
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("first", &first.map(|(step, _)| step.to_string()))?;
        map.serialize_entry("rho", &regime.map(|regime| &regime.rho))?;
        map.serialize_entry("transient", &regime.map(|regime| &regime.transient))?;
        map.serialize_entry("period", &regime.map(|regime| &regime.period))?;
        map.serialize_entry("states", &List(|| self.states().map(|(_, state)| state)))?;
        map.end()
    }
}
