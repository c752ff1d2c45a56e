//! A LEF macro: the outline, pins and blocked metal that a placer and a router need.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use crate::Array;
use model::masks::{self, Layer, Nm, Rect, Shape};
use model::tech::Process;
use signoff::verify::Net;

const NM2_PER_UM2: f64 = 1e6;

struct Micrometres(Nm);

impl fmt::Display for Micrometres {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.3}", self.0 as f64 / 1e3)
    }
}

/// What the macro says of a port or a supply.
#[derive(Default)]
struct Pin {
    shapes: Vec<Shape>,
    /// Areas on the pin's net, in square nanometres, from which a router works out antenna ratios.
    gate_area: f64,
    diffusion_area: f64,
    wire_areas: BTreeMap<Layer, f64>,
}

/// The macro `cell`, whose masks are the cell `foreign` of the GDSII file. Its outline must start at the origin.
pub fn lef(array: Array, cell: &str, foreign: &str) -> String {
    let (mut pins, obstructions) = divide_shapes(array);
    add_areas(array, &mut pins);
    let [width, height] = [array.outline().width(), array.outline().height()].map(Micrometres);
    // Tiny Tapeout's pin check reads no number that lacks a decimal point.
    let mut text = format!(
        "VERSION 5.7 ;\nBUSBITCHARS \"[]\" ;\nDIVIDERCHAR \"/\" ;\n\nMACRO {cell}\n  CLASS BLOCK ;\n  \
         FOREIGN {foreign} 0.000 0.000 ;\n  ORIGIN 0.000 0.000 ;\n  SIZE {width} BY {height} ;\n  SYMMETRY X Y R90 ;\n"
    );
    let inputs = array.labels.inputs.iter().map(|name| (name, "INPUT", "SIGNAL"));
    let outputs = array.labels.outputs.iter().map(|name| (name, "OUTPUT", "SIGNAL"));
    let supplies = array.process.supply_names();
    let supplies = [(&supplies.power, "INOUT", "POWER"), (&supplies.ground, "INOUT", "GROUND")];
    for (name, direction, usage) in inputs.chain(outputs).chain(supplies) {
        let pin = pins.remove(&**name).unwrap_or_default();
        let _ = writeln!(text, "  PIN {name}\n    DIRECTION {direction} ;\n    USE {usage} ;");
        if usage == "SIGNAL" {
            write_antenna(&mut text, array.process, &pin);
        }
        // The stripes of a supply are ports of their own, so that a power grid joins each of them.
        let is_striped = usage != "SIGNAL" && marked_pins(array).any(|pin| pin.name == *name);
        for port in pin.shapes.chunk_by(|_, _| !is_striped) {
            text += "    PORT\n";
            write_shapes(&mut text, array.process, port, "      ");
            text += "    END\n";
        }
        let _ = writeln!(text, "  END {name}");
    }
    text += "  OBS\n";
    write_shapes(&mut text, array.process, &obstructions, "    ");
    text + &format!("  END\nEND {cell}\n\nEND LIBRARY\n")
}

/// The pins that the GDSII file marks too, since tools compare the two; and signal pins that were moved onto a
/// chip's tracks, since a router that is offered the whole net aims at parts of it that it cannot reach.
fn marked_pins(array: Array<'_>) -> impl Iterator<Item = &masks::Pin> {
    let Array { process, graph, masks, .. } = array;
    let (supplies, is_large) =
        (process.supply_names(), graph.gate_count() >= process.least_gates_for_tracks());
    masks.pins.iter().filter(move |pin| {
        let is_signal = pin.name != supplies.power && pin.name != supplies.ground;
        process.layer(pin.shape.layer).pin_datatype.is_some()
            || is_signal && is_large && process.tracks(pin.shape.layer).is_some()
    })
}

