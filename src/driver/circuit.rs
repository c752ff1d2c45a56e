//! The circuit flow: logic, layout, verification and timing.

use model::diagnostic::Diagnostic;
use model::gates::Style;
use model::masks::Rect;
use model::tech::Family;

use super::array::CompiledArray;
use super::closure::Chosen;
use super::job::Job;
use super::options::Layout;
use super::{analysis, closure, forms, pla, verification};

/// The factor by which the masks may miss a requested aspect without a warning.
const ASPECT_TOLERANCE: f64 = 1.5;

pub(super) fn compile(job: &Job, warnings: &mut Vec<Diagnostic>) -> Result<CompiledArray, Vec<Diagnostic>> {
    check_options(job).map_err(|error| vec![error])?;
    let lay_out = |graph: &_| forms::lay_out(job, graph);
    let Chosen { synthesis, laid_out, netlist } = if job.options.layout == Some(Layout::Pla) {
        pla::build(job)?.into()
    } else if pla::is_candidate(job) {
        pla::or_multi_level(job, lay_out)?.into()
    } else {
        closure::close(job, lay_out)?
    };
    warnings
        .extend(job.options.aspect.and_then(|wanted| missed_aspect(wanted, laid_out.drawing.masks.bounds())));

    job.begin("verifying the masks")?;
    let netlist = netlist.unwrap_or_else(|| verification::extract(job, &laid_out));
    let (checked, analysis) = rayon::join(
        || verification::check(job, &synthesis, &laid_out, &netlist),
        || analysis::analyse(job, &laid_out, &netlist),
    );
    let ((verification, doubts), analysis) = (checked?, analysis?);
    warnings.extend(doubts.into_iter().chain(analysis.warnings.iter().cloned()));
    let array = CompiledArray::new(job, synthesis, laid_out, netlist, analysis, verification);
    closure::check_limits(job, &array)?;
    Ok(array)
}

fn check_options(job: &Job) -> Result<(), Diagnostic> {
    if let Some(aspect) = job.options.aspect.filter(|&aspect| !(aspect.is_finite() && aspect > 0.0)) {
        return Err(Diagnostic::error(format!("the aspect must be a number above 0, not {aspect}")));
    }
    if !job.process.styles().contains(&job.options.style) {
        let (name, other) = (job.process.name(), job.process.default_style());
        return Err(match (job.process.family(), other) {
            (Family::Nmos, _) => {
                Diagnostic::error(format!("`{name}` has no p-channel transistors for static gates"))
                    .hint("use the ratioed style, or a CMOS process")
            }
            (_, Style::Static) => {
                Diagnostic::error(format!("`{name}` allows no ratioed gates")).hint("use the static style")
            }
            (_, Style::Ratioed) => {
                Diagnostic::error(format!("`{name}` allows no static gates")).hint("use the ratioed style")
            }
        });
    }
    if (job.process.family(), job.options.layout) == (Family::Nmos, Some(Layout::Folded)) {
        let message = format!("`{}` has no metal to route over folded rows", job.process.name());
        return Err(Diagnostic::error(message).hint("use `--layout row`, or a CMOS process"));
    }
    Ok(())
}

fn missed_aspect(wanted: f64, bounds: Rect) -> Option<Diagnostic> {
    let drawn = bounds.width() as f64 / bounds.height() as f64;
    let warning = Diagnostic::warning(format!("the masks have an aspect of {drawn:.2}, not {wanted}"));
    ((drawn / wanted).max(wanted / drawn) > ASPECT_TOLERANCE)
        .then(|| warning.note("this is the nearest shape that the array's rows and gates allow"))
}
