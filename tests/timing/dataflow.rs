//! Dataflow graphs, against an execution that follows each token.

use mpx::formats::{ReadOptions, read_event_graphs};
use mpx::timing::{EventGraph, Origin};
use num_integer::Integer;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::report::support::{has, mpx};
use crate::timing::tokens::{Channel, List, run};
use crate::timing::{read, refused, texts, timed};

fn xml(times: &[List], channels: &[Channel]) -> String {
    let list = |list: &List| {
        let lists = [&list.once, &list.again].map(|list| texts(list).join(","));
        lists.join(";").trim_start_matches(';').to_owned()
    };
    let (mut graph, mut properties) = (String::new(), String::new());
    for (actor, times) in times.iter().enumerate() {
        graph += &format!("<actor name='a{actor}'>");
        for (index, channel) in channels.iter().enumerate() {
            for (side, kind) in ["out", "in"]
                .iter()
                .enumerate()
                .filter(|(side, _)| channel.ends[*side] == actor)
            {
                graph += &format!(
                    "<port name='{kind}{index}' type='{kind}' rate='{}'/>",
                    list(&channel.rates[side])
                );
            }
        }
        graph += "</actor>\n";
        properties += &format!(
            "<actorProperties actor='a{actor}'><processor default='true'><executionTime time='{}'/></processor></actorProperties>\n",
            list(times)
        );
    }
    for (
        index,
        Channel {
            ends: [from, to],
            tokens,
            size,
            ..
        },
    ) in channels.iter().enumerate()
    {
        graph += &format!(
            "<channel name='c{index}' srcActor='a{from}' srcPort='out{index}' dstActor='a{to}' dstPort='in{index}' initialTokens='{tokens}'/>\n"
        );
        properties.extend(size.map(|size| {
            format!("<channelProperties channel='c{index}'><bufferSize sz='{size}'/></channelProperties>")
        }));
    }
    format!(
        "<sdf3 type='csdf'><applicationGraph name='g'><csdf>\n{graph}</csdf><csdfProperties>\n{properties}</csdfProperties></applicationGraph></sdf3>\n"
    )
}

/// A connected graph, and the firings of each actor in an iteration. Every third has buffers, and every
/// fourth initial phases.
fn random_graph(seed: u64, most_phases: usize) -> (Vec<List>, Vec<Channel>, Vec<usize>) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let actors = random.random_range(1..=4);
    let runs: Vec<usize> = (0..actors).map(|_| random.random_range(1..=3)).collect();
    let mut list = |lengths: std::ops::RangeInclusive<usize>| -> Vec<usize> {
        let length = random.random_range(lengths);
        (0..length).map(|_| random.random_range(0..10)).collect()
    };
    let times = (0..actors).map(|_| List {
        once: list(0..=if seed % 4 == 3 { 2 } else { 0 }),
        again: list(1..=most_phases),
    });
    let times: Vec<List> = times.collect();
    // A chain, which is often closed to a ring, and further channels anywhere.
    let channel = |index: usize| {
        let ends = match index < actors {
            true => [index, (index + 1) % actors],
            false => [(); 2].map(|()| random.random_range(0..actors)),
        };
        let total = runs[ends[0]].lcm(&runs[ends[1]]) * random.random_range(1..=3);
        let rates = ends.map(|actor| {
            let mut again = vec![0; times[actor].again.len()];
            for _ in 0..total / runs[actor] {
                again[random.random_range(0..times[actor].again.len())] += 1;
            }
            let once = times[actor]
                .once
                .iter()
                .map(|_| random.random_range(0..4))
                .collect();
            List { once, again }
        });
        let tokens = random.random_range(0..=2 * total + 1);
        let is_bounded = seed.is_multiple_of(3) && ends[0] != ends[1] && random.random();
        let size = is_bounded.then(|| tokens + random.random_range(0..=2 * total));
        Channel {
            ends,
            rates,
            tokens,
            size,
        }
    };
    let channels = (0..actors - 1 + seed as usize % 5 % 4)
        .map(channel)
        .collect();
    let divisor = runs.iter().fold(0, |divisor, runs| runs.gcd(&divisor));
    let firings = runs.iter().zip(&times);
    let firings = firings
        .map(|(runs, times)| runs / divisor * times.again.len())
        .collect();
    (times, channels, firings)
}

