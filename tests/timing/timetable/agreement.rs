//! The library against the reference and hand derivations.

use mpx::formats::parse_number;
use mpx::timetable::{Activity, Event, Harm, Network, Rules, Timetable};
use mpx::{Number, Options, Value};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::reference::{Link, Plan, Time};
use crate::report::support::has;
use crate::timing::texts;

fn number(time: Time) -> Number {
    time.to_string().parse().unwrap()
}

fn or_infinite(time: Option<Time>, infinity: Number) -> Number {
    time.map_or(infinity, number)
}

/// A timetable with every type of activity, buffers of 0 and activities that span several periods, and the
/// reference's own reading of it.
fn sample(seed: u64, most_events: usize, options: &Options) -> (Network, Plan) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let (count, ticks) = (
        random.random_range(1..=most_events),
        random.random_range(3..=12),
    );
    let tick = Time::new(1, [1, 1, 4][seed as usize % 3]);
    let times = Vec::from_iter((0..count).map(|_| tick * random.random_range(0..ticks)));
    let mut plan = Plan {
        period: tick * ticks,
        times,
        links: Vec::new(),
    };
    let (mut rules, supplement) = (Rules::default(), [0, 0, 0, 25][seed as usize % 4]);
    rules.supplement = supplement.into();
    rules
        .with
        .extend(random.random_bool(0.5).then(|| "change".into()));
    rules
        .without
        .extend(random.random_bool(0.2).then(|| "Wait".into()));

    let mut activities = Vec::new();
    for _ in 0..random.random_range(0..=2 * count + 1) {
        let (from, to) = (random.random_range(0..count), random.random_range(0..count));
        let kind =
            ["drive", "drive", "wait", "change", "sync", "headway", ""][random.random_range(0..7)];
        let periods =
            plan.fewest_tokens(from, to, tick) + [0, 0, 0, 1, 3][random.random_range(0..5)];
        let scheduled = plan.times[to] - plan.times[from] + plan.period * periods as i64;
        let minimum = (scheduled - tick * [0, 0, 1, 2, 7][random.random_range(0..5)]).max(0.into());
        let mut activity = Activity::new(from, to, number(minimum));
        activity.kind = Some(kind.into()).filter(|_| !kind.is_empty());
        activity.tokens = random.random_bool(0.3).then_some(periods as u64);
        let maximum = (scheduled + tick * random.random_range(0..3)).min(plan.period);
        let has_maximum = scheduled < plan.period && random.random_bool(0.7);
        activity.maximum = has_maximum.then(|| number(maximum));

        let is_left_out = match kind {
            "change" => rules.with.is_empty(),
            "wait" => !rules.without.is_empty(),
            _ => kind == "sync",
        };
        if !is_left_out {
            let tokens = activity
                .tokens
                .map_or(plan.fewest_tokens(from, to, minimum), |_| periods);
            let needed = Time::new(
                if kind == "drive" {
                    100 - supplement
                } else {
                    100
                },
                100,
            );
            plan.links.push(Link {
                from,
                to,
                minimum: minimum * needed,
                tokens,
            });
            if kind == "headway" && has_maximum {
                let minimum = plan.period - maximum;
                let tokens = plan.fewest_tokens(to, from, minimum);
                plan.links.push(Link {
                    from: to,
                    to: from,
                    minimum,
                    tokens,
                });
            }
        }
        activities.push(activity);
    }
    // The times are given in any period.
    let event =
        |&time: &Time| Event::new("", number(time + plan.period * random.random_range(-2..=2)));
    let timetable = Timetable::new(
        number(plan.period),
        plan.times.iter().map(event).collect(),
        activities,
    );
    (
        Network::new(timetable.unwrap(), &rules, options).unwrap(),
        plan,
    )
}

