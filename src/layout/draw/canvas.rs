//! Draws rectangles, wires and contacts, in coordinates that may be shifted and mirrored.

use super::sizes::{WireWidths, cut_half};
use model::constraints::Side;
use model::masks::{Layer, Masks, Nm, Pin, Point, Rect, Shape};
use model::tech::Process;

/// A point in a canvas's own coordinates.
pub(crate) type At = (Nm, Nm);

pub(crate) struct Canvas<'a> {
    pub masks: &'a mut Masks,
    pub process: &'a Process,
    pub widths: WireWidths,
    origin: Point,
    /// 1, or -1 for an axis that is mirrored.
    sense: Point,
    /// Whether its own x is the masks' y.
    transposed: bool,
}

impl<'a> Canvas<'a> {
    pub fn new(masks: &'a mut Masks, process: &'a Process) -> Self {
        let (origin, sense) = (Point { x: 0, y: 0 }, Point { x: 1, y: 1 });
        Self { masks, process, widths: WireWidths::new(process), origin, sense, transposed: false }
    }

    /// A view of the same masks whose origin is at absolute `(x, y)`, and whose axes point as told.
    pub fn at(&mut self, (x, y): At, rightward: bool, upward: bool) -> Canvas<'_> {
        let sign = |forward: bool| if forward { 1 } else { -1 };
        let (origin, sense) = (Point { x, y }, Point { x: sign(rightward), y: sign(upward) });
        Canvas {
            masks: self.masks,
            process: self.process,
            widths: self.widths,
            origin,
            sense,
            transposed: false,
        }
    }

    /// A view of the same masks whose y points out through one side, and whose x runs right or up along it.
    pub fn facing(&mut self, side: Side) -> Canvas<'_> {
        let transposed = matches!(side, Side::Left | Side::Right);
        Canvas { transposed, ..self.at((0, 0), side != Side::Left, side != Side::Bottom) }
    }

    /// Where a point lies on the masks.
    pub fn point(&self, (x, y): At) -> Point {
        let (x, y) = if self.transposed { (y, x) } else { (x, y) };
        Point { x: self.origin.x + self.sense.x * x, y: self.origin.y + self.sense.y * y }
    }

    /// Where the rectangle with these opposite corners lies on the masks.
    pub fn span(&self, from: At, to: At) -> Rect {
        let (from, to) = (self.point(from), self.point(to));
        Rect::new(from.x, from.y, to.x, to.y)
    }

    pub fn rect(&mut self, layer: Layer, from: At, to: At) {
        self.masks.add(layer, self.span(from, to));
    }

    /// A wire between two centres, which runs on past each by its `half` width.
    pub fn path(&mut self, layer: Layer, from: At, to: At, half: Nm) {
        self.masks.add(layer, self.span(from, to).grown(half));
    }

    /// A [path](Self::path) that is wide enough for the layer's cuts.
    pub fn wire(&mut self, layer: Layer, from: At, to: At) {
        let rect = self.span(from, to).grown(self.widths.half(layer));
        self.masks.add(layer, rect);
        // A wire of one step may be all there is of its piece, and needs a pad at each end for the least area.
        if rect.width() * rect.height() < self.widths.least_area(layer) {
            self.pad(layer, from);
            self.pad(layer, to);
        }
    }

    /// A wire that can hold cuts anywhere between its two ends, with their end caps above and below.
    pub fn bar(&mut self, layer: Layer, from: At, to: At) {
        let Rect { left, bottom, right, top } = Rect::new(from.0, from.1, to.0, to.1);
        let (half, cap) = (self.widths.half(layer), self.widths.cap(layer));
        self.rect(layer, (left - half, bottom - cap), (right + half, top + cap));
    }

    /// Enough of `layer` to hold a cut.
    pub fn pad(&mut self, layer: Layer, at: At) {
        self.bar(layer, at, at);
    }

    /// A cut alone: the wires that cover it are the caller's.
    pub fn cut(&mut self, cut: Layer, at: At) {
        let (centre, reach, size) = (self.point(at), cut_half(self.process, cut), self.process.width(cut));
        let (left, bottom) = (centre.x - reach, centre.y - reach);
        self.masks.add(cut, Rect::new(left, bottom, left + size, bottom + size));
    }

    /// Joins the caller's wires on metal `lower` and on the next, and gives both their end caps.
    pub fn via(&mut self, lower: u8, at: At) {
        self.cut(Layer::Via(lower), at);
        for layer in [Layer::Metal(lower), Layer::Metal(lower + 1)] {
            if self.widths.cap(layer) > self.widths.half(layer) {
                self.pad(layer, at);
            }
        }
    }

    pub fn label(&mut self, name: &str, layer: Layer, at: At) {
        self.masks.label(name, layer, self.point(at));
    }

    /// Draws a port's metal, marks it as a pin, and labels it at `label`.
    pub fn pin(&mut self, name: &str, layer: Layer, [from, to]: [At; 2], label: At) {
        self.rect(layer, from, to);
        self.masks
            .pins
            .push(Pin { name: name.to_owned(), shape: Shape { layer, rect: self.span(from, to) } });
        self.label(name, layer, label);
    }

    /// Fills `region` with one select, and `holes`, which do not overlap, with the other. Both are absolute.
    /// A select that the process lacks is left out.
    pub fn selects(&mut self, select: Layer, region: Rect, holes: impl IntoIterator<Item = Rect>) {
        let other = if select == Layer::NSelect { Layer::PSelect } else { Layer::NSelect };
        let mut pieces = vec![region];
        for hole in holes {
            if self.process.has(other) {
                self.masks.add(other, hole);
            }
            pieces = pieces.into_iter().flat_map(|piece| piece.without(hole)).collect();
        }
        if self.process.has(select) {
            pieces.into_iter().for_each(|piece| self.masks.add(select, piece));
        }
    }
}
