//! LaTeX, DOT, networkx, Octave's files, printed sparse matrices, and formats that are only recognised.

use mpx::formats::Format;

use crate::formats::Want::{Gives, Notes, Refused};
use crate::formats::{PLAIN, all, check, check_with, options};

const NAMED: &str = "a,b | 3 15/2; -inf -4";

#[test]
fn latex() {
    all(
        Gives(PLAIN),
        [
            r"\begin{bmatrix} 3 & 7.5 \\ -\infty & -4 \end{bmatrix}",
            r"$$A = \begin{pmatrix*}[r] \phantom{-}3 & \tfrac{15}2 \\[2pt] \cdot & -4 \\ \end{pmatrix*}.$$",
            "Let\n\\[ A_1 = \\left[\\begin{array}{r|r}\n3 & \\frac{15}{2} \\\\ % 1 & 2 \\\\\n\\hline \\epsilon & \\mathbf{-4}\n\\end{array}\\right] \\]",
            r"\newcommand{\zero}{\mathbb{0}} \begin{smallmatrix} \textcolor{red}{3} & 15/2 \\ \zero & -\frac{8}{2} \end{smallmatrix}",
            "3 & 7.5 \\\\\n\\varepsilon & -4",
            "Example 2\n\\begin{pmatrix} 3 & 7.5 \\\\ . & -4 \\end{pmatrix}",
            r"\pmatrix{3 & 7{,}5 \cr & -4 \cr}",
        ],
    );
    all(
        Gives(NAMED),
        [
            r"\begin{blockarray}{ccc} & a & b \\ \begin{block}{c(cc)} a & 3 & 7.5 \\ b & . & -4 \\ \end{block} \end{blockarray}",
            r"\bordermatrix{ & b & a \cr a & 7.5 & 3 \cr b & -4 & \varepsilon \cr}",
            "\\begin{tabular}{lrr}\n\\toprule\n & a & b \\\\\n\\midrule\na & 3.0 & 7.5 \\\\\nb & $-\\infty$ & -4.0 \\\\\n\\bottomrule\n\\end{tabular}",
        ],
    );
    let with = |before: &str, after: &str| {
        format!(r"{before}\begin{{pmatrix}} 1 & 2 \\ 3 & 4 \end{{pmatrix}}{after}")
    };
    check([
        (
            with(
                "A = ",
                r", \quad x(0) = \begin{pmatrix} 5 & \varepsilon \end{pmatrix}^\top",
            ),
            Gives("1 2; 3 4 | 5 -inf"),
        ),
        (
            with(r"\begin{pmatrix} a_{11} \end{pmatrix} = ", ""),
            Notes("1 2; 3 4", "passed over"),
        ),
        (
            with("A^T = ", ""),
            Notes("1 2; 3 4", "`A^T` is read as it is"),
        ),
        (
            with("-A = ", ""),
            Notes("1 2; 3 4", "`-A` is read as it is"),
        ),
        (
            with(r"A^{\otimes 2} = ", ""),
            Notes("1 2; 3 4", "as it is printed"),
        ),
        (with("", "^T"), Refused("line 1", "--transpose")),
        (with("", r"^{\otimes 2}"), Refused("line 1", "power")),
        (with(r"A = \frac{1}{2}", ""), Refused("line 1", "factor")),
        (with(r"A = 3 \otimes ", ""), Refused("line 1", "factor")),
        (with("", r"\otimes 3"), Refused("line 1", "factor")),
        (
            r"\kbordermatrix{ & 1 & 2 \\ 1 & 5 & 6 \\ 2 & 7 & 8}".into(),
            Gives("1,2 | 5 6; 7 8"),
        ),
        (with("A = -", ""), Refused("line 1", "factor")),
        (with("A = ", "/2"), Refused("line 1", "operation")),
        (with("A = ", " - 3"), Refused("line 1", "operation")),
        (with("A = ", r"\oplus I"), Refused("line 1", "operation")),
        (with(r"A = I \oplus", ""), Refused("line 1", "operation")),
        (
            with(r"A = \lambda\otimes", ""),
            Refused("line 1", "operation"),
        ),
    ]);
    check([
        (
            r"\begin{pmatrix} e & 1 \\ \varepsilon & e \end{pmatrix}",
            Notes("0 1; -inf 0", "`e`"),
        ),
        (
            r"\begin{pmatrix} 2\frac12 \end{pmatrix}",
            Refused("line 1", "not a number"),
        ),
        (
            "\\begin{pmatrix} 1 & 2 \\\\\n \\ddots & 4 \\end{pmatrix}",
            Refused("line 2", "ddots"),
        ),
        (
            r"\begin{pmatrix} 1 & 2 \\ 3 \end{pmatrix}",
            Refused("line 1", "ragged"),
        ),
        (r"\begin{pmatrix} 1", Refused("line 1", r"no `\end`")),
    ]);
}

