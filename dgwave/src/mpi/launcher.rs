//! Whether this process is one of several that a launcher started. Only its environment can tell.

use std::{env, fmt, fs};

/// Set to anything, it makes each copy a run of its own.
const ALONE: &str = "DGWAVE_ALONE";

pub(super) const IF_SEPARATE: &str =
    "if the copies are meant to run different cases, set DGWAVE_ALONE=1";

/// The variables in which launchers give the rank and the number of copies, the innermost launcher first.
/// A batch script is no step, so it has no `SLURM_STEP_NUM_TASKS`.
const VARIABLES: [(&str, Option<&str>); 7] = [
    ("OMPI_COMM_WORLD_RANK", Some("OMPI_COMM_WORLD_SIZE")),
    ("MV2_COMM_WORLD_RANK", Some("MV2_COMM_WORLD_SIZE")),
    ("PMI_RANK", Some("PMI_SIZE")),
    ("SLURM_PROCID", Some("SLURM_STEP_NUM_TASKS")),
    ("PMIX_RANK", None),
    ("PALS_RANKID", None),
    ("ALPS_APP_PE", None),
];

#[derive(Debug, PartialEq)]
pub(super) struct Launch {
    pub rank: usize,
    /// More than one, if the launcher tells.
    pub copies: Option<usize>,
    /// Whether there are surely others. Some launchers give the first copy no means to know.
    pub several: bool,
}

/// Whether the launcher is Open MPI's `mpirun`. On Ctrl-C it sends SIGCONT, SIGTERM and SIGKILL,
/// a second apart in version 4 and a quarter of a second in version 5.
pub(crate) fn launcher_kills_at_once() -> bool {
    env::var_os("OMPI_COMM_WORLD_SIZE").is_some()
}

/// Whether Slurm's task with this process number is a shell on a terminal, as far as can be told.
fn is_shell(task: usize) -> bool {
    task != std::process::id() as usize
        && fs::read_link(format!("/proc/{task}/fd/0"))
            .map_or(true, |input| input.starts_with("/dev/pts"))
}

impl Launch {
    pub fn of_this_process() -> Option<Self> {
        Self::detect(|name| env::var(name).ok(), is_shell)
    }

    fn detect(
        variable: impl Fn(&str) -> Option<String>,
        is_shell: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let number = |name: &str| variable(name)?.trim().parse::<usize>().ok();
        // The shell of `srun --pty` has a whole step's variables, but what is typed in it runs once.
        // Steps started from it inherit the port, so that alone does not tell.
        let typed = variable("SLURM_PTY_PORT").is_some()
            && number("SLURM_PROCID").unwrap_or(0) == 0
            && number("SLURM_TASK_PID").is_none_or(is_shell);
        let is_from_mpirun = |rank: &str| match rank {
            "PMI_RANK" => variable("MPI_LOCALNRANKS").is_some(),
            _ => rank.ends_with("_COMM_WORLD_RANK"),
        };
        let read = |(rank, copies): (&str, Option<&str>)| {
            let (rank, copies) = match copies {
                Some(copies) => (number(rank).unwrap_or(0), Some(number(copies)?)),
                None => (number(rank)?, None),
            };
            let several = rank > 0 || copies.or(number("PALS_LOCAL_SIZE")) > Some(1);
            Some(Self {
                rank,
                copies,
                several,
            })
        };
        let launch = VARIABLES
            .into_iter()
            .filter(|(rank, _)| !typed || is_from_mpirun(rank))
            .find_map(read)?;
        (variable(ALONE).is_none() && launch.copies.is_none_or(|copies| copies > 1))
            .then_some(launch)
    }

    /// Whether this copy should say why they all stop. Without their number, the first may see no error.
    pub fn speaks(&self) -> bool {
        self.rank == 0 || self.copies.is_none()
    }
}

impl fmt::Display for Launch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let copies = self
            .copies
            .map_or("several".into(), |copies| copies.to_string());
        write!(
            f,
            "a launcher such as mpirun or srun started {copies} copies of dgwave"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::Launch;

    fn detect(environment: &str) -> Option<(usize, Option<usize>)> {
        let variable = |name: &str| {
            environment
                .split(' ')
                .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
        };
        Launch::detect(variable, |task| task == 100).map(|launch| (launch.rank, launch.copies))
    }

    #[test]
    fn launchers_are_told_from_batch_scripts_and_single_copies() {
        assert_eq!(detect("HOME=/"), None);
        assert_eq!(detect("PMI_RANK=2 PMI_SIZE=3"), Some((2, Some(3))));
        assert_eq!(detect("PMI_RANK=0 PMI_SIZE=1"), None);
        assert_eq!(detect("PMI_RANK=2 PMI_SIZE=3 DGWAVE_ALONE=1"), None);
        assert_eq!(detect("SLURM_PROCID=0 SLURM_NTASKS=8"), None);
        assert_eq!(
            detect("SLURM_PROCID=5 SLURM_STEP_NUM_TASKS=8 PMIX_RANK=5"),
            Some((5, Some(8)))
        );
        assert_eq!(detect("PALS_RANKID=4"), Some((4, None)));
        // Open MPI inside Slurm has one step task for each machine.
        let nested =
            "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1 OMPI_COMM_WORLD_RANK=3 OMPI_COMM_WORLD_SIZE=4";
        assert_eq!(detect(nested), Some((3, Some(4))));
    }

    #[test]
    fn an_interactive_shell_is_no_launcher_but_may_start_one() {
        let step = "SLURM_PTY_PORT=4 SLURM_STEP_NUM_TASKS=8 PMI_SIZE=8 PMIX_RANK=0";
        let detect = |more: &str| detect(&format!("{more} {step}"));
        assert_eq!(detect("SLURM_PROCID=0 SLURM_TASK_PID=100 PMI_RANK=0"), None);
        assert_eq!(
            detect("SLURM_PROCID=0 SLURM_TASK_PID=200 PMI_RANK=0"),
            Some((0, Some(8)))
        );
        assert_eq!(
            detect("SLURM_PROCID=3 SLURM_TASK_PID=100 PMI_RANK=3"),
            Some((3, Some(8)))
        );
        for mpirun in [
            "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2",
            "PMI_RANK=1 PMI_SIZE=2 MPI_LOCALNRANKS=2",
        ] {
            let inside = format!("{mpirun} SLURM_PROCID=0 SLURM_TASK_PID=100");
            assert_eq!(detect(&inside), Some((1, Some(2))));
        }
    }
}
