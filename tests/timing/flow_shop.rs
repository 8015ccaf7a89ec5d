//! Flow shops, against a simulation of jobs, machines, places and pallets.

use std::collections::VecDeque;

use mpx::formats::{Labels, ReadOptions, read_event_graphs};
use mpx::timing::{EventGraph, FlowShop};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::report::support::has;
use crate::timing::{read, refused, texts, timed};

/// The starts of `jobs` jobs on each machine. A finished job stays on its machine until it can move on.
fn simulate(
    times: &[Vec<usize>],
    mut pallets: usize,
    places: &[usize],
    jobs: usize,
) -> Vec<Vec<usize>> {
    let machines = times[0].len();
    // On each machine a job with its end, and the jobs that wait behind it.
    let mut on: Vec<Option<(usize, usize)>> = vec![None; machines];
    let mut behind = vec![VecDeque::new(); machines];
    let (mut starts, mut entered, mut now) = (vec![Vec::new(); jobs], 0, 0);
    while starts[jobs - 1].len() < machines {
        let before = (on.clone(), behind.clone());
        for machine in 0..machines {
            let is_done = |job: &mut (usize, usize)| job.1 <= now;
            if machine + 1 == machines {
                pallets += usize::from(on[machine].take_if(is_done).is_some());
            } else if behind[machine].len() < places[machine] {
                behind[machine].extend(on[machine].take_if(is_done).map(|(job, _)| job));
            }
            let next = match machine.checked_sub(1) {
                _ if on[machine].is_some() => None,
                Some(before) => {
                    (behind[before].pop_front()).or_else(|| Some(on[before].take_if(is_done)?.0))
                }
                None => (pallets > 0 && entered < jobs).then(|| {
                    (pallets, entered) = (pallets - 1, entered + 1);
                    entered - 1
                }),
            };
            if let Some(job) = next {
                starts[job].push(now);
                on[machine] = Some((job, now + times[job % times.len()][machine]));
            }
        }
        now += usize::from(before == (on.clone(), behind.clone()));
    }
    starts
}

#[test]
fn each_operation_starts_as_on_the_floor() {
    const ROUNDS: usize = 5;
    for seed in 0..300 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (jobs, machines) = (random.random_range(1..=4), random.random_range(1..=4));
        let mut row = |_| (0..machines).map(|_| random.random_range(0..8)).collect();
        let times: Vec<Vec<usize>> = (0..jobs).map(&mut row).collect();
        let numbers = times
            .iter()
            .map(|row| row.iter().map(|&time| time.into()).collect());
        let mut shop = FlowShop::new(numbers.collect()).unwrap();
        let (mut pallets, mut places) = (1000, vec![1000; machines]);
        if random.random_bool(0.6) {
            pallets = random.random_range(1..7);
            shop = shop.with_pallets(pallets as u64).unwrap();
        }
        for (machine, places) in places[..machines - 1].iter_mut().enumerate() {
            if random.random_bool(0.6) {
                *places = [0, 0, 1, 2, 5][random.random_range(0..5)];
                shop = shop.with_buffer(machine, *places as u64).unwrap();
            }
        }
        let timing = timed(shop.event_graph().unwrap());
        let schedule = timing.schedule().unwrap();
        let starts = simulate(&times, pallets, &places, jobs * ROUNDS);
        let found = schedule.times().skip(1).take(ROUNDS).flatten();
        assert_eq!(texts(found), texts(starts.concat()), "{shop:?}");
        let ends = (0..jobs).map(|job| starts[job][machines - 1] + times[job][machines - 1]);
        assert_eq!(schedule.makespan(), ends.max().map(Into::into));
    }
}

fn shop_with(text: &str, change: impl Fn(&mut ReadOptions)) -> Result<EventGraph, String> {
    let mut options = ReadOptions::default();
    options.model.flow_shop = true;
    change(&mut options);
    let reading = read_event_graphs(text, &options).map_err(|error| error.to_string());
    Ok(reading?.graphs.remove(0).unwrap())
}

/// Each operation as `job@machine=time`.
fn operations(graph: &EventGraph) -> String {
    let labels = graph.labels().unwrap().iter().enumerate();
    texts(labels.map(|(event, name)| format!("{name}={}", graph.duration(event).unwrap())))
        .join(" ")
}

#[test]
fn tables_are_read_with_or_without_names() {
    for (text, right) in [
        (
            "job,saw,drill\nleg,3,\ntop,5,2\n",
            "leg@saw=3 leg@drill=0 top@saw=5 top@drill=2",
        ),
        (",saw\n7,3\n8,5\n", "7@saw=3 8@saw=5"),
        (",10,20\nleg,3,6\n", "leg@10=3 leg@20=6"),
        ("job,1,2\n4,3,6\n", "4@1=3 4@2=6"),
        ("saw,drill\n3,6\n", "J1@saw=3 J1@drill=6"),
        ("3 6\n5 2\n", "J1@M1=3 J1@M2=6 J2@M1=5 J2@M2=2"),
        ("leg,3\nleg,4\ntop,5\n", "leg#1@M1=3 leg#2@M1=4 top@M1=5"),
        (
            "part;saw (min);drill (s)\nleg;1,5;20\n",
            "leg@saw=90 leg@drill=20",
        ),
        ("id,saw\n101,3\n205,4\n", "101@saw=3 205@saw=4"),
        (
            "saw,note,job\n3,oak,leg\n4,ash 2,top\n",
            "leg@saw=3 top@saw=4",
        ),
        (
            "job,saw,drill\n,min,s\nleg,1,20\n",
            "leg@saw=60 leg@drill=20",
        ),
        ("job,saw\nleg,3 min\ntop,1 h\n", "leg@saw=3 top@saw=60"),
        ("3 1\n5 3 1\n", "J1@M1=5 J2@M1=3 J3@M1=1"),
        ("1 2\n0 5 1 3\n", "J1@M1=5 J1@M2=3"),
        ("job,saw,total,due\nleg,3,3,40\nTotal,3,3,\n", "leg@saw=3"),
    ] {
        assert_eq!(operations(&shop_with(text, |_| {}).unwrap()), right);
    }
}

