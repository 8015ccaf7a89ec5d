//! Dataflow graphs, against an execution that follows each token.

use num_integer::Integer;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{has, mpx};
use crate::{read, refused, texts, timed};

#[derive(Debug)]
struct Channel {
    ends: [usize; 2],
    /// What is produced and what is consumed, in each phase.
    rates: [Vec<usize>; 2],
    tokens: usize,
}

fn xml(times: &[Vec<usize>], channels: &[Channel]) -> String {
    let list = |list: &[usize]| texts(list).join(",");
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
            ..
        },
    ) in channels.iter().enumerate()
    {
        graph += &format!(
            "<channel name='c{index}' srcActor='a{from}' srcPort='out{index}' dstActor='a{to}' dstPort='in{index}' initialTokens='{tokens}'/>\n"
        );
    }
    format!(
        "<sdf3 type='csdf'><applicationGraph name='g'><csdf>\n{graph}</csdf><csdfProperties>\n{properties}</csdfProperties></applicationGraph></sdf3>\n"
    )
}

/// The end of each firing, of which each actor has `firings`; `None` where one never can start.
/// A channel lists the time of each token that ever enters it.
fn execute(
    times: &[Vec<usize>],
    channels: &[Channel],
    firings: &[usize],
) -> Vec<Vec<Option<usize>>> {
    let mut ends: Vec<Vec<Option<usize>>> =
        firings.iter().map(|&count| vec![None; count]).collect();
    loop {
        let mut consumed: Vec<Vec<Vec<Option<usize>>>> = firings
            .iter()
            .map(|&count| vec![Vec::new(); count])
            .collect();
        for Channel {
            ends: [from, to],
            rates,
            tokens,
        } in channels
        {
            let produced = ends[*from]
                .iter()
                .zip(rates[0].iter().cycle())
                .flat_map(|(&end, &rate)| vec![end; rate]);
            let mut queue = vec![Some(0); *tokens].into_iter().chain(produced);
            for (firing, &rate) in consumed[*to].iter_mut().zip(rates[1].iter().cycle()) {
                firing.extend(queue.by_ref().take(rate));
            }
        }
        let end = |(tokens, time): (&Vec<Option<usize>>, &usize)| {
            (!tokens.contains(&None))
                .then(|| tokens.iter().flatten().max().map_or(0, |last| last + time))
        };
        let actor = |(firings, times): (&Vec<_>, &Vec<usize>)| {
            firings.iter().zip(times.iter().cycle()).map(end).collect()
        };
        let next: Vec<Vec<Option<usize>>> = consumed.iter().zip(times).map(actor).collect();
        if next == ends {
            return ends;
        }
        ends = next;
    }
}

#[test]
fn the_expansion_times_each_firing_as_the_tokens_do() {
    const ITERATIONS: usize = 5;
    let mut deadlocks = 0;
    for seed in 0..500 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let actors = random.random_range(1..=4);
        let runs: Vec<usize> = (0..actors).map(|_| random.random_range(1..=4)).collect();
        let times: Vec<Vec<usize>> = (0..actors)
            .map(|_| {
                (0..random.random_range(1..=3))
                    .map(|_| random.random_range(0..10))
                    .collect()
            })
            .collect();
        // A ring keeps the graph connected, and further channels go anywhere.
        let channel = |index: usize| {
            let ends = if index < actors {
                [index, (index + 1) % actors]
            } else {
                [(); 2].map(|()| random.random_range(0..actors))
            };
            let total = runs[ends[0]].lcm(&runs[ends[1]]) * random.random_range(1..=3);
            let rates = ends.map(|actor| {
                let mut rates = vec![0; times[actor].len()];
                (0..total / runs[actor])
                    .for_each(|_| rates[random.random_range(0..times[actor].len())] += 1);
                rates
            });
            Channel {
                ends,
                rates,
                tokens: random.random_range(0..=2 * total + 1),
            }
        };
        let channels: Vec<Channel> = (0..actors + seed as usize % 3).map(channel).collect();
        let divisor = runs.iter().fold(0, |divisor, runs| runs.gcd(&divisor));
        let firings: Vec<usize> = runs
            .iter()
            .zip(&times)
            .map(|(runs, times)| runs / divisor * times.len())
            .collect();

        let timing = timed(read(xml(&times, &channels)));
        let expanded = timing.graph().actors().unwrap();
        assert_eq!(
            expanded
                .iter()
                .map(|actor| actor.events.len())
                .collect::<Vec<_>>(),
            firings
        );
        let wanted: Vec<usize> = firings.iter().map(|count| count * ITERATIONS).collect();
        let ends = execute(&times, &channels, &wanted);
        assert_eq!(
            timing.deadlock().is_some(),
            ends.concat().contains(&None),
            "{channels:?}"
        );
        let Ok(schedule) = timing.schedule() else {
            deadlocks += 1;
            continue;
        };
        for (actor, ends) in expanded.iter().zip(ends) {
            let found = schedule
                .times()
                .skip(1)
                .take(ITERATIONS)
                .flat_map(|times| times[actor.events.clone()].to_vec());
            assert_eq!(
                texts(found),
                texts(ends.into_iter().flatten()),
                "{times:?} {channels:?}"
            );
        }
    }
    assert!((20..300).contains(&deadlocks), "{deadlocks}");
}

/// a0 takes 5 and makes three tokens; a1 takes 2 for each, one at a time, and hands them back.
pub fn pair() -> String {
    let channel = |ends, produced, consumed, tokens| Channel {
        ends,
        rates: [vec![produced], vec![consumed]],
        tokens,
    };
    xml(
        &[vec![5], vec![2]],
        &[
            channel([0, 1], 3, 1, 0),
            channel([1, 0], 1, 3, 3),
            channel([1, 1], 1, 1, 1),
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

#[test]
fn phases_that_nothing_orders_get_a_note() {
    let notes = |actor: &str| mpx(&["timing", "-"], &pair().replace(actor, "time='1,2'")).err;
    has(
        &notes("time='5'"),
        &["`a0` has several phases and may overlap itself"],
    );
    assert_eq!(notes("time='2'"), "");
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
