//! The table of quantities. One row makes a quantity work in `mpx exact`, in typed claims, and in
//! the native and exhaustive search.
//!
//! A measured quantity gives its name, its [`Kind`](super::quantity::Kind), what it
//! [depends on](super::quantity::Dependency) besides the graph, whether it is
//! [costly](super::Quantity::is_costly), its meaning, and an algorithm for each scope in which it is
//! defined: a `component`, and perhaps the whole `system`. A derived quantity gives its name, kind,
//! meaning and formula.
//!
//! The table is read twice: by `quantity.rs` for the names, and by `analysis/measure.rs`, in whose
//! scope the algorithms stand.

/// Hands the table to the macro `$reader`.
#[rustfmt::skip]
macro_rules! quantities { ($reader:ident) => { $reader! {
measured {
    Nodes = "N", Count, [], "number of nodes",
        component |c, _| Value::of(c.nodes.len()),
        system |a| Value::of(a.instance().node_count());
    FreeNodes = "N_nc", Count, [Weights], "number of free nodes, which are those on no critical cycle",
        component |c, _| Value::of(c.free().graph.node_count());
    Rho = "rho", Rational, [Weights], "largest mean weight of a cycle, which is the growth in each step; cycles of this mean are critical",
        component |c, _| c.rho().into(),
        system |a| a.rho().into();
    RhoNc = "rho_nc", Rational, [Weights], "largest mean of a cycle of free nodes",
        component |c, budget| c.unscaled(Spectrum::of(&c.free().graph, &c.free().weights, budget).top());
    Rho1 = "rho_1", Rational, [Weights], "largest cycle mean below rho",
        component Component::second_mean;
    F = "f", Rational, [Weights], "least length*rho - weight of a cycle of mean below rho",
        component |c, budget| c.denormalised(&spectral::least_deficit(&c.graph, &c.spectral().form.weights, budget));
    Rho0 = "rho_0", Rational, [Weights], "largest t such that, once the graph is max-balanced, the edges of weight t or more form a component of free nodes",
        component |c, _| c.subordinate_mean(HartmannArguelles);
    WMax = "w_max", Rational, [Weights], "largest weight of an edge",
        component |c, _| c.unscaled(c.weights.range().1);
    WMin = "w_min", Rational, [Weights], "least weight of an edge",
        component |c, _| c.unscaled(c.weights.range().0);
    WMaxNc = "w_max_nc", Rational, [Weights], "largest weight of an edge between free nodes, or rho if there is none",
        component |c, _| c.largest_free_weight();
    NormV = "norm_v", Rational, [Vector], "largest entry of the start vector v minus its least",
        component |c, _| c.norm().into();
    Girth = "girth", Count, [], "length of a shortest cycle",
        component |c, budget| graph::girth(&c.graph, budget).into();
    Cr = "cr", Count, [], "length of a longest cycle",
        component |c, _| c.cycle_lengths().longest().into();
    Cd = "cd", Count, [], "length of a longest path that repeats no node",
        component |c, budget| graph::longest_path(&c.graph, budget).into();
    Cyc = "cyc", Count, [], "cyclicity, which is the gcd of all cycle lengths",
        component |c, _| Value::of(graph::cyclicity(&c.graph));
    P = "p", Count, [], "lcm of all cycle lengths",
        component |c, _| c.cycle_lengths_lcm();
    Ep = "ep", Steps, [], "exploration penalty: from this length on, each node has a closed walk of every length that cyc divides",
        component |c, budget| graph::exploration_penalty(&c.graph, budget).into();
    CdNc = "cd_nc", Count, [Weights], "length of a longest path of free nodes",
        component |c, budget| graph::longest_path(&c.free().graph, budget).into();
    CrNc = "cr_nc", Count, [Weights], "length of a longest cycle of free nodes",
        component |c, budget| CycleLengths::of(&c.free().graph, budget).longest().into();
    CrC = "cr_c", Count, [Weights], "length of a longest critical cycle",
        component |c, budget| c.largest_critical(budget, |graph, budget| CycleLengths::of(graph, budget).longest());
    CycC = "cyc_c", Count, [Weights], "lcm of the cyclicities of the critical graph's components",
        component |c, _| c.spectral().critical.cyclicity().into();
    DC = "d_c", Count, [Weights], "largest cyclicity of a component of the critical graph",
        component |c, _| Value::of(c.critical_cyclicities().fold(0, u32::max));
    GcdC = "gcd_c", Count, [Weights], "gcd of the cyclicities of the critical graph's components",
        component |c, _| Value::of(c.critical_cyclicities().fold(0, num_integer::gcd));
    EpC = "ep_c", Count, [Weights], "largest exploration penalty of a component of the critical graph",
        component |c, budget| c.largest_critical(budget, graph::exploration_penalty);
    Period = "period", Count, [Weights, Vector], "number of steps after which x repeats in the long run, apart from its growth",
        component |c, _| c.period(),
        system |a| a.period();
    Transient = "transient", Steps, [Weights, Vector], "first step from which x is periodic",
        component |c, _| c.transient(),
        system |a| a.transient();
    MatrixTransient = "matrix_transient", Steps, [Weights], "first step from which the powers of A are periodic",
        component Component::matrix_transient, system Analysis::matrix_transient;
    Onset = "onset", Steps, [Weights, Vector], "first step from which every node has a heaviest walk through a critical node",
        component Component::onset;
    Mu = "mu", Rational, [Weights], "largest difference of two finite entries in one row of a power of A, from the power B_ms on",
        component Component::mu;
    MuTransient = "mu_transient", Count, [Weights], "largest transient of a start with one entry 0 and the rest -mu",
        component Component::mu_transient;
    Integer = "integer", Count, [Weights], "1 if all weights are integers, else 0",
        component |c, _| Value::of(c.has_integer_weights());
    Natural = "natural", Count, [Weights, Vector, VectorOffset], "1 if all weights and the entries of v are integers >= 0, else 0",
        component |c, _| Value::of(c.is_natural());
    Edges = "edges", Size, [], "number of edges, which are the finite entries of A",
        component |c, _| Value::of(c.edge_count());
    ComponentsC = "components_c", Size, [Weights], "number of components of the critical graph, which is the dimension of the eigenspace",
        component |c, _| Value::of(c.critical_components().len());
    GirthC = "girth_c", Count, [Weights] costly, "largest girth of a component of the critical graph",
        component |c, budget| c.largest_critical(budget, graph::girth);
    CriticalTransient = "critical_transient", Count, [Weights] costly, "first step from which the critical rows and columns of the powers of A are periodic",
        component Component::critical_transient;
    RhoCt = "rho_ct", Rational, [Weights] costly, "largest t such that the cycles of mean t or more form a component of free nodes",
        component |c, _| c.subordinate_mean(CycleThreshold);
    T1 = "T1", Count, [Weights] costly, "first step from which A^n is the maximum of its periodic part C S^n R and B^n, where B is A without the critical nodes",
        component |c, budget| c.expansion_threshold(Nachtigall, budget);
    T1Ha = "T1_ha", Count, [Weights] costly, "T1 for the smaller B of Hartmann and Arguelles, whose largest cycle mean is rho_0",
        component |c, budget| c.expansion_threshold(HartmannArguelles, budget);
    T1Ct = "T1_ct", Count, [Weights] costly, "T1 for the still smaller B of the cycle threshold scheme, whose largest cycle mean is rho_ct",
        component |c, budget| c.expansion_threshold(CycleThreshold, budget);
    T2 = "T2", Count, [Weights] costly, "first step from which the periodic part C S^n R of A^n is at least B^n, for the B of T1",
        component |c, budget| c.domination_threshold(Nachtigall, budget);
    T2Ha = "T2_ha", Count, [Weights] costly, "T2 for the B of T1_ha",
        component |c, budget| c.domination_threshold(HartmannArguelles, budget);
    T2Ct = "T2_ct", Count, [Weights] costly, "T2 for the B of T1_ct",
        component |c, budget| c.domination_threshold(CycleThreshold, budget);
    T2V = "T2_v", Count, [Weights, Vector] costly, "T2 with both sides applied to the start vector",
        component |c, budget| c.vector_threshold(Nachtigall, budget);
    T2VHa = "T2_v_ha", Count, [Weights, Vector] costly, "T2_ha with both sides applied to the start vector",
        component |c, budget| c.vector_threshold(HartmannArguelles, budget);
    T2VCt = "T2_v_ct", Count, [Weights, Vector] costly, "T2_ct with both sides applied to the start vector",
        component |c, budget| c.vector_threshold(CycleThreshold, budget);
}
derived {
    Gap = "gap", Shorthand, "how far the free cycles fall short of rho",
        "rho - rho_nc";
    Up = "up", Shorthand, "how far an edge between free nodes can exceed rho",
        "w_max_nc - rho";
    Low = "low", Shorthand, "how far an edge can fall short of rho",
        "rho - w_min";
    Spread = "spread", Shorthand, "range of the weights",
        "w_max - w_min";
    Gap0 = "gap_0", Shorthand, "how far rho_0 falls short of rho, after Hartmann and Arguelles",
        "if(rho_0 == -inf, spread, rho - rho_0)";
    CriticalNodes = "N_c", Size, "number of critical nodes",
        "N - N_nc";
    Bc = "B_c", Rational, "critical bound: the step from which heaviest walks are said to pass a critical node (Theorem 2)",
        "min(cd_nc + (norm_v + up*cd_nc + low*cd)/gap, (norm_v + up*cd_nc + low*(N_nc + cr_c - 1))/gap)";
    BcSimple = "B_c_simple", Rational, "the critical bound with N - 1 for each length (Corollary 1)",
        "(norm_v + (up + low)*(N - 1))/gap";
    BcSafe = "B_c_safe", Count, "B_c, repaired so that it holds",
        "max(if(N_nc > 0, cd_nc + 1, 0), ceil(min(cd_nc + (norm_v + max(up, 0)*cd_nc + low*cd)/gap, (norm_v + max(up, 0)*cd_nc + low*(N_nc + cr_c - 1))/gap)))";
    BcSimpleSafe = "B_c_simple_safe", Count, "B_c_simple, repaired so that it holds",
        "max(N_nc, ceil((norm_v + (max(up, 0) + low)*(N - 1))/gap))";
    PumpE = "pump_e", Count, "length from which a walk can be resized inside a critical component at no loss (Theorem 5)",
        "(d_c - 1)*cr + (d_c + 1)*cd + ep_c";
    PumpR = "pump_r", Count, "length from which a walk can be resized by turns of one critical cycle at no loss (Theorem 6)",
        "(cr_c - 1)*cr + (cr_c + 1)*cd";
    PumpESimple = "pump_e_simple", Count, "pump_e with N for cr and N - 1 for cd (Corollary 3)",
        "d_c - 1 + 2*d_c*(N - 1) + ep_c";
    PumpRSimple = "pump_r_simple", Count, "pump_r with N for cr and N - 1 for cd (Corollary 4)",
        "cr_c - 1 + 2*cr_c*(N - 1)";
    Be = "B_e", Rational, "explorative bound on the transient, as printed (Theorem 5)",
        "max(B_c, pump_e)";
    Br = "B_r", Rational, "repetitive bound on the transient, as printed (Theorem 6)",
        "max(B_c, pump_r)";
    Bha = "B_ha", Rational, "improved Hartmann-Arguelles bound on the transient, as printed (Theorem 8)",
        "max(B_c, N*N)";
    Bms = "B_ms", Count, "power from which the matrix transient is compared with transients of vectors (Theorem 9)",
        "2*cd + ep + d_c + ep_c - 1";
    MuSimple = "mu_simple", Rational, "bound on mu (Corollary 6)",
        "spread*(N - 1) + low*(2*(N - 1) + ep)";
}
}}}

pub(crate) use quantities;
