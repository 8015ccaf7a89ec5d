//! Maxima, and searches within a pattern, the symmetric matrices or a rank, against plain enumeration.

use mpx::Claim;
use mpx::search::{Conclusion, Engine, Outcome, Pattern, Search};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use reference::{Entry, Matrix, Reference, System};
use serde_json::json;

use super::*;

/// Every matrix of this pattern whose free entries are 0 or 1.
fn members(pattern: &[Vec<&str>]) -> Vec<Matrix> {
    let choices = |cell: &str| -> Vec<Entry> {
        let texts = match cell {
            "*" => "0 1",
            "?" => "0 1 -inf",
            fixed => fixed,
        };
        texts.split(' ').map(|text| text.parse().ok()).collect()
    };
    let mut all: Vec<Vec<Entry>> = vec![vec![]];
    for cell in pattern.iter().flatten() {
        let longer = |start: &Vec<Entry>| {
            choices(cell)
                .into_iter()
                .map(|entry| [&start[..], &[entry]].concat())
                .collect::<Vec<_>>()
        };
        all = all.iter().flat_map(longer).collect();
    }
    let rows = |entries: Vec<Entry>| {
        entries
            .chunks(pattern[0].len())
            .map(<[Entry]>::to_vec)
            .collect()
    };
    all.into_iter().map(rows).collect()
}

fn is_symmetric(matrix: &Matrix) -> bool {
    (0..matrix.len()).all(|i| (0..i).all(|j| matrix[i][j] == matrix[j][i]))
}

/// The largest value of a quantity of the matrix alone, among the irreducible `matrices`.
fn maximum(matrices: &[Matrix], name: &str) -> Option<String> {
    let system = |matrix: &Matrix| System {
        matrix: matrix.clone(),
        vector: vec![Some(reference::rational(0)); matrix.len()],
    };
    let is_irreducible = |system: &System| {
        system
            .components()
            .first()
            .is_some_and(|nodes| nodes.len() == system.matrix.len())
    };
    let values = (matrices.iter().map(system).filter(is_irreducible))
        .map(|system| Reference::new(system).value(name));
    Some(values.reduce(|a, b| if b > a { b } else { a })?.to_string())
}

fn best(outcome: &Outcome) -> Value {
    json!(outcome)["best"].clone()
}

/// Each of `engines` finds the maximum over `matrices`, at one of them; and all but the native one prove it.
fn assert_maximum(
    engines: &[Engine],
    search: &Search,
    matrices: &[Matrix],
    name: &str,
    context: &str,
) {
    for &engine in engines {
        let search = search
            .clone()
            .with_engine(engine)
            .with_weights(0..=1)
            .with_threads(1);
        let outcome = match engine {
            Engine::Native => search.with_budget(1000).run(),
            _ => search.run(),
        };
        let context = format!("{name} on {context}, {engine}: {outcome:?}");
        let Some(expected) = maximum(matrices, name) else {
            assert!(
                outcome.map_or_else(
                    |error| error.to_string().contains("allows no"),
                    |outcome| outcome.best().is_none()
                ),
                "{context}"
            );
            continue;
        };
        let outcome = outcome.unwrap();
        assert_eq!(best(&outcome)["lhs"], expected, "{context}");
        assert!(
            matrices.contains(&system(&best(&outcome)).matrix),
            "{context}"
        );
        assert_eq!(outcome.is_complete(), engine != Engine::Native, "{context}");
    }
}

fn assert_random_patterns(engines: &[Engine], seeds: std::ops::Range<u64>) {
    let cells = ["*", "*", "?", "?", "-inf", "0", "3/2", "-2"];
    let names = [
        "matrix_transient",
        "edges",
        "N_c",
        "components_c",
        "rho",
        "ep",
    ];
    let mut searched = 0;
    for seed in seeds.clone() {
        let mut random = Random::seed_from_u64(seed);
        let (symmetric, name) = (seed % 4 == 3, names[seed as usize % names.len()]);
        let choices = if symmetric { &cells[..6] } else { &cells };
        let mut row = || {
            (0..3)
                .map(|_| choices[random.random_range(0..choices.len())])
                .collect()
        };
        let rows: Vec<Vec<&str>> = vec![row(), row(), row()];
        let mut matrices = members(&rows);
        matrices.retain(|matrix| !symmetric || is_symmetric(matrix));
        let text = json!(rows).to_string();
        let Ok(pattern) = Pattern::read(&text) else {
            assert_eq!(maximum(&matrices, "N"), None, "{text}");
            continue;
        };
        let search = Search::new(Claim::maximizing(name, None).unwrap(), 3);
        assert_maximum(
            engines,
            &search.with_pattern(pattern).with_symmetric(symmetric),
            &matrices,
            name,
            &text,
        );
        searched += 1;
    }
    assert!(searched >= seeds.count() / 2);
}

fn assert_symmetry_and_rank(engines: &[Engine]) {
    let search = |name, nodes| Search::new(Claim::maximizing(name, None).unwrap(), nodes);
    let any = |rows, columns| members(&vec![vec!["?"; columns]; rows]);
    let mut symmetric = any(3, 3);
    symmetric.retain(is_symmetric);
    assert_maximum(
        engines,
        &search("N_nc", 3).with_symmetric(true),
        &symmetric,
        "N_nc",
        "symmetric",
    );
    for (nodes, rank, name) in [
        (3, 1, "spread"),
        (3, 1, "components_c"),
        (2, 2, "matrix_transient"),
    ] {
        let product = |left: &Matrix, right: &Matrix| -> Matrix {
            let entry = |i: usize, j: usize| {
                (0..rank)
                    .filter_map(|k| Some(left[i][k].clone()? + right[k][j].clone()?))
                    .max()
            };
            (0..nodes)
                .map(|i| (0..nodes).map(|j| entry(i, j)).collect())
                .collect()
        };
        let (lefts, rights) = (any(nodes, rank), any(rank, nodes));
        let mut products: Vec<Matrix> = lefts
            .iter()
            .flat_map(|left| rights.iter().map(|right| product(left, right)))
            .collect();
        products.sort();
        products.dedup();
        let search = search(name, nodes).with_rank(rank);
        assert_maximum(engines, &search, &products, name, "a rank");
        products.retain(is_symmetric);
        assert_maximum(
            engines,
            &search.with_symmetric(true),
            &products,
            name,
            "a rank, symmetric",
        );
    }
}

