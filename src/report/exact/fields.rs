//! The fields of `mpx exact`, which `schema/exact.schema.json` describes.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::findings::Report;
use super::selection::{OF_COMPONENTS, Selection};
use crate::report::declared::{
    self, Block, Datum, Declared, Field, View, count, integer, list, number, text, verdicts,
};
use crate::report::network::Network;
use crate::report::{Only, Origin, wording};
use crate::{Claim, Error, Quantity};

const STARTS: &str = "a set of starts: --disturb or --starts";
const SETTLE_BY: &str = "a step to settle by: --settle-by";

impl Declared for Report<'_> {
    const SUBJECT: &'static str = "instance";
    const TITLE: &'static str = "Exact transients and their bounds";

    /// The columns of a field come in each component's row of the CSV, as `system.NAME`.
    fn fields() -> Vec<Field<Self>> {
        let (field, heading) = (Field::<Self>::new, Field::<Self>::heading);
        vec![
            heading("nodes", |r| Some(integer(r.instance.node_count()))),
            heading("irreducible", |r| {
                Some(Datum::Bool(r.analysis.is_irreducible()))
            }),
            heading("rho", |r| Some(number(r.analysis.rho())))
                .says(|r, view| r.say_value("rate (rho)", &r.analysis.rho().into(), view)),
            field("cycle_time", |r| {
                Some(list(r.analysis.cycle_time(), number))
            })
            .columns([])
            .says(|r, view| r.say_cycle_times(view)),
            field("transient", |r| Some(count(r.analysis.transient())))
                .says(|r, view| r.say_value("transient", &r.analysis.transient(), view)),
            field("period", |r| Some(count(r.analysis.period())))
                .says(|r, view| r.say_value("period", &r.analysis.period(), view)),
            field("eigenvector", |r| {
                Some(list(r.analysis.eigenvector(), number))
            })
            .plain()
            .says(|r, view| r.say_eigenvector(view)),
            field("node_transients", |r| {
                Some(list(r.analysis.node_transients(), count))
            })
            .if_named()
            .plain()
            .says(|r, view| r.say_vector("node transients", &r.analysis.node_transients(), view)),
            field("worst_transient", |r| {
                Some(count(r.worst.as_ref()?.transient.clone()))
            })
            .when(|r| r.worst.is_some())
            .needs(STARTS)
            .says(|r, view| r.say_value("worst transient", &r.worst.as_ref()?.transient, view)),
            field("worst_start", |r| {
                Some(list(r.worst.as_ref()?.start.clone(), number))
            })
            .when(|r| r.worst.is_some())
            .needs(STARTS)
            .plain()
            .says(|r, view| r.say_vector("worst start", &r.worst.as_ref()?.start, view)),
            field("matrix_transient", |r| {
                Some(count(r.analysis.matrix_transient()))
            })
            .if_named()
            .says(|r, view| r.say_value("matrix_transient", &r.analysis.matrix_transient(), view)),
            field("matrix_period", |r| Some(count(r.analysis.matrix_period())))
                .if_named()
                .says(|r, view| {
                    r.say_value("matrix_period", &r.analysis.matrix_period().into(), view)
                }),
            field("settling_start", |r| {
                Some(list(r.settled.as_ref()?.1.start.clone(), number))
            })
            .when(|r| r.settled.is_some())
            .needs(SETTLE_BY)
            .plain()
            .says(|r, view| r.say_settling_start(view)),
            field("settling_shift", |r| {
                Some(number(r.settled.as_ref()?.1.shift.clone()))
            })
            .when(|r| r.settled.is_some())
            .needs(SETTLE_BY)
            .silent(),
            field("settling_is_nearest", |r| {
                Some(Datum::Bool(r.settled.as_ref()?.1.is_nearest))
            })
            .when(|r| r.settled.is_some())
            .needs(SETTLE_BY)
            .plain()
            .silent(),
            heading("semiring", |r| Some(text(r.semiring()))),
            heading("labels", |r| Some(list(r.instance.labels()?, text)))
                .when(|r| r.instance.labels().is_some()),
            heading("claims", |r| Some(verdicts((&r.whole_verdicts).into())))
                .when(|r| !r.whole_verdicts.is_empty()),
            heading("components", |r| Some(list(r.parts(), |part| part.data())))
                .table(|r| r.component_rows(declared::single_cells(r)))
                .untabulated()
                .says(|r, view| Some(r.say_causes(view))),
            heading("mismatches", |r| Some(list(r.mismatches.as_ref()?, text)))
                .when(|r| r.mismatches.is_some()),
        ]
    }

    fn name(&self) -> Option<&str> {
        self.instance.name()
    }

    fn origin(&self) -> &Origin {
        &self.origin
    }

    fn selected(&self) -> &Only {
        &self.selection.only
    }

    fn title(&self) -> String {
        match (self.short_title(), self.origin.to_string()) {
            (name, origin) if name != origin && self.origin.file.is_some() => {
                format!("{name} ({origin})")
            }
            (name, _) => name,
        }
    }

    fn drawing_title(&self) -> String {
        self.short_title()
    }

    fn shape(&self) -> String {
        self.size_and_kind()
    }

    fn caveat(&self) -> Option<&str> {
        self.how_to_read()
    }

    fn label(&self, node: usize) -> String {
        wording::label(self.instance.labels(), node)
    }

    fn is_failure(&self) -> bool {
        !self.disagreements().is_empty()
    }

    fn blocks(&self, view: &View) -> Vec<Block<'_>> {
        match self.is_brief(view) {
            true => self.brief_blocks(view),
            false => self.full_blocks(view),
        }
    }

    fn must_fit_the_screen(&self, view: &View) -> bool {
        self.is_brief(view)
    }

    fn network(&self) -> Option<Network<'_>> {
        Some(self.drawing())
    }

    fn write_latex(&self, out: &mut impl Write, verbose: bool) -> Option<io::Result<()>> {
        Some(super::latex::write(out, self, verbose))
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        declared::serialize(self, serializer)
    }
}

impl Selection {
    /// Just the named quantities, claims and fields, as with `--only`. `mu` and `critical` each
    /// name two things, and select both.
    ///
    /// # Errors
    /// If a name is unknown. The message has the nearest one that is known.
    pub fn only(names: impl IntoIterator<Item: AsRef<str>>) -> Result<Selection, Error> {
        let quantities = Quantity::ALL.iter().map(|quantity| quantity.name());
        let claims = Claim::builtins().iter().map(Claim::id);
        let mut known = Vec::from_iter(quantities.chain(claims).map(|name| (name, name)));
        known.extend(Report::spellings().into_iter().chain(OF_COMPONENTS));
        known.extend([
            ("eigenvalue", "rho"),
            ("deciding_entries", "deciding_entries"),
        ]);
        let only = Only::among(
            &known,
            names,
            "`mpx claims` lists the quantities and claims",
        )?;
        Ok(Selection::named(only))
    }
}
