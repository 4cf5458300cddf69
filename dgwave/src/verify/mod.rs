//! `dgwave verify`: a case's error, measured against a much better run, and its main cause.

mod comparison;
mod report;
mod runs;

use crate::case::file::Case;
use crate::console::{tell, warn};
use crate::error::Error;
use crate::resolve::{AnyProblem, Problem};
use comparison::{Comparison, Layout};
pub(crate) use report::Report;
use report::{Cause, Trial};
use runs::{Run, Runs};

/// A change is the main cause if it leaves less than this share of the error.
const MOST_LEFT: f64 = 0.6;

pub(crate) fn verify(case: &Case) -> Result<Report, Error> {
    match case.resolve()? {
        AnyProblem::Two(problem) => verify_problem(case, problem),
        AnyProblem::Three(problem) => verify_problem(case, problem),
    }
}

fn verify_problem<const D: usize>(case: &Case, problem: Problem<D>) -> Result<Report, Error> {
    warn(problem.warnings());
    let (layout, warnings) = (Layout::new(&problem)?, problem.warnings().to_vec());
    let (runs, own) = Runs::new(case, problem);
    // Both are set up first, so that a run which cannot fit is refused at once.
    let better = runs
        .better()
        .map_err(|error| error.prefixed("in the finer run, "))?;
    let own = solve(own, "the case")?;
    let reference = solve(better, "the finer run")?;
    let comparison = Comparison::new(&layout, &own, &reference);
    let mut report = Report::new(&comparison, runs.accuracy(), warnings);
    if report.passes() {
        return Ok(report);
    }
    // Finer elements everywhere also help near a source, and grading there also helps a mesh that is too coarse.
    let [likelier, other] = match runs.is_coarse {
        true => [Cause::ElementSize, Cause::NearField],
        false => [Cause::NearField, Cause::ElementSize],
    };
    for causes in [&[Cause::AbsorbingLayer, likelier][..], &[other]] {
        for &cause in causes {
            match runs
                .changed(cause)
                .map_err(Error::from)
                .and_then(|run| run.map(|run| solve(run, cause.change())).transpose())
            {
                Ok(Some(traces)) => {
                    let error = Comparison::new(&layout, &traces, &reference).worst_error();
                    report.trials.push(Trial { cause, error });
                }
                Ok(None) => {}
                Err(error) => tell(format_args!(
                    "warning: the run with {} failed: {error}",
                    cause.change()
                )),
            }
        }
        let best = report
            .trials
            .iter()
            .min_by(|a, b| a.error.total_cmp(&b.error));
        if let Some(best) = best.filter(|best| best.error < MOST_LEFT * report.error) {
            report.cause = Some(best.cause);
            return Ok(report);
        }
    }
    report.cause = report.remaining_cause(runs.has_geometry());
    Ok(report)
}

fn solve<const D: usize>(run: Run<D>, name: &str) -> Result<Vec<f64>, Error> {
    let discretization = &run.model.discretization;
    tell(format_args!(
        "running {name}: {} elements of order {}",
        discretization.element_count(),
        discretization.order()
    ));
    run.traces().map_err(|error| match error {
        Error::Failed(cause) => Error::failed(format!("{name} failed: {cause}")),
        other => other,
    })
}
