//! Timing closure: synthesis, layout and timing, again and again until the masks keep the source's limits.
//!
//! The first round ignores the limits, so one that does not bind costs nothing. After that, each limit that was
//! missed is given to the optimiser, scaled by how far its model was from the extracted timing.

mod hold;
mod limits;

use logic::{Ends, PathGroup};
use model::diagnostic::Diagnostic;
use model::gates::GateGraph;
use model::search::Optimize;
use signoff::timing::Timing;
use signoff::verify::Netlist;

use self::limits::Limit;
pub(super) use self::limits::check_limits;
use super::analysis;
use super::job::Job;
use super::placement::LaidOut;
use super::synthesis::{Synthesis, Synthesiser, delay_weight};
use super::verification;

/// To fit these again, build circuits under limits from their least delay to that of their least area, and
/// compare the areas and the rounds that they take.
struct Tuning {
    /// At each effort.
    most_rounds: [usize; 3],
    /// Under a goal of speed, a small circuit is built several times, and the extracted timing picks the best: like
    /// gates differ by several percent once they are placed. The builds share so many gates, at each effort.
    sampled_gates: [usize; 3],
    /// A round aims this far inside a limit, since the next layout will have other wires.
    margin: f64,
    /// With less slack than this, another round would save next to nothing.
    close_enough: f64,
    /// Rounds in a row that may bring a missed limit no nearer.
    patience: usize,
    /// The weight of a missed `critical` statement's paths, in each further round.
    critical_weights: [f64; 2],
}

const TUNING: Tuning = Tuning {
    most_rounds: [4, 7, 12],
    sampled_gates: [0, 360, 1500],
    margin: 0.02,
    close_enough: 0.04,
    patience: 2,
    critical_weights: [0.5, 3.0],
};

/// What one round comes to.
struct Attempt {
    synthesis: Synthesis,
    laid_out: LaidOut,
    netlist: Netlist,
    timing: Timing,
}

/// The gates and masks that a build goes on with.
pub(super) struct Chosen {
    pub synthesis: Synthesis,
    pub laid_out: LaidOut,
    /// Present if choosing took their timing.
    pub netlist: Option<Netlist>,
}

impl From<(Synthesis, LaidOut)> for Chosen {
    fn from((synthesis, laid_out): (Synthesis, LaidOut)) -> Self {
        Self { synthesis, laid_out, netlist: None }
    }
}

type LayOut<'a> = &'a dyn Fn(&GateGraph) -> Result<LaidOut, Vec<Diagnostic>>;

/// The best masks found for the build's goal that keep its limits in time, or else those that come nearest.
pub(super) fn close(
    job: &Job,
    lay_out: impl Fn(&GateGraph) -> Result<LaidOut, Vec<Diagnostic>>,
) -> Result<Chosen, Vec<Diagnostic>> {
    let (synthesiser, limits) = (Synthesiser::new(job)?, Limit::all(job));
    if limits.is_empty() && job.circuit.registers.is_empty() && job.options.optimize == Optimize::Area {
        return keep_critical(job, &synthesiser, &[], 0, &lay_out).map(Chosen::from);
    }
    let Attempt { synthesis, laid_out, netlist, .. } = meet(job, &synthesiser, limits, &lay_out)?;
    Ok(Chosen { synthesis, laid_out, netlist: Some(netlist) })
}

fn meet(
    job: &Job,
    synthesiser: &Synthesiser,
    mut limits: Vec<Limit>,
    lay_out: LayOut,
) -> Result<Attempt, Vec<Diagnostic>> {
    // Masks that miss a limit are ranked by how far, and after all that keep them.
    let mut best: Option<((f64, f64), Attempt)> = None;
    let (mut rounds_without_gain, mut gates_built, effort) = (0, 0, job.options.search.effort as usize);
    for round in 0..TUNING.most_rounds[effort] {
        let attempt = keep_critical(job, synthesiser, &limits::groups(&limits), round, lay_out).and_then(
            |(synthesis, laid_out)| hold::mend(job, &synthesiser.technology, synthesis, laid_out, lay_out),
        );
        let attempt = match attempt {
            // Faster gates may be too many to route, or break a `critical` limit. The best so far then stands.
            Err(_) if round > 0 && !job.monitor.cancelled() => break,
            other => other?,
        };
        let usage = limits.iter().map(|limit| limit.usage(&attempt.timing)).fold(0.0, f64::max);
        limits::retarget(&mut limits, &attempt, &synthesiser.technology, TUNING.margin);

        let gates = attempt.synthesis.graph.gate_count();
        gates_built += gates;
        let may_sample =
            job.options.optimize != Optimize::Area && gates_built + gates <= TUNING.sampled_gates[effort];

        let rank = (usage.max(1.0), attempt.cost(job));
        rounds_without_gain += 1;
        if best.as_ref().is_none_or(|best| rank < best.0) {
            (best, rounds_without_gain) = (Some((rank, attempt)), 0);
        }
        let could_relax = limits.iter().any(Limit::binds) && usage < 1.0 - TUNING.close_enough;
        let could_improve = (usage > 1.0 || could_relax) && rounds_without_gain <= TUNING.patience;
        if !could_improve && !may_sample {
            break;
        }
    }
    Ok(best.expect("the first round gives masks or an error").1)
}

/// Lays out the gates for `timed`, with fewer on the paths of any `critical` statement that is then missed.
fn keep_critical(
    job: &Job,
    synthesiser: &Synthesiser,
    timed: &[PathGroup],
    round: usize,
    lay_out: LayOut,
) -> Result<(Synthesis, LaidOut), Vec<Diagnostic>> {
    let (mut shallow, mut first_errors) = (Vec::<PathGroup>::new(), None);
    let mut weights = TUNING.critical_weights.into_iter();
    loop {
        let synthesis = synthesiser.synthesise(timed, &shallow, round)?;
        let errors = match lay_out(&synthesis.graph) {
            Ok(laid_out) => return Ok((synthesis, laid_out)),
            Err(errors) => errors,
        };
        let is_blamed = |span| errors.iter().flat_map(|error| &error.labels).any(|label| label.span == span);
        let missed = job.constraints.critical.iter().find(|critical| is_blamed(critical.span));
        // The first error is the one whose hint can be followed: it names a limit that the first round keeps.
        let (Some(missed), Some(weight)) = (missed, weights.next()) else {
            return Err(first_errors.unwrap_or(errors));
        };
        let ends = Ends::Ports { from: missed.from.clone(), to: missed.to.clone() };
        shallow.retain(|group| group.ends != ends);
        shallow.push(PathGroup { ends, weight, limit: None });
        first_errors.get_or_insert(errors);
    }
}

impl Attempt {
    fn new(job: &Job, synthesis: Synthesis, laid_out: LaidOut) -> Result<Self, Vec<Diagnostic>> {
        job.begin("timing the masks")?;
        let netlist = verification::extract(job, &laid_out);
        let timing = analysis::time(job, &laid_out, &netlist)?;
        Ok(Self { synthesis, laid_out, netlist, timing })
    }

    /// What the build's goal makes least.
    fn cost(&self, job: &Job) -> f64 {
        // Weights are whole halves, and a root and products give the same bits on every machine, as `powf` may not.
        let halves = (2.0 * delay_weight(job.options.optimize)) as usize;
        let delay = std::iter::repeat_n(limits::cycle_ns(&self.timing).sqrt(), halves);
        self.laid_out.area() * delay.product::<f64>()
    }
}
