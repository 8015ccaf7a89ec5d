//! The counterexamples to statements that are not claims.

use mpx::models::FullReversal;
use mpx::walks::{Walk, WalksFrom, brauer_threshold};
use mpx::{Options, Status};

use crate::paper::support::*;
use crate::reference::System;

#[test]
fn theorem_7_fails_for_a_closed_walk_that_is_no_cycle() {
    // N² = 1, and γ is the loop twice: the shortest walk of odd length has 1 edge, not fewer.
    let walks = WalksFrom::new(&instance(&System::parse("0", "")), 0).unwrap();
    let once = Walk::new(vec![0, 0]).unwrap().into();
    assert_eq!(walks.shorten(&once, 2, 0).unwrap().length(), 1);
    assert_eq!(walks.shorten(&once, 1, 0).unwrap().length(), 0);
}

#[test]
fn lemmas_18_21_22_and_23_fail_as_printed() {
    let case = Case::new(System::parse("-2 -2 -10; -10 -1 .; -2 -1 0", ""));
    let values = ["rho", "cyc_c", "B_e", "B_r", "B_ha", "p"].map(|name| case.count(name));
    assert_eq!(values, [0, 1, 19, 19, 19, 6]);
    // 25 is at least B and has the residue of 19, yet no walk of that length is a realizer.
    let walks = WalksFrom::new(&case.instance, 1).unwrap();
    let realizer = walks.realizer(&19u8.into(), &6u8.into()).unwrap().unwrap();
    assert_eq!(
        (
            realizer.weight(&case.instance).unwrap(),
            walks.critical_node(&realizer)
        ),
        ((-19).into(), None)
    );
    assert_eq!(number(&case.normalised_orbit(25)[25][1]), (-20).into());
}

#[test]
fn lemma_13_claims_0_for_a_set_of_positive_integers() {
    assert_eq!(brauer_threshold(&[1]), 0);
}

#[test]
fn the_tree_bound_fails_on_chains_of_up_to_5_nodes() {
    for nodes in 2..=9 {
        let edges: Vec<_> = (1..nodes).map(|node| (node - 1, node)).collect();
        let chain = FullReversal::new(nodes, &edges).unwrap();
        let claims = chain.judge(&chain.execute(u64::MAX).unwrap(), &Options::default());
        let verdict = |id| &claims.iter().find(|claim| claim.0 == id).unwrap().2;
        assert_eq!(
            verdict("scheduling-tree").lhs.exact(),
            Some(&(3 * nodes - 1).into())
        );
        assert_eq!(
            verdict("scheduling-tree").status == Status::Violated,
            nodes <= 5
        );
        assert_eq!(verdict("scheduling-tree-safe").status, Status::Holds);
    }
}
