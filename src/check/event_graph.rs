//! The cross-check of an event graph, which goes by certificate alone.

use mpx_checker::{Refusal, System};

use super::findings::{CrossCheck, Item, Route};
use super::models::{finite, on_flow_shop, on_least_ratio, on_next_cycles};
use super::potential::rates;
use super::runs::on_run;
use super::settings::Settings;
use crate::report::timing::{TimingReport, TimingSelection};
use crate::timing::{Arc, EventGraph, Schedule, Timing};
use crate::{Error, Number, Value};

/// Checks the deadlock, or that there is none; and then `rho`, the throughput, the cycle times, the bottleneck, the slack of
/// every arc, the next cycles, the makespan and utilisation of a flow shop, the transient and the period of the graph's run,
/// the steady start and the schedule.
///
/// # Errors
/// If the solver is to be the only route.
pub fn event_graph(timing: &Timing, settings: &Settings) -> Result<CrossCheck, Error> {
    timing_report(
        &TimingReport::new(timing, &TimingSelection::default())?,
        settings,
    )
}

/// The same with the cycle time, the latency, the due dates and the worst transient of a report.
///
/// # Errors
/// If the solver is to be the only route.
pub fn timing_report(report: &TimingReport<'_>, settings: &Settings) -> Result<CrossCheck, Error> {
    unless_deadlock(report.timing, settings, |system, schedule| {
        let graph = report.graph;
        let mut items = Vec::from(on_rates(system, graph, schedule, settings));
        items.extend(on_flow_shop(graph, schedule).into_iter().flatten());
        items.extend(on_run(system, report, schedule, settings));
        items
    })
}

/// Checks the deadlock, or that there is none; and then the least ratio of a cycle, and that cycle.
///
/// # Errors
/// If the solver is to be the only route.
pub fn least_ratio(timing: &Timing, settings: &Settings) -> Result<CrossCheck, Error> {
    unless_deadlock(timing, settings, |system, schedule| {
        on_least_ratio(system, timing.graph(), schedule)
    })
}

fn unless_deadlock(
    timing: &Timing,
    settings: &Settings,
    on_results: impl FnOnce(&System, &Schedule) -> Vec<Item>,
) -> Result<CrossCheck, Error> {
    timing.graph().check_whole_tokens("a check")?;
    if settings.route == Some(Route::Solver) {
        return Err(Error::Invalid(
            "an event graph is checked by certificate, and not by the solver".into(),
        ));
    }
    let graph = timing.graph();
    let arc = |arc: Arc| (arc.from, arc.to, finite(&arc.delay), arc.tokens as i64);
    let start = vec![None; graph.event_count()];
    let system = System::of_event_graph(graph.arcs().map(arc).collect(), start)
        .map_err(|refusal| Error::Invalid(refusal.to_string()))?;

    let on_deadlock = system.deadlock(
        timing
            .deadlock()
            .map(|cycle| (&cycle.events[..], &cycle.arcs[..])),
    );
    let is_live = on_deadlock.is_ok();
    let length = timing.deadlock().map(|cycle| cycle.events.len().into());
    let mut items = vec![Item::new("deadlock", length, on_deadlock)];
    if is_live && let Ok(schedule) = timing.schedule() {
        items.extend(on_results(&system, schedule));
    }
    Ok(CrossCheck::new(
        (graph.name(), &settings.file),
        graph.event_count(),
        None,
        items,
        Vec::new(),
    ))
}

fn on_rates(
    system: &System,
    graph: &EventGraph,
    schedule: &Schedule,
    settings: &Settings,
) -> [Item; 6] {
    let rates = rates(system);
    let rates = || rates.as_ref().map_err(Refusal::clone);
    let cycle_times: Vec<_> = schedule
        .cycle_time()
        .iter()
        .map(Number::to_rational)
        .collect();
    let cycle = schedule.bottleneck();
    let on_bottleneck = || {
        rates()?.bottleneck(
            &cycle.events,
            &cycle.arcs,
            &finite(&cycle.delay),
            &finite(&cycle.tokens),
        )
    };
    let slack: Option<Vec<_>> = schedule
        .slack()
        .iter()
        .map(|slack| slack.exact().map(Number::to_rational))
        .collect();
    let on_slack = (slack.as_ref())
        .map(|slack| settings.within_budget(|effort| rates()?.slack(slack, effort)));
    let confirmed = rates().ok().zip(slack.as_deref());
    let on_next = on_next_cycles(
        graph,
        schedule,
        confirmed.filter(|_| on_slack == Some(Ok(()))),
    );
    [
        Item::exact("rho", &Value::from(schedule.rho()), |rho| {
            rates()?.rho(rho.to_rational().as_ref())
        }),
        Item::exact("throughput", &schedule.throughput().into(), |rate| {
            rates()?.throughput(rate.to_rational().as_ref())
        }),
        Item::new(
            "cycle_time",
            None,
            rates().and_then(|rates| rates.cycle_times(&cycle_times)),
        ),
        Item::new("bottleneck", None, on_bottleneck()),
        match on_slack {
            Some(checked) => Item::new("slack", None, checked),
            None => Item::unchecked("slack", None, "there is no exact value to check"),
        },
        on_next,
    ]
}
