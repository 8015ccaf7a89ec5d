//! Sets the native, exhaustive and SMT engines against each other on random claims, conditions and spellings. A matter
//! that one of them decides in its own way shows as a proof from one and a counterexample from another.

use std::time::Duration;

use mpx::check::Solver;
use mpx::search::{Conclusion, Engine, Outcome, Search};
use mpx::{Analysis, Claim, Options};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

fn pick<'a>(random: &mut Random, choices: &'a str) -> &'a str {
    let choices: Vec<&str> = choices.split(';').collect();
    choices[random.random_range(0..choices.len())]
}

/// The same value in other words. Only the bare name of a count of steps can fail by rounding.
fn respelled(random: &mut Random, text: &str) -> String {
    pick(
        random,
        "#;#;#;(#);-(-(#));(#)+0;1*(#);max(#);max(#,#);min(#,inf);if(1,#,0);(#)^1;0-(0-(#))",
    )
    .replace('#', text)
}

/// A claim that is close to tight on small instances, so that both verdicts and failures by rounding are common.
fn claim(random: &mut Random) -> Claim {
    let counts = "transient;transient;onset;ep;matrix_transient;period;cd_nc;N_nc";
    let left = pick(random, counts);
    let right = pick(random, "L*0.999;L - 1/2;L;L + 1/2;C + K;K*C;K + spread;N*spread;B_c;K + mod(C, 2);gcd(C, 6) + K;lcm(C, 2)").replace('L', left).replace('C', pick(random, counts)).replace('K', pick(random, "0;1;3/2;2;4"));
    let (left, right) = (respelled(random, left), respelled(random, &right));
    let text = match pick(random, "<=;<=;≤;>=;<;>") {
        turned @ (">=" | ">") => format!("{right} {turned} {left}"),
        relation => format!("{left} {relation} {right}"),
    };
    let conditions = "spread >= 2;spread >= 9;N_nc;not N_nc;cyc_c == 2;rho_nc > -inf;norm_v == 0;cr % 2 == 1;gap < 0";
    let condition = random.random_ratio(1, 2).then(|| pick(random, conditions));
    Claim::parse(&text, condition).unwrap()
}

/// Runs the search, and has the exact engine judge its best instance once more.
fn run(claim: &Claim, search: Search) -> Outcome {
    let outcome = search.with_threads(1).run().unwrap();
    if let Some(best) = outcome.best() {
        let analysis = Analysis::new(best.instance(), &Options::default()).unwrap();
        assert_eq!(analysis.components()[0].judge(claim), *best.verdict());
    }
    outcome
}

#[test]
#[ignore = "needs z3"]
fn the_three_engines_agree() {
    const CLAIMS: u64 = 40;
    // A few claims are nonlinear, and would take the whole default time for no answer.
    let solver = Solver::locate(None)
        .unwrap()
        .with_time_limit(Duration::from_secs(10));
    let (mut violated, mut proved) = (0, 0);
    for seed in 0..CLAIMS {
        let claim = claim(&mut Random::seed_from_u64(seed));
        let context = format!("seed {seed}: {}, if {:?}", claim.text(), claim.assumption());
        let search = |engine| {
            Search::new(claim.clone(), 2)
                .with_engine(engine)
                .with_horizon(3 + seed % 4)
                .with_solver(solver.clone())
        };
        let conclude = |search| run(&claim, search).conclusion();
        let exhaustive = conclude(search(Engine::Exhaustive).with_weights(0..=2));
        let on_integers = conclude(search(Engine::Smt).with_weights(0..=2));
        let native = conclude(search(Engine::Native).with_budget(3000));
        let on_reals = conclude(search(Engine::Smt));

        // On the same space, the solver finds each violation and proves nothing else.
        let is_violated = |conclusion| conclusion == Conclusion::Violated;
        assert_eq!(
            is_violated(on_integers),
            is_violated(exhaustive),
            "{context}"
        );
        if is_violated(exhaustive) || is_violated(native) {
            assert_ne!(on_reals, Conclusion::NoneExists, "{context}");
        }
        violated += u64::from(is_violated(exhaustive));
        proved += u64::from(on_reals == Conclusion::NoneExists);
    }
    assert!(
        violated >= CLAIMS / 5 && proved >= CLAIMS / 5,
        "{violated} violated, {proved} proved"
    );
}
