//! The template for an nMOS process with one metal, after figure 1-2 of Lin's thesis. `docs/nmos.md` shows it.
//!
//! Tracks are poly, and make a transistor wherever they cross a gate's upright strip of diffusion. All metal
//! but the rails is upright too.

mod column;
mod parts;
mod pitches;
mod skyline;

use self::column::{BOTTOM, Column, Level, Riser};
use self::parts::Parts;
use self::pitches::Pitches;
use self::skyline::Skyline;
use super::sizes::half;
use super::supply::{Load, supply_half};
use super::{Canvas, Drawing, DrawnGate};
use crate::linear::{LinearArray, Part, PlacedGate};
use model::constraints::{PortId, Side};
use model::gates::{Gate, GateGraph, GateLimits, NetId};
use model::labels::PortLabels;
use model::masks::{Layer, Masks, Nm, Point, Rect};
use model::tech::Process;

/// A gate with more inputs than this costs more in tracks than it saves in columns.
const MOST_PINS: usize = 6;

/// The most of a rail's current that is expected on one side of its middle.
const HEAVIER_ARM: f64 = 0.7;

pub struct NmosTemplate<'a> {
    process: &'a Process,
    graph: &'a GateGraph,
    labels: &'a PortLabels,
    pitches: Pitches,
    /// The length of a load, by the transistors in series under it.
    load_lengths: Vec<Nm>,
    /// What all gates draw.
    total_ma: f64,
}

impl<'a> NmosTemplate<'a> {
    /// A strip can hold a parallel group only at one end of a series.
    pub fn limits(process: &Process) -> GateLimits {
        let series = process.pull_down().series;
        GateLimits { pins: MOST_PINS, series, pull_up_series: None, and_groups: MOST_PINS, or_groups: 1 }
    }

    pub fn new(process: &'a Process, graph: &'a GateGraph, labels: &'a PortLabels) -> Self {
        let pitches = Pitches::new(process);
        let series = graph.gates().map(|(_, gate)| gate.series()).max().unwrap_or(0);
        let load_lengths: Vec<Nm> = (0..=series).map(|series| pitches.load_length(process, series)).collect();
        let load = |gate: &Gate| Load { width: 2 * pitches.half.load, length: load_lengths[gate.series()] };
        let total_ma = graph.gates().map(|(_, gate)| load(gate).ma(process)).sum();
        Self { process, graph, labels, pitches, load_lengths, total_ma }
    }

    /// Draws the rails along the bottom and the top of `inside`, which they cover to the depth of a contact, and
    /// returns the bounds with them. Each is fed in the middle, and grows outward to carry half the current.
    fn draw_rails(&self, canvas: &mut Canvas, inside: Rect) -> Rect {
        let (process, pad, layer) = (self.process, self.pitches.half.pad, Layer::Metal(1));
        // Gates crowd where few tracks start or end, so the two arms differ a little.
        let arm_ma = HEAVIER_ARM * self.total_ma;
        let width = 2 * supply_half(process, layer, arm_ma, inside.width() / 2).max(pad);
        let middle = inside.left + half(process, inside.width());
        let feed = supply_half(process, layer, self.total_ma, 0).max(pad).min(inside.right - middle);
        let (bottom, top) = (inside.bottom + 2 * pad - width, inside.top - 2 * pad + width);
        let names = process.supply_names();
        for (name, edge, inward) in [(&names.ground, bottom, 1), (&names.power, top, -1)] {
            canvas.rect(layer, (inside.left, edge), (inside.right, edge + inward * width));
            let pin = [(middle - feed, edge), (middle + feed, edge + inward * 2 * pad)];
            canvas.pin(name, layer, pin, (middle, edge + inward * pad));
        }
        Rect { bottom, top, ..inside }
    }

    pub fn area(&self, array: &LinearArray) -> f64 {
        let bounds = self.draw(array).masks.bounds();
        bounds.width() as f64 * bounds.height() as f64
    }

    pub fn draw(&self, array: &LinearArray) -> Drawing {
        let top = column::track(array.tracks);
        let leaves_below = array.parts.iter().any(|part| match part {
            Part::Gate(gate) => gate.exit.is_some(),
            _ => matches!(part, Part::Port { side: Side::Bottom, .. }),
        });
        let lowest = if leaves_below { BOTTOM } else { column::slot(0) };
        let longest_load = self.load_lengths.iter().copied().fold(0, Nm::max);
        let mut masks = Masks::default();
        let mut sheet = Sheet {
            template: self,
            parts: Parts::new(
                Canvas::new(&mut masks, self.process),
                &self.pitches,
                [lowest, top],
                longest_load,
            ),
            skyline: Skyline::new(&self.pitches, top),
            top,
            gates: vec![],
            ground_runs: vec![],
            ports: vec![],
        };
        array.parts.iter().for_each(|part| sheet.add(part));
        let gates = sheet.finish();
        Drawing { masks, gates, rows: 1, tracks: array.tracks }
    }
}

