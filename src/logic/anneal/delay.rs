//! The delay of a network as it changes.
//!
//! Drives and buffers are chosen later, so here every gate has one drive, and a heavy load costs only what it
//! would behind a tree of buffers.

use super::fanouts::NodeList;
use crate::network::{Area, ByLiteral, INVERTER, Network, NodeId, gate_area};
use crate::timing::{PathGroup, Stacks, Stage, Technology, Terminals, Timer, VertexId};
use model::circuit::Lit;

/// The paths that matter in a network, and how its gates are timed.
#[derive(Clone, Copy)]
pub(crate) struct Speed<'a> {
    pub technology: &'a Technology,
    pub groups: &'a [PathGroup],
    pub drive: u8,
    /// The flip-flops behind the network's last inputs and outputs.
    pub flip_flops: usize,
    /// The smoothing of the maximum, in typical gate delays.
    pub smoothing: f64,
    /// The readers beyond which a net would be buffered.
    pub unbuffered_readers: usize,
    /// No move may make the network larger than this.
    pub most_area: Area,
}

/// A flip-flop's four gates of three pins, less the inverter that the network counts for its free phase.
const FLIP_FLOP: Area = 4 * gate_area(3) - INVERTER;

pub(crate) struct Delays<'a> {
    speed: Speed<'a>,
    pub timer: Timer,
    /// How many output ports each literal drives.
    ports: ByLiteral<u16>,
    /// Whether the network has changed in a way that the timer was not told of.
    pub is_outdated: bool,
}

fn vertex(lit: Lit) -> VertexId {
    VertexId::new(lit.index())
}

impl<'a> Delays<'a> {
    pub fn new(network: &Network, speed: Speed<'a>) -> Self {
        let timer = Timer::new(speed.groups, speed.smoothing * speed.technology.typical_delay(speed.drive));
        let mut delays = Self { speed, timer, ports: ByLiteral::default(), is_outdated: true };
        delays.refresh(network);
        delays
    }

    pub fn most_area(&self) -> Area {
        self.speed.most_area
    }

    pub fn needs_refresh(&self) -> bool {
        self.is_outdated || self.timer.is_stale()
    }

    /// Times the whole network.
    pub fn refresh(&mut self, network: &Network) {
        if std::mem::take(&mut self.is_outdated) {
            self.ports = network.table([0; 2]);
            let ports = network.outputs().len() - 2 * self.speed.flip_flops;
            network.outputs()[..ports]
                .iter()
                .for_each(|&lit| self.ports[lit] = self.ports[lit].saturating_add(1));
            let nodes = (0..network.node_count()).map(NodeId::new);
            let stages: Vec<_> = nodes.flat_map(|node| self.stages(network, node)).collect();
            self.timer.stages_timed += stages.len() as u64;
            self.timer.rebuild(stages.into_iter(), &self.terminals(network, ports));
        }
        self.timer.discard();
        self.timer.refresh(self.area(network));
    }

    /// What the search is to make least, as of the last refresh.
    pub fn score(&self, network: &Network) -> f64 {
        self.timer.score(self.area(network))
    }

    fn area(&self, network: &Network) -> f64 {
        f64::from(network.area()) + f64::from(FLIP_FLOP) * self.speed.flip_flops as f64
    }

    fn terminals(&self, network: &Network, ports: usize) -> Vec<Terminals> {
        let Speed { technology, drive, .. } = self.speed;
        // Data has to pass both gates of a master latch.
        let setup: f64 = technology.delay(Stacks::LATCH, drive, technology.load(2, drive)).iter().sum();
        let inputs: Vec<VertexId> = network.inputs().map(|input| vertex(input.lit(false))).collect();
        let sink = |(index, &lit): (usize, &Lit)| (vertex(lit), if index < ports { 0.0 } else { setup });
        let outputs: Vec<(VertexId, f64)> = network.outputs().iter().enumerate().map(sink).collect();
        let terminals = |group: &PathGroup| Terminals {
            sources: group.ends.sources(&inputs),
            sinks: group.ends.sinks(&outputs),
        };
        self.speed.groups.iter().map(terminals).collect()
    }

