//! The README and the pages under docs/ say what the product does.

mod examples;
mod paper;
mod tables;

use std::path::Path;

const MPX: &str = env!("CARGO_BIN_EXE_mpx");

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The README and every page, as paths from the root.
fn pages() -> Vec<String> {
    let names = std::fs::read_dir(root().join("docs")).unwrap();
    let paths = names.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let pages = paths.filter(|path| path.ends_with(".md"));
    pages.chain(["README.md".into()]).collect()
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let anchor = |heading: &str| -> String {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        let kept = words
            .chars()
            .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.map(|c| if c == ' ' { '-' } else { c }).collect()
    };
    for page in pages() {
        assert!(
            page == "README.md" || read("README.md").contains(&format!("]({page})")),
            "{page}"
        );
        let text = read(&page);
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.starts_with("https:")) {
            let (file, place) = target.split_once('#').unwrap_or((target, ""));
            let file = match file {
                "" => page.clone(),
                _ => Path::new(&page).with_file_name(file).display().to_string(),
            };
            assert!(root().join(&file).exists(), "{page} links to {target}");
            let is_heading = |line: &str| line.starts_with('#') && anchor(line) == place;
            assert!(
                place.is_empty() || read(&file).lines().any(is_heading),
                "{page} links to {target}"
            );
        }
    }
}
