//! `--only`.

use crate::Error;
use crate::claims::did_you_mean;

/// The fields that a report is limited to, as by `--only`; [`Reportable::only`](crate::report::Reportable::only)
/// makes one. The default sets no limit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Only(Option<Vec<&'static str>>);

impl Only {
    /// `known` pairs each name that may be typed with a field that it stands for.
    pub(crate) fn among(
        known: &[(&'static str, &'static str)],
        typed: impl IntoIterator<Item: AsRef<str>>,
        advice: &str,
    ) -> Result<Only, Error> {
        let mut fields = Vec::new();
        for typed in typed {
            let typed = typed.as_ref().trim();
            if typed.is_empty() {
                return Err(Error::Invalid("a name in the list is empty".into()));
            }
            if !known.iter().any(|name| name.0 == typed) {
                let near = did_you_mean(typed, known.iter().map(|name| name.0));
                let cause = format!("`{typed}` is not known{near} {advice}");
                return Err(Error::Invalid(cause));
            }
            for &(name, field) in known {
                if name == typed && !fields.contains(&field) {
                    fields.push(field);
                }
            }
        }
        Ok(Only(Some(fields)))
    }

    /// The fields that it names, in the order typed.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().flatten().copied()
    }

    pub(crate) fn is_default(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn names(&self, field: &str) -> bool {
        self.iter().any(|name| name == field)
    }
}