#[test]
fn a_doubtful_table_is_refused_with_advice_that_works() {
    type Change = fn(&mut ReadOptions);
    let cases: [(&str, &str, Change, &str); 5] = [
        (
            ",J1,J2\nM1,3,4\n",
            "--transpose",
            |options| options.transpose = true,
            "J1@M1=3 J2@M1=4",
        ),
        (
            "machine,leg\nsaw,3\n",
            "--transpose",
            |options| options.transpose = true,
            "leg@saw=3",
        ),
        (
            "1,7\n2,8\n3,9\n",
            "--labels column",
            |options| options.labels = Some(Labels::Column),
            "1@M1=7 2@M1=8 3@M1=9",
        ),
        (
            "1,2,3\n7,8,9\n",
            "--labels row",
            |options| options.labels = Some(Labels::Row),
            "J1@1=7 J1@2=8 J1@3=9",
        ),
        (
            "a (s),b\n60,2\n",
            "--unit min",
            |options| options.unit = mpx::timing::TimeUnit::named("min"),
            "J1@a=1 J1@b=2",
        ),
    ];
    for (text, advice, change, right) in cases {
        has(&shop_with(text, |_| {}).unwrap_err(), &[advice]);
        assert_eq!(operations(&shop_with(text, change).unwrap()), right);
    }
}

#[test]
fn faults_of_a_shop_are_named() {
    for (text, words) in [
        ("job,saw\nleg,-3\n", ["line 2", "`-3`"]),
        (
            "job,machine,time\n1,1,5\n1,2,6\n",
            ["each operation", "pivot"],
        ),
        ("3 3\n1 2 3\n4 5 6\n7 8 9\n", ["delete it", "--transpose"]),
        ("job,saw\nleg,n/a\n", ["`n/a`", "empty cell"]),
        ("job,saw\nleg,soon\n", ["line 2", "`soon`"]),
        ("job,saw,drill\nleg,3,4\ntop,3\n", ["line 3", "shorter"]),
        ("job,saw,saw\nleg,3,4\n", ["two machines", "`saw`"]),
        ("from,to,delay\na,b,4\n", ["list of arcs", "--flow-shop"]),
    ] {
        has(&shop_with(text, |_| {}).unwrap_err(), &words);
    }
    let bounded = |buffers: &[&str], pallets| {
        shop_with("job,saw,drill,paint\nleg,3,4,5\n", |options| {
            options.model.buffers = buffers.iter().map(|text| text.parse().unwrap()).collect();
            options.model.pallets = pallets;
        })
    };
    has(
        &bounded(&["sav=1"], None).unwrap_err(),
        &["no machine `sav`", "`saw`"],
    );
    has(
        &bounded(&["paint=1"], None).unwrap_err(),
        &["leave the shop behind `paint`"],
    );
    has(
        &bounded(&["saw=1", "1=2"], None).unwrap_err(),
        &["`saw` is given two sizes"],
    );
    has(
        &bounded(&[], Some(0)).unwrap_err(),
        &["at least one pallet"],
    );
    let graph = bounded(&["drill=4", "1"], None).unwrap();
    assert_eq!(
        [0, 1, 2].map(|machine| graph.flow_shop().unwrap().buffer(machine)),
        [Some(1), Some(4), None]
    );
}

const TAILLARD: &str =
    "number of jobs, number of machines, initial seed, upper bound and lower bound :
  3 2 1234 13 13
processing times :
 5 3 1
 2 4 6
";

#[test]
fn taillards_files_have_a_row_for_each_machine() {
    assert_eq!(
        operations(&read(TAILLARD)),
        "J1@M1=5 J1@M2=2 J2@M1=3 J2@M2=4 J3@M1=1 J3@M2=6"
    );
    let several = read_event_graphs(TAILLARD.repeat(3), &ReadOptions::default()).unwrap();
    assert_eq!(several.graphs, vec![Ok(read(TAILLARD)); 3]);
    refused(
        TAILLARD.replace(" 4 6", " 4"),
        &["line 5", "3 jobs", "2 times"],
    );
    refused(TAILLARD.replace(" 2 4 6\n", ""), &["2 machines", "1 row"]);
    refused(
        format!("{TAILLARD}machines :\n1 2 1\n2 1 2\n"),
        &["not job shops"],
    );
}
