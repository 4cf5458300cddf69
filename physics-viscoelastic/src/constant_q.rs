use std::array;
use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use physics_elastic::{ElasticError, Stiffness};

use crate::factor::Shape;
use crate::q_fit::{self, MOST_MECHANISMS, QFit, Weights};
use crate::{Material, MaterialError};

/// By default, there are just enough mechanisms to hold a high Q to this fraction.
const DEFAULT_ERROR: f64 = 0.015;
/// What shared proportions may add to the error in Q. It is greatest at the ends of the band.
const SHARING_ERROR: f64 = 0.015;
/// Published models sit right on the limit of Qp, so their rounding is forgiven.
const QP_ALLOWANCE: f64 = 1.02;

/// The quality factors that a material should have. An infinite one means no loss.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Quality {
    /// One Q for the whole tensor, and so for every wave.
    Uniform(f64),
    /// Q for P waves and for S waves. If the solid is anisotropic, `qp` holds along its own z axis and
    /// `qs` for strains with no mean stress. A fluid ignores `qs`.
    Waves {
        /// The P waves' quality factor.
        qp: f64,
        /// The S waves' quality factor.
        qs: f64,
    },
    /// A Q for each entry of the Voigt matrix; only those with row ≤ column are read.
    Entries(Box<[[f64; 6]; 6]>),
}

/// Relaxation times that give a nearly constant Q over a band, after Kjartansson (1979).
///
/// The times depend on the band alone, so one value serves every point of a gridded model.
#[derive(Clone, Debug, PartialEq)]
pub struct ConstantQ {
    band: [f64; 2],
    reference_frequency: f64,
    fit: QFit,
    /// A loss 1/Q, and the fit that serves those near it.
    shared: Option<Box<(f64, Self)>>,
}

/// A relaxing modulus, in units of its value at the reference frequency.
#[derive(Clone, Copy, Default)]
struct Series {
    unrelaxed: f64,
    terms: Weights,
}

impl ConstantQ {
    /// Frequencies are in Hz. With no count of `mechanisms`, the fewest that hold a high Q to 1.5 %
    /// are used; [`worst_error`](Self::worst_error) gives the figure for a material.
    pub fn new(
        band: [f64; 2],
        reference_frequency: f64,
        mechanisms: Option<usize>,
    ) -> Result<Self, MaterialError> {
        let [low, high] = band;
        if !(low > 0.0 && high > low && high / low <= 1e8) {
            return Err(MaterialError::BadBand { low, high });
        }
        ElasticError::require_positive("reference_frequency", reference_frequency)?;
        let fit = match mechanisms {
            Some(count @ 1..=MOST_MECHANISMS) => QFit::new(band, count),
            Some(count) => {
                return Err(MaterialError::MechanismCount {
                    count,
                    most: MOST_MECHANISMS,
                });
            }
            None => (1..MOST_MECHANISMS)
                .map(|count| QFit::new(band, count))
                .find(|fit| fit.worst_error(band, 1e-3) <= DEFAULT_ERROR)
                .unwrap_or_else(|| QFit::new(band, MOST_MECHANISMS)),
        };
        Ok(Self {
            band,
            reference_frequency,
            fit,
            shared: None,
        })
    }

    /// Gives the mechanisms of every Q near this one the same proportions, which adds at most 1.5 % to its error.
    ///
    /// Where the material varies inside elements, they then cost little more than one mechanism. For the
    /// [default band](Self::default_band), near means that 1/Q is within 0.013. Other values keep their own fit.
    #[must_use]
    pub fn in_proportion_near(mut self, q: f64) -> Self {
        // Proportions tend to a limit as the loss vanishes.
        let loss = if q >= 1.0 { q.recip().max(1e-6) } else { 1.0 };
        self.shared = None;
        let mut shared = self.clone();
        shared.fit.proportions = Some(self.fit.weights(loss, &Weights::default()));
        self.shared = Some(Box::new((loss, shared)));
        self
    }

    /// A band for sources with this dominant frequency: from an eighth of it to three times it, which
    /// takes three mechanisms.
    pub fn default_band(dominant_frequency: f64) -> [f64; 2] {
        [dominant_frequency / 8.0, 3.0 * dominant_frequency]
    }

