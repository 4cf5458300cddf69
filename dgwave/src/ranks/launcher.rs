//! Whether this process is one of several that a launcher started. Only its environment can tell.

use std::fmt;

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
}

impl Launch {
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Option<Self> {
        let number = |name: &str| variable(name)?.trim().parse::<usize>().ok();
        let read = |(rank, copies): (&str, Option<&str>)| {
            Some(match copies {
                Some(copies) => Self {
                    copies: Some(number(copies)?),
                    rank: number(rank).unwrap_or(0),
                },
                None => Self {
                    rank: number(rank)?,
                    copies: None,
                },
            })
        };
        let launch = VARIABLES.into_iter().find_map(read)?;
        (variable(ALONE).is_none() && launch.copies.is_none_or(|copies| copies > 1))
            .then_some(launch)
    }
}

impl fmt::Display for Launch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let copies = self
            .copies
            .map_or("several".into(), |copies| copies.to_string());
        write!(f, "mpirun or srun started {copies} copies of dgwave")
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
        Launch::detect(variable).map(|launch| (launch.rank, launch.copies))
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
}
