//! Exact seismograms of a point source in an unbounded, isotropic, lossy solid or fluid.
//!
//! At the Laplace variable s, with the P and S moduli M(s) and μ(s), a force F gives
//!
//! ```text
//! u = [g_S I/μ + ∇∇(g_P − g_S)/(ρs²)] F,     g = K₀(qr)/2π in 2D and e^(−qr)/4πr in 3D,
//! ```
//!
//! where q_P = s√(ρ/M) and q_S = s√(ρ/μ). Moments, strains and stresses are derivatives of this.
//!
//! ```
//! use physics_viscoelastic::Preset;
//! use physics_viscoelastic::green::{Green, Quantity, Source};
//!
//! let pulse = |t: f64| (-((t - 0.05) / 0.01).powi(2)).exp();
//! let green = Green::new(&Preset::Sandstone.material(), Source::force([0.0, 1.0]), &pulse)?;
//! let rows = green.seismogram([250.0, 250.0], Quantity::Velocity, 0.002, 150);
//! assert!(rows[20][0].abs() < 1e-6 * rows[80][0].abs()); // nothing precedes the P wave
//! # Ok::<(), physics_viscoelastic::MaterialError>(())
//! ```

mod radial;
mod transform;

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use physics_elastic::{ElasticError, voigt};

use self::radial::Radial;
use crate::{Material, MaterialError};

/// What acts at the origin. The wavelet multiplies the force, and the moment's rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source<const D: usize> {
    force: [f64; D],
    moment: [[f64; D]; D],
}

impl<const D: usize> Source<D> {
    /// A force, in N; N/m in 2D.
    pub fn force(force: [f64; D]) -> Self {
        Self {
            force,
            moment: [[0.0; D]; D],
        }
    }

    /// A symmetric moment tensor, by rows.
    pub fn moment(moment: [[f64; D]; D]) -> Self {
        Self {
            force: [0.0; D],
            moment,
        }
    }
}

/// What a seismogram records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// One column for each axis.
    Displacement,
    /// One column for each axis.
    Velocity,
    /// One column for each axis.
    Acceleration,
    /// Minus the mean of the normal stresses that the dimension keeps.
    Pressure,
    /// In Voigt order.
    Stress,
    /// In Voigt order, with tensor shear strains: half the engineering ones.
    Strain,
    /// Half the curl of the displacement: about y in 2D, and about x, y and z in 3D.
    Rotation,
}

/// The exact field of one source.
pub struct Green<'a, const D: usize> {
    density: f64,
    /// The P and S moduli at a Laplace variable.
    moduli: Box<dyn Fn(Complex64) -> [Complex64; 2] + 'a>,
    source: Source<D>,
    wavelet: &'a dyn Fn(f64) -> f64,
}

impl<'a, const D: usize> Green<'a, D> {
    /// In a material that is isotropic at every frequency; in 2D, within the (x, z) plane.
    pub fn new(
        material: &Material,
        source: Source<D>,
        wavelet: &'a dyn Fn(f64) -> f64,
    ) -> Result<Self, MaterialError> {
        crate::Viscoelastic::<D>::new(material)?;
        let unrelaxed = material.unrelaxed();
        let terms: Vec<_> = material.terms().collect();
        for c in terms.iter().map(|(_, term)| term).chain([&unrelaxed]) {
            let nearest = physics_elastic::Stiffness::from_moduli(
                c[(2, 2)] - 4.0 / 3.0 * c[(4, 4)],
                c[(4, 4)],
            );
            if (*c - nearest).restricted(D).max_abs() > 1e-6 * c[(2, 2)] {
                return Err(MaterialError::NotIsotropic);
            }
        }
        let moduli = Box::new(move |s: Complex64| {
            [(2, 2), (4, 4)].map(|entry| {
                unrelaxed[entry]
                    - terms
                        .iter()
                        .map(|(tau, c)| c[entry] / (1.0 + s * tau))
                        .sum::<Complex64>()
            })
        });
        Ok(Self {
            density: material.density(),
            moduli,
            source,
            wavelet,
        })
    }

