//! The frame of a page, and its text and tables. All arguments but bodies and figures are plain text.

use crate::Status;
use crate::report::escape::{html as escaped, shortened};
use crate::report::terminal::Table;

/// How every page starts.
pub(crate) const DOCTYPE: &str = "<!doctype html>";

/// The pictures and tables of one instance.
pub(crate) struct Section {
    title: String,
    body: String,
}

impl Section {
    pub(crate) fn new(title: &str, body: String) -> Section {
        Section {
            title: escaped(&shortened(title, 120)),
            body,
        }
    }
}

/// A page of these sections. Without an `intro`, a single section speaks for itself.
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
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<div class=\"mpx\">\n",
        include_str!("style.css")
    );
    if !alone {
        let intro = paragraph("intro", intro);
        page += &format!("<header><h1>{title}</h1>\n{intro}</header>\n");
    }
    if sections.len() > 1 {
        page += "<nav>\n";
        for (number, Section { title, .. }) in (1..).zip(sections) {
            page += &format!("<a href=\"#instance-{number}\">{title}</a>\n");
        }
        page += "</nav>\n";
    }
    for (number, Section { title, body }) in (1..).zip(sections) {
        page +=
            &format!("<section id=\"instance-{number}\">\n<h2>{title}</h2>\n{body}</section>\n");
    }
    page + concat!(
        "<footer>Computed exactly by mpx ",
        env!("CARGO_PKG_VERSION"),
        ". A number marked ≈ is rounded for display.</footer>\n</div>\n</body>\n</html>\n"
    )
}

/// Named values in a row, the short ones in large type. One without a name goes on from the one before.
pub(crate) fn facts(facts: Vec<(impl AsRef<str>, String)>) -> String {
    let mut joined: Vec<(&str, String)> = Vec::new();
    for (name, text) in &facts {
        match joined.last_mut() {
            Some(last) if name.as_ref().is_empty() => last.1 += &format!(" — {text}"),
            _ => joined.push((name.as_ref(), text.clone())),
        }
    }
    let fact = |(name, value): (&str, String)| {
        let class = if value.chars().count() > 40 {
            "long"
        } else {
            "short"
        };
        format!(
            "<div><dt>{}</dt><dd class=\"{class}\">{}</dd></div>",
            escaped(name),
            escaped(&value)
        )
    };
    format!(
        "<dl>{}</dl>\n",
        joined.into_iter().map(fact).collect::<String>()
    )
}

/// Figures side by side, as far as they fit.
pub(crate) fn figures(figures: &[String]) -> String {
    format!("<div class=\"figures\">\n{}</div>\n", figures.concat())
}

/// A paragraph for each line of `text`.
pub(crate) fn paragraph(class: &str, text: &str) -> String {
    let paragraph = |line| format!("<p class=\"{class}\">{}</p>\n", escaped(line));
    text.lines().map(paragraph).collect()
}

pub(crate) fn heading(text: &str) -> String {
    format!("<h3>{}</h3>\n", escaped(text))
}

/// A body that shows once its summary is clicked.
pub(crate) fn folded(summary: &str, body: &str) -> String {
    let summary = escaped(summary);
    format!("<details><summary>{summary}</summary>\n{body}</details>\n")
}

pub(crate) fn table(table: &Table) -> String {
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