/// What the reference makes of some delays, or `None` if they never die out.
fn stepped(plan: &Plan, late: &[(usize, Time)]) -> Option<Vec<(usize, usize, Time)>> {
    // No link spans more than 5 periods, and in these samples a delay that dies does so within 200.
    [20, 250].into_iter().find_map(|periods| {
        let found = plan.run(late, periods);
        found
            .last()
            .is_none_or(|last| last.1 + 6 < periods)
            .then_some(found)
    })
}

fn sums(found: Option<&[(usize, usize, Time)]>) -> [Number; 3] {
    found.map_or([Number::INF; 3], |found| {
        let total = number(found.iter().map(|late| late.2).sum());
        [
            found.len().into(),
            total,
            found.last().map_or(0, |last| last.1 + 1).into(),
        ]
    })
}

fn values(harm: &Harm) -> [Value; 3] {
    [&harm.late_events, &harm.total_delay, &harm.periods].map(Value::clone)
}

#[test]
fn cycle_time_margin_and_recovery_are_those_of_the_definitions() {
    let mut seen = [0; 4];
    for seed in 0..1500 {
        let (network, plan) = sample(seed, 6, &Options::default());
        let (cycles, tokens) = (plan.cycles(), |cycle: &[&Link]| {
            cycle.iter().map(|link| link.tokens as i64).sum::<i64>()
        });
        assert_eq!(
            (network.processes().len(), network.violations().len()),
            (plan.links.len(), 0),
            "{seed}"
        );
        assert_eq!(
            network.deadlock().is_some(),
            cycles.iter().any(|cycle| tokens(cycle) == 0),
            "{seed}"
        );
        let Some(stability) = network.stability() else {
            seen[0] += 1;
            continue;
        };
        let ratio =
            |cycle: &[&Link]| cycle.iter().map(|link| link.minimum).sum::<Time>() / tokens(cycle);
        let mean_buffer = |cycle: &[&Link]| {
            cycle.iter().map(|link| plan.buffer(link)).sum::<Time>() / cycle.len() as i64
        };
        let largest = cycles.iter().map(|cycle| ratio(cycle)).max();
        assert_eq!(
            stability.min_cycle_time(),
            or_infinite(largest, Number::NEG_INF),
            "{seed}"
        );
        assert_eq!(stability.is_stable(), largest < Some(plan.period), "{seed}");
        let circuit = stability
            .bottleneck()
            .map(|cycle| Vec::from_iter(cycle.arcs.iter().map(|&arc| &plan.links[arc])));
        assert_eq!(circuit.map(|circuit| ratio(&circuit)), largest, "{seed}");
        let margin = cycles.iter().map(|cycle| mean_buffer(cycle)).min();
        assert_eq!(
            stability.margin(),
            or_infinite(margin, Number::INF),
            "{seed}"
        );
        seen[1 + usize::from(largest.is_some()) + usize::from(!stability.is_stable())] += 1;

        let matrix = plan.recovery();
        for event in 0..matrix.len() {
            let row = Vec::from_iter(
                matrix[event]
                    .iter()
                    .map(|&least| or_infinite(least, Number::INF)),
            );
            let column = Vec::from_iter(
                matrix
                    .iter()
                    .map(|row| or_infinite(row[event], Number::INF)),
            );
            assert_eq!(
                (stability.recovery_from(event), stability.recovery_to(event)),
                (row, column),
                "{seed}"
            );
        }
    }
    assert!(
        seen.iter().all(|&count| count >= 5),
        "deadlocked, acyclic, stable, critical: {seen:?}"
    );
}

