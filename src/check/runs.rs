//! The cross-check of a run, its schedule, a latency and due dates.

use mpx_checker::{Checked, Refusal, Run, System};

use super::findings::{Item, Outcome};
use super::models::finite;
use super::settings::Settings;
use crate::report::timing::TimingReport;
use crate::timing::{Date, EventGraph, Initial, Miss, Schedule, Timing};
use crate::{BigRational, Number, Options, Starts};

/// The `system` has the arcs of the report's graph, and no start.
pub(super) fn on_run(
    system: &System,
    report: &TimingReport<'_>,
    schedule: &Schedule,
    settings: &Settings,
) -> Vec<Item> {
    let steady =
        [schedule.steady_start(), schedule.cycle_time()].map(|numbers| all_finite(&numbers));
    let on_steady = system.steady_start(&steady[0], &steady[1]);
    let steady = on_steady.clone().map(|()| steady);
    let run = run(report.graph, steady.clone());
    let run = run.and_then(|run| settings.within_budget(|effort| system.with_run(&run, effort)));
    let run = || run.as_ref().map_err(Refusal::clone);
    let mut items = Vec::from(match run() {
        Ok(run) => settings.orbit(run, &schedule.transient(), &schedule.period()),
        Err(refusal) => {
            ["transient", "period"].map(|name| Item::new(name, None, Err(refusal.clone())))
        }
    });
    items.push(Item::new("steady_start", None, on_steady));

    let periodic = report.periodic().expect("there is no deadlock");
    let cycle_time = finite(&periodic.cycle_time);
    let [earliest, latest] = [&periodic.earliest, &periodic.latest].map(|times| all_finite(times));
    items.push(Item::new(
        "schedule",
        None,
        system.schedule(&cycle_time, &earliest, &latest),
    ));
    if let Some((ends, latency)) = report
        .selection
        .latency
        .as_ref()
        .zip(report.latency.as_ref())
    {
        let walk = latency
            .minus(ends.lead.as_ref().unwrap_or(&Number::ZERO))
            .to_rational();
        let checked = settings.within_budget(|effort| {
            system.latency(&cycle_time, [ends.from, ends.to], walk.as_ref(), effort)
        });
        items.push(Item::new("latency", Some(latency.clone()), checked));
    }

    let due = Vec::from_iter(report.selection.due.iter().flatten().filter_map(date));
    if let Some(rows) = &report.latest_times {
        let rows = Vec::from_iter(
            rows.iter()
                .map(|row| Vec::from_iter(row.iter().map(Number::to_rational))),
        );
        let checked = settings.within_budget(|effort| system.latest_times(&due, &rows, effort));
        items.push(Item::new("latest_times", None, checked));
    }
    if let Some(missed) = &report.missed {
        let stated = |miss: &Miss| {
            (
                miss.date.event,
                miss.date.round as i64,
                finite(&miss.lateness),
            )
        };
        let stated = Vec::from_iter(missed.iter().map(stated));
        let checked = settings.within_budget(|effort| run()?.missed(&due, &stated, effort));
        items.push(Item::new("missed", Some(missed.len().into()), checked));
    }
    if let Some(worst) = &report.worst {
        let (name, graph) = ("worst_transient", report.graph);
        items.push(match &report.selection.starts {
            Some(Starts::Disturbed(delay)) if graph.late().is_empty() => {
                Item::exact(name, &worst.transient, |worst| {
                    check_worst(system, graph, &steady, (delay, worst), settings)
                })
            }
            _ => {
                let reason = "it is checked only for --disturb without --late";
                Item::unchecked(name, worst.transient.exact().cloned(), reason)
            }
        });
    }
    items
}

/// Every disturbed run is, up to a constant, a maximum of the run itself and of those with one event late by the whole
/// `delay`. So the largest of their transients, each of which is verified, must be the `worst`.
fn check_worst(
    system: &System,
    graph: &EventGraph,
    steady: &Checked<[Vec<BigRational>; 2]>,
    (delay, worst): (&Number, &Number),
    settings: &Settings,
) -> Checked {
    let count = graph.event_count();
    let mut share = settings.clone();
    share.budget /= count as u64 + 1;
    let mut options = Options::default().with_budget(share.budget);
    options.interrupt = settings.interrupt.clone();
    let disturbed = (0..count).map(|event| {
        if graph.initial().is_some() {
            return graph.clone().with_late(event, delay.clone());
        }
        let mut start = graph.start();
        start[event] = start[event].plus(delay);
        graph.clone().with_start(start)
    });
    let mut largest = Number::ZERO;
    for graph in disturbed.chain([Ok(graph.clone())]) {
        let timing = Timing::new(graph.map_err(|_| Refusal::Unknown)?, &options);
        let schedule = timing.schedule().expect("there is no deadlock");
        let run = run(timing.graph(), steady.clone())?;
        let run = share.within_budget(|effort| system.with_run(&run, effort))?;
        let [found, _] = share.orbit(&run, &schedule.transient(), &schedule.period());
        match (found.status, found.value) {
            (Outcome::Confirmed, Some(transient)) => largest = largest.max(transient),
            (Outcome::Refuted, _) => return Err(Refusal::Wrong(found.reason.unwrap_or_default())),
            _ => return Err(Refusal::TooLarge("a run for each event is past the budget")),
        }
    }
    match largest == *worst {
        true => Ok(()),
        false => Err(Refusal::Wrong(format!(
            "the largest transient is {largest}"
        ))),
    }
}

/// The graph's run. Only the `steady` start and slopes come from the engine, once they are verified.
fn run(graph: &EventGraph, steady: Checked<[Vec<BigRational>; 2]>) -> Checked<Run> {
    let (mut run, count) = (Run::default(), graph.event_count());
    match graph.initial() {
        None => run.start = graph.start().iter().map(Number::to_rational).collect(),
        Some(Initial::Empty) if graph.dataflow().is_some() => {
            run.start = vec![Some(BigRational::default()); count]
        }
        Some(Initial::Empty) => (run.start, run.from_zero) = (vec![None; count], true),
        Some(Initial::Steady) => {
            let [start, slopes] = steady?;
            (run.start, run.slopes) = (start.into_iter().map(Some).collect(), slopes);
        }
        Some(_) => {
            return Err(Refusal::TooLarge(
                "the checker does not know this initial state",
            ));
        }
    }
    run.releases = graph
        .lower_bounds(graph.initial())
        .filter_map(|bound| date(&bound))
        .collect();
    run.late = graph
        .late()
        .iter()
        .map(|(event, delay)| (*event, finite(delay)))
        .collect();
    Ok(run)
}

fn all_finite(numbers: &[Number]) -> Vec<BigRational> {
    numbers.iter().map(finite).collect()
}

/// `None` if its time is infinite.
fn date(date: &Date) -> Option<mpx_checker::Date> {
    Some((
        date.event,
        date.round.try_into().unwrap_or(i64::MAX),
        date.time.to_rational()?,
    ))
}
