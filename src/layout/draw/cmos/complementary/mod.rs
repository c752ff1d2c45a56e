//! The static template: one gate to a bay, with its two networks on either side of the input contacts.
//!
//! One track thus feeds both networks, and the contacts stand in the gap that the well needs anyway.
//! Bays alternate, so that two share each upright rail and two share each well. A bus along the bottom joins
//! the ground rails, and one along the top the power rails.

mod gates;
mod guard;
mod heights;
mod supplies;

use self::guard::Guard;
use self::heights::Heights;
use super::demand::Demand;
use super::frame::Frame;
use super::pitches::{Pitches, TapHalf};
use super::{Core, DrawnCore};
use crate::draw::Canvas;
use crate::draw::sizes::{cut_half, half, largest};
use crate::draw::supply::supply_half;
use crate::folded::{Fabric, Floor, FoldedArray};
use model::delay::widths;
use model::gates::{GateGraph, Style};
use model::masks::Layer::{ActiveCut, Metal, NWell};
use model::masks::{Nm, Rect};
use model::tech::Material::NTap;
use model::tech::Process;

pub(super) struct Complementary<'a> {
    process: &'a Process,
    pitches: Pitches,
    /// The breadth and the length of a tap.
    tap: [TapHalf; 2],
    /// How far towards its own strip a contact under a rail stands, if the next bay has none beside it.
    /// That lets the next bay's strip come nearer by as much.
    contact_inset: Nm,
}

/// The dimensions of one floor.
struct Plan {
    frame: Frame,
    heights: Heights,
    guard: Option<Guard>,
    /// Half the width of the upright rails, and of the two buses.
    rail_half: Nm,
    bus_half: Nm,
    total_ma: f64,
}

impl<'a> Complementary<'a> {
    pub fn new(process: &'a Process) -> Self {
        let pitches = Pitches::new(process, Style::Static);
        let mut template = Self { process, tap: TapHalf::pair(process, &pitches), pitches, contact_inset: 0 };
        // A greater inset needs a wider rail to cover it, so the narrowest bay lies somewhere between.
        let insets = (0..=template.pitches.active_half).step_by(process.grid() as usize);
        let best = insets.min_by_key(|&inset| {
            template.contact_inset = inset;
            template.reaches(0, 1)
        });
        Self { contact_inset: best.unwrap_or(0), ..template }
    }

    /// The least half width of a rail that covers its contacts.
    fn least_rail_half(&self) -> Nm {
        let cover = cut_half(self.process, ActiveCut) + self.process.enclosure(Metal(1), ActiveCut);
        self.pitches.metal1_half.max(self.contact_inset + cover)
    }

    /// From the middle of a rail to the middle of other metal 1.
    fn rail_clearance(&self, rail_half: Nm) -> Nm {
        rail_half + self.process.wide_space(Metal(1), 2 * rail_half) + self.pitches.metal1_half
    }

    /// The least distances from the middle of a bay to its left and its right rail.
    fn reaches_with(&self, bay: usize, drive: u8, rail_half: Nm, taps_between_strips: bool) -> [Nm; 2] {
        let (process, pitches) = (self.process, &self.pitches);
        let tap = self.tap[usize::from(!taps_between_strips)];
        let reach = |width: Nm| {
            let edge = pitches.strip_edge(width);
            largest([
                pitches.least_reach(process, width),
                pitches.lane + self.rail_clearance(rail_half), // output wire to rail
                // The strip to a contact of the next bay.
                edge - pitches.active_half + pitches.active_contacts - self.contact_inset,
                if taps_between_strips { edge + tap.clearance } else { 0 }, // the strip to a tap
                tap.select + pitches.select_size,                           // select round a tap
                tap.active + process.enclosure(NWell, NTap).max(pitches.outside_well), // a tap to the well's edge
                half(process, process.width(NWell)),                                   // the well's width
            ])
        };
        let (down, up) = widths(process, Style::Static, drive);
        if pulls_down_on_right(bay) { [reach(up), reach(down)] } else { [reach(down), reach(up)] }
    }

    fn plan(&self, floor: &Floor, demand: &Demand) -> Plan {
        let (process, pitches, total_ma) = (self.process, &self.pitches, demand.total());
        // The sizes that the drop depends on hardly depend on it in turn.
        let width = floor.width() as Nm * pitches.columns.max(pitches.lane + pitches.metal1_half);
        let height = floor.height() as Nm * pitches.input_tracks;
        let busiest = demand.bays.windows(2).map(|pair| pair[0] + pair[1]).fold(demand.bays[0], f64::max);
        let rail_half = supply_half(process, Metal(1), busiest, height).max(self.least_rail_half());
        let bus_half = supply_half(process, Metal(1), total_ma, width);

        let mut heights = Heights::new(self, floor, bus_half);
        let reaches = |bay| self.reaches_with(bay, floor.drive(bay), rail_half, heights.taps_between_strips);
        let frame = Frame::new(process, pitches, floor, heights.tracks.clone(), rail_half, reaches);
        let guard = Guard::new(self, &frame, &mut heights);
        let mut plan = Plan { frame, heights, guard, rail_half, bus_half, total_ma };
        plan.frame.bounds = self.supply_bounds(&plan).fold(plan.frame.bounds, Rect::hull);
        plan
    }
}

/// Ground rails stand at the even boundaries.
fn pulls_down_on_right(bay: usize) -> bool {
    bay % 2 == 1
}

impl Core for Complementary<'_> {
    fn pitches(&self) -> &Pitches {
        &self.pitches
    }

    fn fabric(&self) -> Fabric {
        let fabric = Fabric::new(Style::Static, 1, 1);
        // A process that states a distance for its taps gets them by that, and not by counting rows.
        Fabric { strap_rows: fabric.strap_rows.filter(|_| self.process.tap_distance().is_none()), ..fabric }
    }

    fn reaches(&self, bay: usize, drive: u8) -> [Nm; 2] {
        self.reaches_with(bay, drive, self.least_rail_half(), false)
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
        let gates = self.draw_gates(canvas, &plan, array, graph);
        DrawnCore { frame: plan.frame, gates, feeds }
    }
}