#[test]
fn a_pattern_is_covered_exactly() {
    assert_random_patterns(&[Engine::Exhaustive, Engine::Native], 0..12);
}

#[test]
fn symmetry_and_rank_are_covered_exactly() {
    assert_symmetry_and_rank(&[Engine::Exhaustive, Engine::Native]);
}

#[test]
#[ignore = "needs z3"]
fn the_solver_covers_each_class_exactly() {
    // The first seed asks for the matrix transient, over integers, which takes the solver long on three nodes.
    assert_random_patterns(&[Engine::Smt], 1..6);
    assert_symmetry_and_rank(&[Engine::Smt]);
}

/// The loops have the weights 0 and w ≤ 7/3, so `spread` is largest at a fraction that no doubling meets.
#[test]
#[ignore = "needs z3"]
fn the_solver_proves_a_maximum_only_where_there_is_one() {
    let run = |condition| {
        let claim = Claim::maximizing("spread", Some(condition)).unwrap();
        let search = Search::new(claim, 2).with_pattern(Pattern::read("0 0\n0 *").unwrap());
        search.with_engine(Engine::Smt).run().unwrap()
    };
    let attained = run("w_min == 0 and w_max <= 7/3");
    assert_eq!(
        (best(&attained)["lhs"].clone(), attained.is_complete()),
        (json!("7/3"), true)
    );
    for condition in ["w_min == 0 and w_max < 7/3", "w_min == 0"] {
        assert_eq!(run(condition).conclusion(), Conclusion::NoneFound);
    }
}

#[test]
#[ignore = "needs z3"]
fn a_proof_is_complete_if_the_horizon_covers_the_right_side() {
    for (flags, is_complete) in [
        ("--claim 'transient <= N*N' --assume 'N_nc == 0'", true),
        ("--claim 'period <= min(2 + spread, 5)' --horizon 5", true),
        ("--claim 'period <= min(2 + spread, 5)' --horizon 4", false),
        ("--claim 'period == cyc_c' --assume 'cyc_c == 1'", true),
        ("--bound explorative-safe", false),
    ] {
        let line = format!("search {flags} --n 2 --engine smt");
        let (folder, result) = (tempfile::tempdir().unwrap(), json_in(Path::new("."), &line));
        assert_eq!(
            json!([result["verdict"], result["complete"]]),
            json!(["none-exists", is_complete]),
            "{flags}"
        );
        std::fs::write(folder.path().join("r.json"), result.to_string()).unwrap();
        let report = run_in(folder.path(), "merge r.json").replace('\n', " ");
        assert_eq!(report.contains("proof is complete"), is_complete);
        assert_eq!(report.contains("nothing is proved beyond"), !is_complete);
    }
}

/// Landau's function: the largest lcm of numbers that add up to N.
#[test]
fn moves_on_whole_cycles_reach_the_longest_period() {
    assert_eq!(
        search("--claim 'period <= N' --n 19 --budget 8000")["best"]["lhs"],
        "420"
    );
}

#[test]
fn an_equation_is_broken_from_either_side() {
    for engine in ["native --budget 500", "exhaustive"] {
        let verdict = |claim| {
            search(&format!("--claim '{claim}' --n 2 --engine {engine}"))["verdict"] == "violated"
        };
        assert_eq!(
            ["edges == 4", "edges == 2", "N_c == N - N_nc"].map(verdict),
            [true, true, false]
        );
    }
}

#[test]
fn a_class_is_part_of_a_stored_search() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::fs::write(folder.join("p.txt"), "* *\n* ?\n").unwrap();
    for class in ["--pattern p.txt", "--symmetric", "--rank 1"] {
        let line = "search --maximize matrix_transient --n 2 --engine exhaustive";
        let shard = |flags: &str| run_in(folder, &format!("{line} {flags} --json"));
        let shards = |second: &str| {
            let lines =
                shard(&format!("{class} --shard 1/2")) + &shard(&format!("{second} --shard 2/2"));
            std::fs::write(folder.join("parts"), lines).unwrap();
        };
        shards(class);
        let (merged, whole) = (
            json_in(folder, "merge parts --out w.json"),
            json_in(folder, &format!("{line} {class}")),
        );
        for key in ["/best/lhs", "/evaluated", "/space", "/complete"] {
            assert_eq!(merged.pointer(key), whole.pointer(key), "{class}");
        }
        assert_eq!(merged["best"]["factors"].is_object(), class == "--rank 1");
        run_in(folder, "exact w.json");
        shards("");
        assert!(refusal_in(folder, "merge parts").contains("different search"));
    }
}

/// The transient of this system is 1000, which one evaluation would not find.
#[test]
fn a_search_is_no_worse_than_its_start() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.json"), "[[0, -1000], [-1000, -1]]").unwrap();
    let result = json_in(
        folder.path(),
        "search --maximize transient --from a.json --budget 1",
    );
    assert!(
        result["n"] == 2 && rational(&result["best"]["lhs"]) >= reference::rational(1000),
        "{result}"
    );
}
