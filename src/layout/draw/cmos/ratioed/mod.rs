//! The ratioed template: two gates to a bay, each an n-channel strip under a p-channel load with a grounded gate.
//!
//! Rows alternate, so that two share each ground rail and two share each power rail and its well. A bus on the
//! left joins the ground rails, and one on the right the power rails.

mod gates;
mod heights;
mod loads;
mod slack;
mod supplies;

use self::heights::LoadHeights;
use self::loads::Loads;
use super::demand::Demand;
use super::frame::Frame;
use super::periphery::Overlay;
use super::pitches::{Pitches, TapHalf};
use super::{Core, DrawnCore};
use crate::draw::Canvas;
use crate::draw::sizes::{half, largest};
use crate::draw::supply::{Load, supply_half};
use crate::folded::{Fabric, Floor, FoldedArray};
use model::delay::widths;
use model::gates::{GateGraph, Style};
use model::masks::Layer::{Active, Metal, Poly};
use model::masks::{Nm, Rect};
use model::tech::Process;

pub(super) struct Ratioed<'a> {
    process: &'a Process,
    pitches: Pitches,
    /// Taps are square, since they stand between loads as well as between rows.
    tap: TapHalf,
    /// The x of a load's first contact in the power rail, clear of the well tap in the middle of the bay.
    source: Nm,
    /// From a ground rail of the least width to the first track.
    first_track: Nm,
    overlay: Option<Overlay<'a>>,
    loads: Loads<'a>,
    /// The length of the longest load that a row can hold.
    room: Nm,
    load: LoadHeights,
}

/// A supply wire along the rows.
#[derive(Clone, Copy)]
struct Rail {
    y: Nm,
    half: Nm,
    ma: f64,
}

#[derive(Clone, Copy)]
struct Row {
    ground: Rail,
    last_input: Nm,
    power: Rail,
}

/// The dimensions of one floor.
struct Plan {
    frame: Frame,
    rows: Vec<Row>,
    /// From the middle of the first and the last bay to the outer edge of its widest load.
    outer_loads: [Nm; 2],
}

impl<'a> Ratioed<'a> {
    pub fn new(
        process: &'a Process,
        graph: &'a GateGraph,
        gate_ff: &[f64],
        overlay: Option<Overlay<'a>>,
    ) -> Self {
        let pitches = Pitches::new(process, Style::Ratioed);
        let [_, tap] = TapHalf::pair(process, &pitches);
        let load_poly = process.width(Active) + process.extension(Poly) - pitches.active_half;
        let source =
            (tap.clearance + pitches.active_half).max(load_poly + half(process, process.space(Poly, Poly)));
        let first_track = largest([
            pitches.metal1 + pitches.input_pad_half - pitches.metal1_half, // input pad to ground rail
            pitches.plain_tracks,                                          // the track over the rail
            pitches.poly_to_active_contact, // input contact to the rail's contacts
            pitches.finger_half + pitches.gate_to_contact, // gate to source contact
            pitches.input_tracks / 2,       // the strip's first junction
            tap.clearance + pitches.active_half - pitches.input_tracks / 2, // tap to the second junction
        ]);
        let loads = Loads::new(process, &pitches, graph);
        let (room, load) = (loads.least_room(), LoadHeights::default());
        let mut template = Self { process, pitches, tap, source, first_track, overlay, loads, room, load };
        // Only the top of the loads depends on their room, and choosing that needs the other heights.
        template.load = template.load_heights(room);
        template.room =
            template.loads.best_room(gate_ff, |room| template.likely_footprint(gate_ff.len(), room));
        template.load = template.load_heights(template.room);
        template
    }

    /// From the middle of a bay to the inner edge of its loads.
    fn load_start(&self) -> Nm {
        self.source + self.pitches.active_half - self.process.width(Active)
    }

    fn load_edge(&self, drive: u8) -> Nm {
        self.load_start() + widths(self.process, Style::Ratioed, drive).1
    }

    fn plan(&self, floor: &Floor, demand: &Demand) -> Plan {
        let pitches = &self.pitches;
        let reaches = |bay| self.reaches(bay, floor.drive(bay));
        let mut frame = Frame::new(self.process, pitches, floor, vec![0], pitches.metal1_half, reaches);
        let rows = self.rows(floor, demand, frame.bounds.width());
        for (index, row) in rows.iter().enumerate() {
            let inputs = (0..floor.input_tracks(index) as Nm).map(|level| -level * pitches.input_tracks);
            let over = (1..=floor.fabric.over_tracks as Nm).map(|level| level * pitches.plain_tracks);
            let sense = (row.power.y - row.ground.y).signum();
            let tracks = inputs.chain(over).map(|offset| row.last_input + sense * offset);
            let beside = floor.fabric.rail_tracks as Nm;
            let over_ground = (-beside..=beside).map(|step| row.ground.y + step * pitches.plain_tracks);
            frame.tracks.extend(tracks.chain(over_ground));
        }
        frame.tracks.sort_unstable();
        frame.tracks.dedup();
        frame.bounds = frame.grid().grown(frame.bounds.top);

        let outer_loads = [0, floor.bays() - 1].map(|bay| self.load_edge(floor.drive(bay)));
        let mut plan = Plan { frame, rows, outer_loads };
        plan.frame.bounds = self.supply_bounds(&plan).into_iter().fold(plan.frame.bounds, Rect::hull);
        plan
    }

