//! Runs a problem: the time loop, and what happens before and after it.

mod checkpoint;
mod identity;
mod observers;
mod progress;
mod room;

use std::path::{Path, PathBuf};
use std::time::Instant;

use dg_core::{AbsorbingKind, Solver};
use dg_seismic::stages::{reached, rounded, show};

use crate::error::Error;
use crate::output::{Exports, FileError, Folder, Report, Status, Summary};
use crate::resolve::Problem;
use crate::{memory, mpi};
use checkpoint::{Checkpoints, Position};
use observers::Observers;
use progress::Progress;

use crate::console::tell;
use crate::signals::Signals;
pub(crate) use room::check_room;

/// How a run is carried out. Nothing here changes its results.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The output folder.
    pub out: PathBuf,
    /// Whether to go on from the folder's checkpoint, if it has one.
    pub resume: bool,
    /// Whether to leave out the progress bar and the closing line.
    pub quiet: bool,
    /// When the set-up began, for `setup_seconds`.
    pub started: Instant,
    /// Whether Ctrl-C, SIGTERM and SIGUSR1 end the run with a checkpoint. The process ignores them afterwards.
    pub handle_signals: bool,
}

impl RunOptions {
    /// A fresh, quiet run into this folder, which leaves signals alone.
    pub fn new(out: impl Into<PathBuf>) -> Self {
        Self {
            out: out.into(),
            resume: false,
            quiet: true,
            started: Instant::now(),
            handle_signals: false,
        }
    }
}

pub(crate) fn has_checkpoint(out: &Path) -> bool {
    out.join(observers::CHECKPOINT).exists()
}

/// What to do about a field that grew. Only a PML and too long a step can feed it.
fn remedy<const D: usize>(problem: &Problem<D>, error: &dg_core::Error) -> String {
    let discretization = &problem.model.discretization;
    let has_pml =
        (discretization.absorbing_sides().iter()).any(|side| side.kind == AbsorbingKind::Pml);
    let in_layer = match (error, discretization.absorbing_layer()) {
        (dg_core::Error::Unstable { position, .. }, Some(layer)) => {
            layer.depth(std::array::from_fn(|axis| position[axis])) > 0.0
        }
        _ => false,
    };
    let supergrid = "write \"supergrid\" for \"pml\" in [boundary], which cannot gain energy";
    let shorter = format!(
        "set solver.cfl = {}",
        rounded((0.7 * problem.definition().settings.cfl).min(1.0))
    );
    match (
        has_pml && problem.definition().settings.cfl <= 1.0,
        in_layer,
    ) {
        (true, true) => format!("that is in the PML, so {supergrid}"),
        (true, false) => format!("{shorter} for a shorter step, or else {supergrid}"),
        (false, _) => format!("the step is too long, so {shorter}"),
    }
}

/// Why the time loop ended.
enum End {
    Done,
    Interrupted,
    Unstable(dg_core::Error),
}

impl<const D: usize> Problem<D> {
    /// Solves the problem on the current rayon pool, and writes its outputs.
    pub fn run(&self, options: &RunOptions) -> Result<Summary, Error> {
        let signals = Signals::new(options.handle_signals).map_err(Error::failed)?;
        let recording = &self.recording;
        let exports = Exports::new(self, recording);
        let estimate = self.plan.memory_bytes() / mpi::count().get() as u64;
        if let Some(warning) = check_room(self, &options.out)? {
            tell(format_args!("warning: {warning}"));
        }
        let mut solver = mpi::build(self)?;
        self.definition().materials.check_samples()?;

        // Up to here nothing has been written, and up to `Observers::open` nothing is replaced.
        let mut folder = observers::take_folder(&options.out, self, &exports)?;
        if let Some(cause) = folder.lock_failure() {
            tell(format_args!(
                "warning: {} cannot be locked ({cause}), so see that no other run writes to it",
                options.out.display()
            ));
        }
        let mut checkpoints = Checkpoints::new(self, recording)?;
        let resumed = if options.resume {
            checkpoints.restore(&folder, self, &mut solver)?
        } else {
            None
        };
        match (&resumed, options.resume) {
            (None, true) => tell(format_args!(
                "{} has no checkpoint, so the run starts afresh",
                options.out.display()
            )),
            (Some(_), _) if !options.quiet => {
                tell(format_args!("resuming at t = {}", show(solver.time(), "s")))
            }
            _ => {}
        }
        signals.end_set_up();
        if signals.received() || mpi::interrupted() {
            return Err(Error::Interrupted(
                "interrupted during the set-up; no earlier result was changed".into(),
            ));
        }
        let marks = resumed.as_ref().map(|position| &position.marks);
        let observers = Observers::open(&mut folder, self, recording, &exports, marks)?;
        let start = resumed.unwrap_or_default();
        let mut run = Run {
            problem: self,
            setup_seconds: options.started.elapsed().as_secs_f64(),
            steps: start.steps,
            seconds_before: start.solve_seconds,
            stepping_seconds: start.stepping_seconds,
            began: Instant::now(),
            solver,
            folder,
            observers,
        };
        let end = run.time_loop(&mut checkpoints, &signals, options)?;
        let summary = run.finish(end, &exports, estimate)?;
        if !options.quiet {
            let (steps, seconds) = (summary.steps, show(summary.solve_seconds, "s"));
            tell(format_args!(
                "done: {steps} steps in {seconds}; see {}",
                options.out.join(Report::<D>::FILE).display()
            ));
        }
        Ok(summary)
    }
}

