//! The PLA: when a build may be one, and when `auto` takes it.

use layout::pla::PlaTemplate;
use logic::two_level::{self, MOST_PORTS};
use model::diagnostic::Diagnostic;
use model::gates::{GateGraph, Style};
use model::pla::Pla;
use model::search::Optimize;

use super::job::Job;
use super::options::Layout;
use super::placement::LaidOut;
use super::synthesis::{self, Synthesis};

/// The most terms that `--layout pla` looks for. Minimising takes time in their square.
const MOST_TERMS: usize = 4096;

/// The area that multi-level logic takes for each transistor, in crossings of a PLA.
///
/// It is taken to lie between `least` and `local` plus `wiring` times the root of the transistors. Small
/// LGSynth'91 circuits take 5 to 6, and `least` stays under that; the upper bound is a generous guess. To check
/// them, build tables with `--layout folded`. Wider bounds cost time, and never area.
struct MultiLevelArea {
    least: f64,
    local: f64,
    wiring: f64,
}

const MULTI_LEVEL: MultiLevelArea = MultiLevelArea { least: 4.0, local: 6.0, wiring: 0.6 };

type Built = Result<(Synthesis, LaidOut), Vec<Diagnostic>>;

/// Builds the PLA that was asked for.
pub(super) fn build(job: &Job) -> Built {
    if let Some(obstacle) = obstacle(job) {
        return Err(vec![obstacle.hint("leave out `--layout pla`")]);
    }
    let pla = minimise(job, MOST_TERMS)?.ok_or_else(|| {
        let message =
            format!("the circuit is too large for a PLA: it needs far more than {MOST_TERMS} terms");
        vec![
            Diagnostic::error(message)
                .hint("leave out `--layout pla`; arithmetic and parity need more than two levels"),
        ]
    })?;
    Ok(draw(job, &pla))
}

/// Whether `auto` weighs a PLA. It is slow and has one shape, so it only serves where area is all that counts.
pub(super) fn is_candidate(job: &Job) -> bool {
    let (options, constraints) = (job.options, job.constraints);
    let wants_only_area =
        options.optimize == Optimize::Area && options.aspect.is_none() && constraints.delays.is_empty();
    options.layout.is_none() && wants_only_area && obstacle(job).is_none()
}

/// The smaller of a PLA and multi-level logic. The latter is laid out only if it may win.
pub(super) fn or_multi_level(
    job: &Job,
    lay_out: impl Fn(&GateGraph) -> Result<LaidOut, Vec<Diagnostic>>,
) -> Built {
    let synthesis = synthesis::synthesise(job)?;
    let transistors = synthesis.graph.gates().map(|(_, gate)| 1 + gate.pins().count()).sum::<usize>() as f64;
    let most_crossings = transistors * (MULTI_LEVEL.local + MULTI_LEVEL.wiring * transistors.sqrt());
    let lines = 2 * job.circuit.inputs.len() + job.circuit.outputs.len();
    let pla = minimise(job, MOST_TERMS.min(most_crossings as usize / lines.max(1)))?;

    let template = PlaTemplate::new(job.process);
    let beats = |rival: f64| pla.as_ref().filter(|pla| area(&template, pla) < rival);
    if let Some(pla) = beats(transistors * MULTI_LEVEL.least * template.crossing_area()) {
        return Ok(draw(job, pla));
    }
    let laid_out = lay_out(&synthesis.graph);
    match beats(laid_out.as_ref().map_or(f64::INFINITY, LaidOut::area)) {
        Some(pla) => job.begin("drawing the planes").map(|()| draw(job, pla)),
        None => Ok((synthesis, laid_out?)),
    }
}

/// Why this build cannot be a PLA, if it cannot.
fn obstacle(job: &Job) -> Option<Diagnostic> {
    let Job { circuit, constraints, options, .. } = *job;
    let refuse = |message: &str| Diagnostic::error(format!("a PLA {message}"));
    if options.style != Style::Ratioed {
        Some(refuse("has ratioed gates, and this build's are static"))
    } else if options.tile.is_some() {
        Some(refuse("cannot be put in a tile"))
    } else if let Some(register) = circuit.registers.first() {
        Some(refuse("has no registers").at(register.span, "this is one"))
    } else if let Some(pins) = constraints.pins.first() {
        Some(refuse("has its ports in fixed places").at(pins.span, "this cannot be met"))
    } else if let Some(critical) = constraints.critical.first() {
        Some(refuse("has no order of gates to limit").at(critical.span, "this cannot be met"))
    } else {
        let ports = circuit.inputs.len().max(circuit.outputs.len());
        (ports > MOST_PORTS)
            .then(|| refuse(&format!("has at most {MOST_PORTS} inputs and as many outputs, not {ports}")))
    }
}

fn minimise(job: &Job, most_terms: usize) -> Result<Option<Pla>, Vec<Diagnostic>> {
    job.begin("minimising two-level logic")?;
    let template = PlaTemplate::new(job.process);
    Ok(two_level::minimise(job.circuit, most_terms, &|pla| area(&template, pla), job.options.search))
}

fn area(template: &PlaTemplate, pla: &Pla) -> f64 {
    let (width, height) = template.size(pla);
    width as f64 * height as f64
}

fn draw(job: &Job, pla: &Pla) -> (Synthesis, LaidOut) {
    let gates = pla.gates();
    let mut drawing = PlaTemplate::new(job.process).draw(pla, &gates, &job.labels);
    drawing.move_to_origin();
    let order = gates.graph.gates().map(|(net, _)| net).collect();
    (
        Synthesis { graph: gates.graph, encoding: None },
        LaidOut { layout: Layout::Pla, order, drawing, dilations: vec![] },
    )
}
