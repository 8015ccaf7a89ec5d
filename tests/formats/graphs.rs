//! Graphs without weights.

use mpx::formats::{ReadOptions, read_graph};

#[test]
fn weights_may_be_left_out() {
    for text in [
        r#"{"schema": 1, "name": "g", "nodes": 3, "edges": [[3, 2], [1, 1], [1, 2], [1, 2]]}"#,
        r#"{"nodes": 3, "edges": [[1, 1, 0], [1, 2, -5], [3, 2, 1], [3, 3, null]]}"#,
        "1 1\n1 2\n3 2\n",
        "# edges\n1,1\n1,2\n3,2",
        "from,to\n1,1\n1,2\n3,2",
        "from,to,weight\n1,1,4\n1,2,5\n3,2,6\n3,3,-inf",
        "1 1 4\n1 2 5\n3 2 6",
        "1 -> 1\n1 -> 2\n3 -> 2",
        "p g 3 3\na 1 1\na 1 2\na 3 2",
        "p g 3 3\na 1 1 5 1\na 1 2 6 1\na 3 2 7 1\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 1\n1 2\n3 2\n",
    ] {
        let graph = read_graph(text, &ReadOptions::default())
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(
            (graph.nodes, graph.edges, graph.labels, graph.notes),
            (3, vec![(0, 0), (0, 1), (2, 1)], None, vec![]),
            "{text}"
        );
    }
}

#[test]
fn nodes_may_have_names() {
    for text in ["hub hub\nhub a\nb a", "source,target\nhub,hub\nhub,a\nb,a"] {
        let graph = read_graph(text, &ReadOptions::default()).unwrap();
        assert_eq!(graph.edges, [(0, 0), (0, 1), (2, 1)]);
        assert_eq!(graph.labels.unwrap(), ["hub", "a", "b"]);
    }
}

#[test]
fn what_is_no_list_of_edges_is_refused() {
    for (text, words) in [
        ("0 1 0\n0 0 1\n1 0 0", "matrix"),
        (r#"{"matrix": [[0]]}"#, "matrix"),
        ("[[1, 1], [2, 1]]", "\"edges\""),
        ("1 2\n3", "line 2"),
        (
            "{\"nodes\": 1, \"edges\": []}\n{\"nodes\": 1, \"edges\": []}",
            "2 graphs",
        ),
    ] {
        let error = read_graph(text, &ReadOptions::default())
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{text}: {error}");
    }
}
