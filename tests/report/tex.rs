//! `--latex` and `--tikz`, as TeX sets them.

use mpx::{Claim, Quantity};

use crate::report::names::awkward;
use crate::report::support::*;

const TYPED: [&str; 4] = [
    "--claim",
    "transient <= ceil((N - 1)*low/gap)",
    "--assume",
    "rho_nc > -inf",
];

/// Sets fragments in an `article` with these packages, and gives TeX's log.
#[track_caller]
fn compiled(packages: &str, fragments: &[String]) -> String {
    let (folder, body) = (Folder::new(), fragments.join("\n\n\\clearpage\n"));
    let source = format!(
        "\\documentclass{{article}}{packages}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    );
    let mut tex = command("pdflatex");
    tex.args([
        "-halt-on-error",
        "-interaction=batchmode",
        "-no-shell-escape",
    ]);
    tex.args([
        "-output-directory",
        &folder.path(""),
        &folder.file("paper.tex", &source),
    ]);
    let status = finish(&mut tex, "").status;
    let log =
        String::from_utf8_lossy(&std::fs::read(folder.path("paper.log")).unwrap()).into_owned();
    assert_eq!(status, 0, "{log}");
    has(&log, &["Output written"]);
    log
}

#[test]
fn a_claim_is_set_in_the_symbols_of_the_paper() {
    let claim = r"$n_{A,v} \le \bigl\lceil \frac{(N - 1)\,(\varrho - \delta)}{\varrho - \varrho_{\mathrm{nc}}}\bigr\rceil $ if $\varrho_{\mathrm{nc}} > -\infty$";
    let flags = [&TYPED[..], &["--latex", "--only", "explorative,w_max"]].concat();
    has(
        &exact(&flags, COUNTEREXAMPLE).ok(),
        &[
            &format!("{claim} & typed & $20$ & $20$"),
            r"The claim explorative (Thm 5) is $n_{A,v} \le B_{\mathrm{e}}$.",
            r"$\Delta = 10$",
        ],
    );
    let search = [
        &["search", "--n", "3", "--budget", "500", "--latex"],
        &TYPED[..],
    ]
    .concat();
    has(&mpx(&search, "").ok(), &[claim]);
}

#[test]
fn tikz_has_every_edge_and_marks_the_critical_ones() {
    let picture = exact(&["--tikz"], COUNTEREXAMPLE).ok();
    let edges = |style: &str| {
        let lines = picture
            .lines()
            .filter_map(|line| line.trim().strip_prefix(style));
        let mut ends = Vec::from_iter(lines.map(|line| {
            let words = Vec::from_iter(line.split(['(', ')']));
            format!("{}{}", words[1], words[words.len() - 2])
        }));
        ends.sort();
        ends.join(" ")
    };
    assert_eq!(edges(r"\draw[marked arc]"), "v3v3");
    assert_eq!(edges(r"\draw[arc]"), "v1v1 v1v2 v1v3 v2v1 v2v2 v3v1 v3v2");
    assert_eq!(picture.matches("weight] at").count(), 8);
    assert!(!picture.contains("Shown"));
    has(
        &exact(&["--tikz"], &ring(150, true)).ok(),
        &["Shown: 48 of 150 nodes"],
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn every_claim_and_quantity_compiles_with_no_package() {
    let quantities = Quantity::ALL.iter().map(|quantity| quantity.name());
    let names = Vec::from_iter(quantities.chain(Claim::builtins().iter().map(Claim::id))).join(",");
    let odd = "mod(N, 2)^2 + lcm(N, gcd(N, 4)) < if(not N > 2 or f, -N, N > 1) * floor(1e40/3) - (N != 2)";
    let latex = |flags: &[&str], input: &str| exact(&[&["--latex"], flags].concat(), input).ok();
    let search = [
        &["search", "--n", "3", "--budget", "500", "--latex"],
        &TYPED[..],
    ]
    .concat();
    compiled(
        "",
        &[
            latex(&["--only", &names], COUNTEREXAMPLE),
            latex(&["--claim", odd], &awkward()),
            latex(&["--claim", "transient <= 5"], OVERTAKING),
            latex(&[], &[REDUCIBLE, ACYCLIC, MIN_PLUS].join("\n")),
            latex(&[], &slow()),
            mpx(&search, "").ok(),
            mpx(&["csr", "-", "--latex"], COUNTEREXAMPLE).ok(),
        ],
    );
}

#[test]
#[ignore = "needs pdflatex and TikZ"]
fn every_picture_compiles_and_fits_the_page() {
    let inputs = [
        COUNTEREXAMPLE,
        &awkward(),
        REDUCIBLE,
        ACYCLIC,
        "[[null]]",
        &slow(),
        &ring(12, true),
        &ring(150, true),
    ];
    let pictures = inputs.map(|input| format!("\\noindent\n{}", exact(&["--tikz"], input).ok()));
    let log = compiled(r"\usepackage{tikz}", &pictures);
    assert!(!log.contains("Overfull"), "{log}");
}
