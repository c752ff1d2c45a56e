//! The part of a ratioed row that its loads take, and what their length makes of the whole array.

use super::Ratioed;
use super::loads::Footprint;
use crate::draw::cmos::Core;
use crate::draw::sizes::{half, largest};
use model::masks::Layer::{NWell, Poly, PolyCut};
use model::masks::Nm;
use model::tech::Material::{NTap, PDiffusion};

/// The input tracks of a usual row, and the height over the width of a usual array.
const USUAL_TRACKS: Nm = 6;
const USUAL_TALLNESS: f64 = 1.5;

/// Heights above a row's last input track.
#[derive(Default)]
pub(super) struct LoadHeights {
    pub well: Nm,
    pub drain: Nm,
    pub gate: Nm,
    /// The top of the poly that joins the loads to ground.
    pub tie_top: Nm,
    /// A power rail of the least width.
    pub power: Nm,
}

impl Ratioed<'_> {
    /// For loads as long as `room`.
    pub(super) fn load_heights(&self, room: Nm) -> LoadHeights {
        let (process, pitches) = (self.process, &self.pitches);
        let round_tap = self.tap.select + pitches.select_size;
        let well = (pitches.input_tracks / 2 + pitches.active_half + pitches.outside_well)
            .max(round_tap - self.first_track);
        let gate = largest([
            well + pitches.inside_well + pitches.active_half + pitches.gate_to_contact, // the drain is in the well
            pitches.contact_to_poly, // the last input's contact
            pitches.input_tracks / 2 + pitches.poly_to_active_contact - pitches.poly_half, // the last junction
        ]);
        let drain = gate - pitches.gate_to_contact;
        let tie_top = gate + room.max(2 * pitches.poly_half);
        let power = largest([
            tie_top + pitches.gate_to_contact, // gate to source contact
            tie_top + half(process, process.space(Poly, Poly).max(process.space(Poly, PolyCut))), // next row
            gate + pitches.poly_half + pitches.metal1, // ground wire to power rail
            drain + pitches.active_contacts.max(self.tap.clearance + pitches.active_half), // drain to source, tap
            pitches.plain_tracks + pitches.metal1.max(pitches.plain_tracks), // room for one output track
            well + round_tap,                                                // select round the tap
            well + process.enclosure(NWell, NTap) + self.tap.active,         // well round the tap
            well + process.width(NWell) - pitches.active_half - process.enclosure(NWell, PDiffusion), // well width
        ]);
        LoadHeights { well, drain, gate, tie_top, power }
    }

    /// The tracks over loads that have this `room`.
    pub(super) fn over_tracks(&self, room: Nm) -> usize {
        let pitch = self.pitches.plain_tracks;
        ((self.load_heights(room).power - half(self.process, pitch)) / pitch) as usize
    }

    /// How many of those an output may use. None are added by long loads, so that the power rail may cover those.
    pub(super) fn output_tracks(&self) -> usize {
        let (pitches, room) = (&self.pitches, self.loads.least_room());
        (((self.load_heights(room).power - pitches.metal1) / pitches.plain_tracks) as usize)
            .min(self.over_tracks(room))
    }

    /// The highest metal 1 of a row is a load's ground wire or an output's via.
    pub(super) fn metal_top(&self) -> Nm {
        (self.load.gate + self.pitches.poly_half).max(self.output_tracks() as Nm * self.pitches.plain_tracks)
    }

    /// Of so many gates in a usual shape, with this `room` for their loads.
    pub(super) fn likely_footprint(&self, gates: usize, room: Nm) -> Footprint {
        let line = (gates as Nm * self.reaches(0, 1)[0]) as f64;
        let inputs = self.first_track + (USUAL_TRACKS - 1) * self.pitches.input_tracks;
        let row = |room: Nm| (inputs + self.load_heights(room).power) as f64;
        let rows = (USUAL_TALLNESS * line / row(self.loads.least_room())).sqrt().max(1.0);
        self.footprint([line / rows, rows * row(room)], rows, room, 0)
    }

    pub(super) fn footprint(&self, size: [f64; 2], rows: f64, room: Nm, rail_tracks: usize) -> Footprint {
        let pitches = &self.pitches;
        // A rail may be as wide as the tracks over it, and a power rail may cover its loads.
        let under_tracks = rail_tracks as Nm * pitches.plain_tracks;
        let over_loads = self.load_heights(room).power - self.metal_top() - pitches.metal1;
        let halves = [under_tracks, under_tracks.max(over_loads)].map(|spare| pitches.metal1_half + spare);
        Footprint {
            size,
            free_rails: halves.map(|half| rows * half as f64),
            setback: self.overlay.map(|overlay| overlay.setback as f64),
        }
    }
}
