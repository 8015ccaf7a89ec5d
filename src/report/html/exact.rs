//! The page of `mpx exact`: the whole system first, and then its components.

use super::{Orbit, Section, bounds, document, facts, figures, paragraph, table};
use crate::plural::counted;
use crate::report::escape::html as escaped;
use crate::report::findings::Part;
use crate::report::wording::{INTERVALS, LONGEST, node_name, node_phrase, value_within};
use crate::report::{Report, Selection, remarks, tables};
use crate::{Analysis, Claim, Error, Instance, Number, Options, Quantity};

/// How many components of one instance are shown in detail, and how many get a row in the table.
const DETAILED: usize = 3;
const LISTED: usize = 30;

/// A page on these instances, each with its claim marked. `title` and `intro` are plain text.
///
/// # Errors
/// If an instance cannot be analysed.
pub(crate) fn page(
    title: &str,
    intro: &str,
    witnesses: &[(&Instance, &Claim)],
) -> Result<String, Error> {
    let mut sections = Vec::new();
    for &(instance, claim) in witnesses {
        let selection = Selection::everything().with_claim(claim.clone());
        let analysis = Analysis::new(instance, &Options::default())?;
        sections.push(section(&Report::new(&analysis, &selection)));
    }
    Ok(document(title, intro, &sections))
}

/// Draws one instance. The pictures need its critical graph, transient and period, and compute them
/// if the selection has not.
pub(crate) fn section(report: &Report<'_>) -> Section {
    let (title, origin) = (report.title(), report.origin.to_string());
    let source = if report.origin.file.is_some() && origin != title {
        format!("{origin}: ")
    } else {
        String::new()
    };
    let mut body = paragraph("shape", &(source + &report.shape()));
    body.extend(report.caveats().map(|caveat| paragraph("caveat", caveat)));
    body.extend(
        report
            .disagreements()
            .iter()
            .map(|text| paragraph("verdict violated", text)),
    );
    body += &facts(report.answer(160));
    let parts = report.notable_parts(DETAILED);
    let whole = parts.first().filter(|_| report.analysis.is_irreducible());
    body += &figures(&[report.drawing().figure(), orbit(report, whole)]);
    body.extend(
        report
            .remarks()
            .iter()
            .map(|text| paragraph("verdict", text)),
    );
    match whole {
        Some(part) => body += &component(report, part),
        None => {
            body += &overview(report);
            for part in &parts {
                let nodes = escaped(&node_phrase(report.instance, part.nodes(), 8));
                body += &format!("<h3>Component {}: {nodes}</h3>\n", part.number);
                let main = [Quantity::Rho, Quantity::Transient, Quantity::Period];
                body +=
                    &facts(main.map(|quantity| {
                        (quantity.name(), value_within(part.value(quantity), 200))
                    }));
                body += &component(report, part);
            }
        }
    }
    Section::new(&title, body)
}

/// The bounds are marked only where one component is the `whole` system, as they are bounds on that.
fn orbit(report: &Report<'_>, whole: Option<&Part<'_>>) -> String {
    let (instance, analysis) = (report.instance, report.analysis);
    let signed = |state: &Vec<Number>| {
        state
            .iter()
            .map(|entry| instance.semiring().signed(entry))
            .collect()
    };
    let orbit = Orbit {
        rates: &analysis.cycle_time(),
        name: &|node| node_name(instance, node),
        marked: &report.critical_nodes(),
        last: analysis.settling().map(|settling| settling.node),
        transient: &analysis.transient(),
        period: &analysis.period(),
        states_at: &|steps| {
            Ok(instance
                .states_at(steps, analysis.options())?
                .iter()
                .map(signed)
                .collect())
        },
        axes: ["step n", "x(n) − n · rate"],
        onset: "transient",
        caption: "The orbit, each node less its own rate.",
        bounds: whole.map(bounds::on_transient).unwrap_or_default(),
    };
    orbit.figure()
}

/// The table of components, and the claims that fail on any.
fn overview(report: &Report<'_>) -> String {
    let (parts, count) = (tables::listed_parts(report, LISTED), report.parts().len());
    if count < 2 {
        return String::new();
    }
    let mut html =
        "<h3>Components</h3>\n".to_owned() + &table(&tables::components(report, &parts, LONGEST));
    if count > DETAILED {
        let text = format!(
            "Of {}, {} are listed and {DETAILED} shown in detail: the largest, the one that sets the rate, and those on which a claim fails come first.",
            counted(count, "component"),
            parts.len()
        );
        html += &paragraph("caveat", &text);
        for text in remarks::counts(report.selection, &report.tallies(), "component", |_| true) {
            html += &paragraph("verdict", &text);
        }
    }
    html
}

/// The claims and the quantities of one component.
fn component(report: &Report<'_>, part: &Part<'_>) -> String {
    let mut html = String::new();
    html.extend(tables::conclusion(part).map(|text| paragraph("verdict", &text)));
    let selection = report.selection;
    let asked = selection.asked_claims().count();
    if asked > 0 {
        html += &table(&tables::claims(
            part,
            |claim| selection.is_asked(claim),
            LONGEST,
        ));
    }
    html += &figures(&bounds::figures(part));
    if part.is_inexact() {
        html += &paragraph("caveat", INTERVALS);
    }
    let details = |summary: &str, rows| {
        format!(
            "<details><summary>{summary}</summary>\n{}</details>\n",
            table(&rows)
        )
    };
    if part.has_builtins() {
        html += &details("All claims", tables::claims(part, |_| true, usize::MAX));
    }
    html + &details("Quantities", tables::quantities(part))
}
