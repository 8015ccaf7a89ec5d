//! Holds the search's encoding against the engine. Each test pins the weights of a random instance inside the very query
//! that a search puts, so it also sees the choice of scale and the relaxation of integers. An encoding that lost an
//! instance would let `none-exists` be wrong.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use rayon::prelude::*;

use super::{Solver, translate};
use crate::algebra::{Instance, InstanceBuilder, Number};
use crate::analysis::{Analysis, Component, Options};
use crate::claims::{Claim, Quantity, Status};

/// The unrolling depth. Instances whose powers settle later are drawn again.
const HORIZON: usize = 12;

/// A ring with random chords and loops. Few distinct weights make for ties, and so for varied critical graphs.
fn random_instance(random: &mut Random) -> Instance {
    let nodes = random.random_range(1..=4);
    let (least, denominator) = (random.random_range(-3..=0), random.random_range(1..=2));
    let number =
        |random: &mut Random| Number::fraction(random.random_range(least..=3), denominator);
    let mut builder = InstanceBuilder::new(nodes);
    for (from, to) in (0..nodes * nodes).map(|cell| (cell / nodes, cell % nodes)) {
        if to == (from + 1) % nodes || random.random_ratio(2, 5) {
            builder.number_edge(from, to, number(random));
        }
    }
    let vector = (0..nodes).map(|_| number(random)).collect();
    builder.build().unwrap().with_start(vector).unwrap()
}

struct Sample<'a> {
    instance: &'a Instance,
    component: &'a Component<'a>,
    solver: &'a Solver,
}

impl Sample<'_> {
    fn exact(&self, quantity: Quantity) -> Number {
        self.component.value(quantity).exact().unwrap().clone()
    }

    /// Asserts that the encoding finds the claim violated within the horizon just if the engine does, and returns which.
    fn agrees(&self, text: &str, assume: Option<&str>) -> bool {
        let claim = Claim::parse(text, assume).unwrap();
        let conjecture = translate::conjecture(&claim).unwrap();
        let horizon = conjecture.needs_horizon().then_some(HORIZON);
        let verdict = self.component.judge(&claim);
        let is_within = |horizon: usize| {
            verdict
                .rhs
                .exact()
                .is_some_and(|right| *right <= horizon.into())
        };
        let expected = verdict.status == Status::Violated && horizon.is_none_or(is_within);
        let hunt = mpx_smt::Hunt::new(
            conjecture,
            self.instance.node_count(),
            horizon,
            None,
            self.solver.clone(),
        );
        let (entries, vector) = translate::entries(self.instance);
        let system = mpx_smt::System::new(entries, vector).unwrap();
        let found = hunt
            .unwrap()
            .covers_violation(&system, &self.component.critical_edges());
        assert_eq!(
            found.unwrap(),
            Some(expected),
            "{text}, if {assume:?}: {verdict:?} on {system:?}"
        );
        expected
    }
}

/// Runs `test` on one instance for each seed below `count`, and returns how often it says yes.
fn count_on_samples(
    count: usize,
    test: impl Fn(usize, &Sample, &mut Random) -> bool + Sync,
) -> usize {
    count_where(count, |_, _| true, test)
}

/// The same on instances that are `wanted`.
fn count_where(
    count: usize,
    wanted: impl Fn(usize, &Sample) -> bool + Sync,
    test: impl Fn(usize, &Sample, &mut Random) -> bool + Sync,
) -> usize {
    let solver = Solver::locate(None).unwrap();
    let run = |&seed: &usize| {
        let mut random = Random::seed_from_u64(seed as u64);
        for _ in 0..200_000 {
            let instance = random_instance(&mut random);
            let analysis = Analysis::new(&instance, &Options::default()).unwrap();
            let sample = Sample {
                instance: &instance,
                component: &analysis.components()[0],
                solver: &solver,
            };
            if wanted(seed, &sample) && sample.exact(Quantity::MatrixTransient) <= HORIZON.into() {
                return test(seed, &sample, &mut random);
            }
        }
        panic!("no instance is wanted for seed {seed}");
    };
    (0..count).into_par_iter().filter(run).count()
}

