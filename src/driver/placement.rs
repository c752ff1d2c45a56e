//! The physical stage: from gates to masks.

use layout::draw::{CmosTemplate, Drawing, NmosTemplate};
use layout::folded::{Failure, Folding};
use layout::linear::Lining;
use layout::order::{order_gates, rough_order};
use model::diagnostic::Diagnostic;
use model::gates::{GateGraph, NetId};
use model::limits::ROUTING_GRID;
use model::tech::Family;

use super::job::{Job, cancelled, too_large};
use super::options::{Layout, Options};

/// What each form of array comes to.
#[derive(Debug)]
pub(super) struct LaidOut {
    pub layout: Layout,
    /// The gates along the row, or along the line that the rows unfold to.
    pub order: Vec<NetId>,
    pub drawing: Drawing,
    /// One for each critical limit.
    pub dilations: Vec<u32>,
}

impl LaidOut {
    /// In square nanometres.
    pub fn area(&self) -> f64 {
        let bounds = self.drawing.masks.bounds();
        bounds.width() as f64 * bounds.height() as f64
    }
}

pub(super) fn lay_out(job: &Job, graph: &GateGraph) -> Result<LaidOut, Vec<Diagnostic>> {
    let mut laid_out = match job.process.family() {
        Family::Cmos => folded(job, graph)?,
        Family::Nmos => linear(job, graph)?,
    };
    laid_out.drawing.move_to_origin();
    Ok(laid_out)
}

fn folded(job: &Job, graph: &GateGraph) -> Result<LaidOut, Vec<Diagnostic>> {
    let Job { constraints, monitor, .. } = *job;
    let Options { style, search, aspect, .. } = *job.options;

    job.begin("ordering the gates")?;
    let order = rough_order(graph, &constraints.critical, search).map_err(|error| vec![error])?;

    job.begin("placing and routing")?;
    let template = CmosTemplate::new(job.process, style, graph);
    // The wires to a tile's pins are not ours to measure, so every input is protected.
    let template = if job.options.tile.is_some() { template.with_diodes_on_all_inputs() } else { template };
    let folding = Folding { graph, order: &order, constraints, template: &template, aspect, search, monitor };
    let array = folding.lay_out().map_err(layout_error)?;
    let drawing = template.draw(&array, &job.labels);
    Ok(LaidOut { layout: Layout::Folded, order: array.line(), drawing, dilations: array.dilations })
}

fn linear(job: &Job, graph: &GateGraph) -> Result<LaidOut, Vec<Diagnostic>> {
    let (constraints, search) = (job.constraints, job.options.search);

    job.begin("ordering the gates")?;
    let order = order_gates(graph, &constraints.critical, search).map_err(|error| vec![error])?;

    job.begin("placing and routing")?;
    let template = NmosTemplate::new(job.process, graph, &job.labels);
    let lining = Lining { graph, constraints, area: &|array| template.area(array), search };
    let array = lining.lay_out(&order).map_err(|error| vec![error])?;
    let (drawing, dilations) = (template.draw(&array), array.dilations(graph, &constraints.critical));
    Ok(LaidOut { layout: Layout::Row, order, drawing, dilations })
}

fn layout_error(failure: Failure) -> Vec<Diagnostic> {
    match failure {
        Failure::Cancelled => cancelled(),
        Failure::TooLarge => {
            too_large(format!("the wiring needs a grid of more than the limit of {ROUTING_GRID} crossings"))
        }
        Failure::Unroutable => {
            vec![
                Diagnostic::error("the wires could not be routed").hint("try another `--seed` or `--effort`"),
            ]
        }
    }
}
