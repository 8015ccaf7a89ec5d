//! The cross-check of an event graph, which goes by certificate alone.

use mpx_checker::{Refusal, System};

use super::findings::{CrossCheck, Item, Route};
use super::potential::rates;
use super::settings::Settings;
use crate::timing::{Arc, Schedule, Timing};
use crate::{BigRational, Error, Number, Value};

/// Checks the deadlock, or that there is none; and then `rho`, the throughput, the cycle times, the bottleneck, the slack of
/// every arc, the transient and the period.
///
/// # Errors
/// If the solver is to be the only route.
pub fn event_graph(timing: &Timing, settings: &Settings) -> Result<CrossCheck, Error> {
    if settings.route == Some(Route::Solver) {
        return Err(Error::Invalid(
            "an event graph is checked by certificate, and not by the solver".into(),
        ));
    }
    let graph = timing.graph();
    let arc = |arc: Arc| (arc.from, arc.to, finite(&arc.delay), arc.tokens as i64);
    let start = graph
        .vector()
        .iter()
        .map(|entry| entry.finite().cloned())
        .collect();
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
        items.extend(on_rates(&system, schedule, settings));
        items.extend(settings.orbit(&system, &schedule.transient(), &schedule.period()));
    }
    Ok(CrossCheck::new(
        (graph.name(), &settings.file),
        graph.event_count(),
        None,
        items,
        Vec::new(),
    ))
}

fn finite(number: &Number) -> BigRational {
    number.to_rational().expect("delays and tokens are finite")
}

fn on_rates(system: &System, schedule: &Schedule, settings: &Settings) -> [Item; 5] {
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
        match slack {
            Some(slack) => Item::new(
                "slack",
                None,
                settings.within_budget(|effort| rates()?.slack(&slack, effort)),
            ),
            None => Item::unchecked("slack", None, "there is no exact value to check"),
        },
    ]
}
