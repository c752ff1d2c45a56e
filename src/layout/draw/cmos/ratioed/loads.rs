//! The size of each gate's load.
//!
//! Rails and buses are as wide as the loads' current needs, so with the strongest loads they would soon take more
//! area than the gates. A longer load draws less. A gate with slack gets one for nothing, and the others do where
//! that saves much area for little delay.

use std::collections::BTreeMap;

use super::slack::{Problem, Solution, Stage};
use crate::draw::cmos::pitches::Pitches;
use crate::draw::sizes::{half, on_grid};
use crate::draw::supply::{Load, clock_nets, width_per_ma};
use model::delay::{DelayModel, load_length, load_ma, widths};
use model::gates::{Gate, GateGraph, NetId, Style};
use model::masks::Layer::{Active, ActiveCut, Metal, Poly};
use model::masks::Nm;
use model::tech::Process;

/// The share of a contact's limit that one load may draw. Another draws as much.
const LOAD_SHARE: f64 = 0.4;

/// To fit these again, compare area, delay and current on circuits of 100 to 10,000 gates.
struct Tuning {
    /// The percentage of the area that one percent of the delay is worth.
    delay_weight: f64,
    /// The model's slack is not quite that of the masks, so added delay counts this many times.
    caution: f64,
    /// The longest load, in lengths of a pull-down. With a weaker one a gate would switch too near the threshold.
    longest: Nm,
}

const TUNING: Tuning = Tuning { delay_weight: 0.3, caution: 1.2, longest: 16 };

/// An array without its supplies, in nanometres.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    pub size: [f64; 2],
    /// How wide all ground rails together, and all power rails, may be before the array grows.
    pub free_rails: [f64; 2],
    /// How much of a bus has only one metal, if the rest may have two.
    pub setback: Option<f64>,
}

impl Footprint {
    /// With supplies whose current needs a wire of this `width`. Each of the two buses carries half of it each way.
    fn area(self, width: f64) -> f64 {
        let rails: f64 = self.free_rails.iter().map(|free| (width - free).max(0.0)).sum();
        let buses = self.setback.map_or(width, |setback| width.min(width / 2.0 + 2.0 * setback));
        (self.size[0] + buses) * (self.size[1] + rails)
    }
}

pub(super) struct Loads<'a> {
    process: &'a Process,
    graph: &'a GateGraph,
    model: DelayModel,
    /// By gate: the shortest that keeps the ratio and the low level.
    strongest: Vec<Load>,
    /// By net: whether its gate keeps that load.
    is_fixed: Vec<bool>,
    least_room: Nm,
    most_ma: f64,
}

impl<'a> Loads<'a> {
    pub fn new(process: &'a Process, pitches: &Pitches, graph: &'a GateGraph) -> Self {
        let mut known = BTreeMap::new();
        let strongest = graph.gates().map(|(_, gate)| {
            *known
                .entry((gate.drive, gate.series()))
                .or_insert_with(|| strongest_load(process, pitches, gate))
        });
        let strongest: Vec<Load> = strongest.collect();
        let least_room = strongest.iter().map(|load| load.length).fold(0, Nm::max);
        let most_ma = known.values().map(|load| load.ma(process)).fold(0.0, f64::max);

        // Paths that were made for speed keep it. So do the clock and the latches, whose timing must hold.
        let mut is_fixed: Vec<bool> =
            graph.criticality.iter().map(|&criticality| criticality > 0.0).collect();
        is_fixed.resize(graph.net_count(), false);
        let latches =
            graph.flip_flops.iter().flat_map(|flip_flop| [flip_flop.master, flip_flop.slave]).flatten();
        latches.chain(clock_nets(graph)).for_each(|net| is_fixed[net.index()] = true);
        Self {
            process,
            graph,
            model: DelayModel::new(process, Style::Ratioed),
            strongest,
            is_fixed,
            least_room,
            most_ma,
        }
    }

    /// The least room that a row must leave for its loads.
    pub fn least_room(&self) -> Nm {
        self.least_room
    }

