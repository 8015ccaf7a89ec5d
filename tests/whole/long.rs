//! Transients, periods and graphs too large to step through, with values from closed forms.

use mpx::{BigRational, BigUint, Cause, Instance, InstanceBuilder, Number, Options, Weight};

use crate::engine::compare::{instance, show};
use crate::engine::random::rounds;
use crate::reference::{Entry, apply, power, rational};
use crate::whole::{analyse, exactly};

fn of_edges(
    nodes: usize,
    edges: impl IntoIterator<Item = (usize, usize, BigRational)>,
) -> Instance {
    let mut builder = InstanceBuilder::new(nodes);
    for (tail, head, weight) in edges {
        builder.edge(tail, head, weight.into());
    }
    builder.build().unwrap()
}

/// Node i has a loop of weight i, and waits for node i + 1 at a cost of F. A walk from node 0 that
/// turns at node k weighs k(n − k) − kF, so the last node K overtakes the one before
/// at n = F + 2K − 1, and all others earlier.
#[test]
fn a_chain_of_components_that_overtake_each_other() {
    let far = rational(10).pow(30);
    for nodes in [2, 300] {
        let loops = (0..nodes).map(|node| (node, node, rational(node as i64)));
        let chain = of_edges(
            nodes,
            loops.chain((1..nodes).map(|node| (node - 1, node, -&far))),
        );
        let (analysis, last) = (analyse(&chain), nodes as i64 - 1);
        assert_eq!(analysis.transient(), exactly(&far + rational(2 * last - 1)));
        let settling = analysis.settling().unwrap();
        let Cause::Overtaking { faster, slower } = settling.cause else {
            panic!("{settling:?}")
        };
        assert_eq!(
            (settling.node, faster.nodes, slower.nodes),
            (0, vec![nodes - 1], vec![nodes - 2])
        );
    }
}

/// Node 0 waits for rings of prime lengths, each with one entry of 1 among zeros, and for a loop that
/// falls by 1 from H. It is above the rings last at n = H, when that hands on 1 and each ring 0.
#[test]
fn tied_rates_with_a_period_beyond_any_wait() {
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];
    let period: BigRational = primes.iter().map(|&prime| rational(prime as i64)).product();
    let (mut edges, mut vector) = (
        vec![(0, 1, rational(0)), (1, 1, rational(-1))],
        vec![0.into(), period.clone().into()],
    );
    for prime in primes {
        let first = vector.len();
        edges.push((0, first, rational(0)));
        edges
            .extend((0..prime).map(|step| (first + step, first + (step + 1) % prime, rational(0))));
        vector.extend((0..prime).map(|step| Weight::from(i64::from(step == 0))));
    }
    let system = of_edges(vector.len(), edges).with_vector(vector).unwrap();
    let analysis = analyse(&system);
    assert_eq!(analysis.period(), exactly(period.clone()));
    assert_eq!(analysis.transient(), exactly(period + rational(1)));
}

/// A ring with one edge of weight 1, and a tail of zero edges into the node where that edge starts.
/// The end of the tail sees the start until step `tail`, where the ring would have given 0 as well
/// back to one turn earlier, and −1 before.
#[test]
fn a_long_ring_with_a_longer_tail() {
    let (ring, tail) = (20_000, 50_000);
    let cycle = (0..ring).map(|node| (node, (node + 1) % ring, rational((node == 0).into())));
    let path = (ring..ring + tail)
        .map(|node| (node, if node == ring { 0 } else { node - 1 }, rational(0)));
    let system = of_edges(ring + tail, cycle.chain(path));
    let analysis = analyse(&system);
    assert_eq!(
        (analysis.transient(), analysis.period()),
        (exactly(tail - ring + 1), exactly(ring))
    );
    let far = BigUint::from(10_u8).pow(30);
    let states = system
        .orbit(&[BigUint::from(tail + 1), far.clone()], &Options::default())
        .unwrap();
    assert_eq!(states[0][ring + tail - 1], Number::ONE);
    assert_eq!(states[1][0].to_string(), (far / ring).to_string());
}

/// From a finite start, x(n + q) = x(n) + q·cycle_time must fail at T − 1 and hold for q + 1 steps from
/// T, which proves it for ever.
#[test]
fn near_ties_of_every_size() {
    let mut long = 0;
    for mut random in rounds(73, 150) {
        let far = rational(10).pow(random.pick(&[4, 8, 17, 19, 30, 38]));
        let nodes = random.size(2..=6);
        let shape = random.any_graph(nodes, 35);
        let system = random.near_tie(&shape, &far);
        let instance = instance(&system);
        let analysis = analyse(&instance);
        let [transient, period] = [analysis.transient(), analysis.period()]
            .map(|value| value.exact().unwrap().to_rational().unwrap());
        let (turn, rates) = (power(&system.matrix, &period), analysis.cycle_time());
        let repeats =
            |state: &Vec<Entry>| {
                let grown = state.iter().zip(&rates).map(|(entry, rate)| {
                    match (entry, rate.to_rational()) {
                        (Some(entry), Some(rate)) => Some(Some(entry + rate * &period)),
                        (None, _) => Some(None),
                        (Some(_), None) => None,
                    }
                });
                grown.collect::<Option<Vec<_>>>() == Some(apply(&turn, state))
            };
        let first = (&transient - rational(1)).max(rational(0));
        let mut states = std::iter::successors(
            Some(apply(&power(&system.matrix, &first), &system.vector)),
            |state| Some(apply(&system.matrix, state)),
        );
        assert!(
            first == transient || !repeats(&states.next().unwrap()),
            "{}",
            show(&system)
        );
        assert!(
            states
                .take(period.to_string().parse::<usize>().unwrap() + 2)
                .all(|state| repeats(&state)),
            "{}",
            show(&system)
        );
        long += usize::from(transient > rational(1_000_000));
    }
    assert!(long >= 3, "only {long} transients were long");
}
