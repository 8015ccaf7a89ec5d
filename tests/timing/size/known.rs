//! Fronts that other programs have found, or that follow by hand.

use mpx::size::{Front, Request, Target, Vary};
use mpx::timing::{Arc, Channel, Dataflow, EventGraph, FlowShop};
use mpx::{Interrupt, Number, Options};

use super::{front, pairs};
use crate::report::support::has;

fn numbered(first: i64, times: &[i64]) -> Vec<(Number, Number)> {
    (first..)
        .zip(times)
        .map(|(cost, &rho)| (cost.into(), rho.into()))
        .collect()
}

/// The first shop of Taillard (1993), from the generator and the seed that he gives.
fn taillard() -> EventGraph {
    let (mut seed, mut times) = (873_654_221_i64, vec![Vec::new(); 20]);
    for operation in 0..100 {
        seed = seed * 16_807 % 2_147_483_647;
        times[operation % 20].push(Number::from(1 + seed * 99 / 2_147_483_647));
    }
    FlowShop::new(times).unwrap().event_graph().unwrap()
}

/// The values are those of a separate program that tries every choice.
#[test]
fn the_pallets_and_places_of_a_shop_of_taillard() {
    let found = |vary| pairs(&front(&taillard(), &Request::default().with_vary(vary)));
    assert_eq!(
        found(Vary::Pallets),
        numbered(1, &[5153, 2777, 2012, 1635, 1462, 1334, 1262, 1179, 1121])
    );
    assert_eq!(
        found(Vary::Buffers),
        numbered(0, &[1544, 1464, 1385, 1310, 1249, 1172, 1150, 1121])
    );
}

/// Tokens go one by one through 20 channels of actors that take 1 and may overlap themselves, beside one
/// channel from the first actor to the last. That one's buffer of size s gives the cycle time 21/s, and any
/// other 2/s.
#[test]
fn a_long_pipeline_needs_few_evaluations() {
    let actors = (0..=20).map(|actor| (actor.to_string(), Number::ONE.into()));
    let ends = (0..20).map(|actor| (actor, actor + 1)).chain([(0, 20)]);
    let channels = ends.map(|(from, to)| Channel::new("c", (from, 1), (to, 1), 0));
    let graph = Dataflow::new(actors.collect(), channels.collect())
        .unwrap()
        .event_graph()
        .unwrap();
    let found = front(
        &graph,
        &Request::default().with_target(Target::CycleTime(Number::fraction(1, 1000))),
    );
    assert_eq!(pairs(&found), [(61_000.into(), Number::fraction(1, 1000))]);
    assert!(
        found.is_complete() && found.evaluations() < 200,
        "{}",
        found.evaluations()
    );
}

#[test]
fn numbers_may_be_huge() {
    let power = |exponent| Number::from(10).power(exponent);
    let delay = power(40);
    let graph =
        EventGraph::new(2, [Arc::new(0, 1, delay.clone(), 0), Arc::new(1, 0, 1, 0)]).unwrap();
    let request = |rho| {
        Request::default()
            .with_vary(Vary::All)
            .with_target(Target::CycleTime(rho))
    };
    let tokens = Number::from(100_000_000_001_i64);
    assert_eq!(
        pairs(&front(&graph, &request(power(29)))),
        [(tokens.clone(), delay.plus(&Number::ONE).over(&tokens))]
    );
    let error = Front::of(graph, &request(power(0)), &Options::default()).unwrap_err();
    has(&error.to_string(), &["10^12", "--target"]);
}

#[test]
fn tokens_are_not_bought_to_slow_a_graph() {
    let request = Request::default().with_vary(Vary::All);
    let graph = |tokens| EventGraph::new(1, [Arc::new(0, 0, -4, tokens)]).unwrap();
    assert_eq!(pairs(&front(&graph(2), &request)), numbered(0, &[-2]));
    let error = Front::of(graph(0), &request, &Options::default()).unwrap_err();
    has(&error.to_string(), &["negative delay"]);
}

#[test]
fn an_interrupt_leaves_the_points_so_far() {
    let (interrupt, mut options) = (Interrupt::default(), Options::default());
    options.interrupt = Some(interrupt.clone());
    let request = Request::default().with_vary(Vary::Pallets);
    let stop = |progress: &mpx::size::Progress| {
        if progress.points == 3 {
            interrupt.raise();
        }
    };
    let found = Front::observed(taillard(), &request, &options, stop).unwrap();
    assert!(!found.is_complete());
    assert_eq!(pairs(&found), numbered(1, &[5153, 2777, 2012]));
}

/// Each of 200 stations has its own shuttle of 1 to 200 minutes, and some have no train. The search takes the
/// many cycles that are too slow at once.
#[test]
fn many_separate_cycles_are_repaired_together() {
    let shuttle = |station: usize| {
        [
            Arc::new(station, station + 200, station + 1, 0),
            Arc::new(station + 200, station, 0, station as u64 % 2),
        ]
    };
    let graph = EventGraph::new(400, (0..200).flat_map(shuttle)).unwrap();
    let found = front(
        &graph,
        &Request::default()
            .with_vary(Vary::All)
            .with_target(Target::CycleTime(10.into())),
    );
    // Ten shuttles each need 1, 2, …, 20 trains, and there are 100.
    assert_eq!(pairs(&found), numbered(2100 - 100, &[10]));
    assert!(
        found.is_complete() && found.evaluations() < 100,
        "{}",
        found.evaluations()
    );
}
