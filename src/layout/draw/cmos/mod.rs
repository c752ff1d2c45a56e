//! The two templates for a CMOS process. `docs/layout.md` shows them.
//!
//! Tracks are metal 2 and cross the gates' upright diffusion strips; metal 3 runs from row to row. Each style
//! draws its own core of gates, wells and rails. The wires over it and the periphery round it are common.

mod complementary;
mod demand;
mod frame;
mod periphery;
mod pitches;
mod ratioed;
mod strip;
mod wires;

use self::complementary::Complementary;
use self::demand::Demand;
use self::frame::Frame;
use self::periphery::{Feed, Overlay, Periphery};
use self::pitches::Pitches;
use self::ratioed::Ratioed;
use super::supply::{Load, Switching};
use super::{Canvas, Drawing, DrawnGate};
use crate::folded::{Fabric, Floor, FoldedArray, GridNode, PlacedGate, Template};
use model::gates::{GateGraph, GateLimits, NetId, Style};
use model::labels::PortLabels;
use model::masks::{Layer, Masks, Nm};
use model::tech::Process;

/// One gate with more inputs than this makes its whole row taller than the gates it saves are wide.
const MOST_PINS: usize = 6;

/// Beyond this a poly finger is too long to drive from one end.
const MOST_STATIC_DRIVE: u8 = 8;

/// Beyond this two loads draw more than the narrow ground wire between their bays may carry.
const MOST_RATIOED_DRIVE: u8 = 4;

/// A gate's own output wires and drains load it like a routed wire of this many times its row's height.
const LANE_WIRE: Nm = 3;

/// The router knows of no higher metal.
const MOST_METALS: u8 = 5;

/// What differs between the two styles.
trait Core: Sync {
    fn pitches(&self) -> &Pitches;

    fn fabric(&self) -> Fabric;

    /// The tracks that fit over each half of a rail, if each row draws this current.
    fn rail_tracks(&self, _row_ma: f64) -> usize {
        0
    }

    /// Each gate's load if it has one, given the capacitance that it drives, and the floor once that is known.
    fn loads(&self, _gate_ff: &[f64], _floor: Option<&Floor>) -> Vec<Load> {
        vec![]
    }

    /// The least distances from the middle of a bay to its left and its right rail.
    fn reaches(&self, bay: usize, drive: u8) -> [Nm; 2];

    fn frame(&self, floor: &Floor, demand: &Demand) -> Frame;

    /// Draws wells, taps, rails and gates.
    fn draw(&self, canvas: &mut Canvas, array: &FoldedArray, graph: &GateGraph, demand: &Demand)
    -> DrawnCore;
}

struct DrawnCore {
    frame: Frame,
    gates: Vec<DrawnGate>,
    /// Of ground, and of power.
    feeds: [Feed; 2],
}

pub struct CmosTemplate<'a> {
    process: &'a Process,
    graph: &'a GateGraph,
    core: Box<dyn Core + 'a>,
    periphery: Periphery<'a>,
    switching: Switching<'a>,
    /// What all gates draw, with a guess at their wires.
    total_ma: f64,
}

impl<'a> CmosTemplate<'a> {
    /// A strip has room for the inner wire of only one parallel group in series with other transistors.
    pub fn limits(process: &Process, style: Style) -> GateLimits {
        let ratioed = GateLimits {
            pins: MOST_PINS,
            series: process.pull_down().series,
            pull_up_series: None,
            and_groups: MOST_PINS,
            or_groups: 1,
        };
        match style {
            Style::Ratioed => ratioed,
            Style::Static => {
                GateLimits { pull_up_series: Some(process.pull_up().series), and_groups: 1, ..ratioed }
            }
        }
    }

    /// The strongest drive, and the share of its least width by which a bay grows for each drive after the first.
    pub fn drives(process: &Process, style: Style) -> (u8, f32) {
        let most = if style == Style::Static { MOST_STATIC_DRIVE } else { MOST_RATIOED_DRIVE };
        let no_gates = GateGraph::new(0);
        let core = core(process, style, &no_gates, &[], None);
        let width = |drive| core.reaches(0, drive).iter().sum::<Nm>() as f32;
        (most, (width(most) / width(1) - 1.0) / f32::from(most - 1))
    }

    pub fn new(process: &'a Process, style: Style, graph: &'a GateGraph) -> Self {
        let (switching, periphery) =
            (Switching::new(process, style, graph), Periphery::new(process, style, graph));
        let gate_ff: Vec<f64> = graph.gates().map(|(net, _)| switching.ff(net, None)).collect();
        let core = core(process, style, graph, &gate_ff, periphery.overlay);
        let mut template = Self { process, graph, core, periphery, switching, total_ma: 0.0 };
        template.total_ma = template.currents(&gate_ff, &template.core.loads(&gate_ff, None)).sum();
        template
    }

