//! What every command owes its users: help, man pages, completions, colour and quiet pipes.

use std::process::{Command, Stdio};

use crate::report::support::*;

#[test]
fn every_commands_help_has_an_example_of_it() {
    for name in commands() {
        for flag in ["-h", "--help"] {
            let help = mpx(&[&name, flag], "").ok();
            let examples = help.split_once("\nExample").map_or("", |(_, rest)| rest);
            assert!(
                examples.contains(&format!("mpx {name}")),
                "mpx {name} {flag} has no example"
            );
        }
    }
}

#[test]
#[ignore = "needs groff"]
fn every_command_has_a_man_page_that_groff_reads_without_warning() {
    let folder = Folder::new();
    mpx(&["man", "--out", &folder.path("man1")], "").ok();
    let set = |page: &str| {
        let ran = finish(
            command("groff").args(["-man", "-Tutf8", "-P-cbou", "-rHY=0", "-wchar", "-wmac"]),
            page,
        );
        assert_eq!(ran.err, "");
        ran.ok()
    };
    let front = set(&mpx(&["man"], "").ok());
    has(&front, &["A ⊗ x(n)", "EXIT STATUS"]);
    for name in commands() {
        let page = mpx(&["man", &name], "").ok();
        assert_eq!(
            page,
            std::fs::read_to_string(folder.path(&format!("man1/mpx-{name}.1"))).unwrap()
        );
        has(
            &set(&page),
            &["SYNOPSIS", "EXAMPLE", &format!("mpx {name}")],
        );
        has(&front, &[&format!("mpx-{name}(1)")]);
    }
    mpx(&["man", "exakt"], "").refused(&["`exact`"]);
}

#[test]
fn bash_completes_commands_and_flags() {
    let script = mpx(&["completions", "bash"], "").ok();
    let complete = |words: &str, place: usize| {
        let call = format!(
            "COMP_WORDS=({words}); COMP_CWORD={place}; _mpx mpx \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[*]}}\""
        );
        finish(&mut command("bash"), &format!("{script}\n{call}")).ok()
    };
    assert_eq!(complete("mpx ex", 1), "exact\n");
    assert_eq!(complete("mpx exact --met", 2), "--method\n");
    assert_eq!(complete("mpx exact --method h", 3), "howard\n");
    for shell in ["zsh", "fish", "powershell", "elvish"] {
        has(&mpx(&["completions", shell], "").ok(), &["exact", "method"]);
    }
}

/// What a terminal receives from a shell command, through util-linux's `script`.
#[cfg(target_os = "linux")]
fn on_terminal(line: &str) -> String {
    finish(
        command("script")
            .args(["-qec", line, "/dev/null"])
            .env("TERM", "xterm")
            .env("SHELL", "/bin/sh"),
        "",
    )
    .ok()
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs script, from util-linux"]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let line = format!("'{MPX}' exact corpus/theorem-counterexample.json -v");
    assert!(on_terminal(&line).contains("\x1b[31mVIOLATED"));
    assert!(!on_terminal(&format!("NO_COLOR=1 {line}")).contains('\x1b'));
    assert!(!on_terminal(&format!("{line} --json")).contains('\x1b'));
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs script, from util-linux"]
fn progress_shows_on_a_terminal_only() {
    let folder = Folder::new();
    // The input arrives once the bar has been seen in the terminal's log, or after a minute.
    let log = folder.file("log", "");
    let wait = format!("for i in $(seq 600); do grep -q reading '{log}' && break; sleep 0.1; done");
    let line = format!("({wait}; echo '[[1]]') | '{MPX}' exact - --json");
    let seen = finish(
        command("script")
            .args(["-qefc", &line, &log])
            .env("TERM", "xterm")
            .env("SHELL", "/bin/sh")
            .env("COLUMNS", "80"),
        "",
    )
    .ok();
    assert!(
        seen.contains("reading") && seen.contains("\"rho\":\"1\""),
        "{seen}"
    );
    let piped = finish(
        command("sh").args([
            "-c",
            &format!("(sleep 1.5; echo '[[1]]') | '{MPX}' exact -"),
        ]),
        "",
    );
    assert_eq!((piped.status, piped.err.as_str()), (0, ""));
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs script, from util-linux"]
fn progress_fits_a_narrow_terminal() {
    let search = "search --bound explorative --n 6 --threads 1 --time 2";
    let seen = on_terminal(&format!(
        "stty cols 40 rows 24; '{MPX}' {search} >/dev/null"
    ));
    let frames = seen.split("\x1b[2K").flat_map(|frame| frame.split('\r'));
    let bars: Vec<&str> = frames.filter(|frame| frame.contains('%')).collect();
    let fits = |bar: &&str| bar.chars().count() <= 40 && bar.trim_end().ends_with('…');
    assert!(!bars.is_empty() && bars.iter().all(fits), "{seen:?}");
}

#[test]
fn a_closed_pipe_is_quiet_and_loses_no_page() {
    let folder = Folder::new();
    let (input, page) = (
        folder.file("in.json", &[COUNTEREXAMPLE; 30].join("\n")),
        folder.path("page.html"),
    );
    let calls: [&[&str]; 6] = [
        &["exact", &input, "--json", "--html", &page],
        &["exact", &input, "-v"],
        &["exact", &input, "--csv"],
        &["claims"],
        &["man"],
        &["completions", "zsh"],
    ];
    for args in calls {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(MPX)
            .args(args)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &b""[..]),
            "{args:?}"
        );
    }
    assert_eq!(
        std::fs::read_to_string(page)
            .unwrap()
            .matches("<section")
            .count(),
        30
    );
}