/// The pins by name, and the obstructions.
///
/// A pin is the rectangles that the masks mark for it, or else all of its net on its label's layer. No obstruction
/// abuts a pin either way, since a router would then keep away from the pin too.
fn divide_shapes(array: Array<'_>) -> (BTreeMap<&str, Pin>, Vec<Shape>) {
    let Array { masks, netlist, process, .. } = array;
    let mut pins: BTreeMap<&str, Pin> = BTreeMap::new();
    let mut marked: BTreeMap<(Layer, Option<Net>), Vec<Rect>> = BTreeMap::new();
    for pin in marked_pins(array) {
        pins.entry(&pin.name).or_default().shapes.push(pin.shape);
        marked.entry((pin.shape.layer, netlist.net_of(pin.shape))).or_default().push(pin.shape.rect);
    }
    let unmarked = masks.labels.iter().filter(|label| !pins.contains_key(&*label.name));
    let unmarked: BTreeMap<_, &str> =
        unmarked.map(|label| ((label.layer, netlist.net_at(label.layer, label.at)), &*label.name)).collect();

    let has_poly_pins = masks.labels.iter().any(|label| label.layer == Layer::Poly);
    let is_routed_on = |layer| match layer {
        Layer::Metal(_) | Layer::Via(_) => process.layer(layer).lef.is_some(),
        _ => layer == Layer::Poly && has_poly_pins,
    };
    let mut obstructions = vec![];
    for shape in masks.sorted_shapes().into_iter().filter(|shape| is_routed_on(shape.layer)) {
        let wire = (shape.layer, netlist.net_of(shape));
        if let Some(name) = unmarked.get(&wire) {
            pins.entry(name).or_default().shapes.push(shape);
            continue;
        }
        let mut rest = vec![shape.rect];
        for pin in marked.get(&wire).into_iter().flatten() {
            let clearance = pin.grown(process.space(shape.layer, shape.layer));
            rest = rest.into_iter().flat_map(|rect| rect.without(clearance)).collect();
        }
        obstructions.extend(rest.into_iter().map(|rect| Shape { rect, ..shape }));
    }
    (pins, obstructions)
}

fn add_areas(array: Array, pins: &mut BTreeMap<&str, Pin>) {
    for transistor in &array.netlist.transistors {
        if let Some(pin) = pins.get_mut(array.nets.extracted_name(transistor.gate)) {
            pin.gate_area += (transistor.width * transistor.length) as f64;
        }
    }
    for wire in &array.netlist.wires {
        match (pins.get_mut(array.nets.extracted_name(wire.net)), wire.layer) {
            (Some(pin), Layer::Active) => pin.diffusion_area += wire.area,
            (Some(pin), Layer::Metal(_)) => *pin.wire_areas.entry(wire.layer).or_default() += wire.area,
            _ => {}
        }
    }
}

fn write_antenna(text: &mut String, process: &Process, pin: &Pin) {
    for (keyword, area) in [("ANTENNAGATEAREA", pin.gate_area), ("ANTENNADIFFAREA", pin.diffusion_area)] {
        if area > 0.0 {
            let _ = writeln!(text, "    {keyword} {:.6} ;", area / NM2_PER_UM2);
        }
    }
    for (&layer, area) in &pin.wire_areas {
        if let Some(name) = &process.layer(layer).lef {
            let _ = writeln!(text, "    ANTENNAPARTIALMETALAREA {:.6} LAYER {name} ;", area / NM2_PER_UM2);
        }
    }
}

fn write_shapes(text: &mut String, process: &Process, shapes: &[Shape], indent: &str) {
    for shapes in shapes.chunk_by(|a, b| a.layer == b.layer) {
        let names = process.layer(shapes[0].layer);
        let _ = writeln!(text, "{indent}LAYER {} ;", names.lef.as_ref().unwrap_or(&names.cif));
        for Shape { rect, .. } in shapes {
            let [left, bottom, right, top] = [rect.left, rect.bottom, rect.right, rect.top].map(Micrometres);
            let _ = writeln!(text, "{indent}  RECT {left} {bottom} {right} {top} ;");
        }
    }
}
