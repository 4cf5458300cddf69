//! What can go wrong, with the values that show it.

/// A problem that cannot be set up, or a run that cannot go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The dimension is not 2 or 3.
    #[error("the dimension must be 2 or 3, not {0}")]
    Dimension(usize),
    /// The polynomial order is out of range.
    #[error("the order must be from 1 to 8, not {0}")]
    Order(usize),
    /// A region of the mesh has no material.
    #[error("region {region} has no material")]
    NoMaterial {
        /// The region's number.
        region: u32,
    },
    /// A material would not conserve or lose energy.
    #[error("the material of region {region} is inadmissible at {position:?}: {cause}")]
    Material {
        /// The region's number.
        region: u32,
        /// A place that has this material.
        position: Vec<f64>,
        /// The condition that it fails.
        cause: Inadmissible,
    },
    /// A source or receiver lies outside the mesh, or outside the region that it asks for.
    #[error("the point {position:?} lies outside {}", region.map_or("the mesh".into(), |r| format!("region {r}")))]
    Outside {
        /// The point.
        position: Vec<f64>,
        /// The region asked for.
        region: Option<u32>,
    },
    /// A list of values has the wrong length.
    #[error("{what} has {found} values, where {expected} are needed")]
    Length {
        /// The list.
        what: &'static str,
        /// The right length.
        expected: usize,
        /// Its length.
        found: usize,
    },
    /// A number is out of range.
    #[error("{name} must be {requirement}, not {value}")]
    Setting {
        /// What the number is.
        name: &'static str,
        /// Its range.
        requirement: &'static str,
        /// The number.
        value: f64,
    },
    /// The instruction set asked for is not on this machine.
    #[error("this processor has no {0}")]
    InstructionSet(&'static str),
    /// A field was set in a solver that skips elements which its sources have not reached.
    #[error(
        "a solver that skips quiet elements must start from rest; turn skip_quiet off to set a field"
    )]
    SkippingQuiet,
    /// The field grew, or is no longer finite.
    #[error("the field grew without bound near {:?}, at t = {:?} s", .position.iter().map(|&x| x as f32).collect::<Vec<_>>(), *.time as f32)]
    Unstable {
        /// When it was noticed.
        time: f64,
        /// Where the field is largest.
        position: Vec<f64>,
    },
    /// One of the other processes could not build its part of the solver.
    #[error("rank {rank} cannot take part: {cause}")]
    Rank {
        /// Its number.
        rank: usize,
        /// What it reported.
        cause: String,
    },
    /// Something that needs the whole mesh was asked of one rank's part.
    #[error("{0} needs the whole mesh, and this discretization has only a part")]
    InParts(&'static str),
    /// A saved state does not fit this solver.
    #[error("the saved state cannot be used: {0}")]
    SavedState(&'static str),
    /// A saved state could not be read or written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A solver that skips quiet elements was asked to go on after the time for which it chose them.
    #[error(
        "the solver skips what cannot be heard by t = {duration} s, so it cannot go on at t = {time} s; give a longer duration, or turn skip_quiet off"
    )]
    #[non_exhaustive]
    PastDuration {
        /// The time asked for.
        time: f64,
        /// The last time that it can reach.
        duration: f64,
    },
    /// The whole field was asked for, and some of it is [unknown](crate::Wavefield).
    #[error(
        "the whole field is not known at t = {0} s; peek within the next step only, and with skip_quiet, call hear_everything_until"
    )]
    UnknownField(f64),
    /// A time is one that the solver has left behind, or has not reached.
    #[error("{what} is {time} s, but must be from {from} s to {to} s")]
    #[non_exhaustive]
    Time {
        /// What the time is for.
        what: &'static str,
        /// The time.
        time: f64,
        /// The earliest that is possible.
        from: f64,
        /// The latest.
        to: f64,
    },
    /// A material or a boundary condition was given for a number that the mesh does not have.
    #[error("the mesh has no {what} {tag}; it has {known:?}")]
    #[non_exhaustive]
    UnknownTag {
        /// "region" or "boundary tag".
        what: &'static str,
        /// The number given.
        tag: u32,
        /// Those that the mesh has.
        known: Vec<u32>,
    },
}

/// The condition of [`SymmetricHyperbolic`](crate::SymmetricHyperbolic) that a material fails.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Inadmissible {
    /// A matrix has the wrong size.
    #[error("{matrix} is {rows} by {columns}, which does not fit the system")]
    Shape {
        /// Its name.
        matrix: &'static str,
        /// Its number of rows.
        rows: usize,
        /// Its number of columns.
        columns: usize,
    },
    /// A matrix holds NaN or an infinity.
    #[error("{matrix} has an entry that is not finite")]
    NotFinite {
        /// Its name.
        matrix: &'static str,
    },
    /// A matrix is not symmetric.
    #[error(
        "{matrix} is not symmetric: scaled to a unit diagonal, it differs from its transpose by {difference:.3e}"
    )]
    NotSymmetric {
        /// Its name.
        matrix: &'static str,
        /// The largest difference.
        difference: f64,
    },
    /// A matrix is not positive.
    #[error(
        "{matrix} is not positive: scaled to a unit diagonal, it has the eigenvalue {eigenvalue:.3e}"
    )]
    NotPositive {
        /// Its name.
        matrix: &'static str,
        /// Its lowest eigenvalue.
        eigenvalue: f64,
    },
    /// An entry of A_i lies outside the matrices.
    #[error("{0:?} lies outside the system's axes, stresses or velocities")]
    Coupling(crate::Coupling),
    /// A material that varies does not have the same memory variables throughout its region.
    #[error("it has {found} memory variables, but {expected} elsewhere in the region")]
    MemoryVariables {
        /// Their number at the first point that was sampled.
        expected: usize,
        /// Their number here.
        found: usize,
    },
    /// Q_s gives no wave a speed.
    #[error("no wave travels in it")]
    NoWaves,
}

pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64, Error> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(Error::Setting {
            name,
            requirement: "positive and finite",
            value,
        })
    }
}

pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Error> {
    if found == expected {
        Ok(())
    } else {
        Err(Error::Length {
            what,
            expected,
            found,
        })
    }
}
