//! Remakes every figure and table of `docs/paper.md`, or only those named on the command line.
//!
//! ```sh
//! cargo run --release -p dgwave-examples --bin paper
//! cargo run --release -p dgwave-examples --bin paper -- spectra shale2d
//! ```

mod convergence;
mod page;
mod simulations;
mod spectra;

use page::Page;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Experiment = fn(&Page) -> Result<()>;

/// The penalties that the paper compares.
const ALPHAS: [(f64, &str); 3] = [(0.0, "α = 0"), (0.5, "α = ½"), (1.0, "α = 1")];

const EXPERIMENTS: &[(&str, Experiment)] = &[
    ("spectra", spectra::make),
    ("convergence2d", convergence::make_2d),
    ("convergence3d", convergence::make_3d),
    ("shale2d", |page| simulations::snapshots(page, "shale2d")),
    ("phenolic2d", |page| {
        simulations::snapshots(page, "phenolic2d")
    }),
    ("sandstone2d", simulations::loss),
    ("analytic2d", simulations::analytic),
    ("layers2d", |page| simulations::snapshots(page, "layers2d")),
    ("shale3d", |page| simulations::snapshots(page, "shale3d")),
    ("layers3d", |page| simulations::snapshots(page, "layers3d")),
    ("reservoir", simulations::reservoir),
];

fn main() -> std::process::ExitCode {
    match make(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => std::process::ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            std::process::ExitCode::FAILURE
        }
    }
}

fn make(wanted: &[String]) -> Result<()> {
    let names: Vec<&str> = EXPERIMENTS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!(
            "there is no experiment {unknown:?}; there are {}",
            names.join(", ")
        )
        .into());
    }
    let page = Page::in_repository()?;
    for (name, experiment) in EXPERIMENTS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("== {name}");
            experiment(&page)?;
        }
    }
    Ok(())
}