/// A drawing in progress.
struct Sheet<'a> {
    template: &'a NmosTemplate<'a>,
    parts: Parts<'a>,
    skyline: Skyline<'a>,
    top: Level,
    /// From left to right.
    gates: Vec<DrawnGate>,
    /// Each runs along a level from a ground wire to a gate, which may have no place yet.
    ground_runs: Vec<(Level, Nm, usize)>,
    /// Each runs in poly from a point to an edge.
    ports: Vec<(PortId, Side, (Nm, Nm))>,
}

impl Sheet<'_> {
    fn add(&mut self, part: &Part) {
        match *part {
            Part::Gate(ref gate) => self.gate(gate),
            Part::Ground(ref contacts) => {
                let pads = contacts.iter().map(|&(slot, _)| column::slot(slot));
                let x = self.column(&Riser { is_ground: true, ..Riser::new(None, pads) }.into());
                self.ground_runs.extend(contacts.iter().map(|&(slot, gate)| (column::slot(slot), x, gate)));
            }
            Part::Jog(net, ref tracks) => {
                self.column(&Riser::new(Some(net), tracks.iter().copied().map(column::track)).into());
            }
            Part::Port { port, net, side, track } => {
                let start = self.port(net, side, track.map(column::track));
                self.ports.push((port, side, start));
            }
        }
    }

    fn column(&mut self, column: &Column) -> Nm {
        let x = self.skyline.add(column);
        self.parts.column(column, x);
        x
    }

    fn gate(&mut self, gate: &PlacedGate) {
        let (column, Pitches { half, gap, .. }) = (Column::gate(gate, self.top), self.template.pitches);
        let hops =
            gate.strip.hops.iter().filter(|hop| !hop.is_inline).map(|hop| Column::from(Riser::hop(hop)));
        // A hop goes on the left if it hardly pushes the gate; on the right it may yet share its column.
        let last_free_place = self.skyline.fit(&column) - half.pad - gap.metal;
        let (left, right): (Vec<_>, Vec<_>) = hops.partition(|hop| self.skyline.fit(hop) <= last_free_place);
        let mut places: Vec<Nm> = left.iter().map(|hop| self.column(hop)).collect();
        let x = self.column(&column);
        places.extend(right.iter().map(|hop| self.column(hop)));
        for (hop, place) in left.iter().chain(&right).zip(places) {
            hop.pads().for_each(|(level, _)| self.parts.run(level, place, x));
        }

        let series = self.template.graph.gate(gate.net).map_or(0, Gate::series);
        self.parts.load(self.skyline.last_load(), self.template.load_lengths[series]);
        self.ports.extend(gate.exit.map(|port| (port, Side::Bottom, (x, self.parts.y(BOTTOM)))));
        self.skyline.floor = self.gates.last().map_or(0, |before| before.output.x);
        let outline = Rect::new(x, self.parts.ground, x, self.parts.power).grown(half.pad);
        self.gates.push(DrawnGate { net: gate.net, outline, output: Point { x, y: self.parts.y(self.top) } });
    }

    /// Returns where the port's poly starts for the edge.
    fn port(&mut self, net: NetId, side: Side, track: Option<Level>) -> (Nm, Nm) {
        if let (Side::Left | Side::Right, Some(level)) = (side, track) {
            return (self.skyline.add_track_end(level, net), self.parts.y(level));
        }
        let end = if side == Side::Top { self.top } else { BOTTOM };
        let x = self.column(&Riser::new(Some(net), track.into_iter().chain([end])).into());
        (if side == Side::Top { self.skyline.last_load() } else { x }, self.parts.y(end))
    }

    fn finish(self) -> Vec<DrawnGate> {
        let Self { template, mut parts, skyline, gates, ground_runs, ports, .. } = self;
        let half = template.pitches.half;
        for (level, x, gate) in ground_runs {
            parts.run(level, x, gates[gate].output.x);
        }
        for stretch in skyline.into_stretches() {
            let y = parts.y(stretch.level);
            parts.canvas.path(Layer::Poly, (stretch.from, y), (stretch.to, y), half.poly);
        }
        let rails = Rect::new(half.pad, parts.ground, half.pad, parts.power).grown(half.pad);
        let drawn = parts.canvas.masks.bounds();
        let bounds = template.draw_rails(
            &mut parts.canvas,
            rails.hull(Rect { bottom: rails.bottom, top: rails.top, ..drawn }),
        );
        let edges = bounds.grown(-half.poly);
        for (port, side, start @ (x, y)) in ports {
            let (x, y) = match side {
                Side::Left => (edges.left, y),
                Side::Right => (edges.right, y),
                Side::Top => (x, edges.top),
                Side::Bottom => (x, edges.bottom),
            };
            parts.canvas.path(Layer::Poly, start, (x, y), half.poly);
            let name = match port {
                PortId::Input(input) => &template.labels.inputs[input],
                PortId::Output(output) => &template.labels.outputs[output],
            };
            parts.canvas.pin(
                name,
                Layer::Poly,
                [(x - half.poly, y - half.poly), (x + half.poly, y + half.poly)],
                (x, y),
            );
        }
        gates
    }
}
