//! One self-contained page of pictures.
//!
//! The page holds its style and its figures inline and has no script, and its content security
//! policy forbids loading anything, so it reads the same offline and years later.

mod axis;
mod bounds;
mod excerpt;
mod graph;
mod layout;
mod orbit;
mod samples;
mod svg;

use super::escape::{html as escaped, shortened};
use super::findings::Part;
use super::table::Table;
use super::wording::{INTERVALS, node_phrase, value_within};
use super::{Findings, Origin, Selection, sheets};
use crate::plural::counted;
use crate::{Claim, Error, Instance, Options, Quantity, Status, Value};

/// How every page starts.
pub(crate) const DOCTYPE: &str = "<!doctype html>";

/// How many components of one instance get pictures, and how many a row in the table.
const DRAWN: usize = 3;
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
    let show = |&(instance, claim): &(&Instance, &Claim)| {
        let mut selection = Selection::everything();
        selection.ask(claim.clone());
        Ok(section(&Findings::new(
            instance,
            None,
            Origin::default(),
            &selection,
            &Options::default(),
        )?))
    };
    Ok(document(
        title,
        intro,
        &witnesses
            .iter()
            .map(show)
            .collect::<Result<Vec<_>, Error>>()?,
    ))
}

/// The pictures and tables of one instance.
pub(crate) struct Section {
    title: String,
    body: String,
}

/// A page of these sections. `title` and `intro` are plain text; without an `intro`, a single
/// section speaks for itself.
pub(crate) fn document(title: &str, intro: &str, sections: &[Section]) -> String {
    let alone = intro.is_empty() && sections.len() == 1;
    let title = if alone {
        sections[0].title.clone()
    } else {
        escaped(title)
    };
    let mut page = format!(
        "{DOCTYPE}\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n",
        include_str!("style.css")
    );
    if !alone {
        page += &format!("<header><h1>{title}</h1>\n");
        page.extend(intro.lines().map(|line| paragraph("intro", line)));
        page += "</header>\n";
    }
    if sections.len() > 1 {
        let link = |(index, section): (usize, &Section)| {
            format!(
                "<a href=\"#instance-{}\">{}</a>\n",
                index + 1,
                section.title
            )
        };
        page += &format!(
            "<nav>\n{}</nav>\n",
            sections.iter().enumerate().map(link).collect::<String>()
        );
    }
    for (index, Section { title, body }) in sections.iter().enumerate() {
        page += &format!(
            "<section id=\"instance-{}\">\n<h2>{title}</h2>\n{body}</section>\n",
            index + 1
        );
    }
    page + concat!(
        "<footer>Computed exactly by mpx ",
        env!("CARGO_PKG_VERSION"),
        ". A number marked ≈ is rounded for display.</footer>\n</body>\n</html>\n"
    )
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
    let graph = graph::figure(findings);
    let rate = Value::from(findings.analysis.rho());
    let rate = ("rate ϱ", &rate);
    let parts = findings.notable_parts(DRAWN);
    if findings.analysis.is_irreducible() && !parts.is_empty() {
        body += &component(findings, &parts[0], rate, Some(graph));
    } else {
        body += &facts([rate]);
        body += &format!("<div class=\"figures\">\n{graph}</div>\n");
        body += &overview(findings);
        for part in &parts {
            let nodes = escaped(&node_phrase(findings.instance, part.nodes(), 8));
            body += &format!("<h3>Component {}: {nodes}</h3>\n", part.number);
            body += &component(findings, part, ("rho", part.value(Quantity::Rho)), None);
        }
    }
    Section {
        title: escaped(&shortened(&title, 120)),
        body,
    }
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
    let mut html = table(&sheets::components(findings, &parts, false));
    if count > DRAWN {
        let text = format!(
            "Of {}, {} are listed and {DRAWN} drawn: the largest, the one that sets the rate, and those on which a claim fails come first.",
            counted(count, "component"),
            parts.len()
        );
        html += &paragraph("caveat", &text);
        let failures = sheets::failures(findings.selection, &findings.tallies(), "component");
        html.extend(failures.iter().map(|(status, text)| verdict(*status, text)));
    }
    html
}

fn component(
    findings: &Findings<'_>,
    part: &Part<'_>,
    rate: (&str, &Value),
    graph: Option<String>,
) -> String {
    let main = [Quantity::Transient, Quantity::Period]
        .map(|quantity| (quantity.name(), part.value(quantity)));
    let mut html = facts([rate].into_iter().chain(main));
    html.extend(sheets::conclusion(part).map(|(status, text)| verdict(status, &text)));
    let asked: Vec<usize> = findings
        .selection
        .asked_claims()
        .map(|(index, _)| index)
        .collect();
    if !asked.is_empty() {
        html += &table(&sheets::claims(part, &asked, false));
    }
    let orbit = orbit::figure(findings, part)
        .unwrap_or_else(|cause| paragraph("caveat", &format!("The orbit is not drawn: {cause}.")));
    let bounds = bounds::figures(findings, part).concat();
    html += &match graph {
        Some(graph) => format!(
            "<div class=\"figures\">\n{graph}{orbit}</div>\n<div class=\"figures\">\n{bounds}</div>\n"
        ),
        None => format!("<div class=\"figures\">\n{orbit}{bounds}</div>\n"),
    };
    if sheets::is_inexact(part) {
        html += &paragraph("caveat", INTERVALS);
    }
    let all: Vec<usize> = (0..findings.selection.claims.len()).collect();
    if all.len() > asked.len() {
        html += &format!(
            "<details><summary>All claims</summary>\n{}</details>\n",
            table(&sheets::claims(part, &all, true))
        );
    }
    html + &format!(
        "<details><summary>Quantities</summary>\n{}</details>\n",
        table(&sheets::quantities(part))
    )
}

fn facts<'a>(facts: impl IntoIterator<Item = (&'a str, &'a Value)>) -> String {
    let fact = |(name, value): (&str, &Value)| {
        format!(
            "<div><dt>{name}</dt><dd>{}</dd></div>",
            value_within(value, 200)
        )
    };
    format!(
        "<dl>{}</dl>\n",
        facts.into_iter().map(fact).collect::<String>()
    )
}

fn verdict(status: Status, text: &str) -> String {
    paragraph(&format!("verdict {status}"), text)
}

fn paragraph(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\">{}</p>\n", escaped(text))
}

fn table(table: &Table) -> String {
    let mut html = "<div class=\"table\"><table>\n".to_owned();
    for (index, row) in table.rows.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        html += "<tr>";
        for (column, cell) in row.iter().enumerate() {
            let class = cell
                .status
                .map(Status::name)
                .or(table.numeric.contains(&column).then_some("number"));
            let class = class
                .map(|class| format!(" class=\"{class}\""))
                .unwrap_or_default();
            html += &format!("<{tag}{class}>{}</{tag}>", escaped(&cell.text));
        }
        html += "</tr>\n";
    }
    html + "</table></div>\n"
}
