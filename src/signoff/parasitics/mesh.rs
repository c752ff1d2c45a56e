//! The shapes of one net as a network of resistors.
//!
//! Each layer is cut into rectangular cells along lines that run on from its corners, cuts and terminals until they
//! leave the wire, so that neighbouring cells share whole sides. A cell is a node, joined to each neighbour by the
//! resistance between their centres: the finite-volume method, on the coarsest grid that follows the shapes.

use std::collections::BTreeMap;
use std::ops::Range;

use super::nodal::{self, Resistor};
use crate::verify::geometry::Region;
use crate::verify::{Net, Netlist};
use model::masks::{Layer, Nm, Rect, Shape};
use model::tech::{Material, Process};

/// Stands in for a resistance that the process file gives as 0.
const LEAST_OHMS: f64 = 1e-6;

/// A wire needs no more cells than this in a length as great as its width.
const CELLS_PER_WIDTH: Nm = 4;

/// A line across a wire, or one cut.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Section {
    pub layer: Layer,
    pub place: Rect,
}

#[derive(Default)]
pub(crate) struct Mesh {
    pub cells: Vec<Shape>,
    pub sections: Vec<Section>,
    resistors: Vec<Resistor>,
    /// The section that each resistor crosses.
    crossings: Vec<u32>,
    sheets: BTreeMap<Layer, Sheet>,
}

/// One layer, with a grid for each of its strips.
struct Sheet {
    region: Region,
    grids: Vec<Grid>,
}

/// The lines that cut a strip into cells, its own sides included.
struct Grid {
    xs: Vec<Nm>,
    ys: Vec<Nm>,
    first_cell: u32,
}

impl Grid {
    fn cell(&self, column: usize, row: usize) -> u32 {
        self.first_cell + (row * (self.xs.len() - 1) + column) as u32
    }
}

/// The wires and cuts of each net that is `wanted`.
pub(crate) fn shapes_by_net(
    netlist: &Netlist,
    process: &Process,
    wanted: impl Fn(Net) -> bool,
) -> BTreeMap<Net, Vec<Shape>> {
    let mut shapes: BTreeMap<Net, Vec<Shape>> = BTreeMap::new();
    for (layer, _) in process.layers().filter(|&(layer, _)| layer != Layer::NWell) {
        let mut strips = netlist.strips(layer);
        if layer == Layer::Buried {
            for &contact in netlist.materials.of(Material::BuriedContact).strips() {
                strips.extend(
                    netlist.net_of(Shape { layer: Layer::Poly, rect: contact }).map(|net| (contact, net)),
                );
            }
        }
        for (rect, net) in strips.into_iter().filter(|&(_, net)| wanted(net)) {
            shapes.entry(net).or_default().push(Shape { layer, rect });
        }
    }
    shapes
}

fn joined_by(layer: Layer) -> Option<[Layer; 2]> {
    match layer {
        Layer::Buried => Some([Layer::Active, Layer::Poly]),
        _ => Material::from(layer).joins().map(Into::into),
    }
}

impl Mesh {
    /// The `terminals` are where current will enter and leave, and get cells of their own.
    pub fn new(process: &Process, shapes: &[Shape], terminals: &[Shape]) -> Self {
        let (mut wires, mut features) =
            (BTreeMap::<Layer, Vec<Rect>>::new(), BTreeMap::<Layer, Vec<Shape>>::new());
        terminals.iter().for_each(|terminal| features.entry(terminal.layer).or_default().push(*terminal));
        for shape in shapes {
            match joined_by(shape.layer) {
                Some(layers) => {
                    layers.into_iter().for_each(|layer| features.entry(layer).or_default().push(*shape))
                }
                None => wires.entry(shape.layer).or_default().push(shape.rect),
            }
        }
        let mut mesh = Self::default();
        for (layer, rects) in wires {
            let ohms_per_square = process.wire(layer).ohms_per_square.max(LEAST_OHMS);
            mesh.add_sheet(
                layer,
                ohms_per_square,
                Region::new(&rects),
                features.get(&layer).map_or(&[], |shapes| shapes),
            );
        }
        for &Shape { layer, rect } in shapes {
            let Some(layers) = joined_by(layer) else { continue };
            if let [Some(below), Some(above)] = layers.map(|layer| mesh.cell_at(Shape { layer, rect })) {
                let section = mesh.add_section(layer, rect);
                mesh.add_resistor([below, above], process.cut(layer).ohms.max(LEAST_OHMS), section);
            }
        }
        mesh
    }

