//! The case files in `examples/paper/`, run as the `dgwave` command runs them.

use std::f64::consts::PI;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use dg_io::picture::{Picture, Plot, Series};
use physics_viscoelastic::Preset;
use physics_viscoelastic::green::{Green, Quantity, Source};

use super::Result;
use super::page::{Page, REPOSITORY, row};

/// Rows of t, vx and vz.
type Trace = Vec<[f64; 3]>;

fn case_file(name: &str) -> String {
    format!("{REPOSITORY}/examples/paper/{name}.toml")
}

fn folder(name: &str) -> PathBuf {
    Path::new(REPOSITORY).join("output/paper").join(name)
}

/// Runs a case here, or with the binary that the variable `DGWAVE` names.
fn run(name: &str, folder: &Path, settings: &[&str]) -> Result<()> {
    let (case, out) = (case_file(name), folder.to_string_lossy());
    let settings = settings.iter().flat_map(|&setting| ["--set", setting]);
    let arguments = ["run", &case, "--out", &out].into_iter().chain(settings);
    let Some(binary) = std::env::var_os("DGWAVE") else {
        return Ok(dgwave::execute(arguments)?);
    };
    match Command::new(binary).args(arguments).status()? {
        status if status.success() => Ok(()),
        status => Err(format!("{case} ended with {status}").into()),
    }
}

fn record(name: &str, folder: &Path, settings: &[&str]) -> Result<Trace> {
    run(name, folder, settings)?;
    let parse = |line: &str| -> Result<[f64; 3]> {
        let values = line
            .split(',')
            .map(str::parse)
            .collect::<std::result::Result<Vec<f64>, _>>()?;
        Ok(values.as_slice().try_into()?)
    };
    fs::read_to_string(folder.join("seismograms.csv"))?
        .lines()
        .skip(1)
        .map(parse)
        .collect()
}

/// Runs a case, and keeps its pictures of vx and vz.
pub fn snapshots(page: &Page, name: &str) -> Result<()> {
    run(name, &folder(name), &[])?;
    for field in ["vx", "vz"] {
        fs::copy(
            folder(name).join(format!("snapshots/{field}_0001.png")),
            page.picture(&format!("{name}-{field}")),
        )?;
    }
    Ok(())
}

/// Keeps the reservoir's second snapshot.
pub fn reservoir(page: &Page) -> Result<()> {
    let name = "reservoir";
    run(name, &folder(name), &[])?;
    fs::copy(
        folder(name).join("snapshots/vz_0002.png"),
        page.picture(name),
    )?;
    Ok(())
}

fn draw(traces: [(&Trace, &str); 2]) -> Picture {
    let panel = |(column, name): (usize, &str)| {
        let [first, second] = traces.map(|(trace, label)| {
            Series::line(trace.iter().map(|row| [row[0], row[column]])).label(label)
        });
        Plot::new("t (s)", name)
            .size(510, 320)
            .series(first)
            .series(second.dashed())
            .draw()
    };
    Picture::grid(&[(1, "vx (m/s)"), (2, "vz (m/s)")].map(panel), 2)
}

fn peak(trace: &Trace) -> f64 {
    let sizes = trace.iter().map(|row| row[1].abs());
    sizes.max_by(f64::total_cmp).unwrap_or(f64::NAN)
}

/// The mean time, weighted by v².
fn mean_time(trace: &Trace) -> f64 {
    let power = |row: &[f64; 3]| row[1] * row[1] + row[2] * row[2];
    trace.iter().map(|row| row[0] * power(row)).sum::<f64>() / trace.iter().map(power).sum::<f64>()
}

const ELASTIC: &str = "material.attenuation.type=none";

pub fn loss(page: &Page) -> Result<()> {
    let lossy = record("sandstone2d", &folder("sandstone2d"), &[])?;
    let elastic = record("sandstone2d", &folder("sandstone2d-elastic"), &[ELASTIC])?;
    let traces = [(&lossy, "viscoelastic"), (&elastic, "elastic")];
    draw(traces).save_png(page.picture("sandstone2d"))?;

    let mut rows = vec![row([
        "sandstone",
        "largest vx (m/s)",
        "mean time of v² (ms)",
    ])];
    rows.extend(traces.map(|(trace, name)| {
        row([
            name,
            &format!("{:.2e}", peak(trace)),
            &format!("{:.1}", 1e3 * mean_time(trace)),
        ])
    }));
    page.set_table("sandstone2d", &rows)
}

/// The exact trace of `analytic2d.toml`, at the times of a computed one.
fn exact(computed: &Trace) -> Result<Trace> {
    let gabor = |t: f64| {
        let phase = PI * 45.0 * (t - 0.05);
        (-phase * phase / 4.0).exp() * (2.0 * phase).cos()
    };
    let green = Green::new(
        &Preset::Sandstone.material(),
        Source::force([0.0, 1.0]),
        &gabor,
    )?;
    let rows = green.seismogram(
        [250.0, 250.0],
        Quantity::Velocity,
        computed[1][0],
        computed.len(),
    );
    Ok(computed
        .iter()
        .zip(rows)
        .map(|(row, v)| [row[0], v[0], v[1]])
        .collect())
}

fn misfit(computed: &Trace, exact: &Trace, column: usize) -> f64 {
    let error: f64 = computed
        .iter()
        .zip(exact)
        .map(|(a, b)| (a[column] - b[column]).powi(2))
        .sum();
    (error / exact.iter().map(|row| row[column].powi(2)).sum::<f64>()).sqrt()
}

pub fn analytic(page: &Page) -> Result<()> {
    let computed = record("analytic2d", &folder("analytic2d"), &[])?;
    let exact = exact(&computed)?;
    draw([(&computed, "dgwave"), (&exact, "exact")]).save_png(page.picture("analytic2d"))?;
    let [x, z] = [1, 2].map(|column| format!("{:.3} %", 100.0 * misfit(&computed, &exact, column)));
    page.set_table(
        "analytic2d",
        &[row(["", "vx", "vz"]), row(["relative L² misfit", &x, &z])],
    )
}

#[test]
fn the_lossy_trace_is_the_later_and_the_smaller() -> Result<()> {
    let (folder, coarse) = (tempfile::tempdir()?, "mesh.cells=[48, 48]");
    let lossy = record("sandstone2d", &folder.path().join("lossy"), &[coarse])?;
    let elastic = record(
        "sandstone2d",
        &folder.path().join("elastic"),
        &[coarse, ELASTIC],
    )?;
    assert!(peak(&lossy) < 0.9 * peak(&elastic) && mean_time(&lossy) > mean_time(&elastic) + 1e-3);
    Ok(())
}

#[test]
fn a_coarser_mesh_already_matches_the_exact_trace() -> Result<()> {
    let computed = record(
        "analytic2d",
        tempfile::tempdir()?.path(),
        &["mesh.cells=[100, 100]"],
    )?;
    let exact = exact(&computed)?;
    for column in [1, 2] {
        assert!(
            misfit(&computed, &exact, column) < 0.01,
            "{}",
            misfit(&computed, &exact, column)
        );
    }
    Ok(())
}

#[test]
fn the_other_cases_are_valid() -> Result<()> {
    for name in ["shale2d", "phenolic2d", "layers2d", "shale3d", "layers3d"] {
        let coarse = if name.ends_with("3d") {
            "mesh.cells=[8, 8, 8]"
        } else {
            "mesh.cells=[32, 32]"
        };
        dgwave::Case::parse(&fs::read_to_string(case_file(name))?, name, &[coarse])?.resolve()?;
    }
    Ok(())
}
