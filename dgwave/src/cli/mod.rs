//! The command line.

mod new;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{Args, Parser, Subcommand};

use crate::case::file::Case;
use crate::case::mesh::description::Description;
use crate::case::schema;
use crate::console::{print, print_json, tell, warn};
use crate::error::Error;
use crate::resolve::{AnyProblem, Problem};
use crate::run::{self, RunOptions};
use crate::signals::Signals;
use crate::{InputError, check, mpi, verify};

/// Seismic and ultrasonic waves in anisotropic, lossy rock, by a high-order discontinuous Galerkin method.
#[derive(Parser)]
#[command(name = "dgwave", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "To begin: dgwave new case.toml, then dgwave run case.toml\n\
    Exit status: 0 done, 2 bad input (nothing was written), 1 failed while running, 3 less accurate than asked (verify), 130 interrupted";

#[derive(Subcommand)]
enum Command {
    /// Write a small, commented case that runs in seconds
    New {
        /// The case file to write; it must not exist yet
        file: PathBuf,
        /// Make it three-dimensional
        #[arg(long = "3d")]
        three_dimensional: bool,
    },
    /// Run a case
    Run {
        #[command(flatten)]
        case: CaseArguments,
        /// The folder for the results [default: output/<case name>]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        /// Go on from the checkpoint in the output folder
        #[arg(long)]
        resume: bool,
        /// Print only warnings and errors
        #[arg(long, short)]
        quiet: bool,
    },
    /// Validate a case, and tell its size, resolution and cost without running it
    Check {
        #[command(flatten)]
        case: CaseArguments,
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// Also tell what each of so many MPI ranks would hold and send; a list compares several numbers
        #[arg(long, value_name = "N", value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..=1 << 20))]
        ranks: Vec<u32>,
    },
    /// Measure each receiver's error against a much finer run, and name its main cause
    Verify {
        #[command(flatten)]
        case: CaseArguments,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Describe a Gmsh mesh: its size, regions and boundaries
    Mesh {
        /// The .msh file
        file: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print the JSON Schema of case files, for editors
    Schema,
}

#[derive(Args)]
struct CaseArguments {
    /// The case file
    case: PathBuf,
    /// Override or add one key, as in solver.order=5 or material.0.vp="3 km/s"
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
    /// The number of threads [default: one for each core, shared among the ranks on it]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
}

/// The whole `dgwave` command: reads the process's arguments, prints, and gives the exit status.
///
/// Types registered with typetag anywhere in the program are known to its case files.
pub fn main() -> ExitCode {
    let arguments = Arguments::try_parse();
    let threads = match &arguments {
        Ok(Arguments {
            command: Command::Run { case, .. },
        }) => case.threads.map(usize::from),
        _ => None,
    };
    let fail = |error: Error| {
        tell(format_args!("error: {error}"));
        error.exit_status()
    };
    let command = || match arguments {
        Ok(arguments) => dispatch(arguments.command, true).map_or_else(fail, |()| 0),
        Err(usage) => {
            let _ = usage.print();
            usage.exit_code() as u8
        }
    };
    ExitCode::from(match mpi::lead_or_follow(threads, command) {
        Ok(status) => status,
        Err(refusal) if refusal.speaks => fail(refusal.error.into()),
        Err(refusal) => {
            // A launcher may kill all copies when one fails, so the first gets time to speak.
            std::thread::sleep(Duration::from_secs(1));
            Error::from(refusal.error).exit_status()
        }
    })
}

/// Does what `dgwave` does with these arguments, such as `["run", "case.toml", "--quiet"]`.
///
/// Unlike [`main`], it returns a failure without printing it, and leaves the process's signals alone.
pub fn execute(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<(), Error> {
    let arguments = [OsString::from("dgwave")]
        .into_iter()
        .chain(arguments.into_iter().map(Into::into));
    match Arguments::try_parse_from(arguments) {
        Ok(arguments) => dispatch(arguments.command, false),
        Err(help) if !help.use_stderr() => print(help),
        Err(error) => Err(InputError::new(error).into()),
    }
}

fn dispatch(command: Command, handle_signals: bool) -> Result<(), Error> {
    let started = Instant::now();
    if handle_signals && matches!(command, Command::Run { .. }) {
        Signals::exit_during_set_up(Error::Interrupted(String::new()).exit_status())
            .map_err(Error::failed)?;
    }
    match command {
        Command::New {
            file,
            three_dimensional,
        } => new::write(&file, three_dimensional),
        Command::Run {
            case,
            out,
            resume,
            quiet,
        } => case.solve(|case| {
            let mut options = RunOptions::new(out.unwrap_or_else(|| default_folder(case)));
            (
                options.resume,
                options.quiet,
                options.started,
                options.handle_signals,
            ) = (resume, quiet, started, handle_signals);
            if !resume && !quiet && run::has_checkpoint(&options.out) {
                tell(format_args!(
                    "note: this run will replace the checkpoint in {}; --resume would go on from it",
                    options.out.display()
                ));
            }
            match mpi::resolve(case)? {
                AnyProblem::Two(problem) => run_problem(&problem, &options),
                AnyProblem::Three(problem) => run_problem(&problem, &options),
            }
        }),
        Command::Check { case, json, ranks } => case.solve(|case| {
            let mut ranks: Vec<_> = ranks
                .iter()
                .filter_map(|&count| NonZeroUsize::new(count as usize))
                .collect();
            let mut machine = mpi::machine();
            match ranks.iter().max() {
                Some(most) => machine.share = 1.0 / most.get() as f64,
                None => ranks.extend(Some(mpi::count()).filter(|count| count.get() > 1)),
            }
            let out = default_folder(case);
            let report = match case.resolve_on(&machine)? {
                AnyProblem::Two(problem) => check_problem(problem, &ranks, &out),
                AnyProblem::Three(problem) => check_problem(problem, &ranks, &out),
            }?;
            warn(&report.warnings);
            if json {
                print_json(&report)
            } else {
                print(report)
            }
        }),
        Command::Verify { case, json } => case.solve(|case| {
            let report = verify::verify(case)?;
            if json { print_json(&report)? } else { print(&report)? }
            match report.passes() {
                true => Ok(()),
                false => Err(Error::Inaccurate(report.verdict())),
            }
        }),
        Command::Mesh { file, json } => {
            let description = Description::read(&file)?;
            warn(&description.warnings);
            if json {
                print_json(&description)
            } else {
                print(description)
            }
        }
        Command::Schema => print_json(&schema::case_file()),
    }
}

impl CaseArguments {
    /// Loads the case, and works on it with the threads asked for.
    fn solve(&self, work: impl FnOnce(&Case) -> Result<(), Error> + Send) -> Result<(), Error> {
        let case = Case::load(&self.case, &self.overrides)?;
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or_else(mpi::default_threads, usize::from))
            .build()
            .map_err(Error::failed)?;
        pool.install(|| work(&case)).map_err(|error| match error {
            Error::Input(error) if error.key().is_some() => case.document.locate(error).into(),
            other => other,
        })
    }
}

fn default_folder(case: &Case) -> PathBuf {
    Path::new("output").join(case.name())
}

fn check_problem<const D: usize>(
    mut problem: Problem<D>,
    ranks: &[NonZeroUsize],
    out: &Path,
) -> Result<check::Report, Error> {
    // The run may yet be given a folder on another disk, so this is no refusal.
    let warning =
        run::check_room(&problem, out).unwrap_or_else(|error| Some(error.message().into()));
    problem.case.warnings.extend(warning);
    check::report(&problem, ranks)
}

fn run_problem<const D: usize>(problem: &Problem<D>, options: &RunOptions) -> Result<(), Error> {
    warn(problem.warnings());
    problem.run(options).map(drop)
}
