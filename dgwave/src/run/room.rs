//! Whether a run's outputs fit on the disk.

use std::path::Path;

use dg_core::Precision;
use dg_seismic::stages::show;

use crate::InputError;
use crate::case::output::Format;
use crate::output::{Folder, Snapshots};
use crate::resolve::Problem;

/// The bytes that one kind of output takes.
struct Need {
    what: &'static str,
    remedy: &'static str,
    /// Even if the field stays at rest.
    least: f64,
    likely: f64,
}

fn needs<const D: usize>(problem: &Problem<D>) -> [Need; 3] {
    let output = &problem.output;
    let columns = 1 + problem.recording.column_names().len() + 2 * usize::from(output.energy);
    let samples = output.sampling.rows as f64 * columns as f64;
    // A journal holds each sample as f64, and the CSV file as anything from "0," to all its digits.
    let binary = [(Format::Npy, 8.0), (Format::Sac, 4.0), (Format::Segy, 4.0)]
        .into_iter()
        .filter(|(format, _)| output.formats.contains(format))
        .fold(8.0, |sum, (_, bytes)| sum + bytes);
    let digits = match problem.definition().settings.precision {
        Precision::F32 => 14.0,
        _ => 23.0,
    };
    // These hold only the columns that are parts of vectors.
    let rotated = 4.0 * f64::from(output.formats.contains(&Format::SacZne));
    let [exact, pictures] = output
        .snapshots
        .as_ref()
        .map_or([0.0; 2], |settings| Snapshots::bytes(problem, settings));
    // The fields are under half of the solver's memory, and two checkpoints exist for a moment.
    let checkpoints = match output.checkpoint_every {
        Some(_) => problem.plan.memory_bytes() as f64,
        None => 0.0,
    };
    [
        Need {
            what: "the seismograms",
            remedy: "lengthen output.interval, or record fewer receivers, quantities or formats",
            least: samples * (binary + 2.0),
            likely: samples * (binary + rotated + digits),
        },
        Need {
            what: "the snapshots",
            remedy: "take fewer snapshots, or only a slice or the surface",
            least: exact,
            likely: exact + pictures,
        },
        Need {
            what: "the checkpoints",
            remedy: "remove output.checkpoint",
            least: 0.0,
            likely: checkpoints,
        },
    ]
}

/// Refuses outputs that cannot fit in a folder, and gives a warning for those that may not.
pub(crate) fn check_room<const D: usize>(
    problem: &Problem<D>,
    out: &Path,
) -> Result<Option<String>, InputError> {
    match Folder::room(out) {
        Some(room) => judge(&needs(problem), room as f64, out),
        None => Ok(None),
    }
}

fn judge(needs: &[Need], room: f64, out: &Path) -> Result<Option<String>, InputError> {
    let excess = |verb: &str, bytes: fn(&Need) -> f64| {
        let total: f64 = needs.iter().map(bytes).sum();
        let most = needs.iter().max_by(|a, b| bytes(a).total_cmp(&bytes(b)))?;
        let message = format!(
            "the outputs {verb} {}, chiefly for {}, but the disk of {} has room for {}",
            show(total, "B"),
            most.what,
            out.display(),
            show(room, "B"),
        );
        let remedy = format!("{}; or choose another disk with --out", most.remedy);
        (total > room).then_some((message, remedy))
    };
    if let Some((message, remedy)) = excess("need at least", |need| need.least) {
        return Err(InputError::new(message).with_remedy(remedy));
    }
    Ok(excess("may take", |need| need.likely)
        .map(|(message, remedy)| format!("{message}; {remedy}")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{AnyProblem, Case, RunOptions};

    fn bytes_under(path: &Path) -> f64 {
        match path.read_dir() {
            Ok(entries) => entries
                .map(|entry| bytes_under(&entry.unwrap().path()))
                .sum(),
            Err(_) => path.metadata().unwrap().len() as f64,
        }
    }

    #[test]
    fn the_estimates_enclose_what_a_run_writes() {
        let text = r#"
            duration = 0.3
            mesh = { type = "box", min = [-500, -500], max = [500, 500], size = 80 }
            material = { type = "isotropic", density = 2500, vp = 3200, vs = 1800 }
            source = { type = "force", position = [3, -7], force = [0, 1], wavelet = { type = "ricker", frequency = 10 } }
            receiver = { name = "A", from = [-200, 90], to = [200, 90], count = 10 }
            output = { checkpoint = { every = "1 h" } }
        "#;
        for outputs in [
            ["output.interval=1e-5", "output.formats=['sac', 'npy']"],
            [
                "output.snapshots.every=0.03",
                "output.snapshots.formats='vtu'",
            ],
        ] {
            let case = Case::parse(text, "case.toml", &outputs).unwrap();
            let AnyProblem::Two(problem) = case.resolve().unwrap() else {
                panic!("the box has two axes");
            };
            let out = tempfile::tempdir().unwrap();
            problem.run(&RunOptions::new(out.path())).unwrap();
            let (needs, written) = (needs(&problem), bytes_under(out.path()));
            let verdict = |share: f64| judge(&needs, share * written, out.path());
            assert!(verdict(0.6).is_err(), "{outputs:?}");
            assert!(!matches!(verdict(0.9), Ok(None)), "{outputs:?}");
            assert!(verdict(1.0).is_ok(), "{outputs:?}");
            assert!(verdict(1.7).unwrap().is_none(), "{outputs:?}");
        }
    }
}
