//! Every public item that the release added, at its exact type, and a program that uses them.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync;
use std::time::Duration;

use mpx::check::{self, CrossCheck, Route, Settings, Solver, SolverError};
use mpx::formats::{
    self, EventReading, FileKind, Labels, ReadError, ReadOptions, Reading, Target, Vector,
};
use mpx::matrix::{Matrix, StarError};
use mpx::models::{Execution, Family, FullReversal};
use mpx::report::search::SearchReport;
use mpx::report::timing::{TimingReport, TimingSelection};
use mpx::report::{
    self, Catalogue, CsrReport, CycleList, Format, Layout, Origin, Report, ReversalReport,
    Selection, Simulation, WalkReport, WalkRequest,
};
use mpx::search::{
    Ending, Guess, Merge, Monitor, Outcome, Progress, Search, Series, Shard, Sweep, Trial,
};
use mpx::timing::{self, Actor, Arc, EventGraph, Schedule, Timing};
use mpx::{
    Analysis, BigUint, Cause, Claim, Component, Csr, Cycle, Error, Expect, Instance,
    InstanceBuilder, Interrupt, Mismatch, Number, Options, OwnedAnalysis, Quantity, Scheme,
    Semiring, Settling, Starts, Value, Verdict, Weight, WorstStart,
};
use serde::Serialize;

/// Compiles only while each type has the traits, and can be shared between threads.
macro_rules! implement {
    ($($type:ty),* => $bounds:tt) => {$(implement!(@one $type, $bounds);)*};
    (@one $type:ty, ($($bounds:tt)*)) => {
        const _: fn() = || {
            fn has<T: Send + Sync + $($bounds)*>() {}
            has::<$type>();
        };
    };
}

/// Compiles only while each expression has the type after it.
macro_rules! typed {
    ($($expression:expr => $type:ty,)*) => {$(let _: $type = $expression;)*};
}

/// Stands for any value of its type, in the functions that are compiled and never called.
fn any<T>() -> T {
    unreachable!()
}

