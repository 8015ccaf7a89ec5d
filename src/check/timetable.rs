//! The cross-check of a timetable, which goes by certificate alone.
//!
//! The tokens and buffers are worked out again here, in plain rationals, so that the checker is handed
//! nothing of the engine's network.

use mpx_checker::{Checked, Refusal, System};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::findings::{CrossCheck, Item, Route};
use super::potential::rates;
use super::settings::Settings;
use crate::timetable::{Network, Stability};
use crate::{BigRational, Error, Number};

/// Checks the violations and the deadlock, or that there are none; and then the minimum cycle time, the
/// critical circuit and the stability margin. It costs a few passes over the activities.
///
/// ```
/// use mpx::check::{self, Outcome, Settings};
/// use mpx::timetable::{Activity, Event, Network, Rules, Timetable};
///
/// let timetable = Timetable::new(60, vec![Event::new("Town", 0)], vec![Activity::new(0, 0, 56)])?;
/// let network = Network::new(timetable, &Rules::default(), &Default::default())?;
/// assert_eq!(check::timetable(&network, &Settings::default())?.outcome(), Outcome::Confirmed);
/// # Ok::<(), mpx::Error>(())
/// ```
///
/// # Errors
/// If the solver is to be the only route.
pub fn timetable(network: &Network, settings: &Settings) -> Result<CrossCheck, Error> {
    if settings.route == Some(Route::Solver) {
        return Err(Error::Invalid(
            "a timetable is checked by certificate, and not by the solver".into(),
        ));
    }
    let derived = Derived::of(network);
    let stated = Vec::from_iter(network.violations().map(|process| process.activity));
    let on_violations = match stated == derived.violations {
        true => Ok(()),
        false => Err(Refusal::Wrong(format!(
            "the checker derives another list, of {}",
            derived.violations.len()
        ))),
    };
    let minimums = derived.system(|link| (link.minimum.clone(), link.tokens));
    let minimums = minimums.map_err(|refusal| Error::Invalid(refusal.to_string()))?;
    let deadlock = network.deadlock();
    let mut items = vec![
        Item::new("violations", Some(stated.len().into()), on_violations),
        Item::new(
            "deadlock",
            deadlock.map(|cycle| cycle.events.len().into()),
            minimums.deadlock(deadlock.map(|cycle| (&cycle.events[..], &cycle.arcs[..]))),
        ),
    ];
    if let Some(stability) = network.stability() {
        items.extend(derived.on_stability(&minimums, stability));
    }
    let timetable = network.timetable();
    Ok(CrossCheck::new(
        (timetable.name(), &settings.file),
        derived.events,
        None,
        items,
        Vec::new(),
    ))
}

fn finite(number: &Number) -> BigRational {
    number
        .to_rational()
        .expect("the numbers of a timetable are finite")
}

/// An activity that passes a delay on.
struct Link {
    from: usize,
    to: usize,
    minimum: BigRational,
    tokens: i64,
    scheduled: BigRational,
}

/// The network, straight from the definitions.
struct Derived {
    events: usize,
    links: Vec<Link>,
    violations: Vec<usize>,
}

impl Derived {
    fn of(network: &Network) -> Derived {
        let (timetable, rules) = (network.timetable(), network.rules());
        let period = finite(timetable.period());
        let times = Vec::from_iter(timetable.events().iter().map(|event| finite(&event.time)));
        let link = |from: usize, to: usize, minimum: BigRational, tokens: Option<u64>| {
            let fewest = || {
                ((&minimum + &times[from] - &times[to]) / &period)
                    .ceil()
                    .to_integer()
            };
            let tokens = tokens.map_or_else(fewest, Into::into);
            let scheduled = &times[to] - &times[from] + &period * &tokens;
            let tokens = tokens
                .to_i64()
                .expect("a network has at most 10^18 tokens on a process");
            Link {
                from,
                to,
                minimum,
                tokens,
                scheduled,
            }
        };
        let needed_share = BigRational::one() - finite(&rules.supplement) / finite(&100.into());
        let (mut links, mut violations) = (Vec::new(), Vec::new());
        for (row, activity) in timetable.activities().iter().enumerate() {
            let (kind, maximum) = (
                activity.kind.as_deref(),
                activity.maximum.as_ref().map(finite),
            );
            if !rules.uses(kind) {
                continue;
            }
            let mut forward = link(
                activity.from,
                activity.to,
                finite(&activity.minimum),
                activity.tokens,
            );
            if kind == Some("drive") {
                forward.minimum *= &needed_share;
            }
            let is_too_long = maximum
                .as_ref()
                .is_some_and(|most| forward.scheduled > *most);
            if is_too_long || (&forward.scheduled - &forward.minimum).is_negative() {
                violations.push(row);
            }
            let tokens = forward.scheduled.is_zero().then_some(1);
            links.push(forward);
            let headway = maximum.filter(|_| kind == Some("headway"));
            links.extend(
                headway.map(|most| link(activity.to, activity.from, &period - most, tokens)),
            );
        }
        Derived {
            events: times.len(),
            links,
            violations,
        }
    }

    /// The event graph of the links, each with this delay and these tokens.
    fn system(&self, weigh: impl Fn(&Link) -> (BigRational, i64)) -> Checked<System> {
        let arc = |link: &Link| {
            let (delay, tokens) = weigh(link);
            (link.from, link.to, delay, tokens)
        };
        System::of_event_graph(
            self.links.iter().map(arc).collect(),
            vec![None; self.events],
        )
    }

    /// Confirms the largest ratio of a cycle of links. An event that waits for nothing is on no such cycle,
    /// and is taken out with the loop that an event graph gives it.
    fn largest_ratio(&self, system: &System, stated: &Number) -> Checked {
        let mut effects = Vec::from_iter(self.links.iter().map(|link| link.to));
        effects.sort_unstable();
        effects.dedup();
        rates(&system.restricted(&effects))?.rho(stated.to_rational().as_ref())
    }

    fn on_stability(&self, minimums: &System, stability: Stability<'_>) -> Vec<Item> {
        let (cycle_time, margin) = (stability.min_cycle_time(), stability.margin());
        let on_cycle_time = self.largest_ratio(minimums, &cycle_time);
        let on_circuit = stability.bottleneck().map(|cycle| {
            rates(minimums)?.bottleneck(
                &cycle.events,
                &cycle.arcs,
                &finite(&cycle.delay),
                &finite(&cycle.tokens),
            )
        });
        // The least mean buffer is the largest mean of the negated buffers, negated.
        let negated = self.system(|link| (&link.minimum - &link.scheduled, 1));
        let on_margin = negated.and_then(|system| self.largest_ratio(&system, &margin.negated()));
        let mut items = vec![Item::new("min_cycle_time", Some(cycle_time), on_cycle_time)];
        items.extend(on_circuit.map(|checked| Item::new("bottleneck", None, checked)));
        items.push(Item::new("stability_margin", Some(margin), on_margin));
        items
    }
}
