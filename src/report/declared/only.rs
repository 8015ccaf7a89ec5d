//! `--only`.

use crate::Error;
use crate::claims::did_you_mean;

/// The fields that a report is limited to, as by `--only`; [`Reportable::only`](crate::report::Reportable::only)
/// makes one. The default sets no limit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Only(Option<Vec<&'static str>>);

impl Only {
    /// `known` pairs each name that may be typed with the field that it stands for.
    pub(crate) fn among(
        known: &[(&'static str, &'static str)],
        typed: impl IntoIterator<Item: AsRef<str>>,
        advice: &str,
    ) -> Result<Only, Error> {
        let field = |typed: &str| match known.iter().find(|name| name.0 == typed) {
            Some(name) => Ok(name.1),
            None if typed.is_empty() => Err(Error::Invalid("a name in the list is empty".into())),
            None => {
                let near = did_you_mean(typed, known.iter().map(|name| name.0));
                Err(Error::Invalid(format!(
                    "`{typed}` is not known{near} {advice}"
                )))
            }
        };
        let fields = typed.into_iter().map(|name| field(name.as_ref().trim()));
        Ok(Only(Some(fields.collect::<Result<_, _>>()?)))
    }

    pub(crate) fn is_default(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn names(&self, field: &str) -> bool {
        self.0.iter().flatten().any(|&name| name == field)
    }
}