    /// Gives every input a diode, for a block whose ports will be joined to long wires.
    pub fn with_diodes_on_all_inputs(mut self) -> Self {
        self.periphery.protects_all_inputs = true;
        self
    }

    pub fn draw(&self, array: &FoldedArray, labels: &PortLabels) -> Drawing {
        let (floor, demand, mut masks) = (&array.floor, self.demand(array), Masks::default());
        let mut canvas = Canvas::new(&mut masks, self.process);
        let DrawnCore { frame, gates, feeds } = self.core.draw(&mut canvas, array, self.graph, &demand);
        wires::draw_nets(&mut canvas, &frame, array);
        self.periphery.draw(&mut canvas, &frame, array, labels, &feeds);
        let tracks = (0..floor.rows()).map(|row| floor.tracks_of(row).len()).max().unwrap_or(0);
        Drawing { masks, gates, rows: floor.rows(), tracks }
    }

    /// The load and the current of each gate, now that its place and its wire are known.
    fn demand(&self, array: &FoldedArray) -> Demand {
        let frame = self.core.frame(&array.floor, &Demand::even(self.total_ma, &array.floor));
        let length = |paths: &[Vec<GridNode>]| {
            paths
                .iter()
                .flat_map(|path| path.windows(2))
                .map(|step| frame.distance(step[0], step[1]))
                .sum::<Nm>()
        };
        let ff = |((net, _), placed): ((NetId, _), &PlacedGate)| {
            let row = array.floor.tracks_of(placed.row).len() as Nm * self.core.pitches().input_tracks;
            self.switching.ff(net, Some(length(&array.wires[net.index()]) + LANE_WIRE * row))
        };
        let gate_ff: Vec<f64> = self.graph.gates().zip(&array.gates).map(ff).collect();
        let loads = self.core.loads(&gate_ff, Some(&array.floor));
        let demand = Demand::placed(array, self.currents(&gate_ff, &loads));
        Demand { loads, ..demand }
    }

    fn currents(&self, gate_ff: &[f64], loads: &[Load]) -> impl Iterator<Item = f64> {
        self.graph.gates().zip(gate_ff).enumerate().map(move |(gate, ((net, _), &ff))| {
            loads.get(gate).map_or_else(|| self.switching.ma(net, ff), |load| load.ma(self.process))
        })
    }
}

fn core<'a>(
    process: &'a Process,
    style: Style,
    graph: &'a GateGraph,
    gate_ff: &[f64],
    overlay: Option<Overlay<'a>>,
) -> Box<dyn Core + 'a> {
    match style {
        Style::Ratioed => Box::new(Ratioed::new(process, graph, gate_ff, overlay)),
        Style::Static => Box::new(Complementary::new(process)),
    }
}

impl Template for CmosTemplate<'_> {
    fn fabric(&self) -> Fabric {
        let (process, pitches, own) = (self.process, self.core.pitches(), self.core.fabric());
        let metals = process.signal_metals().min(MOST_METALS);
        let pad_is_enough =
            |layer| 4 * pitches.wires.half(layer) * pitches.wires.cap(layer) >= process.min_area(layer);
        // The gaps between bays are longer than any other step, but they lie between shorter ones.
        let step = pitches.input_tracks.max(self.core.reaches(0, 1).iter().sum::<Nm>() / 3);
        Fabric {
            metals,
            stacks_vias: (2..=metals).map(Layer::Metal).all(pad_is_enough),
            lower_exits: self.periphery.is_plain(),
            upper_gap: pitches.upper_gap,
            antenna_steps: periphery::antenna_steps(process, own.style, step),
            ..own
        }
    }

    fn rail_tracks(&self, rows: usize) -> usize {
        self.core.rail_tracks(self.total_ma / rows as f64)
    }

    fn free_spacers(&self, floor: &Floor, boundary: usize) -> usize {
        let reach = |bay: usize, side: usize| self.core.reaches(bay, floor.drive(bay))[side];
        let pitches = self.core.pitches();
        let room = match boundary {
            // The margin is not free: the ports fan out there.
            _ if boundary == 0 || boundary == floor.bays() => 0,
            _ => reach(boundary - 1, 1) + reach(boundary, 0) - 2 * pitches.column,
        };
        ((room / pitches.columns) as usize).saturating_sub(1)
    }

    fn size(&self, floor: &Floor) -> (Nm, Nm) {
        let frame = self.core.frame(floor, &Demand::even(self.total_ma, floor));
        let outline = self.periphery.likely_outline(&frame);
        (outline.width(), outline.height())
    }
}
