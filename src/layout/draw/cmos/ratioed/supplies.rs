//! The rails, buses, wells, taps and selects of a ratioed array.

use super::{Plan, Rail, Ratioed, Row};
use crate::draw::Canvas;
use crate::draw::cmos::periphery::{Feed, OverlaidBus};
use crate::draw::sizes::half;
use crate::draw::supply::supply_half;
use model::constraints::Side;
use model::masks::Layer::{Active, ActiveCut, Metal, NSelect, NWell, PSelect};
use model::masks::{Nm, Rect};
use model::tech::Material::{NTap, PDiffusion};

/// The metal of one supply.
struct Comb {
    rails: Vec<Rect>,
    /// There is none for a single rail.
    bus: Option<Rect>,
    feed: Feed,
}

impl Ratioed<'_> {
    /// The shapes that may stand out beyond the routing grid.
    pub(super) fn supply_bounds(&self, plan: &Plan) -> Vec<Rect> {
        let ((left, right), last) = (plan.frame.outer_rails(), plan.rows[plan.rows.len() - 1]);
        let selects = Rect::new(left, 0, right, last.ground.y.max(last.power.y)).grown(self.tap.select);
        let wells = plan.rows.chunks(2).map(|pair| self.well(plan, pair));
        self.combs(plan).iter().flat_map(Comb::shapes).chain(wells).chain([selects]).collect()
    }

    pub(super) fn draw_supplies(&self, canvas: &mut Canvas, plan: &Plan) -> [Feed; 2] {
        (0..=plan.rows.len()).step_by(2).for_each(|row| self.draw_substrate(canvas, plan, row));
        plan.rows.chunks(2).for_each(|pair| self.draw_well(canvas, plan, pair));
        for row in &plan.rows {
            // The bus may stand a little off the first ground wire, and that would leave a slit.
            let tie = (self.load.gate + self.pitches.poly_half) * (row.power.y - row.ground.y).signum();
            let first_wire = plan.frame.outer_rails().0;
            canvas.wire(Metal(1), (self.ground_bus(plan), row.ground.y), (first_wire, row.last_input + tie));
        }
        self.combs(plan).map(|comb| {
            comb.shapes().for_each(|shape| canvas.masks.add(Metal(1), shape));
            comb.feed
        })
    }

    /// The x of a ground bus of the least width, clear of the ends of the power rails.
    fn ground_bus(&self, plan: &Plan) -> Nm {
        plan.frame
            .outer_rails()
            .0
            .min(plan.frame.bays[0] - plan.outer_loads[0] + self.pitches.active_half - self.pitches.metal1)
    }

    /// Ground, and then power.
    fn combs(&self, plan: &Plan) -> [Comb; 2] {
        let (pitches, right) = (&self.pitches, plan.frame.outer_rails().1);
        let rails = |of: fn(&Row) -> Rail| {
            let mut rails: Vec<Rail> = plan.rows.iter().map(of).collect();
            rails.dedup_by_key(|rail| rail.y);
            rails
        };
        let first_source = plan.frame.bays[0] - plan.outer_loads[0] + pitches.active_half;
        let power = rails(|row| row.power);
        let power_bus = if power.len() > 1 { right + pitches.metal1 } else { right };
        [
            self.comb(&rails(|row| row.ground), Side::Left, self.ground_bus(plan), right),
            self.comb(&power, Side::Right, power_bus, first_source),
        ]
    }

    /// Rails from `root` to `tip`, on a bus that grows outward from `root`. The bus is fed where that splits its
    /// current most evenly, which halves its width.
    fn comb(&self, rails: &[Rail], side: Side, root: Nm, tip: Nm) -> Comb {
        let (least, outward) = (self.pitches.metal1_half, if side == Side::Left { -1 } else { 1 });
        let ma: f64 = rails.iter().map(|rail| rail.ma).sum();
        let mut below = 0.0;
        let heavier_arm = rails.iter().map(|rail| {
            let arm = f64::max(below, ma - below - rail.ma);
            below += rail.ma;
            (arm, *rail)
        });
        let (arm_ma, fed) = heavier_arm.min_by(|a, b| a.0.total_cmp(&b.0)).expect("every row has both rails");
        // The ground bus is also the ground wire of each row's first gate, so one beside the fed rail adds to its arm.
        let arm_ma = arm_ma + if side == Side::Left && rails.len() > 1 { self.loads.most_ma() } else { 0.0 };

        let (first, last) = (rails[0], rails[rails.len() - 1]);
        let arm = (last.y - first.y) / 2;
        let overlaid = self.overlay.and_then(|overlay| overlay.bus_width(arm_ma, arm));
        let width = overlaid.unwrap_or_else(|| 2 * supply_half(self.process, Metal(1), arm_ma, arm));
        let (inner, end) = (root - outward * least, tip - outward * least);
        let outer = inner + outward * width;
        let bus = Rect::new(inner, first.y - first.half, outer, last.y + last.half);
        let feed_half = supply_half(self.process, Metal(1), ma, 0).max(fed.half);
        let (low, high) = ((fed.y - feed_half).max(bus.bottom), (fed.y + feed_half).min(bus.top));
        // Beside an outermost rail the feed lies off centre, so as to stay on the bus.
        let (low, high) =
            (low.min(high - 2 * feed_half).max(bus.bottom), high.max(low + 2 * feed_half).min(bus.top));
        let rails: Vec<Rect> =
            rails.iter().map(|rail| Rect::new(outer, rail.y - rail.half, end, rail.y + rail.half)).collect();
        let overlaid = overlaid.map(|_| OverlaidBus { bus, rails: rails.clone() });
        let feed = Feed { bus: Rect { bottom: low, top: high, ..bus }, side, ma, overlaid };
        Comb { bus: (rails.len() > 1).then_some(bus), rails, feed }
    }

    /// The well of one row, and of its mirror image if there is one.
    fn well(&self, plan: &Plan, rows: &[Row]) -> Rect {
        let (process, bays) = (self.process, &plan.frame.bays);
        let margin = process.enclosure(NWell, PDiffusion).max(process.enclosure(NWell, NTap));
        let alone = rows[0].power.y + self.tap.active + margin;
        let top = rows.get(1).map_or(alone, |mirrored| mirrored.last_input - self.load.well);
        let [left, right] = plan.outer_loads.map(|load| {
            let diffusion = load.max(self.pitches.lane + self.pitches.active_half);
            (diffusion + margin).max(half(process, process.width(NWell)))
        });
        Rect::new(bays[0] - left, rows[0].last_input + self.load.well, bays[bays.len() - 1] + right, top)
    }

    /// The taps in the ground rail below a row, and the select of the strips on both sides of it.
    fn draw_substrate(&self, canvas: &mut Canvas, plan: &Plan, first_row_above: usize) {
        let rows = &plan.rows;
        let (above, below) =
            (rows.get(first_row_above), first_row_above.checked_sub(1).map(|row| &rows[row]));
        let Some(y) = above.or(below).map(|row| row.ground.y) else { return };
        let ((left, right), margin) = (plan.frame.outer_rails(), self.tap.select);
        let bottom = below.map_or(y - margin, |row| row.last_input - self.load.well);
        let top = above.map_or(y + margin, |row| row.last_input + self.load.well);
        let holes = self.draw_taps(canvas, plan.frame.rails.iter().map(|rails| rails[0]), y);
        canvas.selects(NSelect, Rect::new(left - margin, bottom, right + margin, top), holes);
    }

    /// The well of a pair of rows, with its taps and the select of its loads.
    fn draw_well(&self, canvas: &mut Canvas, plan: &Plan, rows: &[Row]) {
        let (y, well, margin) = (rows[0].power.y, self.well(plan, rows), self.tap.select);
        canvas.masks.add(NWell, well);
        let (left, right) = plan.frame.outer_rails();
        let top = if rows.len() > 1 { well.top } else { y + margin };
        let holes = self.draw_taps(canvas, plan.frame.bays.iter().copied(), y);
        canvas.selects(PSelect, Rect::new(left - margin, well.bottom, right + margin, top), holes);
    }

    /// Returns the select that each tap needs.
    fn draw_taps(&self, canvas: &mut Canvas, places: impl Iterator<Item = Nm>, y: Nm) -> Vec<Rect> {
        let tap = |x| {
            canvas.path(Active, (x, y), (x, y), self.tap.active);
            canvas.cut(ActiveCut, (x, y));
            canvas.pad(Metal(1), (x, y));
            Rect::new(x, y, x, y).grown(self.tap.select)
        };
        places.map(tap).collect()
    }
}

impl Comb {
    fn shapes(&self) -> impl Iterator<Item = Rect> {
        self.rails.iter().copied().chain(self.bus)
    }
}