    /// The current of the strongest load of all.
    pub fn most_ma(&self) -> f64 {
        self.most_ma
    }

    /// The best room for loads, given the capacitance that each gate drives, and what each room makes of the array.
    pub fn best_room(&self, gate_ff: &[f64], footprint: impl Fn(Nm) -> Footprint) -> Nm {
        let step = 2 * self.process.width(Poly);
        let cost = |room: Nm| self.solve(gate_ff, room, footprint(room)).cost;
        let mut best = (self.least_room(), cost(self.least_room()));
        while best.0 + step <= TUNING.longest * self.process.width(Poly) {
            let next = (best.0 + step, cost(best.0 + step));
            if next.1 >= best.1 {
                break;
            }
            best = next;
        }
        best.0
    }

    /// For each gate a load no longer than `room`.
    pub fn sized(&self, gate_ff: &[f64], room: Nm, footprint: Footprint) -> Vec<Load> {
        let weakenings = self.solve(gate_ff, room, footprint).weakenings;
        let step = on_grid(self.process, self.process.width(Poly) / 4) as usize;
        let weakened = |(&load, &weakening): (&Load, &f64)| {
            // The solution nears its bound without reaching it.
            let least_ma = 0.98 * self.ma(load) / weakening;
            let longer = (load.length..=room).step_by(step).map(|length| Load { length, ..load });
            longer.take_while(|&longer| self.ma(longer) >= least_ma).last().unwrap_or(load)
        };
        self.strongest.iter().zip(&weakenings[self.graph.input_count()..]).map(weakened).collect()
    }

    fn solve(&self, gate_ff: &[f64], room: Nm, footprint: Footprint) -> Solution {
        let Self { graph, model, is_fixed, .. } = self;
        let stage = |((net, gate), &load): ((NetId, &Gate), &Load)| {
            let (series, ff, ma) = (gate.series(), gate_ff[net.index() - graph.input_count()], self.ma(load));
            let delay =
                [model.fall_kohms(series, gate.drive) * ff, model.rise_kohms(series, gate.drive) * ff];
            let longest = Load { length: if is_fixed[net.index()] { load.length } else { room }, ..load };
            Stage {
                fanins: gate.pins().filter(|&pin| pin < net).map(NetId::index).collect(),
                delay,
                delay_per_weakening: TUNING.caution * delay[1],
                ma,
                most_weakening: ma / self.ma(longest),
            }
        };
        let input = Stage { most_weakening: 1.0, ..Stage::default() };
        let stages: Vec<Stage> = std::iter::repeat_n(input, graph.input_count())
            .chain(graph.gates().zip(&self.strongest).map(stage))
            .collect();
        let masters = graph.flip_flops.iter().flat_map(|flip_flop| flip_flop.master);
        let sinks: Vec<usize> = graph.outputs.iter().copied().chain(masters).map(NetId::index).collect();
        let width_per_ma = width_per_ma(self.process, Metal(1));
        let area = &|ma| footprint.area(ma * width_per_ma);
        Problem { stages: &stages, sinks: &sinks, area, delay_weight: TUNING.delay_weight }.solve()
    }

    fn ma(&self, load: Load) -> f64 {
        load.ma(self.process)
    }
}

fn strongest_load(process: &Process, pitches: &Pitches, gate: &Gate) -> Load {
    let (down, width) = widths(process, Style::Ratioed, gate.drive);
    // The constant 1 has no pull-down, and gets an inverter's load.
    let least = load_length(process, width, down, 2 * pitches.finger_half, gate.series().max(1));
    // The loads of two rows share their contacts in the power rail, and a strong load must not wear them out.
    let cuts = 1 + (width - process.width(Active)) / pitches.joined_contacts;
    let most_ma = LOAD_SHARE * cuts as f64 * process.cut(ActiveCut).max_ma;
    let mut lengths = (least..10 * least).step_by(half(process, least / 16).max(process.grid()) as usize);
    Load {
        width,
        length: lengths.find(|&length| load_ma(process, width, length) <= most_ma).unwrap_or(least),
    }
}
