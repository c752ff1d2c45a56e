//! Brings the ports of one side from the array's own grid onto the routing tracks of a chip.
//!
//! Each port runs out on the metal of its exit, jogs sideways to its track, and goes on to the edge on the metal
//! that the chip routes in that direction. A jog may be on either metal. Two neighbours that jog on different
//! metals can pass at one height, so even a long run of ports seldom needs more than two levels of jogs.

use std::ops::RangeInclusive;

use crate::draw::Canvas;
use crate::draw::canvas::At;
use crate::draw::sizes::{WireWidths, half_for_area, pad_pitch};
use model::constraints::Side;
use model::masks::Layer::Metal;
use model::masks::{Nm, Rect};
use model::tech::{Direction, Process};

/// Stands for "all the way", in or out.
const FAR: Nm = Nm::MAX / 4;

pub(super) struct FanOut {
    /// The metal of the exits, and that of the pins.
    metals: [u8; 2],
    spaces: [Nm; 2],
    widths: WireWidths,
    /// Tracks lie at `offset` and multiples of `pitch` from the block's corner.
    pitch: Nm,
    offset: Nm,
    /// From the centre of other wires to the lowest level, and from one level to the next.
    pub clearance: Nm,
    level_pitch: Nm,
    /// How far a pin must run on past its jog.
    least_pin: Nm,
    /// The pitch and the offset of the tracks that cross the pins, if the chip has any on these metals.
    crossings: Option<(Nm, Nm)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Jog {
    pub track: Nm,
    pub level: u32,
    on_pin_metal: bool,
}

impl FanOut {
    /// `None` if the chip routes neither metal 2 nor metal 3 towards this side.
    pub fn new(process: &Process, side: Side, exit_metal: u8) -> Option<Self> {
        let is_upright = matches!(side, Side::Bottom | Side::Top);
        let direction = if is_upright { Direction::Vertical } else { Direction::Horizontal };
        let (pin_metal, tracks) = [2, 3].into_iter().find_map(|metal| {
            Some((metal, process.tracks(Metal(metal)).filter(|own| own.direction == direction)?))
        })?;
        let (metals, widths) = ([exit_metal, pin_metal], WireWidths::new(process));
        let most = |of: &dyn Fn(u8) -> Nm| of(exit_metal).max(of(pin_metal));
        let (half, cap) = (|metal| widths.half(Metal(metal)), |metal| widths.cap(Metal(metal)));
        let apart = |metal| pad_pitch(process, Metal(metal)) - 2 * half(metal);
        let pin_length = 2 * half_for_area(process, process.min_area(Metal(pin_metal)), half(pin_metal));
        let across = process
            .tracks(Metal(if pin_metal == 2 { 3 } else { 2 }))
            .filter(|other| other.direction != direction);
        Some(Self {
            metals,
            spaces: metals.map(apart),
            widths,
            // Pads may be too wide for neighbouring tracks.
            pitch: (pad_pitch(process, Metal(pin_metal)) + tracks.pitch - 1) / tracks.pitch * tracks.pitch,
            offset: tracks.offset,
            clearance: most(
                &|metal| if is_upright { cap(metal) } else { half(metal) } + apart(metal) + cap(metal),
            ),
            level_pitch: most(&|metal| 2 * cap(metal) + apart(metal)),
            least_pin: most(&cap).max(pin_length - cap(pin_metal)),
            crossings: across.map(|tracks| (tracks.pitch, tracks.offset)),
        })
    }

    pub fn pin_metal(&self) -> u8 {
        self.metals[1]
    }

    /// The height of a level of jogs over the lowest.
    pub fn height(&self, level: u32) -> Nm {
        Nm::from(level) * self.level_pitch
    }

    /// The least height of the edge over the lowest level, for jogs up to `level`.
    pub fn top(&self, level: u32) -> Nm {
        self.height(level) + self.least_pin
    }