fn expanded(times: &[List], channels: &[Channel]) -> EventGraph {
    let mut options = ReadOptions::default();
    options.model.file_buffers = channels.iter().any(|channel| channel.size.is_some());
    let reading = read_event_graphs(xml(times, channels), &options);
    reading.unwrap().graphs.remove(0).unwrap()
}

/// The fewest firings that include the initial phases and overdraw no channel and no buffer.
fn before_round_1(times: &[List], channels: &[Channel]) -> Vec<usize> {
    let mut fired: Vec<usize> = times.iter().map(|times| times.once.len()).collect();
    loop {
        let lagging = |Channel {
                           ends,
                           rates,
                           tokens,
                           size,
                       }: &Channel| {
            let [made, taken] =
                [0, 1].map(|side| rates[side].firings().take(fired[ends[side]]).sum::<usize>());
            match (tokens + made).checked_sub(taken) {
                None => Some(ends[0]),
                Some(held) => (held > (*size)?).then_some(ends[1]),
            }
        };
        match channels.iter().find_map(lagging) {
            Some(actor) => fired[actor] += 1,
            None => return fired,
        }
    }
}

#[test]
fn the_expansion_times_each_firing_as_the_tokens_do() {
    const ITERATIONS: usize = 4;
    let (mut deadlocks, mut ordered) = (0, 0);
    for seed in 0..1200 {
        let (times, channels, firings) = random_graph(seed, 3);
        let timing = timed(expanded(&times, &channels));
        let (graph, case) = (timing.graph(), format!("{times:?} {channels:?}"));
        let actors = graph.actors().unwrap();
        assert!(
            actors
                .iter()
                .map(|actor| actor.events.len())
                .eq(firings.clone())
        );
        // Each actor may run well ahead, so that none of the iterations that are compared is starved.
        let most: Vec<usize> = firings
            .iter()
            .map(|count| count * (ITERATIONS + 20))
            .collect();
        let ends = run(&times, &channels, &most);
        let is_stuck = ends
            .iter()
            .zip(&most)
            .any(|(ends, most)| 2 * ends.len() < *most);
        assert_eq!(timing.deadlock().is_some(), is_stuck, "{case}");
        let Ok(schedule) = timing.schedule() else {
            deadlocks += 1;
            continue;
        };
        ordered += usize::from(has_order_arcs(graph));
        let rounds = (1..=ITERATIONS).map(|round| schedule.times_of(&round.into()).unwrap());
        let rounds: Vec<_> = rounds.collect();
        assert!(
            schedule.times().skip(1).take(ITERATIONS).eq(rounds.clone()),
            "{case}"
        );
        for ((actor, ends), before) in actors
            .iter()
            .zip(ends)
            .zip(before_round_1(&times, &channels))
        {
            let found = rounds.iter().flat_map(|times| &times[actor.events.clone()]);
            let right = &ends[before..][..ITERATIONS * actor.events.len()];
            assert_eq!(texts(found), texts(right), "{case}");
        }
    }
    assert!(
        (100..700).contains(&deadlocks) && ordered > 200,
        "{deadlocks} {ordered}"
    );
}

fn has_order_arcs(graph: &EventGraph) -> bool {
    (0..graph.arc_count()).any(|arc| matches!(graph.origin(arc), Some(Origin::Order(_))))
}

#[test]
fn no_arcs_are_added_where_the_order_is_implied() {
    for seed in (0..400).filter(|seed| seed % 4 != 3) {
        let (times, channels, _) = random_graph(seed, 1);
        assert!(
            !has_order_arcs(&expanded(&times, &channels)),
            "{channels:?}"
        );
        let (times, mut channels, _) = random_graph(seed, 3);
        channels.extend((0..times.len()).map(|actor| channel([actor; 2], &[1], &[1], 1)));
        assert!(
            !has_order_arcs(&expanded(&times, &channels)),
            "{channels:?}"
        );
    }
}

