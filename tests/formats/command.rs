//! `mpx convert`, and through it the flags that every command shares.

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    /// The exit status, standard output and standard error of `mpx convert ARGUMENTS < input`.
    fn convert(&self, arguments: &str, input: &str) -> (i32, String, String) {
        let output = cargo_bin_cmd!("mpx")
            .current_dir(self.0.path())
            .arg("convert")
            .args(arguments.split(' '))
            .write_stdin(input)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (
            output.status.code().unwrap(),
            text(output.stdout),
            text(output.stderr),
        )
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn each_format_is_written_as_its_users_know_it() {
    let folder = Folder::with(&[]);
    for (format, text) in [
        ("csv", "3,-0.125\n-inf,1/3\n"),
        ("tsv", "3\t-0.125\n-inf\t1/3\n"),
        ("text", "3 -0.125\n-inf 1/3\n"),
        ("edges", "from,to,weight\n1,1,3\n1,2,-0.125\n2,2,1/3\n"),
        ("dimacs", "p mpx 2 3\na 1 1 3\na 1 2 -0.125\na 2 2 1/3\n"),
        ("matlab", "A = [3 -0.125;\n     -Inf 1/3];\n"),
        (
            "python",
            "from fractions import Fraction\nfrom math import inf\n\nA = [[3, -0.125],\n     [-inf, Fraction(1, 3)]]\n",
        ),
        (
            "json",
            "{\n  \"schema\": 1,\n  \"matrix\": [\n    [3, \"-1/8\"],\n    [null, \"1/3\"]\n  ],\n  \"vector\": [0, 0]\n}\n",
        ),
    ] {
        assert_eq!(
            folder.convert(&format!("- --to {format}"), "[3 -1/8; eps 1/3]"),
            (0, text.into(), String::new())
        );
    }
}

#[test]
fn the_extension_names_the_format() {
    let folder = Folder::with(&[("a.m", "[1 2; 3 4]")]);
    assert_eq!(folder.convert("a.m b.xlsx --transpose --min-plus", "").0, 0);
    assert_eq!(folder.convert("b.xlsx --out c.CSV", "").0, 0);
    assert_eq!(
        folder.text("c.CSV"),
        "# mpx-1 semiring: min-plus\n1,3\n2,4\n"
    );
}

#[test]
fn a_vector_comes_from_a_list_or_a_file() {
    let files = [
        ("row", "-1,0.5\n"),
        ("column", "x0\n-1\n1/2\n"),
        (
            "saved",
            "-1.000000000000000000e+00\n5.000000000000000000e-01\n",
        ),
        ("list", "[-1,\n 0.5]"),
        ("matlab", "v = [-1; 0.5];"),
        ("object", r#"{"name": "x", "vector": [-1, "1/2"]}"#),
        ("named", "node;start\nB;0,5\nA;-1\n"),
        ("headed", "B,A\n0.5,-1\n"),
    ];
    let folder = Folder::with(&files);
    for vector in ["-1,1/2", "[-1;0.5]"]
        .into_iter()
        .chain(files.map(|(name, _)| name))
    {
        let (status, output, errors) =
            folder.convert(&format!("- --to csv --vector {vector}"), "A,B\n1,2\n3,4");
        assert_eq!(
            (status, output.lines().next()),
            (0, Some("# mpx-1 vector: -1 1/2")),
            "{vector}: {errors}"
        );
    }
}

#[test]
fn a_refusal_names_the_file_and_keeps_the_old_output() {
    let folder = Folder::with(&[
        ("a.csv", "1,1/3\n3,4"),
        ("bad.csv", "1,2\n3"),
        ("two.json", "{\"matrix\": [[1]]}\n{\"matrix\": [[2]]}"),
        ("wide.d", "p g 100000 1\na 1 1 1\n"),
        ("out.mtx", ""),
    ]);
    assert_eq!(folder.convert("- out.mtx", "5").0, 0);
    let old = folder.text("out.mtx");
    for (arguments, words) in [
        ("bad.csv out.mtx", "bad.csv: line 2: the matrix is ragged"),
        ("none.csv out.mtx", "none.csv: cannot read"),
        (". out.mtx", "folder"),
        ("- out.mtx", "standard input: the file is empty"),
        ("a.csv out.mtx", "`1/3` of the edge 1 → 2"),
        ("two.json out.mtx", "only JSON holds 2 instances"),
        ("wide.d --to csv", "limit of 100,000,000 cells"),
        ("a.csv a.csv", "this is the input"),
        ("a.csv out.pdf", "--to"),
        (
            "a.csv --vector 1,2,3",
            "a.csv: --vector: the vector has 3 entries, but the system has 2 nodes",
        ),
        ("a.csv --vector 1,x", "entry 2: `x` is not a number"),
        ("a.csv --vector 1,inf", "--min-plus"),
        ("a.csv --vector v.txt", "no file of this name"),
        ("a.csv --vector a.csv", "one row or one column"),
    ] {
        let (status, output, errors) = folder.convert(arguments, "");
        assert!(
            status == 2 && output.is_empty() && errors.contains(words),
            "{arguments}: {status} {errors}"
        );
    }
    assert_eq!(
        (folder.text("out.mtx"), folder.text("a.csv")),
        (old, "1,1/3\n3,4".into())
    );
}

#[test]
fn no_file_of_the_user_is_overwritten_by_a_slip() {
    let files = [
        ("a.csv", "1,2\n3,4"),
        ("v.csv", "0,1"),
        ("locked.json", "{}"),
        ("times.csv", "5"),
        ("letter", "Dear reader"),
    ];
    let folder = Folder::with(&files);
    let locked = folder.0.path().join("locked.json");
    let mut permissions = locked.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(locked, permissions).unwrap();
    for (arguments, words) in [
        ("a.csv ./v.csv --vector v.csv", "this is the input"),
        ("a.csv locked.json", "read-only"),
        ("a.csv times.csv --to json", "not JSON"),
        ("a.csv letter --to csv", "does not overwrite"),
        // The output is checked before the input is even opened.
        ("none.csv nowhere/a.json", "its folder does not exist"),
    ] {
        let (status, _, errors) = folder.convert(arguments, "");
        assert!(
            status == 2 && errors.contains(words),
            "{arguments}: {errors}"
        );
    }
    assert!(files.iter().all(|(name, text)| folder.text(name) == *text));
    assert_eq!(
        std::fs::read_dir(folder.0.path()).unwrap().count(),
        files.len()
    );
    let own = [
        ("notes.txt", "Meeting at 10"),
        ("package.json", r#"{"name": "site", "version": "1.0.0"}"#),
        ("plan.csv", "from,to,delay,tokens\na,a,5,2\n"),
        ("titled.csv", "# Measured in May\n1,2\n3,4\n"),
        ("model.m", "A = [1 2; 3 4];\ndisp(A)\n"),
    ];
    let book = std::fs::read(crate::formats::in_repository(
        "tests/formats/samples/pandas-openpyxl.xlsx",
    ))
    .unwrap();
    for (name, bytes) in own
        .map(|(name, text)| (name, text.as_bytes()))
        .into_iter()
        .chain([("book.xlsx", &*book)])
    {
        let path = folder.0.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        let (status, _, errors) = folder.convert(&format!("a.csv {name}"), "");
        assert!(
            status == 2 && errors.contains("--force"),
            "{name}: {errors}"
        );
        assert_eq!(std::fs::read(&path).unwrap(), bytes);
        assert_eq!(folder.convert(&format!("a.csv {name} --force"), "").0, 0);
        // Now it is an earlier result.
        assert_eq!(
            folder.convert(&format!("times.csv {name}"), "").0,
            0,
            "{name}"
        );
    }
    assert_eq!(folder.convert("a.csv a.csv --force", "").0, 2);
    // A call can be repeated, whatever its output is named.
    for format in [
        "json", "csv", "dimacs", "matlab", "xlsx", "latex", "dot", "mtx", "edges", "python",
        "text", "tsv",
    ] {
        for _ in 0..2 {
            let (status, _, errors) =
                folder.convert(&format!("a.csv {format}.out --to {format}"), "");
            assert_eq!(status, 0, "{errors}");
        }
    }
}

#[test]
fn notes_go_to_standard_error() {
    let (status, output, errors) = Folder::with(&[]).convert("- --to csv", "p g 1 1\na 1 1 5 2\n");
    assert_eq!((status, output.as_str()), (0, "5\n"));
    assert!(
        errors.starts_with("note: standard input: ") && errors.contains("transit"),
        "{errors}"
    );
}

#[test]
fn names_are_neither_formulas_nor_control_codes() {
    let instance = r#"{"name": "\u009b2J", "labels": ["=1+1", "\u001b[2J\u009b,@A1"], "matrix": [[1, 2], [3, 4]]}"#;
    for format in [
        "json", "csv", "tsv", "text", "edges", "dimacs", "mtx", "matlab", "python",
    ] {
        let (status, output, _) = Folder::with(&[]).convert(&format!("- --to {format}"), instance);
        assert!(
            status == 0 && !output.contains(['\u{1b}', '\u{9b}']),
            "{output:?}"
        );
        assert!(
            format == "json" || !(output.contains("=1") || output.contains('@')),
            "{output}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_on_memory_gives_a_message() {
    let folder = Folder::with(&[("a.d", &format!("p g 2 20000000\nc{}", " ".repeat(60 << 20)))]);
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "ulimit -v 200000; exec \"$0\" convert a.d",
        env!("CARGO_BIN_EXE_mpx"),
    ]);
    let output = shell.current_dir(folder.0.path()).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(2) && errors.contains("not enough memory"),
        "{errors}"
    );
}