struct Run<'a, const D: usize> {
    problem: &'a Problem<D>,
    solver: Solver<D>,
    folder: Folder,
    observers: Observers<'a, D>,
    steps: u64,
    setup_seconds: f64,
    /// The time loop's seconds before the checkpoint that this run went on from.
    seconds_before: f64,
    /// The part of the time loop that the solver took; the rest is output.
    stepping_seconds: f64,
    began: Instant,
}

impl<const D: usize> Run<'_, D> {
    fn seconds(&self) -> f64 {
        self.seconds_before + self.began.elapsed().as_secs_f64()
    }

    fn time_loop(
        &mut self,
        checkpoints: &mut Checkpoints,
        signals: &Signals,
        options: &RunOptions,
    ) -> Result<End, Error> {
        let duration = self.problem.definition().scope.duration;
        let progress = Progress::new(self.solver.time(), duration, options.quiet);
        if self.steps == 0 {
            self.observers.after_step(&self.solver, false)?;
        }
        while !reached(&self.solver, duration) {
            self.observers
                .before_step(&mut self.solver, &mut self.folder, false)?;
            let began = Instant::now();
            if let Err(error) = self.solver.step() {
                return Ok(End::Unstable(error));
            }
            self.stepping_seconds += began.elapsed().as_secs_f64();
            self.steps += 1;
            let last = reached(&self.solver, duration);
            self.observers.after_step(&self.solver, last)?;
            progress.show(self.solver.time());
            let interrupted = (signals.received() || mpi::interrupted()) && !last;
            if interrupted || checkpoints.is_due(last) {
                self.save(checkpoints)?;
            } else if !last
                && checkpoints.is_prudent(signals.take_continued())
                && let Err(error) = self.save(checkpoints)
            {
                tell(format_args!(
                    "warning: {error}; the run goes on, but Ctrl-C may leave no checkpoint"
                ));
                checkpoints.end_precautions();
            }
            if interrupted {
                return Ok(End::Interrupted);
            }
        }
        self.observers
            .before_step(&mut self.solver, &mut self.folder, true)?;
        Ok(End::Done)
    }

    fn save(&mut self, checkpoints: &mut Checkpoints) -> Result<(), FileError> {
        let position = Position {
            steps: self.steps,
            time: self.solver.time(),
            solve_seconds: self.seconds(),
            stepping_seconds: self.stepping_seconds,
            marks: self.observers.sync(&self.folder)?,
        };
        checkpoints.save(&mut self.folder, &self.solver, position)
    }

    fn finish(
        mut self,
        end: End,
        exports: &Exports<D>,
        memory_estimate: u64,
    ) -> Result<Summary, Error> {
        let mut summary = self.summary(&end, memory_estimate);
        let time = show(self.solver.time(), "s");
        let other_ranks = mpi::release(self.solver);
        summary.peak_memory_bytes = summary.peak_memory_bytes.max(other_ranks);
        let failure = match end {
            End::Done => None,
            End::Unstable(error) => Some(format!(
                "{error}; {}. The seismograms so far are in {}",
                remedy(self.problem, &error),
                self.folder.path("").display()
            )),
            End::Interrupted => {
                // A batch system allows only seconds between its two signals, so the rest waits for the resumed run.
                self.folder.write(Summary::FILE, summary.to_json())?;
                return Err(Error::Interrupted(format!(
                    "interrupted at t = {time}; the same command with --resume goes on from there"
                )));
            }
        };
        self.observers
            .finish(&mut self.folder, exports, &summary, failure.clone())?;
        summary.output_seconds =
            self.seconds_before + self.began.elapsed().as_secs_f64() - self.stepping_seconds;
        summary.peak_memory_bytes = summary.peak_memory_bytes.max(memory::peak().unwrap_or(0));
        self.folder.write(Summary::FILE, summary.to_json())?;
        drop(self.observers);
        if self.problem.output.checkpoint_every.is_none() {
            self.folder.remove(&observers::working_files::<D>())?;
        }
        failure.map_or(Ok(summary), |failure| Err(Error::failed(failure)))
    }

    fn summary(&self, end: &End, memory_estimate: u64) -> Summary {
        let problem = self.problem;
        Summary {
            format: 1,
            version: env!("CARGO_PKG_VERSION"),
            status: match end {
                End::Done => Status::Done,
                End::Interrupted => Status::Interrupted,
                End::Unstable(_) => Status::Failed,
            },
            dimension: D,
            elements: problem.model.discretization.element_count(),
            order: problem.model.discretization.order(),
            precision: format!("{:?}", problem.definition().settings.precision).to_lowercase(),
            simd: self.solver.instruction_set().name().into(),
            threads: rayon::current_num_threads(),
            ranks: mpi::count().get(),
            dt: self.solver.dt(),
            steps: self.steps,
            element_updates: self.solver.element_updates(),
            setup_seconds: self.setup_seconds,
            solve_seconds: self.seconds(),
            output_seconds: self.seconds() - self.stepping_seconds,
            peak_memory_bytes: memory::peak().unwrap_or(memory_estimate),
            warnings: problem.case.warnings.clone(),
            notes: problem.case.notes.clone(),
        }
    }
}
