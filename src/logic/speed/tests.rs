use model::circuit::{Aig, Circuit, Lit};
use model::delay::DelayModel;
use model::gates::{GateGraph, Style};
use model::search::{Effort, Search};
use model::tech::Process;

use crate::balance::{associate, balance, depth};
use crate::sequential::tests::{assert_follows, random_machine};
use crate::tests::{FAST, RATIOED, STATIC, add, assert_computes, assert_drawable, circuit, random_circuit};
use crate::{Ends, Logic, PathGroup, Technology, delay_data, longest_delay};

const FASTEST: [PathGroup; 1] = [PathGroup { ends: Ends::All, weight: 3.0, limit: None }];

fn technology(style: Style) -> Technology {
    let delays = DelayModel::new(&Process::builtin("scmos").unwrap(), style);
    Technology { delays, style, most_drive: 8, area_per_drive: 0.3 }
}

fn adder(bits: usize) -> Circuit {
    circuit(2 * bits, |aig, x| add(aig, &x[..bits], &x[bits..]))
}

fn width(graph: &GateGraph) -> usize {
    graph.gates().map(|(_, gate)| usize::from(gate.drive) * gate.pins().count()).sum()
}

#[test]
fn balancing_keeps_the_function_and_never_deepens() {
    for seed in 0..60 {
        let circuit = random_circuit(seed, 1 + seed as usize % 10, 60);
        let outputs: Vec<usize> = (0..circuit.aig.outputs.len()).step_by(1 + seed as usize % 3).collect();
        let balanced = balance(&circuit.aig, &outputs);
        assert_computes(&circuit, |inputs| balanced.simulate(inputs));
        assert!(depth(&balanced, &outputs) <= depth(&circuit.aig, &outputs));
    }
}

#[test]
fn regrouping_keeps_the_function_and_adds_no_nodes_or_levels() {
    for seed in 0..200 {
        let circuit = random_circuit(seed, 1 + seed as usize % 10, 60);
        let (regrouped, outputs) = (associate(&circuit.aig), Vec::from_iter(0..circuit.aig.outputs.len()));
        assert_computes(&circuit, |inputs| regrouped.simulate(inputs));
        assert!(regrouped.live_and_count() <= circuit.aig.live_and_count());
        assert!(depth(&regrouped, &outputs) <= depth(&circuit.aig, &outputs));
    }
    let chain = circuit(8, |aig, x| vec![x[1..].iter().fold(x[0], |odd, &bit| !aig.xor(odd, bit))]);
    let tree = associate(&chain.aig);
    assert_computes(&chain, |inputs| tree.simulate(inputs));
    assert_eq!([&chain.aig, &tree].map(|aig| depth(aig, &[0])), [2 * 7, 2 * 3]);
}

#[test]
fn a_ripple_adder_becomes_one_of_logarithmic_depth() {
    let (ripple, outputs) =
        (Logic::new(&adder(64), STATIC, Search::default()).smallest.to_aig(), Vec::from_iter(0..65));
    let prefix = (0..8).fold(ripple.clone(), |aig: Aig, _| balance(&aig, &outputs));
    let [before, after] = [ripple, prefix].map(|aig| depth(&aig, &outputs));
    // A Sklansky adder has two levels for each doubling, and four for its XORs.
    assert!(before >= 2 * 64 - 2 && after <= 2 * 6 + 4 + 4, "{before} to {after}");
}

#[test]
fn sized_gates_keep_the_function() {
    for seed in 0..24 {
        let circuit = random_circuit(seed, seed as usize % 15, 3 + seed as usize * 7 % 60);
        let (limits, style) = [(RATIOED, Style::Ratioed), (STATIC, Style::Static)][seed as usize % 2];
        let graph = Logic::new(&circuit, limits, FAST).sized_gates(&technology(style), &FASTEST, FAST);
        assert_drawable(&circuit, &graph, limits);
        assert_eq!(graph.criticality.len(), graph.net_count());
    }
}

#[test]
fn sized_machines_and_delayed_data_follow_their_sources() {
    let technology = technology(Style::Static);
    for seed in 0..12 {
        let circuit = random_machine(seed);
        let logic = Logic::new(&circuit, STATIC, FAST);
        let graph = logic.sized_gates(&technology, &FASTEST, FAST);
        assert_follows(&circuit, &logic, &graph);
        let shortfalls: Vec<f64> =
            (0..graph.flip_flops.len()).map(|index| 300.0 * (index % 3) as f64).collect();
        let delayed = delay_data(&graph, &technology, &shortfalls, seed % 2 == 0, usize::MAX).unwrap();
        let too_few = delayed.gate_count() - 1;
        assert!(
            too_few < graph.gate_count()
                || delay_data(&graph, &technology, &shortfalls, seed % 2 == 0, too_few).is_none()
        );
        assert_follows(&circuit, &logic, &delayed);
        assert!(
            delayed.gate_count()
                >= graph.gate_count() + 2 * shortfalls.iter().filter(|&&ps| ps > 0.0).count()
        );
    }
}

#[test]
fn a_limit_is_kept_with_less_than_the_least_delay_takes() {
    let (technology, logic) = (technology(Style::Static), Logic::new(&adder(8), STATIC, FAST));
    let ends = Ends::Ports { from: vec![0, 8], to: vec![8] };
    let limit = 0.6 * longest_delay(&logic.gates(), &technology, &ends);
    let group = PathGroup { ends: ends.clone(), weight: 0.05, limit: Some(limit) };
    let limited = logic.sized_gates(&technology, &[group], FAST);
    assert!(longest_delay(&limited, &technology, &ends) <= limit);
    assert!(width(&limited) < width(&logic.sized_gates(&technology, &FASTEST, FAST)));
}

#[test]
fn an_input_with_a_weak_driver_and_many_readers_is_buffered() {
    let circuit =
        circuit(61, |aig, x| x[1..].iter().map(|&other| !aig.and(x[0], other)).collect::<Vec<Lit>>());
    let mut technology = technology(Style::Static);
    technology.delays.input_kohms = 20.0;
    let logic = Logic::new(&circuit, STATIC, FAST);
    let graphs = [logic.gates(), logic.sized_gates(&technology, &FASTEST, FAST)];
    let [plain, buffered] = graphs.map(|graph| longest_delay(&graph, &technology, &Ends::All));
    assert!(buffered < 0.4 * plain, "{buffered} ps against {plain}");
}

#[test]
fn free_speed_turns_a_chain_of_exclusive_ors_into_a_tree_of_the_same_area() {
    let (technology, search) = (technology(Style::Static), Search { effort: Effort::Normal, seed: 0 });
    let circuit = circuit(16, |aig, x| vec![x[1..].iter().fold(x[0], |parity, &bit| aig.xor(parity, bit))]);
    let (plain, fast) =
        (Logic::new(&circuit, STATIC, search), Logic::with_free_speed(&circuit, STATIC, &technology, search));
    assert_drawable(&circuit, &fast.gates(), STATIC);
    let delay = |logic: &Logic| longest_delay(&logic.gates(), &technology, &Ends::All);
    assert!(delay(&fast) < 0.6 * delay(&plain), "{} ps against {}", delay(&fast), delay(&plain));
    assert!(f64::from(fast.smallest.area()) <= 1.05 * f64::from(plain.smallest.area()));
}
