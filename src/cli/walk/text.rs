//! The findings of `mpx walk` for people.

use std::io;

use super::{Findings, Reductions, Weighed};
use crate::cli::batch::Sheet;

pub(super) fn write(sheet: &mut Sheet<'_>, findings: &Findings) -> io::Result<()> {
    let (names, length) = (sheet.names(), &findings.length);
    let (best, value) = (best(sheet), sheet.signed(&findings.value));
    sheet.line(format_args!(
        "x_{}({length}) = {value}",
        names.node(findings.from)
    ))?;
    match &findings.heaviest {
        None => sheet.line("No walk of that length ends at a node where the vector is finite.")?,
        Some(heaviest) => {
            sheet.line("")?;
            show(sheet, &format!("{best} walk"), heaviest)?;
            let rate = sheet.signed(&findings.rate);
            let remark = match findings.critical {
                Some(node) => format!(
                    "It passes the critical node {} (rho = {rate}).",
                    names.node(node)
                ),
                None if rate.is_finite() => {
                    format!("No {best} walk passes a critical node (rho = {rate}).")
                }
                None => "No cycle can be reached, so no node is critical.".to_owned(),
            };
            item(sheet, "", &remark)?;
        }
    }
    if let Some(given) = &findings.given {
        sheet.line("")?;
        show(sheet, "given walk", given)?;
    }
    findings
        .reductions
        .iter()
        .try_for_each(|reductions| write_reductions(sheet, findings, reductions))
}

fn write_reductions(
    sheet: &mut Sheet<'_>,
    findings: &Findings,
    reductions: &Reductions,
) -> io::Result<()> {
    let (keep, length, best) = (
        sheet.names().node(reductions.keep),
        &findings.length,
        best(sheet),
    );
    let red = |modulus| format!("Red_{{{modulus},{keep}}}");
    sheet.line("")?;
    show(sheet, "Simp", &reductions.simple)?;
    match &reductions.reduced {
        Ok(reduced) => show(sheet, &red(reductions.modulus), reduced)?,
        Err(error) => item(
            sheet,
            &red(reductions.modulus),
            &format!("not shown: {error}"),
        )?,
    }
    for (way, stages) in &reductions.pumps {
        sheet.line("")?;
        let stages = match stages {
            Ok(stages) => stages,
            Err(reason) => {
                item(sheet, way, &format!("no pumping: {reason}"))?;
                continue;
            }
        };
        let modulus = stages.modulus;
        let plan = match *way {
            "explorative" => {
                format!("a closed walk at {keep} in its critical component, of cyclicity {modulus}")
            }
            _ => format!("turns of a critical cycle at {keep}, of length {modulus}"),
        };
        item(sheet, way, &format!("inserts {plan}"))?;
        show(sheet, &format!("  {}", red(modulus)), &stages.reduced)?;
        let Some(pumped) = &stages.pumped else {
            item(
                sheet,
                "  pumped",
                &format!("none: no such insertion brings it to length {length}"),
            )?;
            continue;
        };
        show(sheet, "  pumped", pumped)?;
        let not = if findings.is_attained_by(pumped) {
            ""
        } else {
            "not "
        };
        item(
            sheet,
            "",
            &format!("It is {not}a {best} walk, and so {not}a realizer for length {length}."),
        )?;
    }
    Ok(())
}

fn best(sheet: &Sheet<'_>) -> &'static str {
    if sheet.is_min_plus() {
        "lightest"
    } else {
        "heaviest"
    }
}

fn show(sheet: &mut Sheet<'_>, title: &str, Weighed { walk, weight }: &Weighed) -> io::Result<()> {
    item(sheet, title, &sheet.names().long_walk(walk))?;
    item(
        sheet,
        "",
        &format!("length {}, weight {}", walk.length(), sheet.signed(weight)),
    )
}

fn item(sheet: &mut Sheet<'_>, title: &str, text: &str) -> io::Result<()> {
    sheet.line(format_args!("{title:<14} {text}"))
}
