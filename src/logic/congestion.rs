//! Guesses whether wires or gates will set the size of a network's layout.
//!
//! A line through the middle of a square of `n` gates passes `√n` of them, and each has room for a few tracks.
//! So the nets that cross such a line, over `√n`, tell how crowded it is. They are counted along a rough linear
//! order, which a few rounds of moving each gate to the centre of its nets give. Each round is a sort.

use crate::network::{ByNode, Network, NodeId};

/// Fitted on a dozen tables and ISCAS circuits. Half as much again gives much the same areas, and twice as much
/// larger ones. To fit it again, compare the areas of circuits that take over 45 µm² a transistor in `scmos`.
struct WireArea {
    /// Below either of these, the gates leave room enough for their wires.
    least_gates: usize,
    least_congestion: f32,
    /// The area rises in a straight line, from nothing at one congestion up to a bound.
    free_congestion: f32,
    per_congestion: f32,
    most: f32,
}

const WIRE_AREA: WireArea =
    WireArea { least_gates: 25, least_congestion: 2.5, free_congestion: 1.5, per_congestion: 2.2, most: 7.0 };

const ROUNDS: usize = 30;

/// The area that a wire to a distant gate takes, unless the gates leave room for it.
pub(crate) fn wire_area(network: &Network) -> Option<f32> {
    let order = network.gates_in_order();
    let congestion = (order.len() >= WIRE_AREA.least_gates).then(|| congestion(network, order))?;
    let area = WIRE_AREA.per_congestion * (congestion - WIRE_AREA.free_congestion);
    (congestion >= WIRE_AREA.least_congestion).then_some(area.min(WIRE_AREA.most))
}

/// The nets that pass each gate of a line across the layout.
fn congestion(network: &Network, mut order: Vec<NodeId>) -> f32 {
    // Both phases of a node count as one net, and an input spans only its readers.
    let mut nets: ByNode<Vec<NodeId>> = network.table(vec![]);
    for &gate in &order {
        network.cell(gate).fanins().chain([gate]).for_each(|node| nets[node].push(gate));
    }
    nets.retain(|gates| gates.len() > 1);

    let (mut place, mut least) = (network.table(0.0_f32), f32::INFINITY);
    for _ in 0..ROUNDS {
        order.iter().enumerate().for_each(|(index, &gate)| place[gate] = index as f32);
        // For each gate, the weighted sum of its nets' centres, and the sum of the weights.
        let (mut pulls, mut length) = (network.table((0.0, 0.0)), 0.0);
        for gates in nets.iter() {
            let places = || gates.iter().map(|&gate| place[gate]);
            length += places().fold(0.0, f32::max) - places().fold(f32::INFINITY, f32::min);
            let weight = 1.0 / gates.len() as f32;
            let centre = weight * places().sum::<f32>();
            gates
                .iter()
                .for_each(|&gate| pulls[gate] = (pulls[gate].0 + weight * centre, pulls[gate].1 + weight));
        }
        least = least.min(length);
        let target =
            |gate: NodeId| if pulls[gate].1 > 0.0 { pulls[gate].0 / pulls[gate].1 } else { place[gate] };
        order.sort_by(|&a, &b| target(a).total_cmp(&target(b)));
    }
    let gates = order.len() as f32;
    least / gates / gates.sqrt()
}