#[test]
#[ignore = "needs z3"]
fn the_csr_schemes_are_told_apart() {
    let pairs = [
        "T1 T1_ha",
        "T1_ha T1_ct",
        "T2 T2_ha",
        "T2_ha T2_ct",
        "T2_v T2_v_ha",
        "T2_v_ha T2_v_ct",
        "rho_0 rho_ct",
        "girth_c d_c",
        "critical_transient T1",
    ];
    let pair = |seed: usize| {
        pairs[seed % pairs.len()]
            .split(' ')
            .map(|name| Quantity::from_name(name).unwrap())
    };
    let differ = |seed, sample: &Sample| {
        !pair(seed)
            .map(|quantity| sample.exact(quantity))
            .is_sorted_by(|a, b| a == b)
    };
    count_where(3 * pairs.len(), differ, |seed, sample, _| {
        let equations: Vec<_> = pair(seed)
            .map(|quantity| format!("{quantity} == {}", sample.exact(quantity)))
            .collect();
        let both = equations.join(" and ");
        assert!(sample.agrees("1 <= 0", Some(&both)));
        sample.agrees("1 <= 0", Some(&format!("not ({both})")))
    });
}

#[test]
#[ignore = "needs z3"]
fn every_measured_quantity_has_the_engine_s_value_and_no_other() {
    count_on_samples(12, |_, sample, _| {
        let equation = |&quantity: &Quantity| format!("{quantity} == {}", sample.exact(quantity));
        let equations: Vec<String> = Quantity::ALL
            .iter()
            .filter(|quantity| mpx_smt::Expr::quantity(quantity.name()).is_ok())
            .map(equation)
            .collect();
        let all = equations.join(" and ");
        assert!(sample.agrees("1 <= 0", Some(&all)));
        sample.agrees("1 <= 0", Some(&format!("not ({all})")))
    });
}

#[test]
#[ignore = "needs z3"]
fn every_built_in_claim_fails_at_the_engine_s_threshold() {
    let claims = Claim::builtins();
    let violations = count_on_samples(claims.len(), |seed, sample, _| {
        let claim = &claims[seed % claims.len()];
        sample.agrees(claim.text(), claim.assumption());
        // Scale the right side until the claim is tight, and then until it is just violated.
        let verdict = sample.component.judge(claim);
        let (Some(left), Some(ratio)) = (
            verdict.lhs.exact(),
            verdict.ratio.as_ref().filter(|ratio| ratio.is_finite()),
        ) else {
            return false;
        };
        let (left_text, right_text) = claim.text().split_once("<=").unwrap();
        let scaled = |factor: &str| format!("{left_text} <= ({right_text}) * {ratio} * {factor}");
        sample.agrees(&scaled("1"), claim.assumption());
        let less = match claim.counts_steps() && !left.is_zero() {
            true => format!("({left} - 1)/{left}"),
            false => "999/1000".into(),
        };
        sample.agrees(&scaled(&less), claim.assumption())
    });
    assert!(
        violations >= claims.len() / 3,
        "only {violations} violations"
    );
}

fn random_expression(random: &mut Random, depth: usize) -> String {
    const LEAVES: &str = "0 1 2 (-3/2) inf N N_nc rho rho_nc rho_0 f gap gap low norm_v period onset integer natural";
    const FORMS: &str = "#+#;#-#;#*#;#/#;#/#;max(#,#);min(#,#);ceil(#);floor(#);-#;#^2;#^(N_nc-1);mod(#,#);gcd(#,#);lcm(#,#);if(#,#,#);\
                         #<#;#<=#;#==#;#!=#;#>=#;#>#;# and #;# or #;not #";
    let choices: Vec<&str> = match depth == 0 || random.random_ratio(1, 5) {
        true => LEAVES.split(' ').collect(),
        false => FORMS.split(';').collect(),
    };
    let mut pieces = choices[random.random_range(0..choices.len())].split('#');
    let first = pieces.next().unwrap().to_owned();
    let text = pieces.fold(first, |text, piece| {
        text + &random_expression(random, depth - 1) + piece
    });
    format!("({text})")
}

#[test]
#[ignore = "needs z3"]
fn typed_claims_follow_the_engine_through_infinities_and_undefined_values() {
    const SAMPLES: usize = 200;
    let violations = count_on_samples(SAMPLES, |seed, sample, random| {
        let left = match seed % 5 {
            0 => "transient".into(),
            1 => "ep".into(),
            2 => "-(-onset)".into(),
            _ => random_expression(random, 2),
        };
        let right = random_expression(random, 3);
        let condition = random
            .random_ratio(1, 4)
            .then(|| random_expression(random, 2));
        let relation = if seed % 3 == 0 { "<" } else { "<=" };
        sample.agrees(&format!("{left} {relation} {right}"), condition.as_deref())
    });
    assert!(
        (SAMPLES / 10..SAMPLES * 9 / 10).contains(&violations),
        "{violations} violations"
    );
}