    /// How high a pin that starts at a `jog` must reach to hold a crossing of tracks, without which a router may not
    /// reach it. Tracks count from the height `corner`, or else from this very edge.
    pub fn crossing_top(&self, jog: Nm, corner: Option<Nm>) -> Nm {
        let Some((pitch, offset)) = self.crossings else { return jog };
        let half = self.widths.half(Metal(self.pin_metal()));
        jog + corner.map_or(offset, |corner| (corner + offset - jog).rem_euclid(pitch) + half)
    }

    /// A jog for each of `places`, which rise. The block's `corner` fixes the tracks, and those `within` a range
    /// are used if there are enough.
    pub fn route(&self, places: &[Nm], corner: Nm, within: RangeInclusive<Nm>) -> Vec<Jog> {
        let tracks = self.nearest_tracks(places, corner + self.offset, within);
        let mut jogs: Vec<Option<Jog>> = vec![None; places.len()];
        // Of ports that move the same way, the foremost goes first. Then one that follows always finds room
        // above all others, on whichever metal has the finer pitch.
        let moves_right = |port: &usize| tracks[*port] > places[*port];
        let order = (0..places.len())
            .rev()
            .filter(moves_right)
            .chain((0..places.len()).filter(|port| !moves_right(port)));
        for port in order {
            let span = |port: usize| (places[port].min(tracks[port]), places[port].max(tracks[port]));
            let (low, high) = span(port);
            let before = (0..port).rev().take_while(|&other| span(other).1 + self.level_pitch > low);
            let after = (port + 1..places.len()).take_while(|&other| span(other).0 - self.level_pitch < high);
            let obstacles: Vec<(usize, Rect)> =
                before.chain(after).flat_map(|other| self.shapes(places[other], jogs[other])).collect();
            let choices = (0..=places.len() as u32).flat_map(|level| {
                [false, true].map(|on_pin_metal| Jog { track: tracks[port], level, on_pin_metal })
            });
            jogs[port] =
                choices.clone().find(|&jog| self.is_clear(places[port], jog, &obstacles)).or(choices.last());
        }
        jogs.into_iter().flatten().collect()
    }

    /// Distinct tracks in the same order, with the least sum of squared moves: isotonic regression, by pooling
    /// adjacent violators.
    fn nearest_tracks(&self, places: &[Nm], zero: Nm, within: RangeInclusive<Nm>) -> Vec<Nm> {
        // Each port votes for the track of the first, were all between them on consecutive tracks.
        let mut pools: Vec<(Nm, Nm)> = vec![];
        for (index, place) in (0..).zip(places) {
            let (mut sum, mut count) = (place - zero - index * self.pitch, 1);
            while let Some(last) = pools.pop_if(|last| last.0 * count > sum * last.1) {
                (sum, count) = (sum + last.0, count + last.1);
            }
            pools.push((sum, count));
        }
        let lowest = -(zero - within.start()).div_euclid(self.pitch);
        let highest = (within.end() - zero).div_euclid(self.pitch) - (places.len() as Nm - 1);
        let firsts = pools.into_iter().flat_map(|(sum, count)| {
            let nearest = (sum / count + self.pitch / 2).div_euclid(self.pitch);
            std::iter::repeat_n(nearest.min(highest).max(lowest), count as usize)
        });
        (0..).zip(firsts).map(|(index, first)| zero + (first + index) * self.pitch).collect()
    }

    /// A port's metal, each piece with its index in `metals`. Without a jog, all that its exit may yet need.
    fn shapes(&self, place: Nm, jog: Option<Jog>) -> Vec<(usize, Rect)> {
        let piece = |index: usize, from: At, to: At| {
            let (layer, line) = (Metal(self.metals[index]), Rect::new(from.0, from.1, to.0, to.1));
            let (half, cap) = (self.widths.half(layer), self.widths.cap(layer));
            (index, Rect::new(line.left - half, line.bottom - cap, line.right + half, line.top + cap))
        };
        let Some(Jog { track, level, on_pin_metal }) = jog else {
            return vec![piece(0, (place, -FAR), (place, FAR))];
        };
        let y = self.height(level);
        vec![
            piece(0, (place, -FAR), (place, y)),
            piece(usize::from(on_pin_metal), (place, y), (track, y)),
            piece(1, (track, y), (track, FAR)),
        ]
    }

