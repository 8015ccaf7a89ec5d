//! Every flag that a refusal advises makes the file readable.

use assert_cmd::cargo::cargo_bin_cmd;

/// The standard error of a command on a file, if it is refused.
fn refusal(arguments: &[&str], file: &str) -> Option<String> {
    let output = cargo_bin_cmd!("mpx")
        .args(arguments)
        .arg("-")
        .write_stdin(file)
        .output()
        .unwrap();
    (!output.status.success()).then(|| String::from_utf8(output.stderr).unwrap())
}

/// Each flag in a message, with its value if it takes one.
fn advice(message: &str) -> Vec<Vec<&str>> {
    let words: Vec<_> = message
        .split_whitespace()
        .map(|word| word.trim_end_matches([',', ';', '.']))
        .collect();
    let flags = (0..words.len())
        .filter(|&place| words[place].starts_with("--") && !words[place].ends_with(':'));
    let length = |flag: &str| if flag.ends_with("-plus") { 1 } else { 2 };
    flags
        .map(|place| words[place..place + length(words[place])].to_vec())
        .collect()
}

#[test]
fn advice_works_when_it_is_followed() {
    for (command, file) in [
        ("convert", "{{1, 2, 6}, {2, 1, 3}, {2, 3, 1}, {3, 2, 2}}"),
        ("convert", "[[1, 2, 6], [2, 1, 3], [2, 3, 1], [3, 2, 2]]"),
        ("convert", "E = [[1, 2, 6], [2, 1, 3]];"),
        ("convert", "E = np.array([[1, 2, 6], [2, 1, 3]])"),
        ("convert", "((1, 2, 6), (2, 1, 3))"),
        ("convert", "1,2,6\n2,1,3"),
        ("convert", "1,234;2\n3;4"),
        ("convert", ",10,20\n10,3,7\n20,2,4"),
        ("convert", "1,2\n3,7\n2,4"),
        ("convert", "u,v,w\n1,2,3\n2,3,4\n3,1,5"),
        ("convert", "1,inf\n2,3"),
        ("convert", ",a,Total\na,1,5\nTotal,7,9"),
        ("convert", "from,to,weight\n1.5,2,3"),
        ("convert", "from,to,cost,time\na,a,9,2"),
        ("convert", "from,to,first leg,second leg\na,a,9,2"),
        ("convert", "from,to,weight\na,a,1:30\na,a,5"),
        ("timing", "from,to,cost,time\na,a,9,2"),
        ("timing", "from,to,delay,trains,pallets\na,a,9,2,3"),
        ("timing", "from,to,delay,trains on the line\na,a,9,2"),
        ("timing", "from,to,delay,transit (min)\na,a,9,2"),
        ("timing", "From stop,To stop,x,minutes\na,a,2,9"),
        ("timing", "A,B,km,minutes\na,a,2,9"),
        ("timing", "from,to,weight,delay\na,a,100,5"),
        ("timing", "from,to,delay\na,a,1:30\na,a,5 min"),
        ("timing --disturb 10s", "from,to,delay\na,a,9"),
        ("timing --vector 6:00:00", "from,to,delay\na,a,1:30"),
        ("exact --disturb 0:00:10", "from,to,weight\na,a,1:30"),
    ] {
        let command: Vec<_> = command.split(' ').collect();
        let message = refusal(&command, file).unwrap_or_else(|| panic!("{file} is not refused"));
        let flags = advice(&message[message.find("error:").unwrap()..]);
        assert!(!flags.is_empty(), "{file}: {message}");
        for flag in flags {
            assert_eq!(
                refusal(&[&command[..], &flag].concat(), file),
                None,
                "{file}: {message}"
            );
        }
    }
}
