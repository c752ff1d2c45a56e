//! The routing grid that a template offers, apart from its dimensions.

use model::gates::Style;

/// What a template offers the layout, apart from its dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fabric {
    pub style: Style,
    /// Tracks that pass beyond a row's last input, over its loads.
    pub over_tracks: usize,
    /// How many of those cross the gates' output wires.
    pub output_tracks: usize,
    /// The rows from one strap to the next, if straps have a track. A strap holds well or substrate taps.
    pub strap_rows: Option<usize>,
    /// The further tracks over each half of a wide rail. Those over a row's loads count in `over_tracks`.
    pub rail_tracks: usize,
    /// How many of `over_tracks` are there only because the loads are long. A wide rail may lie under those.
    pub long_load_tracks: usize,
    /// The highest metal that wires may use, from 3 to 5.
    pub metals: u8,
    /// Whether one via may stand on another. If not, every piece of wire covers at least two nodes, which
    /// gives it the least area.
    pub stacks_vias: bool,
    /// Whether two nets in one column of metal 3 need a free track between them.
    pub upper_gap: bool,
    /// Whether metal 2 may also leave by the top or the bottom.
    pub lower_exits: bool,
    /// The steps of wire that a pin of the least drive bears before the wire meets its driver or port.
    pub antenna_steps: Option<u32>,
}

impl Fabric {
    /// For three metals, with no rule of area or antennas.
    pub fn new(style: Style, over_tracks: usize, output_tracks: usize) -> Self {
        Self {
            style,
            over_tracks,
            output_tracks,
            strap_rows: Some(if style == Style::Ratioed { 2 } else { 4 }),
            rail_tracks: 0,
            long_load_tracks: 0,
            metals: 3,
            stacks_vias: true,
            upper_gap: true,
            lower_exits: true,
            antenna_steps: None,
        }
    }

    /// The same with more tracks over each half of every rail.
    pub(super) fn with_rail_tracks(self, rail_tracks: usize) -> Self {
        Self {
            rail_tracks,
            over_tracks: self.over_tracks + rail_tracks.saturating_sub(self.long_load_tracks),
            ..self
        }
    }

    /// The tracks between `row` of `rows` and the row below.
    pub(super) fn strap_tracks_below(self, row: usize, rows: usize) -> usize {
        if self.has_strap_below(row, rows) { 1 + 2 * self.rail_tracks } else { 0 }
    }

    /// The routing metals that run along the tracks, and along the columns.
    pub(super) fn metals_each_way(self) -> (f32, f32) {
        (f32::from(self.metals / 2), f32::from((self.metals - 1) / 2))
    }

    /// Two ratioed gates face each other across a bay; a static gate has a network on either side.
    pub fn gates_per_bay(self) -> usize {
        match self.style {
            Style::Ratioed => 2,
            Style::Static => 1,
        }
    }

    /// Ratioed rows alternate, so that neighbours share a rail.
    pub fn is_mirrored(self, row: usize) -> bool {
        self.style == Style::Ratioed && row % 2 == 1
    }

    /// Whether a strap, and one more track with it, runs below `row` of `rows`.
    pub fn has_strap_below(self, row: usize, rows: usize) -> bool {
        self.strap_rows
            .is_some_and(|period| row.is_multiple_of(period) || self.style == Style::Static && row == rows)
    }
}

/// A crossing of a grid column and a track, on one of the routing metals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct GridNode {
    pub column: u32,
    pub track: u32,
    /// Metal 2 runs along tracks and jogs between them. Metals 3 and 5 run only along columns, and metal 4
    /// only along tracks.
    pub metal: u8,
}

impl GridNode {
    /// On metal 2.
    pub fn lower(column: usize, track: usize) -> Self {
        Self { column: column as u32, track: track as u32, metal: 2 }
    }

    /// On metal 3.
    pub fn upper(column: usize, track: usize) -> Self {
        Self { metal: 3, ..Self::lower(column, track) }
    }

    /// The number of its metal, from 2.
    pub fn metal(self) -> u8 {
        self.metal
    }

    /// Whether its metal runs along columns.
    pub fn is_upright(self) -> bool {
        self.metal % 2 == 1
    }
}
