//! What lies round the core and makes it a macro: pins, diodes and the supplies' way in.
//!
//! Each side is worked in its own coordinates, those of [`Canvas::facing`], in which y points outward.

mod antennas;
mod diodes;
mod fan_out;
mod overlay;
mod stripes;

pub(super) use antennas::antenna_steps;
pub(super) use overlay::{OverlaidBus, Overlay};

use self::diodes::Diodes;
use self::fan_out::{FanOut, Jog};
use self::stripes::Stripes;
use super::frame::Frame;
use crate::draw::Canvas;
use crate::folded::{Exit, FoldedArray};
use model::constraints::{PortId, Side};
use model::gates::{GateGraph, Style};
use model::labels::PortLabels;
use model::masks::{Layer, Nm, Rect};
use model::tech::Process;

const SIDES: [Side; 4] = [Side::Left, Side::Right, Side::Bottom, Side::Top];

/// The metal 1 through which all of a supply's current enters the core.
pub(super) struct Feed {
    pub bus: Rect,
    /// Left or right.
    pub side: Side,
    pub ma: f64,
    /// Present if the bus is too narrow without an [`Overlay`].
    pub overlaid: Option<OverlaidBus>,
}

pub(super) struct Periphery<'a> {
    process: &'a Process,
    style: Style,
    graph: &'a GateGraph,
    /// For each of [`SIDES`], if its pins are to lie on a chip's tracks.
    fan_outs: [Option<FanOut>; 4],
    stripes: Option<Stripes<'a>>,
    pub overlay: Option<Overlay<'a>>,
    pub protects_all_inputs: bool,
}

/// The ports of one side, in order along it.
struct Edge<'a> {
    side: Side,
    fan_out: Option<&'a FanOut>,
    exits: Vec<Exit>,
    places: Vec<Nm>,
    diodes: Diodes,
    /// The height of the lowest jogs.
    base: Nm,
    jogs: Vec<Jog>,
}

impl<'a> Periphery<'a> {
    pub fn new(process: &'a Process, style: Style, graph: &'a GateGraph) -> Self {
        let is_large = graph.gate_count() >= process.least_gates_for_tracks();
        let fan_outs = SIDES.map(|side| FanOut::new(process, side, exit_metal(side)).filter(|_| is_large));
        // Only a static array is fed at its corners, which no port passes.
        let stripes = Stripes::new(process).filter(|_| style == Style::Static);
        let overlay = fan_outs[0].as_ref().and_then(|left| Overlay::new(process, left));
        Self { process, style, graph, fan_outs, stripes, overlay, protects_all_inputs: false }
    }

    /// The outline of a block with a few ports on each side, and no diodes.
    pub fn likely_outline(&self, frame: &Frame) -> Rect {
        let mut outline = frame.bounds;
        for (side, fan_out) in SIDES.into_iter().zip(&self.fan_outs) {
            let depth = fan_out.as_ref().map_or(0, |fan_out| fan_out.clearance + fan_out.top(0));
            outline = reaching(outline, side, seen_from(side, frame.grid()).top + depth);
        }
        self.stripes.as_ref().map_or(outline, |stripes| stripes.widened(outline, 0.0))
    }

    pub fn draw(
        &self,
        canvas: &mut Canvas,
        frame: &Frame,
        array: &FoldedArray,
        labels: &PortLabels,
        feeds: &[Feed; 2],
    ) {
        let exposed = antennas::exposed_inputs(self.process, self.style, self.graph, frame, array);
        let mut edges = [0, 1, 2, 3].map(|index| self.edge(index, frame, array, &exposed));

        // Tracks count from the outline's corner, which moves when pins need room. So both are found in turns.
        let (mut wired, mut outline) = (frame.grid(), frame.bounds);
        loop {
            let before = (wired, outline);
            for edge in &mut edges {
                (wired, outline) = edge.fit(frame, wired, outline);
            }
            if let Some(stripes) = &self.stripes {
                outline = stripes.outline(outline, wired, feeds, array.floor.metals());
            }
            for feed in feeds {
                if let Some(strip) = self.strip(feed, &edges, wired) {
                    outline = reaching(outline, feed.side, strip.top);
                }
            }
            if (wired, outline) == before {
                break;
            }
        }

        edges.iter().for_each(|edge| edge.draw(canvas, frame, outline, labels));
        let names = self.process.supply_names();
        for (feed, name) in feeds.iter().zip([&names.ground, &names.power]) {
            match &self.stripes {
                Some(stripes) => stripes.draw(canvas, outline, wired, feed, name),
                None => draw_side_pin(canvas, outline, feed, name, 1, seen_from(feed.side, feed.bus).bottom),
            }
            if let (Some(overlay), Some(strip)) = (self.overlay, self.strip(feed, &edges, wired)) {
                overlay.draw(canvas, outline, feed, strip, name);
            }
        }
        canvas.masks.outline = Some(outline);
    }

    /// The strip of metal 2 over a feed's bus, if it has one.
    fn strip(&self, feed: &Feed, edges: &[Edge], wired: Rect) -> Option<Rect> {
        let last_jog = edges.iter().find(|edge| edge.side == feed.side).and_then(Edge::last_jog);
        self.overlay?.strip(feed, last_jog.unwrap_or(seen_from(feed.side, wired).top))
    }

