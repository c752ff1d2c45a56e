//! The floor that a placement is likely to need, before any wire is routed.

use super::Template;
use super::floor::{BAY_COLUMNS, Floor};
use super::ids::{Id, RowId};
use super::netlist::Netlist;
use super::place::Cuts;
use super::place::{Peaks, Placement, Shape};
use model::constraints::Side;

/// A little under what the router ends with, since it adds lines more cheaply than it removes them.
/// `docs/folding.md` says how to fit them again.
struct Supply {
    /// For each wire of the widest cut along the rows. Inputs, jogs and vias take up the rest.
    tracks_per_wire: f32,
    /// For each wire of the widest cut across the rows. Metal 2 can run that way too.
    columns_per_wire: f32,
    /// How much more an ample floor gives each wire.
    ample: f32,
    /// In a large array: for each wire at the most crowded place of a row, and of a column of bays.
    tracks_per_peak: f32,
    columns_per_peak: f32,
    /// Beyond this many crossings a tight floor takes too long to route. Each doubling then gives it
    /// `spare_per_doubling` more tracks, up to `most_spare`, and half as many more columns.
    vast: f32,
    spare_per_doubling: f32,
    most_spare: f32,
}

const SUPPLY: Supply = Supply {
    tracks_per_wire: 1.6,
    columns_per_wire: 0.8,
    ample: 1.2,
    tracks_per_peak: 1.1,
    columns_per_peak: 1.0,
    vast: 250_000.0,
    spare_per_doubling: 0.16,
    most_spare: 0.35,
};

/// A tight floor leads to less area, and an ample one routes in few rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Room {
    Tight,
    Ample,
}

impl Room {
    fn spare_tracks(self) -> usize {
        usize::from(self == Self::Ample)
    }

    fn scale(self) -> f32 {
        if self == Self::Ample { SUPPLY.ample } else { 1.0 }
    }
}

/// A floor with room for every input and port, and about enough for the `cuts`.
pub(super) fn placed_floor(
    template: &dyn Template,
    netlist: &Netlist,
    placement: &Placement,
    cuts: &Cuts,
    room: Room,
) -> Floor {
    let (spare_tracks, scale) = (room.spare_tracks(), room.scale());
    let tracks =
        RowId::first(placement.shape.rows).map(|row| placement.tracks_needed_in(row, netlist) + spare_tracks);
    let (level_metals, upright_metals) = template.fabric().metals_each_way();
    let width = (cuts.widest_across_rows() * SUPPLY.columns_per_wire * scale / upright_metals) as usize;
    let height = (cuts.widest_along_rows() * SUPPLY.tracks_per_wire * scale / level_metals) as usize;
    floor_of_at_least(template, netlist, tracks.collect(), placement.drives(netlist), (width, height))
}

/// The same for a large array, whose crowded rows and columns need more than the others.
pub(super) fn graded_floor(
    template: &dyn Template,
    netlist: &Netlist,
    placement: &Placement,
    room: Room,
) -> Floor {
    let (fabric, peaks) = (template.fabric(), Peaks::new(netlist, placement));
    let (level_metals, upright_metals) = fabric.metals_each_way();
    let crossings =
        peaks.rows.iter().sum::<f32>() * peaks.bays.iter().sum::<f32>() / (level_metals * upright_metals);
    let spare =
        (SUPPLY.spare_per_doubling * libm::log2f(crossings / SUPPLY.vast)).clamp(0.0, SUPPLY.most_spare);
    let per_peak = SUPPLY.tracks_per_peak * room.scale().max(1.0 + spare) / level_metals;
    let rail_tracks = template.rail_tracks(placement.shape.rows);
    let over_tracks = fabric.with_rail_tracks(rail_tracks).over_tracks + rail_tracks;
    let tracks = (0..).zip(whole_lines(&peaks.rows, per_peak)).map(|(row, tracks)| {
        let needed = placement.tracks_needed_in(RowId::new(row), netlist) + room.spare_tracks();
        needed.max(tracks.saturating_sub(over_tracks))
    });
    let floor = floor_of_at_least(template, netlist, tracks.collect(), placement.drives(netlist), (0, 0));

    let per_peak = SUPPLY.columns_per_peak * room.scale().max(1.0 + spare / 2.0) / upright_metals;
    let wanted = whole_lines(&peaks.bays, per_peak).map(|columns| columns.saturating_sub(BAY_COLUMNS));
    let spacers = wanted.chain([0]).enumerate().map(|(boundary, wanted)| wanted.max(floor.spacers(boundary)));
    floor.resized((0..floor.rows()).map(|row| floor.input_tracks(row)).collect(), spacers.collect())
}

/// Rounds each number of lines, and hands the remainder on to the next.
fn whole_lines(wires: &[f32], per_wire: f32) -> impl Iterator<Item = usize> {
    wires.iter().scan(0.5, move |owed: &mut f32, wires| {
        *owed += wires * per_wire;
        let lines = owed.floor();
        *owed -= lines;
        Some(lines as usize)
    })
}

/// A floor with room for every port, and for the inputs of an average bay.
pub(super) fn unplaced_floor(template: &dyn Template, netlist: &Netlist, shape: Shape) -> Floor {
    let gates = netlist.gates.len().max(1);
    let average = (netlist.pins.len() * shape.gates_per_bay + gates / 2) / gates;
    floor_of_at_least(
        template,
        netlist,
        vec![average.max(netlist.tallest_gate); shape.rows],
        vec![1; shape.bays],
        (0, 0),
    )
}

fn floor_of_at_least(
    template: &dyn Template,
    netlist: &Netlist,
    mut tracks: Vec<usize>,
    drives: Vec<u8>,
    (width, height): (usize, usize),
) -> Floor {
    let bays = drives.len();
    let fabric = template.fabric().with_rail_tracks(template.rail_tracks(tracks.len()));
    let bare = Floor::new(fabric, tracks.clone(), vec![0; bays + 1]).with_drives(drives);
    let mut spacers: Vec<usize> = (0..=bays).map(|boundary| template.free_spacers(&bare, boundary)).collect();
    let bare = bare.with_free_spacers(spacers.clone());
    let mut width = width.max(bare.width()).max(netlist.most_pin_slots([Side::Top, Side::Bottom]));
    let mut height = height.max(bare.height()).max(netlist.most_pin_slots([Side::Left, Side::Right]));
    // Lengthening the longer side makes room for ports at the least cost in area.
    let lacking = netlist.port_count.div_ceil(2).saturating_sub(width + height);
    *if width < height { &mut height } else { &mut width } += lacking;

    let rows = tracks.len();
    let mut from_middle: Vec<usize> = (0..rows).collect();
    from_middle.sort_by_key(|row| row.abs_diff(rows / 2));
    let levels = tracks.iter().copied().min().unwrap_or(0)..;
    let lowest_first = levels.flat_map(|level| from_middle.iter().map(move |&row| (level, row)));
    let additions: Vec<(usize, usize)> =
        lowest_first.filter(|&(level, row)| tracks[row] <= level).take(height - bare.height()).collect();
    additions.into_iter().for_each(|(_, row)| tracks[row] += 1);

    let added = width - bare.width();
    (0..added).for_each(|spacer| spacers[(2 * spacer + 1) * (bays + 1) / (2 * added)] += 1);
    bare.resized(tracks, spacers)
}