    /// Stacks the rows, with rails of this `length` that are wide enough for the two rows on each.
    fn rows(&self, floor: &Floor, demand: &Demand, length: Nm) -> Vec<Row> {
        let (pitches, fabric) = (&self.pitches, floor.fabric);
        // Rail `index` runs below the row of that number.
        let rail = |index: usize, y: Nm| {
            let ma = demand.rows[index.saturating_sub(1)..(index + 1).min(floor.rows())].iter().sum();
            Rail { y, half: supply_half(self.process, Metal(1), ma, length), ma }
        };
        let clearance =
            |rail: Rail| rail.half + self.process.wide_space(Metal(1), 2 * rail.half) + pitches.metal1_half;
        let metal_top = self.metal_top();
        let tracks_top =
            fabric.over_tracks as Nm * pitches.plain_tracks + half(self.process, pitches.plain_tracks);
        let mut below = rail(0, 0);
        let row = |row: usize| {
            let (mirrored, above) = (fabric.is_mirrored(row), rail(row + 1, 0));
            let (ground, power) = if mirrored { (above, below) } else { (below, above) };
            let inputs = self.first_track
                + (clearance(ground) - pitches.metal1).max(fabric.rail_tracks as Nm * pitches.plain_tracks)
                + (floor.input_tracks(row) as Nm - 1) * pitches.input_tracks;
            let loads = largest([self.load.power, metal_top + clearance(power), tracks_top]);
            let above = Rail { y: below.y + inputs + loads, ..above };
            let under = std::mem::replace(&mut below, above);
            match mirrored {
                false => Row { ground: under, last_input: under.y + inputs, power: above },
                true => Row { ground: above, last_input: above.y - inputs, power: under },
            }
        };
        (0..floor.rows()).map(row).collect()
    }
}

impl Core for Ratioed<'_> {
    fn pitches(&self) -> &Pitches {
        &self.pitches
    }

    fn fabric(&self) -> Fabric {
        let over_tracks = self.over_tracks(self.room);
        let long_load_tracks = over_tracks - self.over_tracks(self.loads.least_room());
        Fabric { long_load_tracks, ..Fabric::new(Style::Ratioed, over_tracks, self.output_tracks()) }
    }

    fn rail_tracks(&self, row_ma: f64) -> usize {
        // The rail's length is not known yet, and could only make it wider.
        let half = supply_half(self.process, Metal(1), 2.0 * row_ma, 0);
        ((half - self.pitches.metal1_half).max(0) / self.pitches.plain_tracks) as usize
    }

    fn loads(&self, gate_ff: &[f64], floor: Option<&Floor>) -> Vec<Load> {
        let drawn = |floor: &Floor| {
            let bounds = self.frame(floor, &Demand::even(0.0, floor)).bounds;
            let size = [bounds.width() as f64, bounds.height() as f64];
            self.footprint(size, floor.rows() as f64, self.room, floor.fabric.rail_tracks)
        };
        let footprint = floor.map_or_else(|| self.likely_footprint(gate_ff.len(), self.room), drawn);
        self.loads.sized(gate_ff, self.room, footprint)
    }

    fn reaches(&self, _bay: usize, drive: u8) -> [Nm; 2] {
        let (process, pitches) = (self.process, &self.pitches);
        let width = widths(process, Style::Ratioed, drive).0;
        let (strip, load) = (pitches.strip_edge(width), self.load_edge(drive));
        let reach = largest([
            pitches.least_reach(process, width),
            strip + self.tap.clearance, // the strip to a tap in the ground rail
            // The strip and the load to the poly contact that grounds the loads.
            strip.max(load) - pitches.active_half + pitches.poly_to_active_contact,
            load - pitches.active_half + half(process, pitches.active_contacts), // the next bay's load
            pitches.contact_to_poly,                                             // the facing load's poly
            load + process.extension(Poly) + pitches.poly_half,                  // poly past the load
            self.tap.select + pitches.select_size,                               // select round a tap
        ]);
        [reach; 2]
    }

    fn frame(&self, floor: &Floor, demand: &Demand) -> Frame {
        self.plan(floor, demand).frame
    }

    fn draw(
        &self,
        canvas: &mut Canvas,
        array: &FoldedArray,
        graph: &GateGraph,
        demand: &Demand,
    ) -> DrawnCore {
        let plan = self.plan(&array.floor, demand);
        let feeds = self.draw_supplies(canvas, &plan);
        let gates = array.gates.iter().zip(graph.gates()).zip(&demand.loads);
        let gates = gates.map(|((placed, (_, gate)), &load)| {
            self.draw_gate(canvas, &plan, &array.floor, placed, gate, load)
        });
        DrawnCore { gates: gates.collect(), frame: plan.frame, feeds }
    }
}