#[test]
fn dot() {
    all(
        Gives(NAMED),
        [
            "digraph { a -> a [weight=3]; a -> b [weight=7.5]; b -> b [weight=-4] }",
            "// made by hand\rDiGraph \"G\" {\r rankdir=LR\r { rank=same; a b }\r edge [label=3]\r a->a\r a:e -> b [label=\"15/2\" penwidth=2]\r b -> b [color=red][label=<-4>]\r}",
            "strict digraph { a -> {a b} [weight=3]; a -> b [weight=7.5]; subgraph s { edge [weight=-4]; b -> b } }",
            "digraph { 7 [label=a]; 9 [label=\"b\"]; 7 -> 7 [label=3]; 7 -> 9 [label=7.5]; 9 -> 9 [label=-4] }",
        ],
    );
    check([
        (
            "digraph { Köln -> 007 -> Köln [len=1e1]; x }",
            Gives("Köln,007,x | -inf 10 -inf; 10 -inf -inf; -inf -inf -inf"),
        ),
        (
            "graph { a -- b [weight=5] }",
            Notes("a,b | -inf 5; 5 -inf", "both directions"),
        ),
        (
            "digraph { a -> a [weight=1, label=9] }",
            Notes("a | 1", "column `weight`"),
        ),
        (
            "digraph { a -> a [weight=1, tokens=2] }",
            Notes("a | 1", "mpx timing"),
        ),
        (
            "digraph {\n a -> b [weight=1]\n b -> a\n}",
            Refused("line 3", "missing"),
        ),
        ("digraph { a -> b }", Refused("", "no weights")),
        (
            "digraph {\n a -> b [weight=1]\n b -> ;\n}",
            Refused("line 3", "a statement of DOT"),
        ),
    ]);
}

#[test]
fn networkx() {
    all(
        Gives(NAMED),
        [
            "a a {'weight': 3}\na b {'weight': np.float64(7.5)}\nb a {'weight': -inf}\nb b {'weight': -4}",
            "# edges\na,a,{'delay': 3}\na,b,{'delay': Fraction(15, 2)}\nb,b,{'delay': -4}",
            "[('a', 'a', 3), ('a', 'b', 7.5), ('b', 'b', -4)]",
            "OutEdgeDataView([('a', 'a', {'weight': 3}), ('a', 'b', {'weight': 7.5}), ('b', 'b', {'weight': -4})])",
            "import networkx as nx\nG = nx.DiGraph()\nG.add_weighted_edges_from([\n ('a', 'a', 3),\n ('a', 'b', 7.5),\n ('b', 'b', -4),\n])",
        ],
    );
    check([
        ("edges = [(1, 1, 3), (1, 2, 7.5), (2, 2, -4)]", Gives(PLAIN)),
        (
            "1 1 3\n1 2 7.5\n2 1 -inf\n2 2 -4",
            Notes(PLAIN, "from, to and weight"),
        ),
        ("a b {'weight': 1}\nb a {}", Refused("line 2", "missing")),
        ("70 9 {'weight': 1}", Gives("70,9 | -inf 1; -inf -inf")),
        (
            "(0, 1) New York {'weight': 1}",
            Refused("line 1", "delimiter=';'"),
        ),
        (
            "(0, 1);New York;{'weight': 1}",
            Gives("(0, 1),New York | -inf 1; -inf -inf"),
        ),
        ("a b {}", Refused("", "no weights")),
        (
            "edges = [(1, 1, 3)]\nedges.append((1, 2, 4))",
            Refused("line 2", "could change"),
        ),
        (
            "G = nx.Graph()\nG.add_edge(1, 2, weight=3)",
            Refused("", "nx.write_edgelist"),
        ),
    ]);
    check_with(
        &options(|options| options.format = Some(Format::Edges)),
        [("[[1, 1, 3], [1, 2, 7.5], [2, 2, -4]]", Gives(PLAIN))],
    );
}

