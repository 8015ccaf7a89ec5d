//! Times, peak memory and tables.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

/// The seconds of the fastest call. It calls for two seconds, and at least three times unless the
/// calls are slow.
pub fn fastest<R>(mut work: impl FnMut() -> R) -> f64 {
    let (start, mut best, mut calls) = (Instant::now(), f64::INFINITY, 0);
    while start.elapsed().as_secs_f64() < if calls < 3 { 6.0 } else { 2.0 } {
        let begun = Instant::now();
        black_box(work());
        best = best.min(begun.elapsed().as_secs_f64());
        calls += 1;
    }
    best
}

/// The standard output of a command that must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).expect("the output is text")
}

/// A whole process, from its start to its exit.
pub struct Process {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl Process {
    pub fn measure(command: Command) -> Process {
        let [process] = Process::in_turn([command]);
        process
    }

    /// Runs the commands in turn, so that a slow spell of the machine falls on all of them.
    pub fn in_turn<const N: usize>(mut commands: [Command; N]) -> [Process; N] {
        let mut processes = commands.each_ref().map(Process::untimed);
        fastest(|| {
            for (command, process) in commands.iter_mut().zip(&mut processes) {
                let start = Instant::now();
                let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
                process.seconds = process.seconds.min(start.elapsed().as_secs_f64());
                assert!(status.is_ok_and(|status| status.success()), "{command:?}");
            }
        });
        processes
    }

    /// GNU time reports the child's own peak; a child of this process would inherit ours.
    pub fn untimed(command: &Command) -> Process {
        let mut timed = Command::new("/usr/bin/time");
        timed
            .args(["-f", "\n%M", "-o", "/dev/stdout", "-a"])
            .arg(command.get_program())
            .args(command.get_args());
        let text = output(&mut timed);
        let (text, kilobytes) = text
            .trim_end()
            .rsplit_once('\n')
            .expect("GNU time adds a line");
        let megabytes = kilobytes.parse::<f64>().expect("a number of kilobytes") / 1024.0;
        Process {
            seconds: f64::INFINITY,
            megabytes,
            output: text.trim_end().to_owned(),
        }
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).expect("one line of JSON")
    }
}

pub fn table(title: &str, columns: &[&str]) {
    println!(
        "\n### {title}\n\n| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

pub fn duration(seconds: f64) -> String {
    let (value, unit) = match seconds {
        1.0.. => (seconds, "s"),
        1e-3.. => (seconds * 1e3, "ms"),
        _ => (seconds * 1e6, "µs"),
    };
    format!(
        "{value:.*} {unit}",
        usize::from(value < 10.0) + usize::from(value < 100.0)
    )
}

/// A ratio, marked if it misses its target.
pub fn ratio(value: f64, met: bool) -> String {
    format!(
        "{value:.*}{}",
        match value {
            ..0.01 => 4,
            ..20.0 => 2,
            _ => 0,
        },
        if met { "" } else { " (missed)" }
    )
}
