use thiserror::Error;

/// Why a material is not an elastic solid or a fluid.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum ElasticError {
    /// A parameter is outside its range, or is not a number.
    #[error("{name} is {value}, but must be {expected}")]
    OutOfRange {
        /// The parameter.
        name: &'static str,
        /// Its value.
        value: f64,
        /// Its range, in words.
        expected: &'static str,
    },
    /// The shear speed is so high that the bulk modulus is not positive.
    #[error(
        "vs = {vs} m/s is too high for vp = {vp} m/s: the bulk modulus is positive only if vs is below {limit:.6} m/s"
    )]
    ShearTooFast {
        /// The P speed.
        vp: f64,
        /// The S speed.
        vs: f64,
        /// √3/2 times the P speed.
        limit: f64,
    },
    /// No real c13 has this value of Thomsen's δ.
    #[error("Thomsen's delta is {delta}, but with these vp and vs it must be at least {limit:.4}")]
    DeltaTooLow {
        /// The value given.
        delta: f64,
        /// The least possible value.
        limit: f64,
    },
    /// Some strain would store no energy, or less than none.
    #[error(
        "the stiffness is not positive definite in {dimension}D: it has the eigenvalue {:.4} GPa",
        eigenvalue / 1e9
    )]
    NotPositiveDefinite {
        /// The dimension to which the tensor was restricted.
        dimension: usize,
        /// The smallest eigenvalue of the Voigt matrix, in Pa.
        eigenvalue: f64,
    },
}

impl ElasticError {
    /// Passes `value` if it is finite and above zero.
    pub fn require_positive(name: &'static str, value: f64) -> Result<(), Self> {
        Self::require(name, value, value > 0.0, "a positive number")
    }

    pub(crate) fn require(
        name: &'static str,
        value: f64,
        holds: bool,
        expected: &'static str,
    ) -> Result<(), Self> {
        if holds && value.is_finite() {
            return Ok(());
        }
        Err(Self::OutOfRange {
            name,
            value,
            expected,
        })
    }
}
