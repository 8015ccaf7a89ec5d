//! Seeded random systems of each model, against timing every choice up to a cost.

use mpx::size::{Front, Request, Target, Vary};
use mpx::timing::{Arc, Channel, Column, Dataflow, EventGraph, FlowShop, Phases};
use mpx::{Number, Options};
use num_integer::Integer;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{front, pairs};
use crate::timing::timed;

/// A place where something can grow, from `least` to `most`, at a price for each.
struct Place {
    index: usize,
    least: u64,
    most: u64,
    price: Number,
}

fn place(index: usize, least: u64, most: u64) -> Place {
    let price = Number::ONE;
    Place {
        index,
        least,
        most,
        price,
    }
}

fn rho(graph: EventGraph) -> Option<Number> {
    Some(timed(graph).schedule().ok()?.rho())
}

/// All amounts that cost at most `room`, with their costs.
fn choices(places: &[Place], room: &Number) -> Vec<(Number, Vec<u64>)> {
    let Some((last, others)) = places.split_last() else {
        return vec![(Number::ZERO, Vec::new())];
    };
    let mut all = Vec::new();
    for (cost, amounts) in choices(others, room) {
        let with = |amount: u64| {
            (
                cost.plus(&last.price.times(&amount.into())),
                [&amounts[..], &[amount]].concat(),
            )
        };
        all.extend(
            (last.least..=last.most)
                .map(with)
                .take_while(|choice| choice.0 <= *room),
        );
    }
    all
}

/// Checks each kind of request, and returns the length of the front.
fn compare(
    graph: &EventGraph,
    vary: Vary,
    places: &[Place],
    max_cost: Number,
    build: impl Fn(&[u64]) -> EventGraph,
) -> usize {
    let timed = choices(places, &max_cost).into_iter();
    let mut timed =
        Vec::from_iter(timed.filter_map(|(cost, amounts)| Some((cost, rho(build(&amounts))?))));
    timed.sort();
    timed.dedup_by(|later, kept| later.1 >= kept.1);
    let expected = timed;

    let are_true = |front: &Front| {
        for point in front.points() {
            let amounts = Vec::from_iter(places.iter().map(|place| point.amount(place.index)));
            let costs = places.iter().zip(&amounts).map(|(place, &amount)| {
                assert!((place.least..=place.most).contains(&amount), "{graph:?}");
                place.price.times(&amount.into())
            });
            assert_eq!(
                costs.fold(Number::ZERO, |sum, cost| sum.plus(&cost)),
                point.cost
            );
            assert_eq!(rho(build(&amounts)).as_ref(), Some(&point.rho), "{graph:?}");
            assert!(
                front
                    .sized(point)
                    .unwrap()
                    .arcs()
                    .eq(build(&amounts).arcs())
            );
            let least = expected
                .iter()
                .find(|pair| pair.1 <= point.rho)
                .map(|pair| &pair.0);
            assert!(
                least.is_none_or(|least| point.lower_bound <= *least),
                "{graph:?}"
            );
        }
    };
    let is = |request: Request, expected: &[(Number, Number)]| {
        let found = front(graph, &request);
        assert_eq!(pairs(&found), expected, "{request:?} {graph:?}");
        assert!(
            found.is_complete()
                && found
                    .points()
                    .iter()
                    .all(|point| point.lower_bound == point.cost)
        );
        are_true(&found);
        if let (Some(last), Some(limit)) = (found.points().last(), found.bottleneck()) {
            assert_eq!(limit.cycle.delay.over(&limit.cycle.tokens), last.rho);
        }
        found
    };
    let open = Request::default().with_vary(vary);
    let capped = open.clone().with_max_cost(max_cost);
    let whole = is(capped.clone(), &expected);
    let last = &expected[expected.len().saturating_sub(1)..];
    is(capped.clone().with_target(Target::Best), last);
    if last.iter().any(|last| last.1 == *whole.least_rho()) {
        is(open.clone(), &expected);
        is(open.clone().with_target(Target::Best), last);
    }
    // Targets at a point, and just below it.
    for (index, (_, rho)) in expected.iter().enumerate().step_by(2) {
        is(
            open.clone().with_target(Target::CycleTime(rho.clone())),
            &expected[index..=index],
        );
        let below = Target::CycleTime(rho.minus(&Number::fraction(1, 100_000)));
        is(
            capped.clone().with_target(below),
            expected.get(index + 1..index + 2).unwrap_or_default(),
        );
    }
    for budget in [0, 5_000, 30_000] {
        let cut = Front::of(
            graph.clone(),
            &capped,
            &Options::default().with_budget(budget),
        )
        .unwrap();
        are_true(&cut);
        assert!(!cut.is_complete() || pairs(&cut) == expected, "{graph:?}");
    }
    expected.len()
}