#[test]
fn delays_spread_as_in_plain_stepping() {
    let mut seen = [0; 2];
    for seed in 0..800 {
        let (network, plan) = sample(seed, 7, &Options::default());
        let Some(stability) = network.stability() else {
            continue;
        };
        let delay = |which: u64| {
            (
                (seed * which / 5) as usize % plan.times.len(),
                plan.period * Time::new((seed * which % 5) as i64, 3),
            )
        };
        let late = Vec::from_iter((1..=1 + seed % 3).map(delay));
        let expected = stepped(&plan, &late);
        let found = stability
            .propagation(&Vec::from_iter(
                late.iter().map(|late| (late.0, number(late.1))),
            ))
            .unwrap();
        assert_eq!(
            values(&found.harm),
            sums(expected.as_deref()).map(Value::from),
            "{seed}"
        );
        seen[usize::from(expected.is_some())] += 1;
        assert_eq!(
            found
                .late
                .map(|list| Vec::from_iter(list.into_iter().map(|late| (
                    late.event,
                    late.period as usize,
                    late.delay
                )))),
            expected.map(|list| Vec::from_iter(list.into_iter().map(|late| (
                late.0,
                late.1,
                number(late.2)
            )))),
            "{seed}"
        );
    }
    assert!(
        seen.iter().all(|&count| count >= 30),
        "endless, dying: {seen:?}"
    );
}

#[test]
fn exposure_is_each_delay_alone_and_any_budget_brackets_it() {
    let mut intervals = 0;
    for seed in 0..120 {
        let most_events = if seed % 20 == 0 { 60 } else { 7 };
        let (network, plan) = sample(seed, most_events, &Options::default());
        let Some(stability) = network.stability() else {
            continue;
        };
        let delay = plan.period * Time::new(2, 3);
        let alone = |event| sums(stepped(&plan, &[(event, delay)]).as_deref());
        let expected = Vec::from_iter((0..plan.times.len()).map(alone));
        for (harm, expected) in stability
            .exposure(&number(delay))
            .unwrap()
            .iter()
            .zip(&expected)
        {
            assert_eq!(values(harm), expected.clone().map(Value::from), "{seed}");
        }
        for budget in [0, 100, 3000] {
            let (network, _) = sample(seed, most_events, &Options::default().with_budget(budget));
            let stability = network.stability().unwrap();
            let mut harms = stability.exposure(&number(delay)).unwrap();
            harms.push(stability.propagation(&[(0, number(delay))]).unwrap().harm);
            let pairs = harms
                .iter()
                .flat_map(values)
                .zip(expected.iter().cycle().flatten());
            for (value, truth) in pairs {
                let (least, most) = value.bounds().unwrap();
                assert!(
                    least <= truth && truth <= most && most.is_finite() == truth.is_finite(),
                    "{seed}: {truth} in {value}"
                );
                intervals += usize::from(least < most);
            }
        }
    }
    assert!(intervals > 100, "{intervals}");
}

fn network(period: &str, times: &[i64], activities: Vec<Activity>, budget: u64) -> Network {
    let events = times
        .iter()
        .map(|&time| Event::new(format!("at {time}"), time))
        .collect();
    let timetable = Timetable::new(period.parse::<Number>().unwrap(), events, activities).unwrap();
    Network::new(
        timetable,
        &Rules::default(),
        &Options::default().with_budget(budget),
    )
    .unwrap()
}

fn activity(from: usize, to: usize, minimum: &str, change: impl FnOnce(&mut Activity)) -> Activity {
    let mut activity = Activity::new(from, to, parse_number(minimum).unwrap());
    change(&mut activity);
    activity
}

#[test]
fn exposure_is_the_same_in_every_group_and_at_every_width() {
    // Two rings through more events than are tried side by side. One buffer is too large for 16 bits.
    let times = Vec::from_iter((0..300).map(|event| 10 * event));
    let ring = |event| Activity::new(event, (event + 1) % 300, 10 - event as i64 % 3);
    let chord = |event| Activity::new(event, (event + 7) % 300, 69 - event as i64 % 11);
    let mut activities = Vec::from_iter((0..300).flat_map(|event| [ring(event), chord(event)]));
    activities.push(activity(5, 200, "1", |far| far.tokens = Some(22)));
    let network = network("3000", &times, activities, u64::MAX);
    let stability = network.stability().unwrap();
    for delay in [
        "20",
        "20.001",
        "20.000000001",
        "20.0000000000000000000000000000000000000001",
    ] {
        let delay = parse_number(delay).unwrap();
        let harms = stability.exposure(&delay).unwrap();
        for event in (0..300).step_by(7) {
            let alone = stability.propagation(&[(event, delay.clone())]).unwrap();
            assert_eq!(harms[event], alone.harm, "{event} by {delay}");
        }
    }
}

