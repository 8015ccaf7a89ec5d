//! The first screen, in a planner's words: whether the timetable can be run, and how much it has to spare.

use std::cmp::Reverse;

use super::findings::{TimetableReport, grouped};
use super::names::short;
use crate::Number;
use crate::plural::counted;
use crate::report::Table;
use crate::report::declared::{Block, Declared, View, fact};
use crate::report::network::marks;
use crate::report::terminal::{COLUMNS, fitting};
use crate::report::wording::{decimal, listed};
use crate::timetable::Process;
use crate::timing::exact_decimal;

/// What a field says. Of a timetable that cannot be run, most say nothing.
pub(super) type Said<'a> = Option<Vec<Block<'a>>>;

/// The most violations, or near misses, that get a sentence each.
const SENTENCES: usize = 3;
/// The most rows of the tightest activities in the text, and the most of any table on a page.
const TIGHTEST: usize = 5;
pub(super) const PAGE_ROWS: usize = 20;

impl TimetableReport {
    /// `12 events, 14 activities, period 60 min`.
    pub(super) fn size(&self) -> String {
        format!(
            "{}, {}, period {}",
            counted(self.events().len(), "event"),
            counted(self.network.processes().len(), "activity"),
            self.notation().show(self.period())
        )
    }

    pub(super) fn say_violations(&self, view: &View) -> Said<'_> {
        let violations = self.network.violations();
        let verdict = match (violations.len(), self.network.deadlock()) {
            (0, None) if self.network.near_misses().next().is_some() => {
                "yes, but see the long waits below".into()
            }
            (0, None) => "yes: every activity fits its times".into(),
            (0, Some(_)) => "no: there is a deadlock".into(),
            (1, _) => "no: 1 activity does not fit its scheduled times".into(),
            (count, _) => format!("no: {count} activities do not fit their scheduled times"),
        };
        let mut said = vec![fact("can be run", verdict)];
        let sentence = |process| self.violation(process, view);
        said.extend(sentences(violations.collect(), view, sentence));
        Some(said)
    }

    fn violation(&self, process: &Process, view: &View) -> String {
        let (name, scheduled) = (self.activity_phrase(process), &process.scheduled);
        let activity = self.activity(process);
        let too_short = |given: &Number, needed: &Number| {
            let [given, needed] = [given, needed].map(|time| view.time(time));
            format!("{name} is given {given}, but needs {needed}.")
        };
        let Some(maximum) = activity.maximum.as_ref().filter(|&most| scheduled > most) else {
            return too_short(scheduled, &process.minimum);
        };
        // One that misses its event is put off to the next period, and so breaks its maximum instead.
        let missed = scheduled.minus(self.period());
        let is_missed = activity.tokens.is_none()
            && missed.sign().is_ge()
            && activity.minimum.minus(&missed) < scheduled.minus(maximum);
        let [scheduled, maximum] = [scheduled, maximum].map(|time| view.time(time));
        match is_missed {
            true => format!(
                "{} A period later it would take {scheduled}, above its maximum of {maximum}.",
                too_short(&missed, &activity.minimum)
            ),
            false => format!("{name} is given {scheduled}, above its maximum of {maximum}."),
        }
    }

    pub(super) fn say_deadlock(&self, view: &View) -> Said<'_> {
        let cycle = self.network.deadlock()?;
        let rows = |most| {
            let processes = self.processes_of(cycle).into_iter();
            listed(processes.map(|it| (it.activity + 1).to_string()), most)
        };
        let cause = format!(
            "These events wait for each other within one period, by the activities {}. One of those needs a token.",
            fitting(view.width, rows)
        );
        Some(vec![
            fact("deadlock", self.route(cycle, view)),
            fact("", cause),
        ])
    }

    pub(super) fn say_near_misses(&self, view: &View) -> Said<'_> {
        let sentence = |(process, shortfall): (&Process, Number)| {
            format!(
                "{} misses its time by {}, and so is taken to last {} where it needs {}. If that is meant, give it tokens or a maximum.",
                self.activity_phrase(process),
                view.time(&shortfall),
                view.time(&process.scheduled),
                view.time(&self.activity(process).minimum),
            )
        };
        let misses = self.network.near_misses().collect();
        Some(sentences(misses, view, sentence))
    }

    pub(super) fn say_stable(&self) -> Said<'_> {
        let verdict = match self.stability()?.is_stable() {
            true => "yes: every delay dies out",
            false => "no: the critical circuit has no buffer, so a delay that reaches it stays",
        };
        Some(vec![fact("stable", verdict)])
    }

    pub(super) fn say_cycle_time(&self, view: &View) -> Said<'_> {
        let time = self.stability()?.min_cycle_time();
        let text = match time.is_finite() {
            true => {
                let share = time.times(&100.into()).over(self.period());
                let share = match exact_decimal(&share).filter(|text| text.len() <= 5) {
                    Some(exact) => exact,
                    // A stable timetable must not round to 100%.
                    None if share.times(&10.into()) > 999.into() => "over 99.9".into(),
                    None => format!("≈ {}", decimal(&share, 3)),
                };
                format!("{}, {share}% of the period", view.headline(&time))
            }
            false => "none: the activities form no circuit, so any period would do".into(),
        };
        Some(vec![fact("minimum cycle time", text)])
    }

    pub(super) fn say_bottleneck(&self, view: &View) -> Said<'_> {
        let (cycle, circuit) = (self.stability()?.bottleneck()?, self.circuit());
        let types = grouped(&circuit, |process| self.type_of(process));
        let types = types.iter().filter(|(kind, _)| !kind.is_empty());
        let types = Vec::from_iter(types.map(|(kind, all)| format!("{} {kind}", all.len())));
        let mut members = counted(circuit.len(), "activity");
        if !types.is_empty() {
            members += &format!(" ({})", listed(types.into_iter(), view.width / 10));
        }
        let lines = cycle.events.iter();
        let lines = lines.filter_map(|&event| self.events()[event].line.as_ref());
        let lines = grouped(lines, |&line| line);
        if !lines.is_empty() {
            let noun = if lines.len() == 1 { "line" } else { "lines" };
            let names = |most| listed(lines.iter().map(|line| short(line.0)), most);
            members += &format!(" on {noun} {}", fitting(view.width, names));
        }
        members += &format!(
            ", needing {} of the {} in {}",
            view.time(&cycle.delay),
            view.time(&cycle.tokens.times(self.period())),
            counted(&cycle.tokens, "period")
        );
        let route = self.route(cycle, view);
        Some(match view.is_page {
            true => vec![
                Block::Section("The critical circuit".into(), Vec::new()),
                Block::Paragraph(format!("{route}. It has {members}.")),
                Block::Figures(vec![self.circuit_picture(&circuit, view)]),
            ],
            false => vec![fact("critical circuit", route), fact("", members)],
        })
    }

    pub(super) fn say_margin(&self, view: &View) -> Said<'_> {
        let margin = Some(self.stability()?.margin()).filter(Number::is_finite)?;
        let text = match margin.is_zero() {
            true => "none: the minimum times cannot all grow within this period".into(),
            false => format!(
                "{}: every minimum can grow by that at once",
                view.headline(&margin)
            ),
        };
        Some(vec![fact("margin", text)])
    }

    pub(super) fn say_types(&self, view: &View) -> Said<'_> {
        let (types, rules) = (self.types(), self.network.rules());
        let (used, left_out): (Vec<_>, Vec<_>) = types.iter().partition(|it| rules.uses(it.0));
        let processes = self.network.processes().iter();
        let reversed = processes.filter(|process| process.is_reverse).count();
        let entry = |&&(kind, count): &&(Option<&str>, usize)| match (kind, reversed) {
            (Some("headway"), _) if reversed == count => format!("{count} headway (both ways)"),
            (Some("headway"), 1..) => format!("{count} headway ({reversed} both ways)"),
            _ => format!("{count} {}", short(kind.unwrap_or("without type"))),
        };
        let named = |types: &[_]| listed(types.iter().map(entry), view.width / 8);
        let used = match (&used[..], &types[..]) {
            ([], _) => "no activity".into(),
            (_, [(None, _)]) => "all activities".into(),
            _ => named(&used),
        };
        let mut said = vec![fact("delays pass along", used)];
        // A page sets short facts in large type, which these do not deserve.
        let aside = |name, text: String| match view.is_page {
            true => fact("", format!("{name}: {text}")),
            false => fact(name, text),
        };
        if !left_out.is_empty() {
            let is_dropped =
                |kind: &str| rules.without.iter().any(|it| it.eq_ignore_ascii_case(kind));
            let kinds = left_out.iter().filter_map(|it| it.0);
            let advice = match Vec::from_iter(kinds.filter(|kind| !is_dropped(kind))).join(",") {
                optional if optional.is_empty() => optional,
                optional => format!(" (--with {optional} adds them)"),
            };
            said.push(aside("left out", named(&left_out) + &advice));
        }
        if !rules.supplement.is_zero() {
            let share = exact_decimal(&rules.supplement).unwrap_or(rules.supplement.to_string());
            let text = match types.iter().any(|it| it.0 == Some("drive")) {
                true => format!("{share}% of the minimum of each drive is there to spare"),
                false => format!("{share}% has no effect, as no activity has the type drive"),
            };
            said.push(aside("supplement", text));
        }
        Some(said)
    }

    /// The tables of activities that are asked for, or else the tightest that fit on the screen.
    pub(super) fn say_activities(&self, view: &View) -> Vec<Block<'_>> {
        let (is_default, mut blocks) = (self.only.is_default(), Vec::new());
        let is_asked = |name| self.only.names(name) || (view.verbose && is_default);
        let circuit = self.circuit();
        if is_asked("circuit") && !circuit.is_empty() {
            let sentence = "The activities of the critical circuit:".to_owned();
            blocks.push(Block::Table(sentence, self.activity_table(&circuit, view)));
        }
        let has_question = ["propagation", "recovery", "exposure"]
            .into_iter()
            .any(|name| self.has(name));
        if is_asked("buffers") && !view.is_page {
            let all = Vec::from_iter(self.network.processes());
            let sentence = "The buffer of each activity, which is the delay that it absorbs:";
            blocks.push(Block::Table(
                sentence.into(),
                self.activity_table(&all, view),
            ));
        } else if view.is_page && (is_default || is_asked("buffers")) {
            let tightest = self.say_tightest(PAGE_ROWS / 2, view);
            blocks.extend(
                tightest
                    .iter()
                    .map(|_| Block::Section("Buffers".into(), Vec::new())),
            );
            blocks.extend(tightest);
        } else if is_default && !has_question {
            // It gets what is left of the screen after a gap, a sentence, a heading and the prompt.
            blocks.extend(
                self.say_tightest(view.lines_left.saturating_sub(4).clamp(3, TIGHTEST), view),
            );
        }
        if view.is_page && is_default && !has_question && !self.is_failure() {
            let advice = "--late EVENT=DELAY adds a picture of how that delay spreads, and --disturb DELAY a ranking of the events.";
            blocks.push(Block::Paragraph(advice.into()));
        }
        blocks
    }

    /// Of equal buffers, those on the critical circuit come first, and then those of the longer activities.
    fn say_tightest(&self, most: usize, view: &View) -> Option<Block<'_>> {
        let (stability, processes) = (self.stability()?, self.network.processes());
        let critical = stability
            .bottleneck()
            .into_iter()
            .flat_map(|cycle| &cycle.arcs);
        let is_critical = marks(processes.len(), critical.copied());
        let key = |(index, process): (usize, &Process)| {
            (
                process.buffer(),
                !is_critical[index],
                Reverse(process.minimum.clone()),
                index,
            )
        };
        let mut keys = Vec::from_iter(processes.iter().enumerate().map(key));
        let sentence = match keys.iter().filter(|key| key.0.is_zero()).count() {
            count if count > most => {
                format!("The tightest activities, of {count} that have no buffer:")
            }
            _ => "The tightest activities:".into(),
        };
        let last = most.min(keys.len()).checked_sub(1)?;
        keys.select_nth_unstable(last);
        keys[..=last].sort_unstable();
        let tightest = Vec::from_iter(keys[..=last].iter().map(|key| &processes[key.3]));
        Some(Block::Table(sentence, self.activity_table(&tightest, view)))
    }

    fn activity_table(&self, processes: &[&Process], view: &View) -> Table {
        let has_types = processes.iter().any(|it| self.activity(it).kind.is_some());
        let kind = if has_types { "type" } else { "" };
        let mut table = Table::new(["row", kind, "events", "", "minimum", "buffer"], 4..6);
        for process in processes {
            let cells = [
                (process.activity + 1).to_string(),
                self.type_of(process),
                self.ends(process.from, process.to),
                short(
                    &self
                        .whereabouts(process.from, process.to)
                        .unwrap_or_default(),
                ),
                view.time(&process.minimum),
                view.time(&process.buffer()),
            ];
            table.push(cells.map(Into::into).into());
        }
        if !view.is_page && !view.verbose && self.only.is_default() {
            table.fit(3, COLUMNS - 2);
        }
        table
    }
}

/// A paragraph for each of the first few items, and one that counts the rest.
fn sentences<'a, T>(items: Vec<T>, view: &View, sentence: impl Fn(T) -> String) -> Vec<Block<'a>> {
    let most = match (view.verbose, view.is_page) {
        (true, _) => usize::MAX,
        (false, true) => PAGE_ROWS,
        (false, false) => SENTENCES,
    };
    let rest = items.len().saturating_sub(most);
    let rest = (rest > 0).then(|| format!("--verbose lists {rest} more like these."));
    let first = items.into_iter().take(most).map(sentence);
    first.chain(rest).map(Block::Paragraph).collect()
}
