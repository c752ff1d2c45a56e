//! The logic stage: from a circuit to gates that the template can draw.

use layout::draw::{CmosTemplate, NmosTemplate};
use logic::{Ends, Logic, PathGroup, Technology};
use model::circuit::Encoding;
use model::delay::DelayModel;
use model::diagnostic::Diagnostic;
use model::gates::GateGraph;
use model::limits::ARRAY_GATES;
use model::search::{Optimize, Search};
use model::tech::Family;

use super::job::{Job, too_large};

/// Under `--optimize delay`, the percentage of the area that one percent of the delay is worth. More buys little:
/// at 3, static layouts in `scmos` come near the area of standard cells, and at 4 they pass it.
const DELAY_WEIGHT: f64 = 2.5;

#[derive(Clone, Debug)]
pub(super) struct Synthesis {
    pub graph: GateGraph,
    /// Present if the circuit has registers. Its outputs are in the order of the graph's flip-flops.
    pub encoding: Option<Encoding>,
}

/// The gates for the build's goal, without regard to its limits.
pub(super) fn synthesise(job: &Job) -> Result<Synthesis, Vec<Diagnostic>> {
    Synthesiser::new(job)?.synthesise(&[], &[], 0)
}

/// The percentage of the area that one percent of the delay is worth to `goal`.
pub(super) fn delay_weight(goal: Optimize) -> f64 {
    match goal {
        Optimize::Area => 0.0,
        Optimize::Balanced => 1.0,
        Optimize::Delay => DELAY_WEIGHT,
    }
}

/// A circuit's smallest logic, from which faster gates can be made again and again.
pub(super) struct Synthesiser<'a> {
    job: &'a Job<'a>,
    logic: Logic,
    pub technology: Technology,
}

impl<'a> Synthesiser<'a> {
    pub fn new(job: &'a Job<'a>) -> Result<Self, Vec<Diagnostic>> {
        job.begin("optimising the logic")?;
        let (process, style, search) = (job.process, job.options.style, job.options.search);
        let (limits, (most_drive, growth)) = match process.family() {
            Family::Cmos => (CmosTemplate::limits(process, style), CmosTemplate::drives(process, style)),
            Family::Nmos => (NmosTemplate::limits(process), (1, 0.0)),
        };
        let delays = DelayModel::new(process, style);
        let technology = Technology { delays, style, most_drive, area_per_drive: f64::from(growth) };
        let logic = match job.options.optimize {
            Optimize::Area => Logic::with_free_speed(job.circuit, limits, &technology, search),
            _ => Logic::new(job.circuit, limits, search),
        };
        Ok(Self { job, logic, technology })
    }

    /// The gates for the build's goal, with the paths of `timed` made faster, and those of `shallow` shorter.
    /// Each `round` makes other random choices.
    pub fn synthesise(
        &self,
        timed: &[PathGroup],
        shallow: &[PathGroup],
        round: usize,
    ) -> Result<Synthesis, Vec<Diagnostic>> {
        let Self { job, logic, technology } = self;
        let weight = delay_weight(job.options.optimize);
        let goal = (weight > 0.0).then_some(PathGroup { ends: Ends::All, weight, limit: None });
        let groups: Vec<PathGroup> = goal.iter().chain(timed).chain(shallow).cloned().collect();
        let search =
            Search { seed: job.options.search.seed.wrapping_add(round as u64), ..job.options.search };
        let graph = if groups.is_empty() {
            logic.gates()
        } else if groups.len() == shallow.len() {
            job.begin("shortening the critical paths")?;
            logic.restructured_gates(technology, &groups, search)
        } else {
            job.begin("optimising the timing")?;
            logic.sized_gates(technology, &groups, search)
        };
        if graph.gate_count() > ARRAY_GATES {
            return Err(too_large(format!(
                "the circuit needs {} gates; the limit is {ARRAY_GATES}",
                graph.gate_count()
            )));
        }
        Ok(Synthesis { graph, encoding: logic.encoding().cloned() })
    }
}