#[test]
fn a_delay_that_dies_slowly_is_an_interval() {
    // Each period makes up 10^-30, so a delay of 1 lasts for 10^30 periods.
    let minimum = format!("59.{}", "9".repeat(30));
    let network = network(
        "60",
        &[0],
        vec![activity(0, 0, &minimum, |_| ())],
        1_000_000,
    );
    let spread = network
        .stability()
        .unwrap()
        .propagation(&[(0, Number::ONE)])
        .unwrap();
    let (truth, (least, most)) = (
        Number::from(10).power(30),
        spread.harm.periods.bounds().unwrap(),
    );
    assert!(
        *least > 1000.into() && *least < truth && truth <= *most && *most < truth.plus(&10.into())
    );
    assert_eq!(spread.late, None);
}

#[test]
fn periods_with_nothing_late_cost_nothing() {
    let far = activity(0, 1, "60000000000000008", |_| ());
    let network = network("60", &[0, 10], vec![far], 10_000);
    let spread = network
        .stability()
        .unwrap()
        .propagation(&[(0, 5.into())])
        .unwrap();
    assert_eq!(texts(values(&spread.harm)), ["2", "8", "1000000000000001"]);
}

#[test]
fn violations_and_near_misses_are_told_apart() {
    // From :10 to :30 there are 20 minutes, or 80.
    let activities = vec![
        activity(0, 1, "21", |_| ()),
        activity(0, 1, "21", |activity| activity.tokens = Some(0)),
        activity(0, 1, "21", |activity| activity.maximum = Some(30.into())),
        activity(0, 1, "27", |_| ()),
        activity(0, 1, "20", |activity| activity.maximum = Some(20.into())),
    ];
    let network = network("60", &[10, 30], activities, 0);
    assert_eq!(
        Vec::from_iter(network.violations().map(|process| process.activity)),
        [1, 2]
    );
    assert_eq!(
        Vec::from_iter(
            network
                .near_misses()
                .map(|(process, by)| (process.activity, by))
        ),
        [(0, Number::ONE)]
    );
    assert!(network.stability().is_none());
}

#[test]
fn a_headway_of_zero_between_simultaneous_trains_is_no_deadlock() {
    let headway = activity(0, 1, "0", |activity| {
        (activity.kind, activity.maximum) = (Some("Headway".into()), Some(60.into()))
    });
    let network = network("60", &[5, 5], vec![headway], 0);
    assert_eq!(network.stability().unwrap().margin(), 30.into());
}

#[test]
fn rules_that_would_answer_another_question_are_refused() {
    let typed = |kind: &str, maximum: i64| {
        activity(0, 0, "3", |activity| {
            (activity.kind, activity.maximum) = (Some(kind.into()), Some(maximum.into()))
        })
    };
    let timetable = Timetable::new(
        60,
        vec![Event::new("a", 0)],
        vec![typed("turn", 60), typed("headway", 61)],
    )
    .unwrap();
    let refusal = |with: &[&str], without: &[&str], supplement: i64| {
        let mut rules = Rules::default();
        (rules.with, rules.without, rules.supplement) =
            (texts(with), texts(without), supplement.into());
        Network::new(timetable.clone(), &rules, &Options::default())
            .unwrap_err()
            .to_string()
    };
    has(&refusal(&[], &["trun"], 0), &["`trun`", "headway, turn"]);
    has(
        &refusal(&["change"], &["change"], 0),
        &["both used and left out"],
    );
    has(&refusal(&[], &[], 101), &["0 to 100"]);
    has(
        &refusal(&[], &[], 0),
        &["activity 2", "maximum above the period"],
    );
}
