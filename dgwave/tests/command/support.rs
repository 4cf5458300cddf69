//! A scratch folder in which the command runs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use dgwave::{AnyProblem, Case, InputError};
use serde_json::Value;

/// A vertical force in uniform rock, in a box that a wave crosses in about the duration. It runs in milliseconds.
pub const BASE: &str = r#"duration = 0.3

[mesh]
type = "box"
min = [-500, -500]
max = [500, 500]
size = 80

[[material]]
type = "isotropic"
density = 2500
vp = 3200
vs = 1800

[[source]]
type = "force"
position = [3, -7]
force = [0, 1]
wavelet = { type = "ricker", frequency = 10 }

[[receiver]]
name = "A"
position = [120, 90]

[solver]
order = 6

[output]
interval = 0.002
"#;

/// Overrides that make [`BASE`] three-dimensional.
pub const IN_3D: [&str; 7] = [
    "mesh.min=[-500, -500, -500]",
    "mesh.max=[500, 500, 500]",
    "mesh.size=250",
    "source.position=[3, 11, -7]",
    "source.force=[0, 0, 1]",
    "receiver.position=[120, 40, 90]",
    "solver.order=3",
];

/// Overrides that put 200 m of water on [`BASE`].
pub const SEA: [&str; 3] = [
    "mesh.interfaces=[300]",
    "material.0.region=2",
    "material.1={ region = 1, type = 'fluid', density = 1000, vp = 1500 }",
];

pub fn resolve(text: &str, overrides: &[&str]) -> Result<AnyProblem, InputError> {
    Case::parse(text, "case.toml", overrides)?.resolve()
}

/// The warnings of a valid case, a line each.
pub fn warnings(overrides: &[&str]) -> String {
    match resolve(BASE, overrides).unwrap() {
        AnyProblem::Two(problem) => problem.warnings().join("\n"),
        AnyProblem::Three(problem) => problem.warnings().join("\n"),
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with_case(text: impl AsRef<[u8]>) -> Self {
        let folder = Self::empty();
        folder.write("case.toml", text);
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn dgwave(&self, arguments: &[&str], overrides: &[&str]) -> Outcome {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dgwave"));
        command
            .current_dir(self.path(""))
            .env("RAYON_NUM_THREADS", "1")
            .args(arguments);
        let output = command
            .args(overrides.iter().flat_map(|set| ["--set", set]))
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn succeed(&self, arguments: &[&str], overrides: &[&str]) -> Outcome {
        let outcome = self.dgwave(arguments, overrides);
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        outcome
    }

    /// Runs `case.toml`, and gives the columns of its seismograms after the time.
    #[track_caller]
    pub fn traces(&self, overrides: &[&str]) -> Vec<Vec<f64>> {
        self.succeed(&["run", "case.toml", "--quiet"], overrides);
        table(&self.read("output/case/seismograms.csv"))
    }

    pub fn summary(&self) -> Value {
        serde_json::from_str(&self.read("output/case/summary.json")).unwrap()
    }

    #[track_caller]
    pub fn check(&self, overrides: &[&str]) -> Value {
        serde_json::from_str(
            &self
                .succeed(&["check", "case.toml", "--json"], overrides)
                .stdout,
        )
        .unwrap()
    }
}

/// The columns of a CSV file after the time.
pub fn table(text: &str) -> Vec<Vec<f64>> {
    let cells = |row: &str| row.split(',').map(|cell| cell.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = text.lines().skip(1).map(cells).collect();
    (1..rows[0].len())
        .map(|column| rows.iter().map(|row| row[column]).collect())
        .collect()
}

/// The greatest [`misfit`] of a receiver with so many components; NaN if any is.
pub fn worst_receiver(got: &[Vec<f64>], expected: &[Vec<f64>], components: usize) -> f64 {
    assert_eq!(got.len(), expected.len());
    let pairs = got.chunks(components).zip(expected.chunks(components));
    let misfits = pairs.map(|(got, expected)| misfit(got, 1.0, expected).abs());
    misfits.max_by(f64::total_cmp).unwrap()
}

#[track_caller]
pub fn traces(overrides: &[&str]) -> Vec<Vec<f64>> {
    Folder::with_case(BASE).traces(overrides)
}

pub fn norm(traces: &[Vec<f64>]) -> f64 {
    traces
        .iter()
        .flatten()
        .map(|value| value * value)
        .sum::<f64>()
        .sqrt()
}

/// The relative L2 difference between `scale` times `got` and `expected`.
pub fn misfit(got: &[Vec<f64>], scale: f64, expected: &[Vec<f64>]) -> f64 {
    assert_eq!(
        (got.len(), got[0].len()),
        (expected.len(), expected[0].len())
    );
    let squares = got
        .iter()
        .flatten()
        .zip(expected.iter().flatten())
        .map(|(a, b)| (scale * a - b).powi(2));
    squares.sum::<f64>().sqrt() / norm(expected)
}

#[track_caller]
pub fn assert_close(got: &[Vec<f64>], scale: f64, expected: &[Vec<f64>], tolerance: f64) {
    let misfit = misfit(got, scale, expected);
    assert!(
        misfit < tolerance,
        "the misfit is {misfit:e}, and should be under {tolerance:e}"
    );
}
