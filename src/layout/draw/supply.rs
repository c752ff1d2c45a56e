//! How much current gates draw, and how wide a wire must be to carry it.

use super::sizes::{half, pad_half};
use model::delay::{self, DelayModel};
use model::gates::{Gate, GateGraph, NetId, Style};
use model::masks::{Layer, Nm};
use model::tech::Process;

/// Sign-off solves the drawn supplies with extracted capacitances, so these leave room for what is only
/// estimated here. To fit them again, raise them until the report's `rail_load` stays under 1 on large circuits.
struct Margins {
    /// On the current of a load.
    standing: f64,
    /// On the current that charges a net.
    switching: f64,
    /// The share of the supply voltage that one wire may drop.
    drop: f64,
}

const MARGINS: Margins = Margins { standing: 1.05, switching: 1.5, drop: 0.02 };

/// The transistor that pulls a ratioed gate up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Load {
    pub width: Nm,
    pub length: Nm,
}

impl Load {
    /// What the supplies must bear. All that a ratioed gate draws passes its load, so switching adds nothing.
    pub fn ma(self, process: &Process) -> f64 {
        MARGINS.standing * delay::load_ma(process, self.width, self.length)
    }
}

/// The width that a wire needs for each milliampere, in nanometres.
pub(super) fn width_per_ma(process: &Process, layer: Layer) -> f64 {
    /// Wide enough that the allowance for narrow wires plays no part.
    const WIDE: Nm = 1_000_000;
    process.current_limit_ma(layer, WIDE).map_or(0.0, |ma| WIDE as f64 / ma)
}

/// The least half width of a supply wire that is fed at one end, and gives up `ma` evenly along its `length`.
pub(crate) fn supply_half(process: &Process, layer: Layer, ma: f64, length: Nm) -> Nm {
    let least = pad_half(process, layer);
    let is_too_much = process.current_limit_ma(layer, 2 * least).is_some_and(|limit| ma > limit);
    let for_wear = if is_too_much { ma * width_per_ma(process, layer) } else { 0.0 };
    let allowed_mv = MARGINS.drop * process.supply_volts() * 1e3;
    let for_drop = process.wire(layer).ohms_per_square * length as f64 * ma / 2.0 / allowed_mv;
    // The margins may yet cover what a wire of the greatest width lacks. If not, sign-off reports the overload.
    let most = process.max_width(layer).map_or(Nm::MAX, |most| most / 2 / process.grid() * process.grid());
    half(process, for_wear.max(for_drop).ceil() as Nm).min(most).max(least)
}

/// The capacitance of each net, and the current that charging it draws.
pub(super) struct Switching<'a> {
    process: &'a Process,
    graph: &'a GateGraph,
    model: DelayModel,
    /// For each net, how often it rises, as a multiple of the usual activity.
    activity: Vec<f64>,
    /// For each net, the capacitance of all but its wire.
    pins_ff: Vec<f64>,
}

impl<'a> Switching<'a> {
    pub fn new(process: &'a Process, style: Style, graph: &'a GateGraph) -> Self {
        let model = DelayModel::new(process, style);
        let mut pins_ff = vec![0.0; graph.net_count()];
        graph.outputs.iter().for_each(|net| pins_ff[net.index()] += model.output_ff);
        for (net, gate) in graph.gates() {
            pins_ff[net.index()] += model.self_ff(gate.pins().count(), gate.drive);
            gate.pins().for_each(|pin| pins_ff[pin.index()] += model.pin_ff(gate.drive));
        }
        let mut activity = vec![1.0; graph.net_count()];
        clock_nets(graph).for_each(|net| activity[net.index()] = 1.0 / delay::ACTIVITY);
        Self { process, graph, model, activity, pins_ff }
    }

    /// Of a net with this length of `wire`, or else with a guess at it.
    pub fn ff(&self, net: NetId, wire: Option<Nm>) -> f64 {
        let guess = || self.model.net_ff(self.graph.readers(net).count());
        self.pins_ff[net.index()] + wire.map_or_else(guess, |length| self.model.wire_ff(length))
    }

    /// What the supplies must bear for a static gate that drives `net`.
    pub fn ma(&self, net: NetId, ff: f64) -> f64 {
        MARGINS.switching * self.activity[net.index()] * delay::switching_ma(self.process, ff)
    }
}

/// The nets that both latches of a flip-flop read, and the buffers that lead to them.
pub(super) fn clock_nets(graph: &GateGraph) -> impl Iterator<Item = NetId> {
    let pins = |net: NetId| graph.gate(net).into_iter().flat_map(Gate::pins);
    let leaves = graph.flip_flops.iter().flat_map(move |flip_flop| {
        pins(flip_flop.master[0]).filter(move |&net| pins(flip_flop.slave[0]).any(|other| other == net))
    });
    let source = move |&net: &NetId| pins(net).next().filter(|&pin| pin < net && pins(net).count() == 1);
    leaves.flat_map(move |leaf| std::iter::successors(Some(leaf), source))
}
