//! The voltage drop and the currents in the drawn supplies.
//!
//! Each supply is solved as a network of resistors that is fed at its pins. All gates draw at once: every load its
//! full current, and every static gate the mean current of switching at the process's fastest clock.

use crate::parasitics::{FARADS_PER_FF, Mesh, Parasitics, label_places, shapes_by_net};
use crate::timing::Extracted;
use crate::verify::faults::position;
use crate::verify::{Net, Netlist, Path, Stage};
use model::delay::{ACTIVITY, load_amps, switching_ma};
use model::diagnostic::Diagnostic;
use model::masks::{Layer, Masks, Nm, Point, Rect, Shape};
use model::tech::{Material, Process};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Supplies {
    /// What the loads draw if every gate's output is low, which no input pattern can exceed.
    pub static_current_ma: f64,
    /// The furthest that the metal of either supply is from the voltage at its pins.
    pub drop_mv: f64,
    /// The wire or cut that is nearest to its limit, or furthest past it.
    pub most_loaded: Option<Bottleneck>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bottleneck {
    pub layer: Layer,
    /// The cut, or a line across the wire.
    pub place: Rect,
    pub current_ma: f64,
    pub limit_ma: f64,
}

impl Bottleneck {
    /// The current over its limit.
    pub fn load(&self) -> f64 {
        self.current_ma / self.limit_ma
    }

    /// The error, if the current is over its limit.
    pub fn overload(&self) -> Option<Diagnostic> {
        let Self { layer, place, current_ma, limit_ma } = *self;
        let (name, at) = (Material::from(layer).name(), position(Point { x: place.left, y: place.bottom }));
        let error = format!(
            "a supply is overloaded: {name} at {at} carries {current_ma:.3} mA, and bears {limit_ma:.3} mA"
        );
        (self.load() > 1.0).then(|| {
            Diagnostic::error(error)
                .note("that is with every load on, and static gates switching at the process's `clock_mhz`")
        })
    }
}

pub fn solve(circuit: &Extracted) -> Supplies {
    let Extracted { masks, netlist, process, ports, gates, parasitics, .. } = circuit;
    // A transistor's source is the active beside its gate.
    let source = |path: &Path| Shape {
        layer: Layer::Active,
        rect: netlist.transistors[path[path.len() - 1] as usize].place,
    };
    let (mut static_current_ma, mut drawn, mut returned) = (0.0, vec![], vec![]);
    for (index, stage) in gates.all_stages().enumerate() {
        let pull_up_ma = pull_up_ma(stage, process, parasitics);
        let load_ma = if stage.is_ratioed && !stage.down.is_empty() { pull_up_ma } else { 0.0 };
        // A clock rises in every cycle.
        let share = if index < gates.clock_inverters { 1.0 / ACTIVITY } else { 1.0 };
        let to_keep_up =
            share * switching_ma(process, parasitics.farads[stage.output.index()] / FARADS_PER_FF);
        // A gate draws no more than its pull-up can pass, however heavy its net. So switching adds nothing to a load.
        let ma = (load_ma + to_keep_up).min(pull_up_ma);
        static_current_ma += load_ma;
        for (paths, sinks) in [(&stage.up, &mut drawn), (&stage.down, &mut returned)] {
            sinks.extend(paths.iter().map(|path| (source(path), ma / paths.len() as f64)));
        }
    }

    let shapes = shapes_by_net(netlist, process, |net| ports.is_rail(net));
    let rail = |net: Net, sinks: &[(Shape, f64)]| {
        solve_rail(process, shapes.get(&net).map_or(&[], |shapes| shapes), &pins(masks, netlist, net), sinks)
    };
    let (power, ground) = rayon::join(|| rail(ports.power, &drawn), || rail(ports.ground, &returned));
    Supplies {
        static_current_ma,
        drop_mv: power.0.max(ground.0),
        most_loaded: most_loaded(power.1.into_iter().chain(ground.1)),
    }
}

/// The current of a gate's pull-up when it is fully on, into an output at ground.
fn pull_up_ma(stage: &Stage, process: &Process, parasitics: &Parasitics) -> f64 {
    let amps = |&index: &u32| load_amps(process, &parasitics.mosfets[index as usize], 0.0);
    stage.up.iter().map(|path| 1e3 / path.iter().map(|index| 1.0 / amps(index)).sum::<f64>()).sum()
}

/// Where a supply is fed: at its pins, or else at its labels.
fn pins(masks: &Masks, netlist: &Netlist, rail: Net) -> Vec<Shape> {
    let drawn = masks.pins.iter().map(|pin| pin.shape).filter(|&shape| netlist.net_of(shape) == Some(rail));
    let pins: Vec<Shape> = drawn.collect();
    if pins.is_empty() {
        return label_places(masks, netlist)
            .filter(|&(net, _)| net == rail)
            .map(|(_, place)| place)
            .collect();
    }
    pins
}

/// The drop in millivolts, and the bottleneck, when each of the `sinks` takes its milliamperes.
fn solve_rail(
    process: &Process,
    shapes: &[Shape],
    pins: &[Shape],
    sinks: &[(Shape, f64)],
) -> (f64, Option<Bottleneck>) {
    let mesh = Mesh::new(process, shapes, pins);
    // Cells that only border on a pin are not part of it.
    let inside =
        |&Shape { layer, rect }: &Shape| Shape { layer, rect: rect.grown(-Nm::from(rect.width() > 2)) };
    let fed: Vec<u32> = pins.iter().flat_map(|pin| mesh.cells_touching(inside(pin))).collect();
    let mut ma = vec![0.0; mesh.cells.len()];
    for &(source, sunk) in sinks {
        let cells = mesh.cells_touching(source);
        cells.iter().for_each(|&cell| ma[cell as usize] += sunk / cells.len() as f64);
    }
    let mv = mesh.volts(&fed, ma);

    let in_metal = mesh.cells.iter().zip(&mv).filter(|(cell, _)| matches!(cell.layer, Layer::Metal(_)));
    let limited = mesh.sections.iter().zip(mesh.amps(&mv)).filter_map(|(section, current_ma)| {
        let (layer, place) = (section.layer, section.place);
        let limit_ma = match Material::from(layer).joins() {
            Some(_) => process.cut(layer).max_ma,
            None => process.current_limit_ma(layer, place.width().max(place.height()))?,
        };
        Some(Bottleneck { layer, place, current_ma, limit_ma })
    });
    (in_metal.fold(0.0, |most, (_, &mv)| mv.max(most)), most_loaded(limited))
}

fn most_loaded(candidates: impl Iterator<Item = Bottleneck>) -> Option<Bottleneck> {
    candidates.max_by(|a, b| a.load().total_cmp(&b.load()))
}