    fn edge(&self, index: usize, frame: &Frame, array: &FoldedArray, exposed: &[bool]) -> Edge<'_> {
        let side = SIDES[index];
        let place = |exit: &Exit| {
            let (x, y) = frame.at(exit.node);
            if matches!(side, Side::Left | Side::Right) { y } else { x }
        };
        let mut exits: Vec<Exit> = array.exits.iter().copied().filter(|exit| exit.side == side).collect();
        exits.sort_by_key(place);
        let needs_diode = |exit: &&Exit| match exit.port {
            PortId::Input(input) => exposed[input] || self.protects_all_inputs,
            PortId::Output(_) => false,
        };
        let (core, protected) =
            (seen_from(side, frame.bounds).top, exits.iter().filter(needs_diode).map(place));
        let diodes = Diodes::new(self.process, exit_metal(side), core, protected);
        let (places, fan_out) = (exits.iter().map(place).collect(), self.fan_outs[index].as_ref());
        Edge { side, fan_out, exits, places, diodes, base: 0, jogs: vec![] }
    }

    /// Whether ports run straight to the edge. Only then may they leave one side on two metals.
    pub fn is_plain(&self) -> bool {
        self.fan_outs.iter().all(Option::is_none) && self.process.antennas().is_none()
    }
}

impl Edge<'_> {
    /// Chooses tracks and jogs for an `outline`, clear of the wires within `wired`. Returns both, grown as needed.
    fn fit(&mut self, frame: &Frame, wired: Rect, outline: Rect) -> (Rect, Rect) {
        let side = self.side;
        let outline = self.diodes.top().map_or(outline, |top| reaching(outline, side, top));
        let Some(fan_out) = self.fan_out.filter(|_| !self.exits.is_empty()) else { return (wired, outline) };

        let grid = seen_from(side, frame.grid());
        self.jogs = fan_out.route(&self.places, seen_from(side, outline).left, grid.left..=grid.right);
        self.base = self.diodes.top().unwrap_or(Nm::MIN).max(seen_from(side, wired).top) + fan_out.clearance;
        let levels = self.jogs.iter().map(|jog| jog.level).max().unwrap_or(0);
        let corner = matches!(side, Side::Right | Side::Top).then(|| seen_from(side, outline).bottom);
        let crossing_top = fan_out.crossing_top(self.base + fan_out.height(levels), corner);
        let outline = reaching(outline, side, crossing_top.max(self.base + fan_out.top(levels)));

        // More ports than tracks overflow at the far end, and the next side must keep clear of them.
        let far_end = if matches!(side, Side::Left | Side::Right) { Side::Top } else { Side::Right };
        let last = self.jogs[self.jogs.len() - 1].track;
        (
            reaching(wired, far_end, last),
            reaching(outline, far_end, last + fan_out.clearance * Nm::from(last > grid.right)),
        )
    }

    /// The height of the outermost jog.
    fn last_jog(&self) -> Option<Nm> {
        Some(self.base + self.fan_out?.height(self.jogs.iter().map(|jog| jog.level).max()?))
    }

    fn draw(&self, canvas: &mut Canvas, frame: &Frame, outline: Rect, labels: &PortLabels) {
        let mut canvas = canvas.facing(self.side);
        let (start, end) = (seen_from(self.side, frame.grid()).top, seen_from(self.side, outline).top);
        self.diodes.draw(&mut canvas);
        for (index, (&place, exit)) in self.places.iter().zip(&self.exits).enumerate() {
            let (metal, (x, y)) = match self.fan_out {
                Some(fan_out) => fan_out.draw(&mut canvas, (place, start), self.jogs[index], self.base),
                None => (exit.node.metal, (place, start)),
            };
            let name = match exit.port {
                PortId::Input(input) => &labels.inputs[input],
                PortId::Output(output) => &labels.outputs[output],
            };
            let half = canvas.widths.half(Layer::Metal(metal));
            // A crossing behind the middle of a jog may be too near the next jog in, and a router must not aim at it.
            let inner = if self.fan_out.is_some() { y } else { y - half };
            canvas.pin(name, Layer::Metal(metal), [(x - half, inner), (x + half, end)], (x, end - half));
        }
    }
}

/// Runs a supply's feed on one `metal` from the height `start` to the edge, where it is a pin.
fn draw_side_pin(canvas: &mut Canvas, outline: Rect, feed: &Feed, name: &str, metal: u8, start: Nm) {
    let (mut canvas, layer) = (canvas.facing(feed.side), Layer::Metal(metal));
    let (bus, end) = (seen_from(feed.side, feed.bus), seen_from(feed.side, outline).top);
    let (half, grid) = (canvas.widths.half(layer), canvas.process.grid());
    canvas.rect(layer, (bus.left, start), (bus.right, end));
    let middle = bus.left + bus.width() / 2 / grid * grid;
    canvas.pin(name, layer, [(bus.left, end - 2 * half), (bus.right, end)], (middle, end - half));
}

/// Tracks leave to the left and right, and columns above and below.
fn exit_metal(side: Side) -> u8 {
    if matches!(side, Side::Left | Side::Right) { 2 } else { 3 }
}

/// A rectangle of the masks, in the coordinates of a side.
fn seen_from(side: Side, Rect { left, bottom, right, top }: Rect) -> Rect {
    match side {
        Side::Left => Rect::new(bottom, -left, top, -right),
        Side::Right => Rect::new(bottom, left, top, right),
        Side::Bottom => Rect::new(left, -bottom, right, -top),
        Side::Top => Rect::new(left, bottom, right, top),
    }
}

/// `rect`, grown through one side until it reaches a `height` in that side's coordinates.
fn reaching(rect: Rect, side: Side, height: Nm) -> Rect {
    match side {
        Side::Left => Rect { left: rect.left.min(-height), ..rect },
        Side::Right => Rect { right: rect.right.max(height), ..rect },
        Side::Bottom => Rect { bottom: rect.bottom.min(-height), ..rect },
        Side::Top => Rect { top: rect.top.max(height), ..rect },
    }
}
