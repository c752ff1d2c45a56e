//! Finished geometry: rectangles on layers, in integer nanometres, with y pointing up.

/// A mask, by its role. A process gives each one that it has a CIF name and a GDS number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    NWell,
    NSelect,
    PSelect,
    /// Makes a transistor a depletion load.
    Implant,
    Active,
    Poly,
    /// Joins poly to the active area under it.
    Buried,
    ActiveCut,
    PolyCut,
    /// Counted from 1, the lowest.
    Metal(u8),
    /// Joins the metal of the same number to the next.
    Via(u8),
}

impl Layer {
    /// The place of the mask in the order of fabrication.
    fn step(self) -> u16 {
        match self {
            Self::NWell => 0,
            Self::NSelect => 1,
            Self::PSelect => 2,
            Self::Implant => 3,
            Self::Active => 4,
            Self::Poly => 5,
            Self::Buried => 6,
            Self::ActiveCut => 7,
            Self::PolyCut => 8,
            Self::Metal(number) => 9 + 2 * u16::from(number),
            Self::Via(number) => 10 + 2 * u16::from(number),
        }
    }
}

/// Layers sort from the bottom up, with each via between its metals.
impl Ord for Layer {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.step().cmp(&other.step())
    }
}

impl PartialOrd for Layer {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// A length or a coordinate in nanometres.
pub type Nm = i64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point {
    pub x: Nm,
    pub y: Nm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rect {
    pub left: Nm,
    pub bottom: Nm,
    pub right: Nm,
    pub top: Nm,
}

impl Rect {
    /// The rectangle with these opposite corners, in either order.
    pub fn new(x0: Nm, y0: Nm, x1: Nm, y1: Nm) -> Self {
        Self { left: x0.min(x1), bottom: y0.min(y1), right: x0.max(x1), top: y0.max(y1) }
    }

    pub fn width(self) -> Nm {
        self.right - self.left
    }

    pub fn height(self) -> Nm {
        self.top - self.bottom
    }

    pub fn grown(self, margin: Nm) -> Self {
        Self::new(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)
    }

    /// Whether the two share any area. Touching is not enough.
    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.bottom < other.top
            && other.bottom < self.top
    }

    /// The parts that `hole` does not cover.
    pub fn without(self, hole: Self) -> Vec<Self> {
        if !hole.overlaps(self) {
            return vec![self];
        }
        let band = Self { bottom: self.bottom.max(hole.bottom), top: self.top.min(hole.top), ..self };
        let parts = [
            Self { top: hole.bottom, ..self },
            Self { bottom: hole.top, ..self },
            Self { right: hole.left, ..band },
            Self { left: hole.right, ..band },
        ];
        parts.into_iter().filter(|part| part.width() > 0 && part.height() > 0).collect()
    }

    /// The smallest rectangle that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            bottom: self.bottom.min(other.bottom),
            right: self.right.max(other.right),
            top: self.top.max(other.top),
        }
    }
}

/// Rectangles may overlap; a mask is their union.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Shape {
    pub layer: Layer,
    pub rect: Rect,
}

/// Names the wire that covers a point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    pub name: String,
    pub layer: Layer,
    pub at: Point,
}

/// The part of a port's wire at which a chip's router may join it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pin {
    /// The port's label. A supply may have several pins.
    pub name: String,
    pub shape: Shape,
}

/// Exactly what goes into a mask file, and all that verification may look at.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Masks {
    pub shapes: Vec<Shape>,
    pub labels: Vec<Text>,
    pub pins: Vec<Pin>,
    /// The area that the block claims on a chip, where that is not simply the bounds of its shapes.
    pub outline: Option<Rect>,
}

impl Masks {
    pub fn add(&mut self, layer: Layer, rect: Rect) {
        self.shapes.push(Shape { layer, rect });
    }

    pub fn label(&mut self, name: impl Into<String>, layer: Layer, at: Point) {
        self.labels.push(Text { name: name.into(), layer, at });
    }

    /// Each distinct shape once, layer by layer.
    pub fn sorted_shapes(&self) -> Vec<Shape> {
        let mut shapes = self.shapes.clone();
        shapes.sort_unstable();
        shapes.dedup();
        shapes
    }

    pub fn bounds(&self) -> Rect {
        self.shapes.iter().map(|shape| shape.rect).reduce(Rect::hull).unwrap_or(Rect::new(0, 0, 0, 0))
    }
}
