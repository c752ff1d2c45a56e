//! A gate as the optimiser sees it, and the area that it takes.

use super::{Cover, NodeId};
use crate::timing::Stacks;
use model::circuit::Lit;
use model::gates::{Form, GateLimits};

/// The size of gates, in half pins.
pub(crate) type Area = i32;

/// Drawn area goes roughly as the pins plus two and a half times the gates.
const PIN: Area = 2;
const GATE: Area = 5;
pub(crate) const INVERTER: Area = GATE + PIN;

pub(crate) const fn gate_area(pins: usize) -> Area {
    GATE + PIN * pins as Area
}

/// A node's function, and which of De Morgan's two gates computes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cell {
    pub cover: Cover,
    /// Whether the node is the complement of the cover.
    pub negated: bool,
    /// A NOR-of-ANDs reads the cover's literals and drives its complement.
    /// A NAND-of-ORs reads their complements and drives the cover.
    pub form: Form,
}

impl Cell {
    /// The cell of the constant node.
    pub const ZERO: Self = Self { cover: Cover::ZERO, negated: false, form: Form::NorOfAnds };
    /// Stands in for an input, which arrives uncomplemented.
    pub const INPUT: Self = Self { negated: true, ..Self::ZERO };

    /// A node that equals `lit`.
    pub fn wire(lit: Lit) -> Self {
        Self { cover: Cover::literal(lit), ..Self::ZERO }
    }

    /// Both gates for one function.
    pub fn both_forms(cover: Cover, negated: bool) -> [Self; 2] {
        [Form::NorOfAnds, Form::NandOfOrs].map(|form| Self { cover, negated, form })
    }

    pub fn area(&self) -> Area {
        gate_area(self.cover.literals().len())
    }

    pub fn stacks(&self) -> Stacks {
        let (cubes, longest) =
            (self.cover.cube_count(), self.cover.cubes().map(<[Lit]>::len).max().unwrap_or(0));
        let (down, up) = if self.form == Form::NorOfAnds { (longest, cubes) } else { (cubes, longest) };
        Stacks { pins: self.cover.literals().len(), down, up }
    }

    /// The other gate for this function.
    pub fn dual(&self) -> Self {
        Self::both_forms(self.cover, self.negated)[usize::from(self.form == Form::NorOfAnds)]
    }

    /// The literal on each pull-down transistor.
    pub fn pins(&self) -> impl Iterator<Item = Lit> {
        self.cover.literals().iter().map(|&lit| self.pin(lit))
    }

    /// The node on each pull-down transistor.
    pub fn fanins(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.cover.literals().iter().map(|&lit| NodeId::of(lit))
    }

    /// What the gate reads for a literal of its cover.
    pub fn pin(&self, lit: Lit) -> Lit {
        lit.not_if(self.form == Form::NandOfOrs)
    }

    /// The literal that the node equals, if it needs no gate.
    pub fn as_wire(&self) -> Option<Lit> {
        match self.cover.literals() {
            [] => Some(Lit::constant(self.negated)),
            [lit] => Some(lit.not_if(self.negated)),
            _ => None,
        }
    }

    /// This cell with each literal replaced by its image. It stays within any limits that it was within.
    pub fn map(&self, image: impl Fn(Lit) -> Lit) -> Self {
        let cover = self.cover.map(image);
        Self { cover, form: if cover == Cover::ZERO { Form::NorOfAnds } else { self.form }, ..*self }
    }

    /// Whether the gate drives the complement of the node.
    pub fn drives_complement(&self) -> bool {
        self.negated == (self.form == Form::NandOfOrs)
    }
}

/// Which cells a template can draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Library {
    limits: GateLimits,
    /// What each reader of a signal adds for its wire, by their number. The last stands for all after it.
    wire_areas: [u8; 32],
}

impl Library {
    pub fn new(limits: GateLimits) -> Self {
        // A NAND-of-ORs may shrink to a plain NAND, so it is of use only where that can be drawn.
        let limits =
            GateLimits { or_groups: if limits.and_groups == 0 { 0 } else { limits.or_groups }, ..limits };
        Self { limits, wire_areas: [0; 32] }
    }

    /// The same gates, where a wire to a signal's second reader takes this much area.
    ///
    /// The first reader can stand beside the driver. The others are taken to be scattered, so the tree that joins
    /// them grows as the root of their number.
    pub fn with_wires(self, area: f32) -> Self {
        let length = |readers: usize| (readers.max(1) as f32).sqrt() / (std::f32::consts::SQRT_2 - 1.0);
        let added =
            |readers: usize| (area * (length(readers) - length(readers.saturating_sub(1)))).round() as u8;
        Self { wire_areas: std::array::from_fn(added), ..self }
    }

    pub fn prices_wires(&self) -> bool {
        self.wire_areas.iter().any(|&area| area > 0)
    }

    #[inline]
    pub fn wire_area(&self, reader: u32) -> Area {
        Area::from(self.wire_areas[(reader as usize).min(self.wire_areas.len() - 1)])
    }

    pub fn allows(&self, cell: &Cell) -> bool {
        let GateLimits { pins, series, pull_up_series, and_groups, or_groups } = self.limits;
        let (cubes, groups) =
            (cell.cover.cube_count(), cell.cover.cubes().filter(|cube| cube.len() > 1).count());
        let groups_fit = match cell.form {
            Form::NorOfAnds => groups <= and_groups,
            // The first is a plain NOR and the second a plain NAND.
            Form::NandOfOrs if cubes == 1 => true,
            Form::NandOfOrs if groups == 0 => cubes > 0 && and_groups > 0,
            Form::NandOfOrs => groups <= or_groups,
        };
        let stacks = cell.stacks();
        groups_fit
            && stacks.pins <= pins
            && stacks.down <= series
            && pull_up_series.is_none_or(|most| stacks.up <= most)
    }
}