    /// The area that would be as bad as the delay that the network has gained since the last commit, by changes
    /// to `gate` and to the gates behind it.
    pub fn price(&mut self, network: &Network, gate: NodeId) -> f64 {
        self.timer.discard();
        self.ports.resize(network.node_count(), [0; 2]);
        let mut pending = NodeList::from_slice(&[gate]);
        while let Some(node) = pending.pop() {
            if self.timer.is_proposed(vertex(node.lit(false))) {
                continue;
            }
            for (phase, stage) in self.stages(network, node).into_iter().enumerate() {
                let signal = vertex(node.lit(phase == 1));
                // Where a stage has other fanins, the old ones and the new have other loads, or none any more.
                let (old, new) =
                    (self.timer.fanins(signal), stage.as_ref().map_or(&[][..], |stage| &stage.fanins));
                if old != new {
                    pending.extend(old.iter().chain(new).map(|fanin| NodeId::new(fanin.index() / 2)));
                }
                self.timer.propose(signal, stage);
            }
        }
        self.timer.price()
    }

    /// Roughly the area that would be as bad as the delay of `reader` reading `driven`, both as last committed.
    pub fn price_of_reading(&self, driven: Lit, reader: Lit) -> f32 {
        (self.timer.smoothing_ps() * self.timer.price_of_arc(vertex(driven), vertex(reader))) as f32
    }

    /// The stages that drive a node and its complement.
    fn stages(&self, network: &Network, node: NodeId) -> [Option<Stage>; 2] {
        if network.is_gate(node) && !network.is_live(node) {
            return [None, None];
        }
        let Speed { technology, drive, flip_flops, .. } = self.speed;
        let driven = network.driven(node);
        let is_inverted = network.references(!driven) > 0;
        let [load, inverted_load] =
            [self.load(network, driven, is_inverted), self.load(network, !driven, false)];
        let mut inverter = technology.delay(Stacks::INVERTER, drive, inverted_load);
        let mut gate = Stage::default();
        if network.is_gate(node) {
            let cell = network.cell(node);
            for pin in cell.pins().map(vertex) {
                if !gate.fanins.contains(&pin) {
                    gate.fanins.push(pin);
                }
            }
            gate.delay = technology.delay(cell.stacks(), drive, load);
        } else if node.index() + flip_flops > network.inputs().len() {
            // One side of a slave latch falls and then the other rises, so each waits on the load of both.
            let mean_load = f64::midpoint(load, inverted_load);
            gate.delay = [technology.delay(Stacks::LATCH, drive, mean_load).iter().sum(); 2];
            inverter = [0.0; 2];
        } else {
            gate.delay = [technology.delays.input_kohms * load; 2];
        }
        let inverter =
            is_inverted.then(|| Stage { fanins: [vertex(driven)].into_iter().collect(), delay: inverter });
        if driven.is_complemented() { [inverter, Some(gate)] } else { [Some(gate), inverter] }
    }

    fn load(&self, network: &Network, lit: Lit, has_inverter: bool) -> f64 {
        let Speed { technology, drive, unbuffered_readers, .. } = self.speed;
        let ports = usize::from(self.ports[lit]);
        let readers = (network.references(lit) as usize + usize::from(has_inverter)).saturating_sub(ports);
        // Each port has a copy of the gate, so only one loads it.
        let load =
            technology.load(readers, drive) + if ports > 0 { technology.delays.output_ff } else { 0.0 };
        if readers <= unbuffered_readers {
            return load;
        }
        // The depth of a buffer tree grows as the logarithm of its load.
        let unbuffered = technology.load(unbuffered_readers, drive);
        unbuffered * (1.0 + libm::log(load / unbuffered))
    }
}