implement!(Timing, Schedule, OwnedAnalysis, Report<'static>, TimingReport<'static> => (Debug));
implement!(
    EventReading, CrossCheck, Settings, Solver, Sweep, Merge, Target, Vector, Interrupt, Catalogue,
    TimingSelection, Simulation<'static>, ReversalReport<'static>, SearchReport<'static>,
    CycleList<'static>, CsrReport<'static>, Progress<'static> => (Clone + Debug)
);
implement!(
    Arc, timing::Cycle, Actor, EventGraph, Origin, Layout, WalkRequest, Guess, Csr, Settling, Cause,
    Cycle, Starts, WorstStart, Interrupt => (Clone + Debug + Eq)
);
implement!(Selection => (Clone + Debug + PartialEq));
implement!(Format, FileKind, Shard, Series, Trial, Ending => (Copy + Debug + Eq));
implement!(Route, check::Outcome => (Copy + Debug + Ord));
implement!(Scheme => (Copy + Debug + Eq + Hash + Default));
implement!(Settings, Merge, Interrupt, Catalogue, TimingSelection, Origin, Layout, WalkRequest => (Default));
implement!(CrossCheck, Origin, Solver => (Display));
implement!(Shard => (std::str::FromStr));
implement!(SolverError => (std::error::Error + 'static));
implement!(
    Number, Weight, Value, Semiring, Quantity, Verdict, Instance, formats::Document, Csr, Scheme,
    Timing, timing::Cycle, CrossCheck, Route, check::Outcome, Guess, Outcome, Sweep, Catalogue,
    Report<'static>, TimingReport<'static>, Simulation<'static>, CycleList<'static>,
    ReversalReport<'static>, WalkReport<'static> => (Serialize)
);

type Result<T, E = Error> = std::result::Result<T, E>;

const _: fn(EventGraph, &Timing, &Schedule) = |graph, timing, schedule| {
    let (arc, cycle, actor): (Arc, timing::Cycle, Actor) = any();
    typed! {
        Arc::new(0_usize, 0_usize, 1, 1_u64) => Arc,
        (arc.from, arc.to, arc.delay, arc.tokens) => (usize, usize, Number, u64),
        (cycle.events, cycle.arcs) => (Vec<usize>, Vec<usize>),
        (cycle.delay, cycle.tokens) => (Number, Number),
        (actor.name, actor.events) => (String, Range<usize>),
        EventGraph::new(1_usize, any::<Vec<Arc>>()) => Result<EventGraph>,
        graph.clone().with_vector(any::<Vec<Weight>>()) => Result<EventGraph>,
        graph.clone().with_labels(any::<Vec<String>>()) => Result<EventGraph>,
        graph.clone().with_name("") => EventGraph,
        (graph.event_count(), graph.arc_count(), graph.arcs().clone().len()) => (usize, usize, usize),
        (graph.arc(0_usize), graph.arcs().next()) => (Arc, Option<Arc>),
        graph.vector() => Vec<Weight>,
        (graph.name(), graph.labels()) => (Option<&str>, Option<&[String]>),
        graph.actors() => Option<&[Actor]>,
        Timing::new(graph, any::<&Options>()) => Timing,
        (timing.graph(), timing.deadlock()) => (&EventGraph, Option<&timing::Cycle>),
        timing.schedule() => Result<&Schedule, &timing::Cycle>,
        (schedule.rho(), schedule.throughput()) => (Number, Number),
        schedule.cycle_time() => Vec<Number>,
        (schedule.bottleneck(), schedule.slack()) => (&timing::Cycle, &[Value]),
        schedule.least_slack(1_usize) => Option<Vec<(usize, Number)>>,
        (schedule.transient(), schedule.period()) => (Value, Value),
        (schedule.node_transients(), schedule.settling()) => (Vec<Value>, Option<Settling>),
        schedule.worst_start(any::<&Starts>()) => Result<WorstStart>,
        schedule.times_of(any::<&BigUint>()) => Result<Vec<Number>>,
        schedule.times().next() => Option<Vec<Number>>,
        schedule.first_order() => Result<Instance>,
    }
};

const _: fn(&Analysis<'_>, &Component<'_>, &Instance) = |analysis, component, instance| {
    let (csr, expect, options): (Csr, Expect, &Options) = any();
    let (settling, cycle, worst): (Settling, Cycle, WorstStart) = any();
    let (quantity, interrupt, matrix): (Quantity, &Interrupt, &Matrix) = any();
    if let Cause::Overtaking { faster, slower, .. } = any() {
        typed!([faster, slower] => [Cycle; 2],);
    }
    if let Cause::Arrival { cycle, .. } = any() {
        typed!(cycle => Cycle,);
    }
    typed! {
        any::<InstanceBuilder>().number_edge(0_usize, 0_usize, any::<Number>()) => (),
        Instance::from_integers(1_usize, [0_i64].into_iter()) => Result<Instance>,
        instance.orbit(any::<&[BigUint]>(), options) => Result<Vec<Vec<Number>>>,
        Semiring::MinPlus.signed(any::<&Number>()) => Number,
        any::<Number>().as_small() => Option<(i64, i64)>,
        options.interrupt.clone() => Option<Interrupt>,
        (interrupt.raise(), interrupt.is_raised()) => ((), bool),
        [quantity.is_count(), quantity.is_costly(), quantity.is_of_whole_system()] => [bool; 3],
        [any::<Claim>().is_strict(), component.is_large()] => [bool; 2],
        (analysis.options(), analysis.value(quantity)) => (&Options, Option<Value>),
        (analysis.transient(), analysis.period()) => (Value, Value),
        (analysis.node_transients(), analysis.eigenvector()) => (Vec<Value>, Vec<Number>),
        analysis.settling() => Option<Settling>,
        analysis.worst_start(any::<&Starts>()) => Result<WorstStart>,
        OwnedAnalysis::new(instance.clone(), options) => Result<OwnedAnalysis>,
        OwnedAnalysis::new(any::<sync::Arc<Instance>>(), options) => Result<OwnedAnalysis>,
        any::<&OwnedAnalysis>().get() => &Analysis<'_>,
        (settling.node, settling.cause) => (usize, Cause),
        [Cause::Start, Cause::Undetermined] => [Cause; 2],
        (cycle.nodes, cycle.mean) => (Vec<usize>, Number),
        [Starts::Disturbed(any::<Number>()), Starts::Constrained(any::<Instance>())] => [Starts; 2],
        expect.check_worst(Some(&worst)) => Vec<Mismatch>,
        (worst.transient, worst.start, worst.node) => (Value, Vec<Number>, usize),
        [expect.transient, expect.period, expect.worst_transient] => [Option<Number>; 3],
        [expect.node_transients, expect.eigenvector, expect.worst_start] => [Option<Vec<Number>>; 3],
        [Scheme::Nachtigall, Scheme::HartmannArguelles, Scheme::CycleThreshold] => [Scheme; 3],
        (Scheme::ALL, Scheme::from_name(""), csr.scheme.name()) => (&[Scheme], Option<Scheme>, &str),
        component.csr(csr.scheme) => Result<Csr>,
        (csr.rho, csr.cyc_c, csr.x) => (Number, Number, Vec<usize>),
        [csr.c, csr.s, csr.r, csr.b] => [Vec<Vec<Number>>; 4],
        [csr.t1, csr.t2, csr.t2_v] => [Value; 3],
        mpx::coq::proof(analysis) => Result<String>,
        Matrix::from_numbers(any::<Vec<Vec<Number>>>()) => Result<Matrix>,
        (matrix.shape(), matrix.transposed()) => ((usize, usize), Matrix),
        matrix.row(0_usize).next() => Option<Number>,
        matrix.otimes_until(matrix, interrupt) => Result<Matrix>,
        matrix.power_until(any::<&BigUint>(), interrupt) => Result<Matrix>,
        matrix.star_until(interrupt) => Result<Matrix, StarError>,
        matrix.greatest_subsolution(any::<&[Number]>()) => Result<Vec<Number>>,
        any::<Family>().approaching(2_usize, any::<&Number>()) => Result<Instance>,
        any::<FullReversal>().execute_until(1_u64, interrupt) => Result<Execution>,
    }
};

const _: fn(Settings, CrossCheck, Solver) = |settings, result, solver| {
    typed! {
        check::matrix(any::<&Analysis<'_>>(), &settings) => Result<CrossCheck>,
        check::event_graph(any::<&Timing>(), &settings) => Result<CrossCheck>,
        (settings.solver, settings.route) => (Option<Solver>, Option<Route>),
        (settings.solver_edges, settings.budget) => (usize, u64),
        (settings.interrupt, settings.file) => (Option<Interrupt>, Option<String>),
        [Route::Solver, Route::Certificate] => [Route; 2],
        [check::Outcome::Confirmed, check::Outcome::NotChecked, check::Outcome::Refuted] => [_; 3],
        (result.outcome(), result.outcome().name()) => (check::Outcome, &'static str),
        result.write(&mut io::sink(), any::<&Layout>()) => io::Result<()>,
        result.with_expect(any::<&Expect>(), any::<&Analysis<'_>>()) => CrossCheck,
        Solver::locate(Some("")) => Result<Solver, SolverError>,
        Solver::DEFAULT_TIME_LIMIT => Duration,
        solver.clone().with_time_limit(Duration::ZERO).with_stop(|| false) => Solver,
        solver.saving_queries_in(Path::new("")) => Result<Solver, SolverError>,
    }
};

const _: fn(&ReadOptions, EventReading, &Target) = |options, reading, target| {
    typed! {
        formats::read_event_graphs(b"", options) => Result<EventReading, ReadError>,
        reading.graphs => Vec<Result<EventGraph, ReadError>>,
        (reading.notes, reading.description) => (Vec<String>, String),
        formats::read_cells([["0"]], options) => Result<Reading, ReadError>,
        (any::<Reading>().description, any::<Reading>().is_edge_list) => (String, bool),
        formats::shortest_decimal(0.5_f64) => Result<Number, ReadError>,
        formats::float_noise([0.5_f64]) => Option<String>,
        formats::Format::of_path("") => Option<formats::Format>,
        [formats::Format::Latex, formats::Format::Dot] => [_; 2],
        (options.max_plus, options.round, Labels::Ids) => (bool, Option<u8>, Labels),
        [FileKind::Html, FileKind::Data(formats::Format::Json), FileKind::Other("")] => [_; 3],
        Target::new("", FileKind::Html, [""]) => Result<Target>,
        (target.path(), target.write("")) => (&Path, Result<()>),
        Vector::from_list("", options, any::<&mut Vec<String>>()) => Result<Vector, ReadError>,
        Vector::from_file(b"", options, any::<&mut Vec<String>>()) => Result<Vector, ReadError>,
        any::<Vector>().ordered(1_usize, any::<Option<&[String]>>(), Semiring::MaxPlus)
            => Result<Vec<Number>, ReadError>,
        mpx::json::write_line(&mut io::sink(), &0) => io::Result<()>,
        mpx::json::to_string(&0) => String,
    }
};

const _: fn(&Analysis<'_>, &Timing, &Layout) = |analysis, timing, layout| {
    let (instance, out, options) = (analysis.instance(), &mut io::sink(), analysis.options());
    let (selection, chosen, origin): (Selection, TimingSelection, Origin) = any();
    let (report, timed): (Report<'_>, TimingReport<'_>) = any();
    let (csr, simulation, search): (CsrReport<'_>, Simulation<'_>, SearchReport<'_>) = any();
    let (reversal, request): (ReversalReport<'_>, WalkRequest) = any();
    let Layout {
        verbose,
        width,
        colour,
        ..
    } = layout.clone();
    typed! {
        (verbose, width, colour) => (bool, usize, bool),
        [Format::Text, Format::Json, Format::Csv, Format::Html, Format::Dot, Format::Latex] => [_; 6],
        [Selection::everything(), Selection::brief()] => [Selection; 2],
        Selection::only([""]) => Result<Selection>,
        selection.clone().with_claim(any::<Claim>()) => Selection,
        selection.needs_starts() => bool,
        Origin::file("") => Origin,
        (origin.file, origin.place, origin.reading) => (Option<String>, Option<usize>, Option<String>),
        Report::new(any::<&Analysis<'_>>(), &selection) => Report<'_>,
        (report.disagreements(), report.render(Format::Text)) => (Vec<String>, String),
        report.write(out, Format::Text, layout) => io::Result<()>,
        report::write_all(out, any::<&[Report<'_>]>(), Format::Text, layout) => io::Result<()>,
        report.with_origin(any()).with_expect(any::<&Expect>()).with_starts(any::<&Starts>())
            => Result<Report<'_>>,
        TimingSelection::only([""]) => Result<TimingSelection>,
        chosen.clone().with_starts(any::<Starts>()).with_steps(1_u64) => TimingSelection,
        TimingReport::new(timing, &chosen) => Result<TimingReport<'_>>,
        timed.write(out, Format::Text, layout) => io::Result<()>,
        timed.render(Format::Text) => io::Result<String>,
        timed.with_origin(any::<Origin>()) => TimingReport<'_>,
        <Catalogue as Default>::default().write(out, layout) => io::Result<()>,
        CsrReport::new(instance, any::<&Csr>()) => CsrReport<'_>,
        [csr.write(out, layout), csr.write_latex(out)] => [io::Result<()>; 2],
        CycleList::new(instance, 1_u64).write(out, layout) => io::Result<bool>,
        Simulation::steps(analysis, 1_u64) => Simulation<'_>,
        Simulation::at(instance, any::<&BigUint>(), options) => Result<Simulation<'_>>,
        simulation.states().next() => Option<(BigUint, Vec<Number>)>,
        [simulation.write(out, layout), simulation.write_csv(out)] => [io::Result<()>; 2],
        ReversalReport::new(any::<&FullReversal>(), any::<&Execution>(), options) => ReversalReport<'_>,
        (reversal.disagreements(), reversal.write(out, layout)) => (Vec<String>, io::Result<()>),
        WalkReport::new(instance, &request) => Result<WalkReport<'_>>,
        any::<WalkReport<'_>>().write(out, layout) => io::Result<()>,
        (request.from, request.keep, request.walk) => (Option<String>, Option<String>, Vec<String>),
        (request.length, request.modulus) => (Option<BigUint>, Option<NonZeroUsize>),
        SearchReport::new(any::<&[Outcome]>()).with_simplest(true) => SearchReport<'_>,
        SearchReport::of_sweep(any::<&Sweep>()) => SearchReport<'_>,
        (search.text(), search.write_text(out, layout)) => (String, io::Result<()>),
        [search.html(), search.latex(), search.corpus_file()] => [Result<Option<String>>; 3],
    }
};

/// A monitor needs no more methods than these.
struct Silent;

impl Monitor for Silent {
    fn should_stop(&self) -> bool {
        false
    }

    fn progress(&self, progress: &Progress<'_>) {
        typed! {
            (progress.claim, progress.nodes, progress.evaluated) => (&Claim, usize, u64),
            (progress.best, progress.fraction) => (Option<&Verdict>, Option<f64>),
        }
    }

    fn note(&self, _: &str) {}

    fn save_failed(&self, _: &Error) {}
}

const _: fn(Search, &Outcome, &Sweep) = |search, outcome, sweep| {
    let (guess, mut merge): (Guess, Merge) = any();
    typed! {
        search.run_with(&Silent) => Result<Outcome>,
        search.audit(any::<&[Claim]>(), &Silent) => Result<Vec<Outcome>>,
        search.sweep(2_usize, &Silent) => Result<Sweep>,
        search.with_shard(any::<Shard>()).with_checkpoint(PathBuf::new()).with_solver(any::<Solver>())
            => Search,
        (outcome.headline(), outcome.claim(), outcome.horizon()) => (String, &Claim, Option<u64>),
        (outcome.ending(), outcome.missing_shards().next()) => (Ending, Option<u64>),
        [Ending::Covered, Ending::Violation, Ending::Budget, Ending::Time, Ending::Interrupted] => [_; 5],
        (sweep.outcomes(), sweep.next(), sweep.guesses()) => (&[Outcome], Option<&Outcome>, &[Guess]),
        (guess.of, guess.formula, guess.from, guess.to) => (Series, String, usize, usize),
        (guess.predicted, guess.trial) => (Number, Option<Trial>),
        [Series::Left, Series::Ratio] => [_; 2],
        [Trial::Agrees, Trial::Exceeded, Trial::NotReached] => [_; 3],
        merge.add("") => Result<Vec<Error>>,
        merge.outcomes() => &[Outcome],
    }
};

#[test]
fn an_event_graph_is_read_timed_checked_and_reported() {
    let stored = include_str!("samples/event-graph-1.json");
    let reading = formats::read_event_graphs(stored, &ReadOptions::default()).unwrap();
    let graph = reading.graphs[0].clone().unwrap();
    let nine_halves: Number = "9/2".parse().unwrap();
    let arcs = [
        Arc::new(0, 1, 6, 1),
        Arc::new(1, 0, nine_halves, 2),
        Arc::new(1, 2, 1, 0),
    ];
    let built = EventGraph::new(3, arcs).unwrap().with_name("line");
    let built = built
        .with_labels(["a", "b", "c"].map(String::from).into())
        .unwrap();
    assert_eq!(
        graph,
        built
            .with_vector(vec![0.into(), 5.into(), 0.into()])
            .unwrap()
    );

    // The one cycle has a delay of 6 + 9/2 over three tokens.
    let timing = Timing::new(graph, &Options::default());
    assert_eq!(timing.schedule().unwrap().rho().to_string(), "7/2");
    let checked = check::event_graph(&timing, &Settings::default()).unwrap();
    assert_eq!(checked.outcome(), check::Outcome::Confirmed);

    let selection = TimingSelection::default();
    let report = TimingReport::new(&timing, &selection).unwrap();
    for line in [mpx::json::to_string(&report), mpx::json::to_string(&timing)] {
        let json: serde_json::Value = serde_json::from_str(&line).unwrap();
        assert_eq!(json["throughput"], "2/7");
        assert_eq!(json["bottleneck"]["events"], serde_json::json!([1, 2]));
    }
}