/// Checks that the cases had empty fronts, if they can, and long ones.
fn assert_variety(lengths: impl Iterator<Item = usize>, can_be_empty: bool) {
    let lengths = Vec::from_iter(lengths);
    let long = lengths.iter().filter(|&&length| length >= 3).count();
    assert!(
        lengths.contains(&0) == can_be_empty && long >= lengths.len() / 10,
        "{lengths:?}"
    );
}

fn seeds(count: u64) -> impl Iterator<Item = Random> {
    (0..count).map(Random::seed_from_u64)
}

#[test]
fn event_graphs() {
    let case = |mut random: Random| {
        let (events, count) = (random.random_range(1..=4), random.random_range(2..=7));
        let arc = |index: usize| {
            let ends = [index, index + 1].map(|end| {
                if index < events {
                    end % events
                } else {
                    random.random_range(0..events)
                }
            });
            // The first cycle has a delay of 0 or more, so that tokens never slow the graph.
            let delay = random.random_range(if index < events { 0 } else { -5 }..40);
            Arc::new(
                ends[0],
                ends[1],
                Number::fraction(delay, random.random_range(1..=2)),
                random.random_range(0..=1),
            )
        };
        let arcs = Vec::from_iter((0..count.max(events)).map(arc));
        let (mut places, mut cells) = (Vec::new(), Vec::new());
        for index in 0..arcs.len() {
            let cost = ["1", "3/2", "2", "3", "", ""]
                [random.random_range(0..if index == 0 { 4 } else { 6 })];
            let limit =
                ["", "", "1", "2", "0"][random.random_range(0..if index == 0 { 4 } else { 5 })];
            let most = limit.parse().unwrap_or(u64::MAX);
            places.extend(cost.parse().map(|price| Place {
                price,
                ..place(index, 0, most)
            }));
            cells.push([cost, limit]);
        }
        let build = |amounts: &[u64]| {
            let mut arcs = arcs.clone();
            places
                .iter()
                .zip(amounts)
                .for_each(|(place, amount)| arcs[place.index].tokens += amount);
            EventGraph::new(events, arcs).unwrap()
        };
        let column = |name, side: usize| Column::new(name, cells.iter().map(|cells| cells[side]));
        let graph = build(&[])
            .with_column(column("cost", 0))
            .with_column(column("limit", 1));
        compare(&graph, Vary::Priced, &places, 7.into(), build)
    };
    assert_variety(seeds(300).map(case), true);
}

/// A connected graph whose actors have up to so many periodic and initial phases.
fn dataflow(random: &mut Random, phases: usize, initial: usize) -> Dataflow {
    let actors = random.random_range(2..=4);
    let runs = Vec::from_iter((0..actors).map(|_| [1, 1, 2, 3][random.random_range(0..4)]));
    let times = Vec::from_iter((0..actors).map(|_| {
        let lengths = [
            random.random_range(0..=initial),
            random.random_range(1..=phases),
        ];
        let [once, again] = lengths.map(|length| {
            Vec::from_iter((0..length).map(|_| Number::from(random.random_range(0..12))))
        });
        Phases::new(once, again)
    }));
    let mut channels = Vec::new();
    for index in 1..random.random_range(actors..=4) + 1 {
        let from = random.random_range(0..index.min(actors - 1));
        let (is_back, to) = (index >= actors && random.random(), index.min(actors - 1));
        let (from, to) = if is_back { (to, from) } else { (from, to) };
        let lot = [1, 1, 1, 2][random.random_range(0..4)];
        let total: u64 = u64::lcm(&runs[from], &runs[to]);
        let [produced, consumed] = [from, to].map(|actor| {
            let mut again = vec![0; times[actor].periodic.len()];
            (0..total / runs[actor])
                .for_each(|_| again[random.random_range(0..times[actor].periodic.len())] += lot);
            Phases::new(
                Vec::from_iter(
                    times[actor]
                        .initial
                        .iter()
                        .map(|_| random.random_range(0..3)),
                ),
                again,
            )
        });
        let tokens = random.random_range(0..=if is_back { 3 * total * lot } else { 1 });
        channels.push(Channel::new(
            format!("c{index}"),
            (from, produced),
            (to, consumed),
            tokens,
        ));
    }
    for actor in 0..actors {
        let tokens = [0, 1, 1, 2][random.random_range(0..4)];
        channels.extend((tokens > 0).then(|| Channel::new("own", (actor, 1), (actor, 1), tokens)));
    }
    Dataflow::new(
        times
            .into_iter()
            .map(|times| (String::from("a"), times))
            .collect(),
        channels,
    )
    .unwrap()
}