    /// The cells that share at least a point with a shape.
    pub fn cells_touching(&self, Shape { layer, rect }: Shape) -> Vec<u32> {
        let mut cells = vec![];
        if let Some(sheet) = self.sheets.get(&layer) {
            sheet.region.touching(rect, |strip, _| {
                let grid = &sheet.grids[strip];
                for row in spans(&grid.ys, rect.bottom, rect.top) {
                    cells.extend(spans(&grid.xs, rect.left, rect.right).map(|column| grid.cell(column, row)));
                }
            });
        }
        cells
    }

    /// Of the cells that touch a shape, the nearest to its centre.
    pub fn cell_at(&self, shape: Shape) -> Option<u32> {
        let (x, y) = (
            Nm::midpoint(shape.rect.left, shape.rect.right),
            Nm::midpoint(shape.rect.bottom, shape.rect.top),
        );
        self.cells_touching(shape).into_iter().min_by_key(|&cell| {
            let rect = self.cells[cell as usize].rect;
            ((x - x.clamp(rect.left, rect.right)).abs() + (y - y.clamp(rect.bottom, rect.top)).abs(), cell)
        })
    }

    /// The voltage of each cell, when `amps` flow into it and the `grounded` cells are held at 0.
    pub fn volts(&self, grounded: &[u32], amps: Vec<f64>) -> Vec<f64> {
        nodal::solve(&self.resistors, grounded, amps)
    }

    /// The current through each section.
    pub fn amps(&self, volts: &[f64]) -> Vec<f64> {
        let mut amps = vec![0.0; self.sections.len()];
        for (&Resistor { ends: [a, b], siemens }, &section) in self.resistors.iter().zip(&self.crossings) {
            amps[section as usize] += (siemens * (volts[a as usize] - volts[b as usize])).abs();
        }
        amps
    }

    fn add_sheet(&mut self, layer: Layer, ohms_per_square: f64, region: Region, features: &[Shape]) {
        let seams = seams(&region);
        let mut grids = grids(&region, &seams, features);
        for grid in &mut grids {
            grid.first_cell = self.cells.len() as u32;
            for y in grid.ys.windows(2) {
                self.cells.extend(
                    grid.xs.windows(2).map(|x| Shape { layer, rect: Rect::new(x[0], y[0], x[1], y[1]) }),
                );
            }
        }

        // An upright line that runs on through several strips is one section.
        let mut uprights: Vec<Vec<Option<u32>>> =
            grids.iter().map(|grid| vec![None; grid.xs.len()]).collect();
        for [lower, upper] in seams {
            let (below, above) = (&grids[lower], &grids[upper]);
            let [left, right] = [below.xs[0].max(above.xs[0]), last(&below.xs).min(last(&above.xs))];
            let seam = self.add_section(layer, Rect::new(left, above.ys[0], right, above.ys[0]));
            let [start_below, start_above] =
                [below, above].map(|grid| grid.xs.partition_point(|&x| x < left));
            for step in 0..below.xs.partition_point(|&x| x < right) - start_below {
                let (under, over) = (start_below + step, start_above + step);
                self.join(
                    [below.cell(under, below.ys.len() - 2), above.cell(over, 0)],
                    ohms_per_square,
                    seam,
                );
                if step > 0 {
                    let line =
                        *uprights[lower][under].get_or_insert_with(|| self.add_upright(layer, below, under));
                    self.sections[line as usize].place.top = last(&above.ys);
                    uprights[upper][over] = Some(line);
                }
            }
        }
        for (grid, uprights) in grids.iter().zip(uprights) {
            let (columns, rows) = (grid.xs.len() - 1, grid.ys.len() - 1);
            for (column, upright) in uprights.into_iter().enumerate().take(columns).skip(1) {
                let line = upright.unwrap_or_else(|| self.add_upright(layer, grid, column));
                (0..rows).for_each(|row| {
                    self.join([column - 1, column].map(|at| grid.cell(at, row)), ohms_per_square, line)
                });
            }
            for row in 1..rows {
                let line = self
                    .add_section(layer, Rect::new(grid.xs[0], grid.ys[row], last(&grid.xs), grid.ys[row]));
                (0..columns).for_each(|column| {
                    self.join([row - 1, row].map(|at| grid.cell(column, at)), ohms_per_square, line)
                });
            }
        }
        self.sheets.insert(layer, Sheet { region, grids });
    }

    fn add_upright(&mut self, layer: Layer, grid: &Grid, line: usize) -> u32 {
        self.add_section(layer, Rect::new(grid.xs[line], grid.ys[0], grid.xs[line], last(&grid.ys)))
    }

    fn add_section(&mut self, layer: Layer, place: Rect) -> u32 {
        self.sections.push(Section { layer, place });
        self.sections.len() as u32 - 1
    }

