//! The page of `mpx exact`: the whole system first, and then its components.

use super::{Network, Orbit, Section, bounds, document, facts, figures, paragraph, table};
use crate::plural::counted;
use crate::report::escape::html as escaped;
use crate::report::findings::Part;
use crate::report::wording::{INTERVALS, node_name, node_phrase, value_within, within};
use crate::report::{Findings, Origin, Selection, sheets};
use crate::{Claim, Error, Instance, Number, Options, Quantity};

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
        let (mut selection, options) = (Selection::everything(), Options::default());
        selection.ask(claim.clone());
        sections.push(section(&Findings::new(
            instance,
            None,
            Origin::default(),
            &selection,
            &options,
        )?));
    }
    Ok(document(title, intro, &sections))
}

/// Draws one instance. The pictures need its critical graph, transient and period, and compute them
/// if the selection has not.
pub(crate) fn section(findings: &Findings<'_>) -> Section {
    let (title, origin) = (findings.title(), findings.origin.to_string());
    let source = if findings.origin.file.is_some() && origin != title {
        format!("{origin}: ")
    } else {
        String::new()
    };
    let mut body = paragraph("shape", &(source + &findings.shape()));
    body.extend(findings.caveats().map(|caveat| paragraph("caveat", caveat)));
    body.extend(
        findings
            .disagreements()
            .iter()
            .map(|text| paragraph("verdict violated", text)),
    );
    body += &facts([("rate ϱ", within(&findings.analysis.rho(), 200))]);
    let parts = findings.notable_parts(DETAILED);
    let whole = parts.first().filter(|_| findings.analysis.is_irreducible());
    body += &figures(&[
        graph(findings),
        whole.map(|part| orbit(findings, part)).unwrap_or_default(),
    ]);
    match whole {
        Some(part) => body += &component(findings, part),
        None => {
            body += &overview(findings);
            for part in &parts {
                let nodes = escaped(&node_phrase(findings.instance, part.nodes(), 8));
                body += &format!("<h3>Component {}: {nodes}</h3>\n", part.number);
                let main = [Quantity::Rho, Quantity::Transient, Quantity::Period];
                body +=
                    &facts(main.map(|quantity| {
                        (quantity.name(), value_within(part.value(quantity), 200))
                    }));
                body += &component(findings, part);
            }
        }
    }
    Section::new(&title, body)
}

fn graph(findings: &Findings<'_>) -> String {
    let instance = findings.instance;
    // One component's surroundings say more than the bare cycles of many.
    let fastest = findings
        .parts()
        .max_by_key(|part| (part.component.rho(), part.nodes().len()));
    let network = Network {
        nodes: instance.node_count(),
        edges: &instance.graph().edges().collect::<Vec<_>>(),
        marked: &findings.critical_marks().1,
        focus: &fastest
            .map(|part| part.component.critical_nodes())
            .unwrap_or_default(),
        name: &|node| node_name(instance, node),
        weight: &|edge| findings.weight(edge),
        tokens: &|_| 0,
        lightest: findings.is_min_plus(),
        legend: match fastest {
            None => "An arrow i → j means that i waits for j.",
            _ if findings.analysis.is_irreducible() => {
                "An arrow i → j means that i waits for j. What is critical is orange."
            }
            _ => {
                "An arrow i → j means that i waits for j. What is critical in its own component is orange."
            }
        },
    };
    network.figure()
}

fn orbit(findings: &Findings<'_>, part: &Part<'_>) -> String {
    let instance = findings.instance;
    let signed = |state: &Vec<Number>| {
        state
            .iter()
            .map(|entry| instance.semiring().signed(entry))
            .collect()
    };
    let orbit = Orbit {
        rates: &findings.analysis.cycle_time(),
        name: &|node| node_name(instance, node),
        marked: &part.component.critical_nodes(),
        last: None,
        transient: part.value(Quantity::Transient),
        period: part.value(Quantity::Period),
        states_at: &|steps| {
            Ok(instance
                .states_at(steps, findings.options)?
                .iter()
                .map(signed)
                .collect())
        },
        axes: ["step n", "x(n) − n · rate"],
        onset: "transient",
        caption: "The orbit, each node less its own rate.",
        bounds: bounds::on_transient(findings, part),
    };
    orbit.figure()
}

/// The table of components, and the claims that fail on any.
fn overview(findings: &Findings<'_>) -> String {
    let (parts, count) = (
        sheets::listed_parts(findings, LISTED),
        findings.parts().len(),
    );
    if count < 2 {
        return String::new();
    }
    let mut html =
        "<h3>Components</h3>\n".to_owned() + &table(&sheets::components(findings, &parts, false));
    if count > DETAILED {
        let text = format!(
            "Of {}, {} are listed and {DETAILED} shown in detail: the largest, the one that sets the rate, and those on which a claim fails come first.",
            counted(count, "component"),
            parts.len()
        );
        html += &paragraph("caveat", &text);
        for (status, text) in sheets::failures(findings.selection, &findings.tallies(), "component")
        {
            html += &paragraph(&format!("verdict {status}"), &text);
        }
    }
    html
}

/// The claims and the quantities of one component.
fn component(findings: &Findings<'_>, part: &Part<'_>) -> String {
    let mut html = String::new();
    html.extend(
        sheets::conclusion(part)
            .map(|(status, text)| paragraph(&format!("verdict {status}"), &text)),
    );
    let asked: Vec<usize> = findings
        .selection
        .asked_claims()
        .map(|(index, _)| index)
        .collect();
    if !asked.is_empty() {
        html += &table(&sheets::claims(part, &asked, false));
    }
    html += &figures(&bounds::figures(findings, part));
    if sheets::is_inexact(part) {
        html += &paragraph("caveat", INTERVALS);
    }
    let details = |summary: &str, rows| {
        format!(
            "<details><summary>{summary}</summary>\n{}</details>\n",
            table(&rows)
        )
    };
    let all: Vec<usize> = (0..findings.selection.claims.len()).collect();
    if all.len() > asked.len() {
        html += &details("All claims", sheets::claims(part, &all, true));
    }
    html + &details("Quantities", sheets::quantities(part))
}
