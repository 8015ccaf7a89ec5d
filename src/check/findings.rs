//! The result of a cross-check, and its JSON.

use mpx_checker::{Checked, Refusal};
use serde::{Serialize, Serializer};

use super::settings::Settings;
use crate::{Number, Value};

/// A way to confirm a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Route {
    /// An SMT solver derives or proves it from the instance.
    Solver,
    /// The checker verifies it against the instance, with a certificate where it needs one.
    Certificate,
}

/// How a value fared. Of several, the last in this list speaks for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Outcome {
    /// It is right.
    Confirmed,
    /// Nothing is known.
    NotChecked,
    /// The check disagrees with the engine.
    Refuted,
}

impl Outcome {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        ["confirmed", "not-checked", "refuted"][self as usize]
    }
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// One value of the engine, and what became of it.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Item {
    #[serde(skip)]
    pub(super) name: &'static str,
    /// `None` for what is no single number, and where the engine has no exact value.
    pub(super) value: Option<Number>,
    pub(super) status: Outcome,
    pub(super) reason: Option<String>,
    /// `None` if it was not checked.
    pub(super) route: Option<Route>,
}

impl Item {
    pub(super) fn unchecked(
        name: &'static str,
        value: Option<Number>,
        reason: impl Into<String>,
    ) -> Item {
        Item {
            name,
            value,
            status: Outcome::NotChecked,
            reason: Some(reason.into()),
            route: None,
        }
    }

    /// What the checker said. The engine vouches for its certificates, so an invalid one is a disagreement.
    pub(super) fn new(name: &'static str, value: Option<Number>, checked: Checked) -> Item {
        let status = match &checked {
            Ok(()) => Outcome::Confirmed,
            Err(refusal @ (Refusal::TooLarge(_) | Refusal::Unknown)) => {
                return Item::unchecked(name, value, refusal.to_string());
            }
            Err(_) => Outcome::Refuted,
        };
        let reason = checked.err().map(|refusal| refusal.to_string());
        Item {
            name,
            value,
            status,
            reason,
            route: Some(Route::Certificate),
        }
    }

    /// The same for a value that may be only an interval.
    pub(super) fn exact(
        name: &'static str,
        value: &Value,
        check: impl FnOnce(&Number) -> Checked,
    ) -> Item {
        match value.exact() {
            Some(number) => Item::new(name, Some(number.clone()), check(number)),
            None => Item::unchecked(name, None, "there is no exact value to check"),
        }
    }
}

fn by_name<S: Serializer>(items: &[Item], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(items.iter().map(|item| (item.name, item)))
}

/// The findings on one component, whose nodes are numbered from 1.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Part {
    pub(super) nodes: Vec<usize>,
    #[serde(serialize_with = "by_name")]
    pub(super) checks: Vec<Item>,
}

/// The findings on one instance or event graph. It serializes as the line of `mpx check --json`, and displays as its text.
#[derive(Clone, Debug, Serialize)]
pub struct CrossCheck {
    schema: u8,
    pub(super) name: Option<String>,
    pub(super) file: String,
    pub(super) nodes: usize,
    pub(super) solver: String,
    pub(super) status: Outcome,
    /// On the split into components, which an event graph does not report.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) split: Option<Item>,
    /// On the system as a whole.
    #[serde(serialize_with = "by_name")]
    pub(super) checks: Vec<Item>,
    pub(super) components: Vec<Part>,
    pub(super) mismatches: Vec<String>,
    #[serde(skip)]
    pub(super) is_negated: bool,
    /// For the quantities of an `expect`.
    #[serde(skip)]
    pub(super) settings: Box<Settings>,
}

impl CrossCheck {
    pub(super) fn new(
        (name, file): (Option<&str>, &Option<String>),
        nodes: usize,
        split: Option<Item>,
        checks: Vec<Item>,
        components: Vec<Part>,
    ) -> CrossCheck {
        let items =
            (split.iter().chain(&checks)).chain(components.iter().flat_map(|part| &part.checks));
        CrossCheck {
            schema: 1,
            name: name.map(str::to_owned),
            file: file.clone().unwrap_or_default(),
            nodes,
            solver: "none".into(),
            status: items
                .map(|item| item.status)
                .max()
                .unwrap_or(Outcome::NotChecked),
            split,
            checks,
            components,
            mismatches: Vec::new(),
            is_negated: false,
            settings: Box::default(),
        }
    }

    /// The worst outcome of its values.
    pub fn outcome(&self) -> Outcome {
        self.status
    }
}