    /// Joins two cells that share a side.
    fn join(&mut self, cells: [u32; 2], ohms_per_square: f64, section: u32) {
        let [a, b] = cells.map(|cell| self.cells[cell as usize].rect);
        let (length, width) = match a.left == b.left {
            true => (a.height() + b.height(), a.width()),
            false => (a.width() + b.width(), a.height()),
        };
        self.add_resistor(cells, ohms_per_square * length as f64 / 2.0 / width as f64, section);
    }

    fn add_resistor(&mut self, ends: [u32; 2], ohms: f64, section: u32) {
        self.resistors.push(Resistor { ends, siemens: 1.0 / ohms });
        self.crossings.push(section);
    }
}

/// Each strip with each that stands on it, from the bottom up.
fn seams(region: &Region) -> Vec<[usize; 2]> {
    let mut seams = vec![];
    for (lower, &strip) in region.strips().iter().enumerate() {
        region.touching(Rect { bottom: strip.top, ..strip }, |upper, other| {
            if other.bottom == strip.top && other.left < strip.right && strip.left < other.right {
                seams.push([lower, upper]);
            }
        });
    }
    seams.sort_unstable_by_key(|&[lower, upper]| (region.strips()[lower].top, lower, upper));
    seams
}

fn grids(region: &Region, seams: &[[usize; 2]], features: &[Shape]) -> Vec<Grid> {
    let whole = |strip: &Rect| Grid {
        xs: vec![strip.left, strip.right],
        ys: vec![strip.bottom, strip.top],
        first_cell: 0,
    };
    let mut grids: Vec<Grid> = region.strips().iter().map(whole).collect();
    for &Shape { layer, rect: feature @ Rect { left, bottom, right, top } } in features {
        region.touching(feature, |index, strip| {
            let (xs, ys) = match strip.width() >= strip.height() {
                // Two wide metals may be stitched all along. Unless each via has a cell of its own in both, it
                // would seem to join places that lie apart, and so to carry the drop between them.
                _ if matches!(layer, Layer::Via(_)) && is_lost_in(feature, strip) => {
                    (Some([left, right]), Some([bottom, top]))
                }
                // Current runs along a wire, so lines across it are enough.
                true => (Some(around([left, right], strip.height())), None),
                false => (None, Some(around([bottom, top], strip.width()))),
            };
            grids[index].xs.extend(xs.into_iter().flatten().map(|x| x.clamp(strip.left, strip.right)));
            grids[index].ys.extend(ys.into_iter().flatten().map(|y| y.clamp(strip.bottom, strip.top)));
        });
    }

    // Carry each upright line up as far as the wire goes, and then down. A strip takes all that it will get in one
    // direction before it hands any on, so it is sorted at most once for each.
    let mut is_sorted = vec![false; grids.len()];
    let downwards = seams.iter().rev().map(|&[lower, upper]| [upper, lower]);
    for [from, to] in seams.iter().copied().chain(downwards) {
        if !std::mem::replace(&mut is_sorted[from], true) {
            sort(&mut grids[from].xs);
        }
        let (strip, lines) = (region.strips()[to], &grids[from].xs);
        let inside = lines
            [lines.partition_point(|&x| x <= strip.left)..lines.partition_point(|&x| x < strip.right)]
            .to_vec();
        is_sorted[to] &= inside.is_empty();
        grids[to].xs.extend(inside);
    }
    for grid in &mut grids {
        sort(&mut grid.xs);
        sort(&mut grid.ys);
    }
    grids
}

fn is_lost_in(feature: Rect, strip: Rect) -> bool {
    strip.width().min(strip.height()) > CELLS_PER_WIDTH * feature.width()
}

/// The lines on either side of a feature of a wire. In a wide bus, many small features share a cell.
fn around([low, high]: [Nm; 2], wire_width: Nm) -> [Nm; 2] {
    let step = wire_width / CELLS_PER_WIDTH;
    if step <= high - low || step == 0 {
        return [low, high];
    }
    let first = Nm::midpoint(low, high).div_euclid(step) * step;
    [first, first + step]
}

fn sort(lines: &mut Vec<Nm>) {
    lines.sort_unstable();
    lines.dedup();
}

fn last(lines: &[Nm]) -> Nm {
    lines[lines.len() - 1]
}

