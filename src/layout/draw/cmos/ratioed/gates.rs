//! The gates of a ratioed array.

use super::{Plan, Ratioed};
use crate::draw::cmos::strip::{Fingers, Strip, Within, contacts, draw_lane};
use crate::draw::supply::Load;
use crate::draw::{Canvas, DrawnGate};
use crate::folded::{Floor, PlacedGate};
use model::delay::widths;
use model::gates::{Form, Gate, Style};
use model::masks::Layer::{Active, ActiveCut, Metal, Poly, PolyCut};
use model::masks::Nm;

/// A gate's half of a bay, from the middle of the bay and the row's first track.
#[derive(Clone, Copy)]
struct Site {
    /// The x of the upright ground wire.
    reach: Nm,
    ground: Nm,
    last_input: Nm,
    power: Nm,
}

impl Ratioed<'_> {
    pub(super) fn draw_gate(
        &self,
        canvas: &mut Canvas,
        plan: &Plan,
        floor: &Floor,
        placed: &PlacedGate,
        gate: &Gate,
        load: Load,
    ) -> DrawnGate {
        let (frame, pitches, row) = (&plan.frame, &self.pitches, plan.rows[placed.row]);
        let (bay, on_right) = (placed.place / 2, placed.place % 2 == 1);
        let origin = (frame.bays[bay], frame.tracks[floor.track(placed.row, 0)]);
        let mut canvas = canvas.at(origin, on_right, !floor.fabric.is_mirrored(placed.row));
        let height = |y: Nm| (y - origin.1).abs();
        let site = Site {
            reach: frame.reach(bay, on_right),
            ground: -height(row.ground.y),
            last_input: height(row.last_input),
            power: height(row.power.y),
        };

        let fingers =
            Fingers::new(gate, placed.levels.iter().map(|&level| level as Nm * pitches.input_tracks));
        fingers.draw_poly_contacts(&mut canvas, pitches);
        fingers.draw_vias(&mut canvas);
        let strip = Strip {
            within: if gate.form == Form::NorOfAnds { Within::Series } else { Within::Parallel },
            width: widths(self.process, Style::Ratioed, gate.drive).0,
            rail: site.reach,
            last_contact: site.reach - pitches.metal1,
            rail_below: Some(site.ground),
        };
        let ends = fingers.draw_strip(&mut canvas, pitches, strip);
        ends.rail.iter().for_each(|&y| canvas.cut(ActiveCut, (site.reach, y)));
        self.draw_load(&mut canvas, site, load);

        let drain = site.last_input + self.load.drain;
        let taps = placed.outputs.iter().map(|&node| height(frame.at(node).1));
        draw_lane(&mut canvas, pitches, [ends.output.unwrap_or(drain), drain], taps);
        let outline = canvas.span((0, site.last_input), (site.reach, site.power));
        DrawnGate { net: placed.net, outline, output: canvas.point((pitches.lane, drain)) }
    }

    fn draw_load(&self, canvas: &mut Canvas, site: Site, Load { width, length }: Load) {
        let pitches = &self.pitches;
        let (lane, pad) = (pitches.lane, pitches.active_half);
        let [drain, gate, tie_top] =
            [self.load.drain, self.load.gate, self.load.tie_top].map(|y| y + site.last_input);
        let (inner, outer) = (self.load_start(), self.load_start() + width);
        canvas.rect(Active, (inner, drain - pad), (outer, site.power + pad));
        canvas.wire(Active, (lane, drain), (self.source, drain));
        contacts(canvas, pitches, lane..=(outer - pad).min(site.reach - pitches.metal1).max(lane), drain);
        canvas.pad(Active, (self.source, site.power));
        contacts(canvas, pitches, self.source..=outer - pad, site.power);

        let tie = (site.reach, gate + pitches.poly_half);
        canvas.rect(Poly, (inner - self.process.extension(Poly), gate), (site.reach, gate + length));
        canvas.rect(Poly, (site.reach - pitches.poly_half, gate), (site.reach + pitches.poly_half, tie_top));
        canvas.cut(PolyCut, tie);
        canvas.bar(Metal(1), (site.reach, site.ground), tie);
    }
}
