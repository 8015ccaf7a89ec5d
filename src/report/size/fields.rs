//! The fields of `mpx size`, which `schema/size.schema.json` describes.

use serde::{Serialize, Serializer};

use super::findings::SizeReport;
use crate::report::declared::{
    self, Block, Datum, Declared, Field, Rows, View, integer, list, number, object, text, time,
};
use crate::report::timing::route::{Route, shape};
use crate::report::wording::label;
use crate::report::{Only, Origin};
use crate::size::Point;
use crate::timing::Notation;

impl Declared for SizeReport<'_> {
    const SUBJECT: &'static str = "system";
    const TITLE: &'static str = "Cost and cycle time";

    fn fields() -> Vec<Field<Self>> {
        let (field, heading) = (Field::<Self>::new, Field::<Self>::heading);
        vec![
            heading("events", |r| Some(integer(r.graph.event_count()))),
            heading("labels", |r| Some(list(r.graph.labels()?, text)))
                .when(|r| r.graph.labels().is_some()),
            heading("vary", |r| Some(text(r.front.vary().name())))
                .says(|r, view| r.say_varied(view)),
            field("complete", |r| Some(Datum::Bool(r.front.is_complete())))
                .always()
                .says(|r, view| r.say_answer(view)),
            field("front", |r| {
                Some(list(r.front.points(), |point| r.point(point)))
            })
            .always()
            .table(|r| r.front_table())
            .untabulated()
            .says(|r, view| r.say_front(view)),
            field("least_rho", |r| Some(time(r.front.least_rho().clone()))).silent(),
            field("bottleneck", |r| {
                let found = r.front.bottleneck()?;
                let mut parts = Route::new(&found.graph, &found.cycle).parts();
                parts.push(("can_be_helped", Datum::Bool(found.can_be_helped)));
                Some(object(parts))
            })
            .says(|r, view| r.say_bottleneck(view)),
            Field::<Self>::only_table("amounts", |r| r.amounts_table()),
        ]
    }

    fn name(&self) -> Option<&str> {
        self.graph.name()
    }

    fn origin(&self) -> &Origin {
        &self.origin
    }

    fn selected(&self) -> &Only {
        &self.only
    }

    fn shape(&self) -> String {
        shape(self.graph)
    }

    fn label(&self, event: usize) -> String {
        label(self.graph.labels(), event)
    }

    fn notation(&self) -> Notation {
        self.graph.notation()
    }

    fn is_failure(&self) -> bool {
        self.front.points().is_empty()
    }

    fn blocks(&self, _: &View) -> Vec<Block<'_>> {
        Vec::from_iter(self.say_unproven())
    }
}

impl SizeReport<'_> {
    fn point<'r>(&'r self, point: &'r Point) -> Datum<'r> {
        let amount = move |place| integer(point.amount(place));
        let choice = match self.graph.dataflow() {
            Some(_) => object(
                self.front
                    .places()
                    .map(|place| (self.place_name(place), amount(place))),
            ),
            None if self.adds_tokens() => list(0..self.graph.arc_count(), amount),
            None => list(self.front.places(), amount),
        };
        let parts = [
            ("cost", number(point.cost.clone())),
            ("rho", time(point.rho.clone())),
            ("choice", choice),
        ];
        let bound =
            (!self.front.is_complete()).then(|| ("lower_bound", number(point.lower_bound.clone())));
        object(parts.into_iter().chain(bound))
    }

    /// A row for each point.
    fn front_table(&self) -> Rows<'_> {
        let rows = self
            .with_earlier(self.front.points())
            .map(|(point, earlier)| {
                let entries = self.entries(point).into_iter();
                let entries =
                    entries.map(|(place, amount)| self.entry(self.place_name(place), amount));
                vec![
                    number(point.cost.clone()),
                    time(point.rho.clone()),
                    earlier.map_or(Datum::Null, |rho| time(rho.minus(&point.rho))),
                    number(point.lower_bound.clone()),
                    Datum::Bool(self.front.is_complete()),
                    // A spreadsheet would take a leading plus sign for a formula.
                    text(format!(
                        "{}{}",
                        if self.adds_tokens() && !point.amounts.is_empty() {
                            "add "
                        } else {
                            ""
                        },
                        Vec::from_iter(entries).join("; ")
                    )),
                ]
            });
        let mut rows = Rows::new(
            &["complete", "choice"],
            &["cost", "rho", "gain", "lower_bound"],
            rows,
        );
        rows.heading.rotate_left(2);
        rows
    }

    /// A row for each point and each of its places.
    fn amounts_table(&self) -> Rows<'_> {
        let rows = self.front.points().iter().flat_map(move |point| {
            self.entries(point).into_iter().map(move |(place, amount)| {
                let (cost, rho) = (number(point.cost.clone()), time(point.rho.clone()));
                vec![
                    Datum::Index(place),
                    text(self.place_name(place)),
                    integer(amount),
                    cost,
                    rho,
                ]
            })
        });
        Rows::new(&["number", "place", "amount"], &["cost", "rho"], rows)
    }
}

impl Serialize for SizeReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        declared::serialize(self, serializer)
    }
}