#[test]
fn sparse_matrices() {
    all(
        Gives(PLAIN),
        [
            "S =\n\n   (1,1)  3\n   (1,2)  7.5000\n   (2,2)  -4",
            "Compressed Column Sparse (rows = 2, cols = 2, nnz = 3 [75%])\n\n  (1, 1) -> 3\n  (1, 2) -> 7.5\n  (2, 2) -> -4",
            "2×2 (max,+) sparse matrix with 3 stored entries:\n  [1, 1]  =  3\n  [1, 2]  =  7.5\n  [2, 2]  =  -4",
        ],
    );
    let saved = |name: &str, kind: &str, sizes: &str, body: &str| {
        format!("# name: {name}\n# type: {kind}\n{sizes}{body}\n\n")
    };
    let square = "# rows: 2\n# columns: 2\n";
    let sparse = |body| saved("S", "sparse matrix", &format!("# nnz: 3\n{square}"), body);
    let dense = saved("A", "matrix", square, " 3 7.5\n -Inf -4\n");
    check([
        (sparse("1 1 3\n1 2 7.5\n2 2 -4"), Notes(PLAIN, "no edge")),
        (sparse("1 1 3\n1 2 7.5"), Refused("line 1", "3 entries")),
        (sparse("1 3 3"), Refused("line 6", "inside the matrix")),
        (dense.clone(), Gives(PLAIN)),
        (
            dense.clone() + &saved("x0", "matrix", "# rows: 1\n# columns: 2\n", " 1 2"),
            Gives("3 15/2; -inf -4 | 1 2"),
        ),
        (dense + &saved("n", "scalar", "", "2"), Notes(PLAIN, "`n`")),
        (
            saved("D", "diagonal matrix", square, "1\n2"),
            Refused("line 1", "full("),
        ),
        (
            "  (0, 1)\t5.0\n  :\t:\n  (1, 0)\t3.0".into(),
            Refused("line 2", "shortened"),
        ),
    ]);
}

#[test]
fn a_matrix_that_is_not_written_out_is_refused_for_that_reason() {
    check([
        (
            "A =\n\n 1.0e+03 *\n\n 1.2000 0.0050\n 0.0030 -Inf",
            Refused("line 3", "common factor"),
        ),
        (
            " Columns 1 and 2:\n 1 5\n 3 2\n 1 1\n Column 3:\n 4\n 5\n 6",
            Refused("line 1", "blocks of columns"),
        ),
        (
            "A = -inf(2);\nA(1,2) = 5;",
            Refused("line 1", "not worked out"),
        ),
        ("Columns 1 and 2\n1 2\n3 4", Notes("1 2; 3 4", "title")),
    ]);
}

#[test]
fn a_known_format_is_named_with_a_way_in() {
    check([
        (
            "# a map\n@nodes\nlabel\n0\n@arcs\n\t\tlength\n0\t0\t1",
            Refused("", "LGF"),
        ),
        (
            "<?xml version='1.0'?><graphml></graphml>",
            Refused("", "GraphML"),
        ),
        ("<?xml version='1.0'?>\n<gexf>", Refused("", "GEXF")),
        ("<?xml version='1.0'?>\n<net/>", Refused("", "XML")),
        ("graph [\n  directed 1\n]", Refused("", "GML")),
        (
            "*Vertices 2\n*Arcs\n1 2 5\n2 1 3\n1 1 1",
            Refused("", "Pajek"),
        ),
        (
            "NAME: x\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 1\n1 0",
            Refused("", "TSPLIB"),
        ),
        (
            r#"{"directed": true, "multigraph": false, "nodes": []}"#,
            Refused("line 1", "node-link"),
        ),
    ]);
    all(
        Refused("", "`mpx timing`"),
        [
            "TimedEventGraph 1 1\n0 0: 1 1",
            "<?xml version=\"1.0\"?>\n<sdf3 type=\"sdf\">",
            r#"{"events": 1, "arcs": [[1, 1, 1, 1]]}"#,
        ],
    );
    all(
        Notes("5", "`mpx timing`"),
        ["from,to,delay,tokens\n1,1,5,2", "p g 1 1\na 1 1 5 2\n"],
    );
}