    /// The band, in Hz.
    pub fn band(&self) -> [f64; 2] {
        self.band
    }

    /// The frequency, in Hz, at which the given speeds are the phase speeds.
    pub fn reference_frequency(&self) -> f64 {
        self.reference_frequency
    }

    /// The number of relaxation times.
    pub fn mechanisms(&self) -> usize {
        self.fit.taus.len()
    }

    /// The material whose phase speeds at the reference frequency are those of `reference`, which is
    /// given in the material's own axes. Its unrelaxed speeds are higher.
    pub fn material(
        &self,
        density: f64,
        reference: &Stiffness,
        quality: &Quality,
    ) -> Result<Material, MaterialError> {
        if let Some(shared) = self.shared_fit(quality) {
            return shared.material(density, reference, quality);
        }
        match quality {
            Quality::Uniform(q) => {
                Ok(self.sum(density, &[(reference, self.series(loss("q", *q)?))]))
            }
            Quality::Waves { qp, qs } => self.of_waves(density, reference, *qp, *qs),
            Quality::Entries(q) => self.of_entries(density, reference, q),
        }
    }

    /// The greatest relative error of a material's Q over the band, against the one that it should have.
    pub fn worst_error(&self, material: &Material, quality: &Quality) -> f64 {
        let targets = match quality {
            Quality::Uniform(q) => vec![((2, 2), *q)],
            Quality::Waves { qp, qs } => vec![((2, 2), *qp), ((4, 4), *qs)],
            Quality::Entries(q) => upper_triangle().map(|(i, j)| ((i, j), q[i][j])).collect(),
        };
        let lossy = targets
            .into_iter()
            .filter(|&(entry, q)| q.is_finite() && material.unrelaxed[entry] != 0.0);
        let errors = lossy.flat_map(|(entry, q)| {
            let moduli = q_fit::samples(self.band)
                .map(move |omega| material.modulus(entry, Complex64::new(0.0, omega)));
            moduli.map(move |m| (m.re / m.im / q - 1.0).abs())
        });
        errors.fold(0.0, f64::max)
    }

    fn shared_fit(&self, quality: &Quality) -> Option<&Self> {
        let (loss, shared) = self.shared.as_deref()?;
        // A modulus grows as ω^(2/πQ), which tilts the weights. The rest of the factor is a margin.
        let reach = 0.9 * SHARING_ERROR * PI / (self.band[1] / self.band[0]).ln();
        let is_near = |q: &f64| (q.recip() - loss).abs() <= reach;
        match quality {
            Quality::Uniform(q) => is_near(q),
            Quality::Waves { qp, qs } => is_near(qp) && is_near(qs),
            Quality::Entries(_) => false,
        }
        .then_some(shared)
    }

    fn of_waves(
        &self,
        density: f64,
        reference: &Stiffness,
        qp: f64,
        qs: f64,
    ) -> Result<Material, MaterialError> {
        let p_loss = loss("qp", qp)?;
        if reference.is_fluid(2) {
            return Ok(self.sum(density, &[(reference, self.series(p_loss))]));
        }
        let shear = self.series(loss("qs", qs)?);
        let (bulk_part, shear_part) = split(reference);
        let shear_share = shear_part[(2, 2)] / reference[(2, 2)];
        if !(0.0..1.0).contains(&shear_share) {
            reference.check_admissible(2)?;
            let eigenvalue = reference.smallest_eigenvalue(3);
            return Err(ElasticError::NotPositiveDefinite {
                dimension: 3,
                eigenvalue,
            }
            .into());
        }
        let limit = qs / shear_share;
        if qp > QP_ALLOWANCE * limit {
            return Err(MaterialError::QpTooHigh { qp, qs, limit });
        }

        // The bulk weights top the shear's up to Qp. They and the unrelaxed P modulus depend weakly on
        // each other, and only where a weight is held at zero.
        let mut unrelaxed = self.series(p_loss).unrelaxed;
        let mut added = Weights::default();
        for _ in 0..20 {
            let given = shear.terms.map(|y| y * shear_share / unrelaxed);
            added = self.fit.weights(p_loss, &given);
            let previous = unrelaxed;
            unrelaxed = self.unrelaxed(&array::from_fn(|l| given[l] + added[l]), p_loss);
            if (unrelaxed - previous).abs() < 1e-12 {
                break;
            }
        }
        let bulk = Series {
            unrelaxed: (unrelaxed - shear_share * shear.unrelaxed) / (1.0 - shear_share),
            terms: added.map(|y| y * unrelaxed / (1.0 - shear_share)),
        };
        Ok(self.sum(density, &[(&bulk_part, bulk), (&shear_part, shear)]))
    }

