//! A strip of metal 2 over a wide bus, which takes a share of its current and so nearly halves its width.
//!
//! Ports leave the core on metal 2. The strip starts beyond the jogs by which they rise to metal 3, and is stitched
//! to the bus along that edge, where the rails draw their current.

use super::fan_out::FanOut;
use super::{Feed, draw_side_pin, seen_from};
use crate::draw::Canvas;
use crate::draw::sizes::{WireWidths, on_grid};
use crate::draw::supply::supply_half;
use model::masks::Layer::{Metal, Via};
use model::masks::{Nm, Rect};
use model::tech::Process;

/// The levels of jogs that a side seldom exceeds. If it does, its bus grows by as much.
const USUAL_JOG_LEVEL: u32 = 1;
/// Beside the pin the strip takes up to 7% more than its share.
const MARGIN: f64 = 1.15;
/// Vias beside a rail carry up to about this many times the mean of all.
const CROWDING: f64 = 4.0;
/// Further rows of vias, since current spreads from the strip into the setback just beside the pin.
const SPARE_ROWS: usize = 2;

/// A whole bus, and the rails that leave it.
pub(in crate::draw::cmos) struct OverlaidBus {
    pub bus: Rect,
    pub rails: Vec<Rect>,
}

#[derive(Clone, Copy)]
pub(in crate::draw::cmos) struct Overlay<'a> {
    process: &'a Process,
    /// From the inner edge of a bus to that of its strip.
    pub setback: Nm,
    /// The conductance of metal 2 over that of metal 1. Current divides by it.
    conductance: f64,
}

impl<'a> Overlay<'a> {
    /// `None` unless the ports of a side have left metal 2 before they cross the bus. Diodes would lie beyond it.
    pub(super) fn new(process: &'a Process, side: &FanOut) -> Option<Self> {
        let conductance = process.wire(Metal(1)).ohms_per_square / process.wire(Metal(2)).ohms_per_square;
        let setback = 2 * side.clearance + side.height(USUAL_JOG_LEVEL);
        (side.pin_metal() > 2 && process.antennas().is_none() && conductance.is_normal()).then_some(Self {
            process,
            setback,
            conductance,
        })
    }

    /// The width of a bus for this current and length, if it is worth a strip.
    pub fn bus_width(self, ma: f64, length: Nm) -> Option<Nm> {
        let alone = |metal: u8| (2 * supply_half(self.process, Metal(metal), ma, length)) as f64;
        // As metal 1 of the same conductance, in which neither metal would be overloaded.
        let needed = MARGIN * alone(1).max(alone(2) * self.conductance);
        // The setback is of no help beside the pin, where the current is greatest.
        let width = self.setback + on_grid(self.process, (needed / (1.0 + self.conductance)).ceil() as Nm);
        ((width as f64) < alone(1)).then_some(width)
    }

    /// The strip of a feed that has one, as seen from its side, clear of the wire whose centre is furthest out.
    pub(super) fn strip(self, feed: &Feed, last_wire: Nm) -> Option<Rect> {
        let bus = seen_from(feed.side, feed.overlaid.as_ref()?.bus);
        let clear = last_wire
            + WireWidths::new(self.process).cap(Metal(2))
            + self.process.wide_space(Metal(2), bus.height());
        let bottom = clear.max(bus.bottom + self.setback);
        Some(Rect { bottom, top: bottom + bus.height() - self.setback, ..bus })
    }

    /// Draws a feed's `strip` with its pin, and widens the bus to the strip's outer edge.
    pub(super) fn draw(self, canvas: &mut Canvas, outline: Rect, feed: &Feed, strip: Rect, name: &str) {
        let Some(OverlaidBus { bus, rails }) = &feed.overlaid else { return };
        draw_side_pin(canvas, outline, feed, name, 2, strip.bottom);
        let (mut canvas, bus) = (canvas.facing(feed.side), seen_from(feed.side, *bus));
        canvas.rect(Metal(1), (bus.left, bus.bottom), (bus.right, strip.top));
        canvas.rect(Metal(2), (strip.left, strip.bottom), (strip.right, strip.top));

        let (process, via) = (self.process, Via(1));
        let margin = canvas.widths.cap(Metal(1)).max(canvas.widths.cap(Metal(2)));
        let pitch = on_grid(process, process.width(via) + process.array_space(via, u32::MAX));
        // Current crowds at the root of a rail, so the vias stand between the rails.
        let gaps = rails.windows(2).map(|pair| pair[0].top + margin..=pair[1].bottom - margin);
        let along: Vec<Nm> = gaps.flat_map(|gap| gap.step_by(pitch as usize)).collect();
        let per_row = along.len() as f64 * process.cut(via).max_ma;
        let rows =
            (CROWDING * feed.ma * self.conductance / (1.0 + self.conductance) / per_row).ceil() as usize;
        for y in (strip.bottom + margin..=strip.top - margin)
            .step_by(pitch as usize)
            .take(rows.saturating_add(SPARE_ROWS))
        {
            along.iter().for_each(|&x| canvas.cut(via, (x, y)));
        }
    }
}