    fn is_clear(&self, place: Nm, jog: Jog, obstacles: &[(usize, Rect)]) -> bool {
        self.shapes(place, Some(jog)).iter().all(|&(index, own)| {
            let near = own.grown(self.spaces[index]);
            obstacles
                .iter()
                .all(|&(other, rect)| self.metals[other] != self.metals[index] || !near.overlaps(rect))
        })
    }

    /// Draws a port from its `exit` to its track, and returns the metal and the point at which the pin starts.
    pub fn draw(&self, canvas: &mut Canvas, exit: At, jog: Jog, base: Nm) -> (u8, At) {
        let ([inner, outer], y) = (self.metals, base + self.height(jog.level));
        let (turn, start) = ((exit.0, y), (jog.track, y));
        canvas.path(Metal(inner), exit, turn, self.widths.half(Metal(inner)));
        canvas.bar(Metal(if jog.on_pin_metal { outer } else { inner }), turn, start);
        if inner != outer {
            let via = if jog.on_pin_metal { turn } else { start };
            self.metals.into_iter().for_each(|metal| canvas.pad(Metal(metal), via));
            canvas.via(inner.min(outer), via);
        }
        (outer, start)
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    /// Each fan-out of the built-in processes, with runs of exits at the least pitch of their metal.
    fn cases(most_ports: usize) -> impl Iterator<Item = (FanOut, Vec<Nm>)> {
        (0..200).map(move |seed| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            let process = Process::builtin(["scmos", "sg13g2"][seed as usize % 2]).unwrap();
            let (side, metal) = [(Side::Left, 2), (Side::Top, 3)][seed as usize / 2 % 2];
            let (pitch, mut place) = (pad_pitch(&process, Metal(metal)), 0);
            let places = (0..rng.random_range(1..=most_ports)).map(|_| {
                place +=
                    pitch + if rng.random_bool(0.7) { 0 } else { rng.random_range(0..40) * process.grid() };
                place
            });
            (FanOut::new(&process, side, metal).unwrap(), places.collect())
        })
    }

    #[test]
    fn no_two_ports_come_too_close() {
        for (fan_out, places) in cases(40) {
            let jogs = fan_out.route(&places, 0, places[0]..=places[places.len() - 1]);
            for (port, &jog) in jogs.iter().enumerate() {
                let earlier: Vec<_> =
                    (0..port).flat_map(|other| fan_out.shapes(places[other], Some(jogs[other]))).collect();
                assert!(fan_out.is_clear(places[port], jog, &earlier), "port {port} of {places:?}");
            }
        }
    }

    #[test]
    fn tracks_are_as_near_as_those_of_an_exhaustive_search() {
        fn least(places: &[Nm], from: Nm, pitch: Nm) -> Nm {
            let Some((first, rest)) = places.split_first() else { return 0 };
            let tracks = (from..first + 5 * pitch).step_by(pitch as usize);
            tracks
                .map(|track| (track - first).pow(2) + least(rest, track + pitch, pitch))
                .min()
                .unwrap_or(Nm::MAX / 8)
        }
        for (fan_out, places) in cases(4) {
            let tracks = fan_out.nearest_tracks(&places, 0, -1_000_000..=1_000_000);
            let moves: Nm = tracks.iter().zip(&places).map(|(track, place)| (track - place).pow(2)).sum();
            assert_eq!(moves, least(&places, -4 * fan_out.pitch, fan_out.pitch), "{places:?}");
        }
    }
}
