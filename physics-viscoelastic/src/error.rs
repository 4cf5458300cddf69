use physics_elastic::ElasticError;
use thiserror::Error;

/// Why a material or its attenuation is refused.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum MaterialError {
    /// A parameter is out of range, or the unrelaxed stiffness is inadmissible.
    #[error(transparent)]
    Elastic(#[from] ElasticError),
    /// The loss takes away more stiffness than there is.
    #[error(
        "the attenuation is too strong for this stiffness: in {dimension}D the relaxed stiffness has the eigenvalue {:.4} GPa, and must be positive definite",
        eigenvalue / 1e9
    )]
    RelaxedNotPositiveDefinite {
        /// The dimension to which the tensor was restricted.
        dimension: usize,
        /// The smallest eigenvalue of the Voigt matrix, in Pa.
        eigenvalue: f64,
    },
    /// A term of the Prony series would amplify some wave.
    #[error(
        "the relaxation with tau = {tau:.4e} s would create energy: its stiffness has the eigenvalue {:.4e} GPa, and may have no negative one",
        eigenvalue / 1e9
    )]
    CreatesEnergy {
        /// The term's relaxation time.
        tau: f64,
        /// The smallest eigenvalue of its Voigt matrix, in Pa.
        eigenvalue: f64,
    },
    /// A pair of Carcione's times is the wrong way round.
    #[error(
        "tau_epsilon = {tau_epsilon} s is below tau_sigma = {tau_sigma} s in pair {pair}, which would create energy; are the two swapped?"
    )]
    TimesSwapped {
        /// Which of the four pairs, from 1.
        pair: usize,
        /// The strain relaxation time.
        tau_epsilon: f64,
        /// The stress relaxation time.
        tau_sigma: f64,
    },
    /// Carcione's model was given no times.
    #[error("Carcione's model needs at least one set of relaxation times")]
    NoTimes,
    /// The deviator names none of Carcione's four pairs.
    #[error("deviator is {0}, but must be 1, 2, 3 or 4")]
    NoSuchDeviator(usize),
    /// The band of a constant-Q fit is empty, reversed or too wide.
    #[error(
        "the band is [{low}, {high}] Hz, but must run from a positive frequency to a higher one, over at most 8 decades"
    )]
    BadBand {
        /// Its lower end.
        low: f64,
        /// Its upper end.
        high: f64,
    },
    /// A constant-Q fit was asked for no mechanisms, or too many.
    #[error("mechanisms is {count}, but must be from 1 to {most}")]
    MechanismCount {
        /// The number asked for.
        count: usize,
        /// The greatest number.
        most: usize,
    },
    /// A closed form was asked for a material that has none.
    #[error("the Green's function is known only for an isotropic material with isotropic loss")]
    NotIsotropic,
    /// The shear loss alone already damps P waves more than Qp allows.
    #[error(
        "qp = {qp} is too high for qs = {qs}: above {limit:.4} (3/4 (vp/vs)² qs if isotropic), compression would have to create energy"
    )]
    QpTooHigh {
        /// The P waves' quality factor.
        qp: f64,
        /// The S waves' quality factor.
        qs: f64,
        /// The highest possible Qp.
        limit: f64,
    },
}