fn dataflow_case(mut random: Random, phases: usize, initial: usize) -> usize {
    let mut graph = dataflow(&mut random, phases, initial);
    let between = graph
        .channels()
        .iter()
        .take_while(|channel| channel.from != channel.to);
    // No smaller buffer lets both of its actors fire.
    let least = |channel: &Channel| {
        let rates = channel
            .produced
            .periodic
            .iter()
            .chain(&*channel.consumed.periodic);
        rates.copied().fold(channel.tokens, u64::max)
    };
    let mut places = Vec::from_iter(
        between
            .enumerate()
            .map(|(index, channel)| place(index, least(channel), u64::MAX)),
    );
    if places.len() > 1 && random.random_bool(0.2) {
        let size = places[0].least + 1;
        (graph, places[0]) = (graph.with_buffer(0, size).unwrap(), place(0, size, size));
    }
    let max_cost =
        places.iter().map(|place| place.least).sum::<u64>() + [12, 12, 8, 5][places.len() - 1];
    let build = |sizes: &[u64]| {
        let bound = |graph: Dataflow, (channel, &size)| graph.with_buffer(channel, size).unwrap();
        sizes
            .iter()
            .enumerate()
            .fold(graph.clone(), bound)
            .event_graph()
            .unwrap()
    };
    compare(&build(&[]), Vary::Buffers, &places, max_cost.into(), build)
}

#[test]
fn synchronous_dataflow_graphs() {
    assert_variety(seeds(200).map(|random| dataflow_case(random, 1, 0)), true);
}

#[test]
fn cyclo_static_dataflow_graphs() {
    assert_variety(seeds(150).map(|random| dataflow_case(random, 3, 0)), true);
}

#[test]
fn dataflow_graphs_with_initial_phases() {
    assert_variety(seeds(80).map(|random| dataflow_case(random, 2, 2)), true);
}

#[test]
fn flow_shops() {
    let case = |mut random: Random| {
        let (jobs, machines) = (random.random_range(1..=8), random.random_range(2..=4));
        let mut time = || Number::from([0, 1, 2, 5, 9, 20][random.random_range(0..6)]);
        let times = (0..jobs).map(|_| (0..machines).map(|_| time()).collect());
        let shop = FlowShop::new(times.collect()).unwrap();
        let (mut with_places, mut with_pallets) = (shop.clone(), shop);
        if random.random() {
            with_places = with_places
                .with_buffer(0, random.random_range(0..2))
                .unwrap();
            with_pallets = with_pallets
                .with_pallets(random.random_range(1..7))
                .unwrap();
        }
        let pallets = |count: &[u64]| {
            with_places
                .clone()
                .with_pallets(count[0])
                .unwrap()
                .event_graph()
                .unwrap()
        };
        let buffers = |places: &[u64]| {
            let bound =
                |shop: FlowShop, (machine, &places)| shop.with_buffer(machine, places).unwrap();
            places
                .iter()
                .enumerate()
                .fold(with_pallets.clone(), bound)
                .event_graph()
                .unwrap()
        };
        let behind = Vec::from_iter((0..machines - 1).map(|machine| place(machine, 0, u64::MAX)));
        [
            compare(
                &with_places.event_graph().unwrap(),
                Vary::Pallets,
                &[place(0, 1, u64::MAX)],
                12.into(),
                pallets,
            ),
            compare(&buffers(&[]), Vary::Buffers, &behind, 6.into(), buffers),
        ]
    };
    assert_variety(seeds(120).flat_map(case), false);
}
