//! Every mistake gets its cause and exit status 2, before any work is done.

use super::*;

#[test]
fn mistakes_in_the_flags_are_named() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("ring.d6", "&AW\n"),
        ("mixed.d6", "&AW\n\n&B\\o\n"),
        ("undirected.g6", "DQc\n"),
        ("empty.d6", ""),
        ("upper.txt", "* *\n-inf ?"),
        ("lone.txt", "-inf"),
        ("ragged.txt", "* *\n*"),
        ("word.txt", "* x\n* *"),
        ("skew.txt", "* 1\n2 *"),
        ("a.json", "[[0, 5], [1, 0]]"),
        ("upper.json", "[[0, 5], [null, 0]]"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    for (flags, cause) in [
        ("--n 3", "--bound"),
        ("--bound soto", "--n"),
        ("--bound soto --claim 'N <= 1' --n 3", "cannot be used with"),
        ("--bound exploratory --n 3", "did you mean `explorative`"),
        ("--bound 'N <= 1' --n 3", "with --claim"),
        ("--claim 'trnsient <= N' --n 3", "`transient`"),
        (
            "--claim 'N <= 1' --assume 'N == girt' --n 3",
            "N == girt\n       ^",
        ),
        ("--bound soto --n 0", "at least 1 node"),
        ("--bound soto --n 65", "at most 64 nodes"),
        ("--bound soto --n 2..65", "at most 64 nodes"),
        ("--bound soto --n 5..2", "5..2 is empty"),
        ("--bound soto --n 2..", "a range such as 2..12"),
        ("--bound soto --n 2..4 --shard 1/2", "for one size"),
        ("--bound all --n 2..4", "takes one claim"),
        ("--bound soto --n 9 --engine exhaustive", "up to 8 nodes"),
        ("--bound soto --n 3 --weights 3..1", "3..1 is empty"),
        ("--bound soto --n 3 --weights 0.5..1", "two integers"),
        ("--bound soto --n 3 --weights 0..9000000000000000", "10^15"),
        ("--bound soto --n 3 --shard 0/2", "from 1 to K"),
        ("--bound soto --n 3 --shard 3/2", "from 1 to K"),
        ("--bound soto --n 3 --budget 0", "positive whole number"),
        ("--bound soto --n 3 --time nan", "number of seconds"),
        (
            "--bound soto --n 3 --threads 100000",
            "at most 1024 threads",
        ),
        ("--bound soto --n 3 --solver cvc5", "need --engine smt"),
        (
            "--bound soto --n 3 --out missing/w.json",
            "folder does not exist",
        ),
        (
            "--bound soto --n 3 --checkpoint missing/c.json",
            "cannot write",
        ),
        (
            "--bound soto --graphs ring.d6 --out ./ring.d6",
            "for something else",
        ),
        ("--bound soto --n 3 --graphs ring.d6", "have 2 nodes, not 3"),
        (
            "--bound soto --graphs mixed.d6",
            "mixed.d6: line 3: this graph has 3 nodes",
        ),
        ("--bound soto --graphs undirected.g6", "directg"),
        ("--bound soto --graphs empty.d6", "no graph"),
        (
            "--bound soto --pattern upper.txt",
            "upper.txt: the pattern allows no irreducible matrix: no walk can lead from node 2 to node 1",
        ),
        ("--bound soto --pattern lone.txt", "no irreducible matrix"),
        ("--bound soto --pattern ragged.txt", "1 column in row 2"),
        ("--bound soto --pattern word.txt", "row 1, column 2: `x`"),
        (
            "--bound soto --pattern skew.txt --symmetric",
            "no symmetric matrix",
        ),
        (
            "--bound soto --pattern skew.txt --n 3",
            "has 2 nodes, not 3",
        ),
        (
            "--bound soto --pattern skew.txt --graphs ring.d6",
            "neither a pattern",
        ),
        ("--bound soto --n 3 --rank 0", "at least 1"),
        ("--bound soto --n 60 --rank 5", "add up to at most 64"),
        ("--bound soto --from a.json --n 3", "has 2 nodes, not 3"),
        ("--bound soto --from a.json --symmetric", "is not symmetric"),
        (
            "--bound soto --from a.json --pattern skew.txt",
            "pattern in row 1, column 2",
        ),
        (
            "--bound soto --from a.json --weights 0..2",
            "outside the range",
        ),
        (
            "--bound soto --from a.json --engine exhaustive",
            "only the native engine",
        ),
        (
            "--bound soto --from a.json --out a.json",
            "for something else",
        ),
        ("--bound soto --from upper.json", "not irreducible"),
        ("--maximize 'N +' --n 2", "--maximize"),
        ("--maximize ep --n 2 --horizon 3", "has none"),
        ("--bound soto --graphs absent.d6", "absent.d6"),
    ] {
        let message = refusal_in(folder.path(), &format!("search {flags}"));
        assert!(message.contains(cause), "{flags}: {message}");
    }
}