fn channel(ends: [usize; 2], produced: &[usize], consumed: &[usize], tokens: usize) -> Channel {
    Channel {
        ends,
        rates: [produced, consumed].map(List::of),
        tokens,
        size: None,
    }
}

/// a0 takes 5 and makes three tokens; a1 takes 2 for each, one at a time, and hands them back.
pub fn pair() -> String {
    xml(
        &[List::of(&[5]), List::of(&[2])],
        &[
            channel([0, 1], &[3], &[1], 0),
            channel([1, 0], &[1], &[3], 3),
            channel([1, 1], &[1], &[1], 1),
        ],
    )
}

fn rho(xml: &str) -> String {
    timed(read(xml)).schedule().unwrap().rho().to_string()
}

#[test]
fn the_report_speaks_of_actors_and_iterations() {
    let text = mpx(&["timing", "-"], &pair()).ok();
    has(
        &text,
        &[
            "2 actors, 4 firings",
            "a0 ×1, a1 ×3",
            "11 for each iteration",
            "a0 → a1 ×3 → a0",
        ],
    );
    assert!(!text.contains("round"), "{text}");
    let report = &mpx(&["timing", "-", "--json"], &pair()).lines()[0];
    assert_eq!(report["repetition_vector"].to_string(), "[1,3]");
    assert_eq!(
        report["labels"].to_string(),
        r#"["a0","a1#1","a1#2","a1#3"]"#
    );
}

#[test]
fn the_last_default_processor_counts() {
    let with = |mark: &str| {
        let other = format!("time='5'/></processor><processor {mark}><executionTime time='50'/>");
        pair().replace("time='5'/>", &other)
    };
    assert_eq!(
        [with("default='true'"), with("default='false'"), with("")].map(|xml| rho(&xml)),
        ["56", "11", "11"]
    );
    assert_eq!(rho(&pair().replace(" default='true'", "")), "11");
    refused(
        with("").replace(" default='true'", ""),
        &["`a0`", "several processors"],
    );
}

#[test]
fn other_parts_of_a_file_and_other_spellings_change_nothing() {
    let mapping =
        "<mapping><tile><processor/><actor name='a0'/><channel name='c0'/></tile></mapping></sdf3>";
    assert_eq!(rho(&pair().replace("</sdf3>", mapping)), "11");
    assert_eq!(
        rho(&format!(
            "<?xml version='1.0'?><!DOCTYPE sdf3><!-- x -->{}",
            pair().replace("csdf", "sdf")
        )),
        "11"
    );
    assert_eq!(rho(&pair().replace("time='2'", "time='2*1, 4'")), "11");
}

/// A cart with these times and rates, and a press that takes 5 and hands each part back.
fn shuttle(times: &[usize], out: &[usize], back: &[usize]) -> String {
    let channels = [
        channel([0, 1], out, &[1], 0),
        channel([1, 0], &[1], back, 0),
    ];
    xml(&[List::of(times), List::of(&[5])], &channels)
}

#[test]
fn phases_start_in_order() {
    // The cart brings a part in 2, and cannot bring the next before it has started to fetch this one.
    assert_eq!(rho(&shuttle(&[2, 1], &[1, 0], &[0, 1])), "7");
    // Its first phase waits for the part that only its second brings.
    assert!(
        timed(read(shuttle(&[1, 2, 1], &[0, 1, 0], &[1, 0, 0])))
            .deadlock()
            .is_some()
    );
}

#[test]
fn initial_phases_run_once() {
    let graph = shuttle(&[2], &[1], &[1]).replace("time='2'", "time='9;2'");
    let primed = graph.replace("'in1' type='in' rate='1'", "'in1' type='in' rate='0;1'");
    let timing = timed(read(&primed));
    let rounds: Vec<_> = timing
        .schedule()
        .unwrap()
        .times()
        .skip(1)
        .take(2)
        .map(texts)
        .collect();
    assert_eq!(
        (rho(&primed), rounds),
        ("7".into(), vec![texts([16, 14]), texts([23, 21])])
    );
    assert!(timed(read(&graph)).deadlock().is_some());
    refused(
        primed.replace("'0;1'", "'0,0;1'").replace("9;", "9,9,9;"),
        &["`a0`", "3 initial phases"],
    );
}