    fn of_entries(
        &self,
        density: f64,
        reference: &Stiffness,
        q: &[[f64; 6]; 6],
    ) -> Result<Material, MaterialError> {
        let mut series = [[Series::default(); 6]; 6];
        for (i, j) in upper_triangle().filter(|&entry| reference[entry] != 0.0) {
            series[i][j] = self.series(loss("an entry of q", q[i][j])?);
        }
        let unrelaxed = Stiffness::from_fn(|i, j| reference[(i, j)] * series[i][j].unrelaxed);
        let mut material = Material::elastic(density, &unrelaxed);
        for (l, &tau) in self.fit.taus.iter().enumerate() {
            let term = Stiffness::from_fn(|i, j| reference[(i, j)] * series[i][j].terms[l]);
            material.add_term(tau, term, Shape::FULL);
        }
        Ok(material)
    }

    /// The material made of parts that each relax as a whole.
    fn sum(&self, density: f64, parts: &[(&Stiffness, Series)]) -> Material {
        let total = |factor: &dyn Fn(&Series) -> f64| {
            parts.iter().fold(Stiffness::ZERO, |sum, (part, series)| {
                sum + **part * factor(series)
            })
        };
        let mut material = Material::elastic(density, &total(&|series| series.unrelaxed));
        material.terms.reserve(self.mechanisms());
        for (l, &tau) in self.fit.taus.iter().enumerate() {
            material.add_term(tau, total(&|series| series.terms[l]), Shape::FULL);
        }
        material
    }

    fn series(&self, loss: f64) -> Series {
        let weights = self.fit.weights(loss, &Weights::default());
        let unrelaxed = self.unrelaxed(&weights, loss);
        Series {
            unrelaxed,
            terms: weights.map(|y| y * unrelaxed),
        }
    }

    /// The unrelaxed modulus that gives Kjartansson's phase speed at the reference frequency; or in the
    /// middle of the band, if the reference lies outside it, where the fit no longer follows the law.
    fn unrelaxed(&self, weights: &Weights, loss: f64) -> f64 {
        let [low, high] = self.band;
        let (frequency, dispersion) = if (low..=high).contains(&self.reference_frequency) {
            (self.reference_frequency, 1.0)
        } else {
            let middle = low.sqrt() * high.sqrt();
            (
                middle,
                (middle / self.reference_frequency).powf(2.0 * loss.atan() / PI),
            )
        };
        // (Re m^(-1/2))², without the complex root.
        let m = self.fit.relative_modulus(weights, TAU * frequency);
        dispersion * (m.norm_sqr().sqrt() + m.re) / (2.0 * m.norm_sqr())
    }
}

fn upper_triangle() -> impl Iterator<Item = (usize, usize)> {
    (0..6).flat_map(|i| (i..6).map(move |j| (i, j)))
}

fn loss(name: &'static str, q: f64) -> Result<f64, ElasticError> {
    if q >= 1.0 {
        return Ok(1.0 / q);
    }
    Err(ElasticError::OutOfRange {
        name,
        value: q,
        expected: "at least 1",
    })
}

/// Splits a stiffness into the part that answers to the mean stress, and the rest. Both are
/// semi-definite, and for an isotropic solid they are its bulk and shear parts.
fn split(c: &Stiffness) -> (Stiffness, Stiffness) {
    if c.is_isotropic() {
        let shear = c[(4, 4)];
        return (
            Stiffness::from_moduli(c[(2, 2)] - 4.0 / 3.0 * shear, 0.0),
            Stiffness::from_moduli(0.0, shear),
        );
    }
    let stress: [f64; 6] = array::from_fn(|i| (0..3).map(|j| c[(i, j)]).sum());
    let energy: f64 = stress[..3].iter().sum();
    let bulk = Stiffness::from_fn(|i, j| stress[i] * stress[j] / energy);
    (bulk, *c - bulk)
}