/// The spaces between `lines` that share at least a point with the range from `low` to `high`.
fn spans(lines: &[Nm], low: Nm, high: Nm) -> Range<usize> {
    lines.partition_point(|&line| line < low).saturating_sub(1)
        ..lines.partition_point(|&line| line <= high).min(lines.len() - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The resistance between two points of metal 1, in squares, and the narrowest section that carries all the current.
    fn measure(rects: &[[Nm; 4]], ends: [[Nm; 2]; 2]) -> (f64, Nm) {
        let process = Process::builtin("scmos").unwrap();
        let shape =
            |[x0, y0, x1, y1]: [Nm; 4]| Shape { layer: Layer::Metal(1), rect: Rect::new(x0, y0, x1, y1) };
        let terminals = ends.map(|[x, y]| shape([x - 40, y - 40, x + 40, y + 40]));
        let mesh = Mesh::new(&process, &rects.iter().copied().map(shape).collect::<Vec<_>>(), &terminals);
        let [from, to] = terminals.map(|terminal| mesh.cell_at(terminal).unwrap());
        let mut amps = vec![0.0; mesh.cells.len()];
        amps[from as usize] = 1.0;
        let volts = mesh.volts(&[to], amps);
        let full = mesh.sections.iter().zip(mesh.amps(&volts)).filter(|&(_, amps)| amps > 0.999);
        let narrowest =
            full.map(|(section, _)| section.place.width() + section.place.height()).min().unwrap();
        (volts[from as usize] / process.wire(Layer::Metal(1)).ohms_per_square, narrowest)
    }

    #[test]
    fn a_wire_has_its_length_over_its_width_in_either_direction() {
        for (wire, ends) in
            [([0, 0, 2100, 100], [[50, 50], [2050, 50]]), ([0, 0, 100, 2100], [[50, 50], [50, 2050]])]
        {
            let (squares, narrowest) = measure(&[wire], ends);
            assert!((squares - 20.0).abs() < 1e-6 && narrowest == 100, "{squares} {narrowest}");
        }
    }

    #[test]
    fn vias_between_two_sheets_that_fall_alike_carry_nothing() {
        let process = Process::builtin("scmos").unwrap();
        let across = |metal: u8, height: Nm, [left, right]: [Nm; 2]| Shape {
            layer: Layer::Metal(metal),
            rect: Rect::new(left, 0, right, height),
        };
        let sheets = [(1, 30_000), (2, 17_000)];
        let vias = (10..50).map(|step| Shape {
            layer: Layer::Via(1),
            rect: Rect::new(1500 * step, 300, 1500 * step + 600, 900),
        });
        let shapes: Vec<Shape> = sheets
            .map(|(metal, height)| across(metal, height, [0, 90_000]))
            .into_iter()
            .chain(vias)
            .collect();
        let [starts, ends] = [[0, 9000], [81_000, 90_000]]
            .map(|span| sheets.map(|(metal, height)| across(metal, height, span)));
        let mesh = Mesh::new(&process, &shapes, &[starts, ends].concat());

        // One milliampere for each micrometre of either sheet.
        let edge = |x: Nm| {
            sheets
                .iter()
                .flat_map(|&(metal, height)| mesh.cells_touching(across(metal, height, [x, x])))
                .collect::<Vec<u32>>()
        };
        let mut ma = vec![0.0; mesh.cells.len()];
        edge(0)
            .into_iter()
            .for_each(|cell| ma[cell as usize] = mesh.cells[cell as usize].rect.height() as f64 / 1e3);
        let currents = mesh.amps(&mesh.volts(&edge(90_000), ma));
        let in_vias =
            mesh.sections.iter().zip(currents).filter(|(section, _)| section.layer == Layer::Via(1));
        let most = in_vias.map(|(_, ma)| ma).reduce(f64::max).unwrap();
        assert!(most < 0.05, "{most} mA");
    }

    #[test]
    fn the_two_sides_of_a_ring_share_the_current() {
        let ring = [[0, 0, 100, 5100], [5000, 0, 5100, 5100], [0, 0, 5100, 100], [0, 5000, 5100, 5100]];
        let leads = [[-1000, 2500, 0, 2600], [5100, 2500, 6100, 2600]];
        let (squares, _) = measure(&[&ring[..], &leads].concat(), [[-950, 2550], [6050, 2550]]);
        assert!((squares - (20.0 + 100.0 / 2.0)).abs() < 1.0, "{squares}");
    }

    #[test]
    fn a_wire_that_is_cut_into_slivers_is_measured_whole() {
        // The stubs give the wide wire three strips, none of which is a wire of its own.
        let rects = [[0, 0, 9000, 300], [-500, 100, 0, 200], [9000, 100, 9500, 200], [4000, 0, 4100, 900]];
        let (squares, narrowest) = measure(&rects, [[150, 150], [8850, 150]]);
        assert!((29.0..32.0).contains(&squares) && narrowest == 300, "{squares} {narrowest}");
    }
}