#[test]
fn buffers_come_from_the_caller_or_the_file() {
    let open = pair().replace("Tokens='3'", "Tokens='3000'");
    let sized = open.replace(
        "</csdfProperties>",
        "<channelProperties channel='c0'><bufferSize sz='3'/></channelProperties></csdfProperties>",
    );
    let bounded = |xml: &str, buffers: &[&str], from_file| {
        let mut options = ReadOptions::default();
        options.model.buffers = buffers.iter().map(|text| text.parse().unwrap()).collect();
        options.model.file_buffers = from_file;
        match read_event_graphs(xml, &options) {
            Ok(mut reading) => timed(reading.graphs.remove(0).unwrap())
                .schedule()
                .map_or("deadlock".into(), |found| found.rho().to_string()),
            Err(error) => error.to_string(),
        }
    };
    // With room for one batch, the two actors take turns: 5 + 3 · 2. With two, a1 never waits.
    assert_eq!(
        [bounded(&sized, &[], false), bounded(&sized, &[], true)],
        ["6", "11"]
    );
    assert_eq!(
        ["c0=2", "c0=3", "c0=6"].map(|size| bounded(&sized, &[size], true)),
        ["deadlock", "11", "6"]
    );
    has(
        &bounded(&open, &["c1=7"], false),
        &["size 7", "3000 tokens", "`c1`"],
    );
    has(&bounded(&open, &["c9=7"], false), &["no channel `c9`"]);
    has(
        &bounded(&open, &[], true),
        &["no channel has a `bufferSize`"],
    );
}

#[test]
fn faults_are_named_with_their_places() {
    let changed = |old: &str, new: &str| pair().replacen(old, new, 1);
    refused(
        changed("dstPort='in0'", "dstPort='x'"),
        &["line 4", "channel `c0`", "`a1` has no port `x`"],
    );
    refused(
        changed("dstActor='a1'", "dstActor='x'"),
        &["line 4", "no actor `x`"],
    );
    refused(
        changed("dstPort='in0'", "dstPort='out1'"),
        &["line 4", "type `in`"],
    );
    refused(
        changed("rate='3'", "rate='4'"),
        &["line 5", "channel `c1`", "inconsistent"],
    );
    refused(changed("rate='3'", "rate='0'"), &["line 4", "inconsistent"]);
    refused(
        changed("rate='3'", "rate='1.5'"),
        &["line 2", "port `out0`", "fraction"],
    );
    refused(
        changed("Tokens='3'", "Tokens='-3'"),
        &["line 5", "`-3` is negative"],
    );
    refused(changed("name='a1'", "name='a0'"), &["line 3", "twice"]);
    refused(
        changed("<executionTime time='5'/>", ""),
        &["line 2", "`executionTime`"],
    );
    refused(
        changed("time='5'", "time='1,2'").replacen("rate='3'", "rate='1,1,1'", 1),
        &["line 2", "3 phases"],
    );
    refused(&pair()[..pair().find("<channel").unwrap()], &["cut off"]);
    refused(
        changed("</actor>", "</port>"),
        &["line 2", "not well formed"],
    );
    refused("<?xml version='1.0'?><pnml/>", &["pnml", "sdf3"]);
}

#[test]
fn a_large_expansion_is_refused_before_it_is_built() {
    refused(
        pair().replace("rate='3'", "rate='1000000000000'"),
        &["limit of 2,000,000 firings"],
    );
    refused(
        pair().replace("time='5'", "time='1000000000000*5'"),
        &["limit", "phases"],
    );
}

#[test]
fn no_entity_is_resolved() {
    let declared = format!("<!DOCTYPE sdf3 [<!ENTITY five '5'>]>{}", pair());
    refused(
        declared.replace("time='5'", "time='&five;'"),
        &["&five;", "entity"],
    );
    refused(
        declared.replace("</csdf>", "&five;</csdf>"),
        &["&five;", "entity"],
    );
    assert_eq!(
        read(pair().replace("'a0'", "'a&amp;&#66;'"))
            .labels()
            .unwrap()[0],
        "a&B"
    );
}
