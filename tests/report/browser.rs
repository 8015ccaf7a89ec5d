//! Opens a page in real headless Chromium, and reports what the browser made of it.
//!
//! The page is loaded unchanged into a frame. A script around the frame then measures it, so the
//! page's own policy against scripts stays in force.

use std::os::unix::fs::MetadataExt;

use serde_json::Value;

use crate::report::support::{Folder, command, finish};

const FRAME: &str = include_str!("measure.html");

/// What `measure.html` finds on this page.
pub fn inspect(page: &str) -> Value {
    let folder = Folder::new();
    folder.file("page.html", page);
    let frame = folder.file("frame.html", FRAME);
    let mut browser = command(&std::env::var("MPX_CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
    ]);
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    browser.args([
        "--allow-file-access-from-files",
        "--enable-logging=stderr",
        "--dump-dom",
    ]);
    // Chromium's sandbox refuses to start as root.
    if std::fs::metadata(&frame).unwrap().uid() == 0 {
        browser.arg("--no-sandbox");
    }
    browser
        .arg(format!("--user-data-dir={}", folder.path("profile")))
        .arg(format!("file://{frame}"));
    let ran = finish(&mut browser, "");
    // A malformed shape and a refused request each leave a message on the console.
    assert!(!ran.err.contains("CONSOLE"), "{}", ran.err);
    let result = ran
        .out
        .split_once("<output>")
        .and_then(|(_, rest)| rest.split_once("</output>"));
    serde_json::from_str(result.unwrap_or_else(|| panic!("{}{}", ran.out, ran.err)).0).unwrap()
}

/// The strings in an array.
pub fn strings(array: &Value) -> Vec<&str> {
    array
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item.as_str().unwrap())
        .collect()
}