    /// In a solid whose Q is exactly constant (Kjartansson 1979). `speeds` are the P and S phase speeds
    /// at the reference frequency, and `qualities` are Qp and Qs.
    pub fn constant_q(
        density: f64,
        speeds: [f64; 2],
        qualities: [f64; 2],
        reference_frequency: f64,
        source: Source<D>,
        wavelet: &'a dyn Fn(f64) -> f64,
    ) -> Result<Self, MaterialError> {
        physics_elastic::Stiffness::isotropic(density, speeds[0], speeds[1])?;
        ElasticError::require_positive("reference_frequency", reference_frequency)?;
        ElasticError::require_positive("qp", qualities[0])?;
        ElasticError::require_positive("qs", qualities[1])?;
        let moduli = Box::new(move |s: Complex64| {
            [0, 1].map(|wave| {
                let gamma = qualities[wave].recip().atan() / PI;
                let speed = speeds[wave] * (0.5 * PI * gamma).cos();
                density * speed * speed * (s / (TAU * reference_frequency)).powf(2.0 * gamma)
            })
        });
        Ok(Self {
            density,
            moduli,
            source,
            wavelet,
        })
    }

    /// One row for each of the times 0, `interval`, ..., at `offset` from the source.
    ///
    /// `interval` must resolve the wavelet, which is read before t = 0 too, and must die away there
    /// within the record's length. On the source itself the values are not finite.
    pub fn seismogram(
        &self,
        offset: [f64; D],
        quantity: Quantity,
        interval: f64,
        rows: usize,
    ) -> Vec<Vec<f64>> {
        transform::filter(self.wavelet, interval, rows, |s| {
            self.transfer(offset, quantity, s)
        })
    }

    /// The quantity over the wavelet, at a Laplace variable.
    fn transfer(&self, offset: [f64; D], quantity: Quantity, s: Complex64) -> Vec<Complex64> {
        let [p_modulus, mu] = (self.moduli)(s);
        let wave = |modulus: Complex64| Radial::new(offset, s * (self.density / modulus).sqrt());
        let (p_wave, s_wave) = (wave(p_modulus), (mu.norm_sqr() > 0.0).then(|| wave(mu)));

        // G_ij, differentiated along each of `axes`.
        let green = |i: usize, j: usize, axes: &[usize]| {
            let all = [&[i, j], axes].concat();
            let inertia = self.density * s * s;
            let shear = s_wave.as_ref().map_or(Complex64::ZERO, |g| {
                let direct = if i == j {
                    g.derivative(axes) / mu
                } else {
                    Complex64::ZERO
                };
                direct - g.derivative(&all) / inertia
            });
            shear + p_wave.derivative(&all) / inertia
        };
        let displacement = |i: usize, axes: &[usize]| {
            let mut u = Complex64::ZERO;
            for j in 0..D {
                u += self.source.force[j] * green(i, j, axes);
                for k in (0..D).filter(|&k| self.source.moment[j][k] != 0.0) {
                    u -= self.source.moment[j][k] / s * green(i, j, &[&[k], axes].concat());
                }
            }
            u
        };

        let motion = |factor: Complex64| (0..D).map(|i| factor * displacement(i, &[])).collect();
        let gradient = |i: usize, j: usize| displacement(i, &[j]);
        let strain = |(i, j): (usize, usize)| 0.5 * (gradient(i, j) + gradient(j, i));
        let dilatation = || (0..D).map(|i| gradient(i, i)).sum::<Complex64>();
        let lambda = p_modulus - 2.0 * mu;
        // z is the last axis in 2D too.
        let pairs = voigt::kept(D)
            .iter()
            .map(|&v| voigt::AXES[v])
            .map(|(i, j)| (i.min(D - 1), j.min(D - 1)));
        match quantity {
            Quantity::Displacement => motion(Complex64::ONE),
            Quantity::Velocity => motion(s),
            Quantity::Acceleration => motion(s * s),
            Quantity::Pressure => vec![-(lambda + 2.0 * mu / D as f64) * dilatation()],
            Quantity::Strain => pairs.map(strain).collect(),
            Quantity::Stress => {
                let normal = lambda * dilatation();
                pairs
                    .map(|(i, j)| {
                        2.0 * mu * strain((i, j)) + if i == j { normal } else { Complex64::ZERO }
                    })
                    .collect()
            }
            Quantity::Rotation => {
                let planes: &[(usize, usize)] = if D == 2 {
                    &[(0, 1)]
                } else {
                    &[(2, 1), (0, 2), (1, 0)]
                };
                planes
                    .iter()
                    .map(|&(i, j)| 0.5 * (gradient(i, j) - gradient(j, i)))
                    .collect()
            }
        }
    }
}
