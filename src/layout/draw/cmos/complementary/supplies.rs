//! The rails, buses, wells, taps and selects of a static array.

use super::{Complementary, Plan};
use crate::draw::Canvas;
use crate::draw::cmos::periphery::Feed;
use model::constraints::Side;
use model::masks::Layer::{Active, ActiveCut, Metal, NSelect, NWell, PSelect};
use model::masks::{Nm, Rect};
use model::tech::Material::{NTap, PDiffusion};

impl Complementary<'_> {
    /// The shapes that may stand out beyond the routing grid.
    pub(super) fn supply_bounds(&self, plan: &Plan) -> impl Iterator<Item = Rect> {
        let bays = plan.frame.bays.len();
        let last_well = self.well(plan, bays - (1 - bays % 2));
        let outer = self.buses(plan).into_iter().chain([0, bays].map(|boundary| self.select(plan, boundary)));
        outer.chain([last_well]).chain(plan.guard.iter().flat_map(|guard| guard.selects))
    }

    pub(super) fn draw_supplies(&self, canvas: &mut Canvas, plan: &Plan) -> [Feed; 2] {
        let (heights, cap) = (&plan.heights, self.pitches.wires.cap(Metal(1)));
        let (bands, tap_x, tap_y) = (&heights.bands, heights.tap_x, heights.tap_y);
        let (bottom, top) = (bands[0], bands[bands.len() - 1]);
        for (boundary, rails) in plan.frame.rails.iter().enumerate() {
            // Each rail stops short of the other supply's bus.
            let (select, own_bands, low, high) = if boundary % 2 == 0 {
                (NSelect, &bands[..bands.len() - 1], bottom, self.top_contact(plan))
            } else {
                canvas.masks.add(NWell, self.well(plan, boundary));
                (PSelect, &bands[1..], self.bottom_contact(), top)
            };
            for x in rails {
                canvas.rect(Metal(1), (x - plan.rail_half, low - cap), (x + plan.rail_half, high + cap));
            }
            // The guard strip takes the place of the lowest taps.
            let guard = plan.guard.as_ref().filter(|_| boundary % 2 == 0);
            let own_bands = &own_bands[usize::from(guard.is_some())..];
            let has_room_for_two = rails[1] - rails[0] >= 2 * tap_x.clearance + self.pitches.select_size;
            let columns = &rails[..if has_room_for_two { 2 } else { 1 }];
            let taps = || own_bands.iter().flat_map(|&y| columns.iter().map(move |&x| (x, y)));
            let around =
                |(x, y): (Nm, Nm), wide: Nm, tall: Nm| Rect::new(x - wide, y - tall, x + wide, y + tall);
            for tap in taps() {
                canvas.masks.add(Active, around(tap, tap_x.active, tap_y.active));
                canvas.cut(ActiveCut, tap);
            }
            let holes = taps().map(|tap| around(tap, tap_x.select, tap_y.select));
            let holes = holes.chain(guard.into_iter().flat_map(|guard| guard.selects));
            canvas.selects(select, self.select(plan, boundary), holes);
        }
        plan.guard.iter().for_each(|guard| guard.draw(canvas));
        let [ground, power] = self.buses(plan);
        [(ground, Side::Left), (power, Side::Right)].map(|(bus, side)| {
            canvas.masks.add(Metal(1), bus);
            Feed { bus, side, ma: plan.total_ma, overlaid: None }
        })
    }

    /// The height of the lowest contact that a gate can have.
    fn bottom_contact(&self) -> Nm {
        -self.pitches.input_tracks / 2
    }

    /// The height of the highest contact that a gate can have.
    fn top_contact(&self, plan: &Plan) -> Nm {
        plan.heights.last_input + self.pitches.input_tracks / 2
    }

    /// Ground and power. Each covers its band's taps, and grows away from the gates.
    fn buses(&self, plan: &Plan) -> [Rect; 2] {
        let ((left, right), bands) = (plan.frame.outer_rails(), &plan.heights.bands);
        let Plan { rail_half, bus_half, .. } = *plan;
        let width = 2 * bus_half.max(self.pitches.wires.cap(Metal(1)));
        [(bands[0], -1), (bands[bands.len() - 1], 1)].map(|(y, outward)| {
            let inner = y - outward * self.pitches.metal1_half;
            Rect::new(left - rail_half, inner, right + rail_half, inner + outward * width)
        })
    }

    /// What the select of the strips on both sides of a boundary covers, with its taps.
    fn select(&self, plan: &Plan, boundary: usize) -> Rect {
        let (frame, heights, pitches) = (&plan.frame, &plan.heights, &self.pitches);
        let past_contacts = pitches.active_half + pitches.select_to_diffusion;
        // At the edge of the array the select ends flush with the taps', or else passes them by a legal width.
        let flush = heights.tap_x.select;
        let margin = if flush >= past_contacts { flush } else { flush + pitches.select_size };
        let left = boundary.checked_sub(1).map_or(frame.rails[0][0] - margin, |bay| frame.bays[bay]);
        let right = frame.bays.get(boundary).copied().unwrap_or(frame.outer_rails().1 + margin);
        let (bottom, top) = (heights.bands[0], heights.bands[heights.bands.len() - 1]);
        Rect::new(left, bottom - heights.tap_y.select, right, top + heights.tap_y.select)
    }

    /// The well round the power rails at an odd `boundary`.
    fn well(&self, plan: &Plan, boundary: usize) -> Rect {
        let (frame, heights, bands) = (&plan.frame, &plan.heights, &plan.heights.bands);
        let round_contact = self.pitches.active_half + self.process.enclosure(NWell, PDiffusion);
        let [tap_x, tap_y] =
            [heights.tap_x, heights.tap_y].map(|tap| tap.active + self.process.enclosure(NWell, NTap));
        let left = frame.bays[boundary - 1];
        let right =
            frame.bays.get(boundary).copied().unwrap_or(frame.outer_rails().1 + round_contact.max(tap_x));
        let bottom = (self.bottom_contact() - round_contact).min(bands[1] - tap_y);
        let top = (bands[bands.len() - 1] + tap_y).max(self.top_contact(plan) + round_contact);
        let least = self.process.width(NWell);
        Rect::new(left, bottom, right.max(left + least), top.max(bottom + least))
    }
}
