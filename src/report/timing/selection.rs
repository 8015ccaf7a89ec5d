//! What a timing report is asked to hold. Nothing outside it is computed.

use crate::claims::did_you_mean;
use crate::{Error, Starts};

/// The fields of a [`TimingReport`](super::TimingReport). The default is what `mpx timing` prints.
#[derive(Clone, Debug, Default)]
pub struct TimingSelection {
    /// `None` for the usual ones.
    pub(super) named: Option<Vec<Field>>,
    pub(super) starts: Option<Starts>,
    pub(super) steps: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Rho,
    Throughput,
    CycleTime,
    Bottleneck,
    Transient,
    Period,
    NodeTransients,
    WorstTransient,
    WorstStart,
    Slack,
}

/// In the order of the JSON.
pub(super) const FIELDS: [(&str, Field); 10] = [
    ("rho", Field::Rho),
    ("throughput", Field::Throughput),
    ("cycle_time", Field::CycleTime),
    ("bottleneck", Field::Bottleneck),
    ("transient", Field::Transient),
    ("period", Field::Period),
    ("node_transients", Field::NodeTransients),
    ("worst_transient", Field::WorstTransient),
    ("worst_start", Field::WorstStart),
    ("slack", Field::Slack),
];

impl TimingSelection {
    /// Just `rho` and the named fields of the JSON, as with `--only`.
    ///
    /// # Errors
    /// If a name is unknown. The message has the nearest one that is known.
    pub fn only(names: impl IntoIterator<Item: AsRef<str>>) -> Result<TimingSelection, Error> {
        let field = |name: &str| match FIELDS.iter().find(|field| field.0 == name) {
            Some(field) => Ok(field.1),
            None if name == "eigenvalue" => Ok(Field::Rho),
            None => {
                let names = FIELDS.map(|field| field.0);
                let (hint, all) = (did_you_mean(name, names), names.join(", "));
                Err(Error::Invalid(format!(
                    "`{name}` is no field{hint} The fields are {all}"
                )))
            }
        };
        let named = names.into_iter().map(|name| field(name.as_ref().trim()));
        Ok(TimingSelection {
            named: Some(named.collect::<Result<_, _>>()?),
            ..TimingSelection::default()
        })
    }

    /// Adds `worst_transient` and `worst_start` over these starts.
    #[must_use]
    pub fn with_starts(mut self, starts: Starts) -> TimingSelection {
        self.starts = Some(starts);
        self
    }

    /// Adds the times of the rounds 0 to `last`.
    #[must_use]
    pub fn with_steps(mut self, last: u64) -> TimingSelection {
        self.steps = Some(last);
        self
    }

    /// Refuses a worst start with no starts to choose from.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.starts.is_none()
            && (self.names(Field::WorstTransient) || self.names(Field::WorstStart))
        {
            return Err(Error::Invalid(
                "the worst start needs a set of starts: --disturb or --starts".into(),
            ));
        }
        Ok(())
    }

    pub(super) fn names(&self, field: Field) -> bool {
        self.named
            .as_ref()
            .is_some_and(|named| named.contains(&field))
    }

    pub(super) fn has(&self, field: Field) -> bool {
        match field {
            Field::Rho => true,
            Field::WorstTransient | Field::WorstStart => self.starts.is_some(),
            Field::NodeTransients | Field::Slack => self.names(field),
            _ => self.named.is_none() || self.names(field),
        }
    }
}
