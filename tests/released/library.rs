//! A program that uses every public item of the release, each at its exact type.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::num::NonZeroU64;
use std::ops::{Range, RangeInclusive};
use std::time::Duration;

use mpx::formats::{
    self, DecimalMark, Document, Floats, Format, Graph, Labels, ReadError, ReadOptions, Reading,
    Separator, Written,
};
use mpx::matrix::{Matrix, StarError};
use mpx::models::{Execution, Family, FullReversal, Mode};
use mpx::search::{Conclusion, Engine, Graphs, Outcome, Search, Witness};
use mpx::walks::{self, Cycle, CycleKind, LongWalk, Pump, Pumped, Walk, WalksFrom};
use mpx::{
    Analysis, BigInt, BigRational, BigUint, Claim, Component, Error, Expect, ExpectComponent,
    Instance, InstanceBuilder, Method, Mismatch, Number, Options, ParseError, Quantity, Reason,
    Semiring, Status, Value, Verdict, Weight,
};

type Outcomes = Result<(), Box<dyn std::error::Error>>;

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

implement!(Analysis<'static>, Component<'static> => (Debug));
implement!(Search => (Clone));
implement!(WalksFrom => (Sized));
implement!(InstanceBuilder, ReadOptions, Reading, Written, FullReversal, Graphs, Witness, Outcome => (Clone + Debug));
implement!(
    Instance, Value, Expect, ExpectComponent, Mismatch, Options, Claim, Verdict, Document, Graph,
    Matrix, Execution, Cycle, LongWalk, Pumped, Walk => (Clone + Debug + Eq)
);
implement!(
    Semiring, Reason, Method, Format, Floats, DecimalMark, Separator, Labels, Family, Mode,
    Conclusion, Engine, CycleKind, Pump => (Copy + Debug + Eq)
);
implement!(Number, Weight, Quantity, Status => (Clone + Debug + Display + Ord + Hash));
implement!(Quantity, Status => (Copy));
implement!(Walk => (Hash));
implement!(Value, Reason, Mismatch, Conclusion, Engine => (Display));
implement!(Semiring, Method, Floats, Engine, Options, ReadOptions, Expect, ExpectComponent => (Default));
implement!(Error, ParseError, ReadError, StarError => (Clone + Eq + std::error::Error + 'static));
implement!(Format, Floats, DecimalMark, Separator, Labels, Family => (clap::ValueEnum));
implement!(Engine => (serde::Serialize + serde::de::DeserializeOwned));
implement!(Number => (
    From<bool> + From<i32> + From<i64> + From<i128> + From<u32> + From<u64> + From<usize>
    + From<BigInt> + From<BigRational> + From<Weight> + std::str::FromStr<Err = Error>
));

fn weights<const N: usize>(entries: [i64; N]) -> Vec<Weight> {
    entries.map(Weight::from).into()
}

fn texts(items: impl IntoIterator<Item: Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(" ")
}

/// Its rate is 9/2 on the cycle of both nodes, and its orbit (0, 0), (7, 4), (11, 9), (16, 13).
fn example() -> Result<Instance, Error> {
    Instance::from_rows([weights([3, 7]), weights([2, 4])])
}

#[test]
fn numbers() -> Outcomes {
    let half: Number = "2/4".parse()?;
    let rational: Option<BigRational> = half.to_rational();
    let integer: Option<BigInt> = Number::ONE.to_integer();
    assert!(Number::NEG_INF < Number::ZERO && half.is_finite() && !Number::INF.is_finite());
    assert_eq!(integer, Some(1.into()));
    let weight = Weight::from(rational.clone().unwrap());
    assert_eq!(weight.finite(), rational.as_ref());
    match weight {
        Weight::NegInf => unreachable!(),
        Weight::Finite(value) => assert_eq!(value.to_string(), "1/2"),
    }
    let (min, max) = (Number::ZERO, half.clone());
    let interval = Value::Interval { min, max };
    assert_eq!(interval.bounds(), Some((&Number::ZERO, &half)));
    assert_eq!(Value::from(half.clone()), Value::Exact(half.clone()));
    assert_eq!(Value::from(half.clone()).exact(), Some(&half));
    use Reason::{NotApplicable, OverBudget, TooLarge, Undefined};
    for reason in [Undefined, OverBudget, TooLarge, NotApplicable] {
        assert_eq!(Value::Absent(reason).bounds(), None);
    }
    for error in [Error::Invalid, Error::TooLarge, Error::OverBudget] {
        assert_eq!(error(String::from("why")).to_string(), "why");
    }
    Ok(())
}

#[test]
fn instances() -> Outcomes {
    let mut builder = InstanceBuilder::new(2_usize);
    let _: &mut InstanceBuilder =
        builder
            .semiring(Semiring::MinPlus)
            .edge(0_usize, 1_usize, 5.into());
    let instance: Instance = builder.build()?.with_name("a").with_name(String::from("b"));
    let instance = instance.with_labels(vec!["x".into(), "y".into()])?;
    let instance: Instance = instance.with_vector(weights([1, 2]))?.transposed();
    let facts: (usize, usize, Option<&str>) = (
        instance.node_count(),
        instance.edge_count(),
        instance.name(),
    );
    assert_eq!(facts, (2, 1, Some("b")));
    let labels: Option<&[String]> = instance.labels();
    assert_eq!(labels.map(texts).as_deref(), Some("x y"));
    assert_ne!(instance.semiring(), Semiring::MaxPlus);
    let edges: Vec<(usize, usize, Weight)> = instance.edges().collect();
    assert_eq!(
        (edges, instance.weight(0, 1)),
        (vec![(1, 0, (-5).into())], Weight::NegInf)
    );
    assert_eq!(instance.vector(), weights([1, 2]));
    let state: Vec<Number> = example()?.state_at(&BigUint::from(3_u8), &Options::default())?;
    assert_eq!(texts(state), "16 13");
    Ok(())
}

#[test]
fn analyses() -> Outcomes {
    let (instance, mut options) = (example()?, Options::default());
    let budget: u64 = options.budget;
    assert_eq!(budget, Options::DEFAULT_BUDGET);
    for method in [Method::Auto, Method::Karp, Method::Cycles, Method::Howard] {
        options.method = method;
        let rho: Number = Analysis::new(&instance, &options)?.rho();
        assert_eq!(rho.to_string(), "9/2");
    }
    // An analysis borrows its instance, and not its options.
    let analysis: Analysis<'_> = Analysis::new(&instance, &Options::default())?;
    let (same, rates): (&Instance, Vec<Number>) = (analysis.instance(), analysis.cycle_time());
    assert!(*same == instance && analysis.is_irreducible() && texts(rates) == "9/2 9/2");
    let components: &[Component<'_>] = analysis.components();
    let component = &components[0];
    let (nodes, critical): (&[usize], Vec<usize>) = (component.nodes(), component.critical_nodes());
    assert_eq!((nodes, &*critical), (&[0, 1][..], &[0, 1][..]));
    let edges: Vec<(usize, usize)> = component.critical_edges();
    let parts: Vec<Vec<usize>> = component.critical_components();
    assert_eq!((edges, parts), (vec![(0, 1), (1, 0)], vec![vec![0, 1]]));
    let basis: Vec<Vec<Number>> = component.eigenbasis().collect();
    assert_eq!(
        (texts(component.eigenvector()), basis.len()),
        ("0 -5/2".into(), 1)
    );
    assert_eq!(component.system(), instance);

    use Quantity::*;
    #[rustfmt::skip]
    let quantities = [
        Nodes, FreeNodes, Rho, RhoNc, Rho1, F, Rho0, WMax, WMin, WMaxNc, NormV, Girth, Cr, Cd, Cyc, P, Ep,
        CdNc, CrNc, CrC, CycC, DC, GcdC, EpC, Period, Transient, MatrixTransient, Onset, Mu, MuTransient,
        Integer, Natural, Gap, Up, Low, Spread, Gap0, Bc, BcSimple, BcSafe, BcSimpleSafe, PumpE, PumpR,
        PumpESimple, PumpRSimple, Be, Br, Bha, Bms, MuSimple,
    ];
    let facts = quantities.map(|quantity| {
        let (name, value): (&'static str, &Value) = (quantity.name(), component.value(quantity));
        let meaning: &'static str = quantity.meaning();
        assert!(Quantity::ALL.contains(&quantity) && !meaning.is_empty());
        assert_eq!(Quantity::from_name(name), Some(quantity));
        format!("{name}={value}")
    });
    assert_eq!(
        texts(facts),
        "N=2 N_nc=0 rho=9/2 rho_nc=-inf rho_1=4 f=1/2 rho_0=-inf w_max=7 w_min=2 w_max_nc=9/2 norm_v=0 \
         girth=1 cr=2 cd=1 cyc=1 p=2 ep=0 cd_nc=0 cr_nc=0 cr_c=2 cyc_c=2 d_c=2 gcd_c=2 ep_c=0 period=2 \
         transient=1 matrix_transient=2 onset=0 mu=3 mu_transient=1 integer=1 natural=1 gap=inf up=0 \
         low=5/2 spread=5 gap_0=5 B_c=0 B_c_simple=0 B_c_safe=0 B_c_simple_safe=0 pump_e=5 pump_r=5 \
         pump_e_simple=5 pump_r_simple=5 B_e=5 B_r=5 B_ha=4 B_ms=3 mu_simple=10"
    );
    assert_eq!(
        (Gap.definition(), Rho.definition()),
        (Some("rho - rho_nc"), None)
    );

    let (mut expect, mut part) = (Expect::default(), ExpectComponent::default());
    (part.nodes, part.values) = (vec![0_usize, 1], vec![(Period, Number::from(2))]);
    part.claims = vec![(String::from("explorative"), Status::Holds)];
    (expect.values, expect.claims) = (part.values.clone(), part.claims.clone());
    (expect.rho, expect.cycle_time) = (Some(Number::ONE), Some(analysis.cycle_time()));
    expect.components = vec![part];
    let wrong: Vec<Mismatch> = expect.check(&analysis);
    let [
        Mismatch {
            subject,
            expected,
            found,
            ..
        },
    ] = &wrong[..]
    else {
        panic!("only rho is wrong: {wrong:?}")
    };
    assert_eq!(
        [subject, expected, found].map(String::as_str),
        ["rho", "1", "9/2"]
    );
    Ok(())
}

#[test]
fn claims() -> Outcomes {
    let own: Claim = Claim::parse("transient <= N/4", Some("N > 1"))?.assuming("rho > 0")?;
    let facts: (&str, &str, Option<&str>, bool) =
        (own.id(), own.text(), own.source(), own.is_safe());
    assert_eq!(facts, ("transient <= N/4", "transient <= N/4", None, false));
    assert_eq!(own.assumption(), Some("(N > 1) and (rho > 0)"));
    let error: ParseError = Claim::parse("N <= ?", None).unwrap_err();
    assert_eq!(error.column(), 6_usize);
    let all: &'static [Claim] = Claim::builtins();
    let safe: Option<&'static Claim> = Claim::builtin("explorative-safe");
    assert!(all.len() >= 39 && safe.is_some_and(Claim::is_safe));

    let instance = example()?;
    let verdict: Verdict =
        Analysis::new(&instance, &Options::default())?.components()[0].judge(&own);
    let Verdict {
        lhs,
        rhs,
        ratio,
        status,
        ..
    } = verdict;
    let sides: [Value; 2] = [lhs, rhs];
    assert_eq!(
        (texts(sides), ratio, status),
        ("1 1/2".into(), Some(Number::from(2)), Status::Rounding)
    );
    use Status::{Holds, NotApplicable, Rounding, Tight, Undecided, Violated};
    let statuses = [Holds, Tight, Rounding, Violated, Undecided, NotApplicable];
    assert_eq!(
        texts(statuses.map(Status::name)),
        "holds tight rounding violated undecided not-applicable"
    );
    assert!(statuses.iter().all(|status| Status::ALL.contains(status)));
    assert_eq!(Status::from_name("tight"), Some(Tight));
    Ok(())
}

#[test]
fn files() -> Outcomes {
    let mut document = Document::from(example()?);
    (document.expect, document.why) = (None::<Expect>, None::<String>);
    use Format::*;
    for format in [
        Json, Dimacs, Csv, Tsv, Text, Edges, Xlsx, Matlab, Python, Mtx,
    ] {
        let Written { bytes, notes, .. } = formats::write(&[document.clone()], format)?;
        let (bytes, _): (Vec<u8>, Vec<String>) = (bytes, notes);
        let mut options = ReadOptions::default();
        options.format = Some(format);
        let documents: Vec<Document> = formats::read(bytes, &options)?.into_documents()?;
        assert_eq!(documents[0].instance.weight(0, 1), 7.into(), "{format:?}");
    }
    let mut options = ReadOptions::default();
    (options.min_plus, options.transpose) = (true, true);
    options.floats = [Floats::Auto, Floats::Shortest, Floats::Digits][2];
    options.decimal = Some([DecimalMark::Point, DecimalMark::Comma][1]);
    use Separator::{Bar, Comma, Semicolon, Space, Tab};
    options.separator = Some([Tab, Comma, Bar, Space, Semicolon][4]);
    options.labels = Some([Labels::Row, Labels::Column, Labels::Both, Labels::None][3]);
    let Reading {
        documents, notes, ..
    } = formats::read("1;2,5\n3;4\n", &options)?;
    let (documents, _): (Vec<Result<Document, ReadError>>, Vec<String>) = (documents, notes);
    assert_eq!(
        documents[0].clone()?.instance.weight(1, 0).to_string(),
        "-5/2"
    );

    let graph = formats::read_graph(
        r#"{"nodes": 2, "edges": [[2, 1]]}"#,
        &ReadOptions::default(),
    )?;
    let Graph {
        nodes,
        edges,
        labels,
        name,
        notes,
        ..
    } = graph;
    assert_eq!((nodes, edges), (2_usize, vec![(1_usize, 0_usize)]));
    assert_eq!(
        (labels, name, notes),
        (None::<Vec<String>>, None::<String>, Vec::<String>::new())
    );
    assert_eq!(formats::parse_number("0.1")?.to_string(), "1/10");
    let error: ReadError = formats::parse_number("x").unwrap_err();
    let (line, cause): (Option<usize>, &str) = (error.line(), error.cause());
    assert!(line.is_none() && !cause.is_empty());
    Ok(())
}

#[test]
fn matrices() -> Outcomes {
    let a = Matrix::from_instance(&example()?)?;
    assert_eq!(a, Matrix::from_rows([weights([3, 7]), weights([2, 4])])?);
    assert_eq!(
        (a.size(), a.otimes(&a)?.entry(0, 1)),
        (2_usize, Weight::from(11))
    );
    assert_eq!(
        a.power(&BigUint::ZERO)?.oplus(&a)?,
        a.oplus(&Matrix::identity(2)?)?
    );
    assert_eq!(a.apply(&weights([0, 0]))?, weights([7, 4]));
    let Err(StarError::PositiveCycle(cycle)) = a.star() else {
        panic!("the rate is positive")
    };
    let cycle: Walk = cycle;
    assert_eq!(cycle.length(), 2);
    assert_eq!(
        a.shifted(&BigRational::from_integer((-5).into()))
            .star()?
            .entry(0, 1),
        2.into()
    );
    let error = Error::Invalid("why".into());
    assert_eq!(StarError::from(error.clone()), StarError::Refused(error));
    Ok(())
}

#[test]
fn models() -> Outcomes {
    use Family::*;
    #[rustfmt::skip]
    let families = [
        Wielandt, Ring, PrimeCycles, RandomDense, RandomSparse, ReversalChain, ReversalTree, SchedulingChain,
        SchedulingTree, NegativeUp, NoFreeCycle, Rounding, LoopedRing, LoopedChain, NearTie,
    ];
    for family in families {
        let (name, summary): (&'static str, &'static str) = (family.name(), family.summary());
        let sizes: RangeInclusive<usize> = family.sizes();
        assert!(Family::ALL.contains(&family) && !summary.is_empty() && sizes.contains(&4));
        assert_eq!(
            family.is_random(),
            name.contains("random") || name.contains("tree")
        );
        assert_eq!(family.instance(4_usize, 0_u64)?.node_count(), 4);
    }
    let scheduling: Option<FullReversal> = SchedulingChain.reversal(3, 0)?;
    assert_eq!(scheduling.map(|graph| graph.mode()), Some(Mode::Scheduling));
    let chain = FullReversal::new(3, &[(0, 0), (0, 1), (1, 2)])?;
    let (edges, ends): (Vec<(usize, usize)>, Vec<usize>) =
        (chain.edges().collect(), chain.destinations().collect());
    assert_eq!((edges.len(), ends, chain.is_tree()), (3, vec![0], true));
    assert_eq!(
        (Mode::Routing.name(), chain.system().node_count()),
        ("routing", 3)
    );
    let execution: Execution = chain.execute(1_000_000_u64)?;
    let Execution {
        transient,
        period,
        throughput,
        work,
        disagreement,
        ..
    } = execution.clone();
    assert_eq!(
        (transient, period, throughput),
        (3_u64, 1_u64, Number::ZERO)
    );
    assert_eq!((work, disagreement), (vec![0_u64, 1, 2], None::<u64>));
    let verdicts: Vec<(&'static str, Claim, Verdict)> =
        chain.judge(&execution, &Options::default());
    assert_eq!(
        texts(verdicts.iter().map(|(id, ..)| id)),
        "routing routing-tree"
    );
    assert_eq!(verdicts[0].1.text(), "transient <= (N - 1)^2");
    Ok(())
}

#[test]
fn searches() -> Outcomes {
    let graphs: Graphs = Graphs::from_digraph6("&AW\n")?;
    assert_eq!(
        (graphs.nodes(), graphs.count(), graphs.skipped()),
        (2_usize, 1_usize, 0_u64)
    );
    assert_eq!(
        texts([Engine::Native, Engine::Exhaustive, Engine::Smt]),
        "native exhaustive smt"
    );
    let search = |id| Search::new(Claim::builtin(id).unwrap().clone(), 2_usize);
    let _: Search = search("critical")
        .with_horizon(9_u64)
        .with_time(Duration::from_secs(1));
    let native = search("critical-safe")
        .with_seed(1_u64)
        .with_budget(100_u64)
        .with_threads(1_usize);
    assert_eq!(native.run()?.conclusion(), Conclusion::NoneFound);
    let all = |id| {
        let search = search(id)
            .with_engine(Engine::Exhaustive)
            .with_weights(0_i64..=2);
        search.with_graphs(graphs.clone()).run()
    };
    assert_eq!(all("critical-safe")?.conclusion(), Conclusion::NoneExists);
    let outcome: Outcome = all("critical")?;
    let (evaluated, space, json): (u64, String, String) =
        (outcome.evaluated(), outcome.space(), outcome.to_json());
    assert!(evaluated > 0 && !space.is_empty() && json.contains(r#""verdict":"violated""#));
    let witnesses: [Option<&Witness>; 3] = [outcome.best(), outcome.simplest(), outcome.rounding()];
    let (instance, verdict): (&Instance, &Verdict) = (
        witnesses[0].unwrap().instance(),
        witnesses[0].unwrap().verdict(),
    );
    assert_eq!(
        (instance.node_count(), verdict.status),
        (2, Status::Violated)
    );
    assert_eq!(outcome.conclusion(), Conclusion::Violated);
    Ok(())
}

#[test]
fn walks() -> Outcomes {
    let (instance, five) = (example()?, BigUint::from(5_u8));
    let walk: Walk = Walk::new(vec![0_usize, 1, 0, 1])?;
    let facts: (&[usize], usize, usize, usize) =
        (walk.nodes(), walk.length(), walk.start(), walk.end());
    assert_eq!(facts, (&[0, 1, 0, 1][..], 3, 0, 1));
    let (before, cycle, after): (Walk, Walk, Walk) = walk.split();
    assert_eq!(
        (
            before.length() + after.length(),
            cycle.length(),
            Walk::at(1).length()
        ),
        (1, 2, 0)
    );
    assert_eq!(walk.reduce(2, 0)?, walk.simple_part());
    assert_eq!(
        texts([walk.edge_weight(&instance)?, walk.weight(&instance)?]),
        "16 16"
    );

    let from: WalksFrom = WalksFrom::new(&instance, 0)?;
    let long: LongWalk = from.heaviest(&five)?.unwrap();
    let (parts, times): ([&Walk; 3], &BigUint) =
        ([long.prefix(), long.cycle(), long.suffix()], long.times());
    assert_eq!(
        times * parts[1].length() + parts[0].length() + parts[2].length(),
        five
    );
    assert_eq!(
        (long.length(), long.weight(&instance)?),
        (five.clone(), Number::from(25))
    );
    assert_eq!(
        (long.to_walk()?.length(), long.reduce(2, 0)?),
        (5, long.simple_part())
    );
    assert_eq!(
        (
            from.rate().to_string(),
            from.critical_node(&long),
            from.is_critical(1)
        ),
        ("9/2".into(), Some(0), true)
    );
    let realizers: [Option<LongWalk>; 2] = [
        from.realizer_among([five.clone()])?,
        from.realizer(&five, &2_u8.into())?,
    ];
    assert_eq!(
        realizers.map(|walk| walk.unwrap().length()),
        [five.clone(), five.clone()]
    );
    for way in [Pump::Explorative, Pump::Repetitive, Pump::HartmannArguelles] {
        let Pumped {
            modulus,
            reduced,
            walk,
            ..
        } = from.pump(&long, 0, way, &7_u8.into())?;
        assert_eq!((modulus, reduced.length()), (2_usize, 1));
        assert_eq!(walk.map(|walk: LongWalk| walk.length()), Some(7_u8.into()));
    }
    assert_eq!(from.shorten(&LongWalk::from(walk), 2, 0)?.nodes(), [0, 1]);

    let found: [Option<LongWalk>; 2] = [
        walks::closed_walk(&instance, 0, &five)?,
        walks::walk_near_length(&instance, 0, 1, &five)?,
    ];
    assert_eq!(
        found.map(|walk| walk.unwrap().length()),
        [five.clone(), five]
    );
    assert!(walks::gcd_generator(&instance, 0)?.starts_with(&[1_usize, 2]));
    let cycles = walks::cycles(&instance).map(
        |Cycle {
             walk,
             weight,
             mean,
             kind,
             ..
         }| {
            let sort = match kind {
                CycleKind::Critical => "c",
                CycleKind::Free => "f",
                CycleKind::Neither => "n",
            };
            assert!(kind.name().starts_with(sort));
            format!("{}:{}:{sort}", walk.length(), texts([weight, mean]))
        },
    );
    let mut cycles = Vec::from_iter(cycles);
    cycles.sort();
    assert_eq!(cycles, ["1:3 3:n", "1:4 4:n", "2:9 9/2:c"]);
    let state: Option<Vec<Number>> = walks::states(&instance).nth(2);
    assert_eq!(state.map(texts).as_deref(), Some("11 9"));
    let subset: Option<Range<usize>> =
        walks::zero_sum_subset(&[1_i64, 4, 5], NonZeroU64::new(3).unwrap());
    assert_eq!(
        (subset, walks::brauer_threshold(&[6_u64, 10])),
        (Some(1..3), 16_u128)
    );
    assert_eq!(walks::brauer_sum(&[6, 10], 22)?, Some(vec![2_u64, 1]));
    Ok(())
}
