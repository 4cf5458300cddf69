//! Exact plane waves of any system.

use num_complex::Complex64;

use super::system::SymmetricHyperbolic;
use crate::Matrix;

/// The solution Re(q e^(ik·x + λt)) in an unbounded, uniform material, for a real wave vector k.
///
/// On a periodic mesh it is an exact solution if k fits a whole number of times along each axis.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaneWave<const D: usize> {
    wave_vector: [f64; D],
    exponent: Complex64,
    amplitudes: Vec<Complex64>,
}

impl<const D: usize> PlaneWave<D> {
    /// Every wave that travels along `wave_vector`, fastest first. All carry the same energy at t = 0.
    ///
    /// Modes that only decay or stand still are left out.
    pub fn travelling<P: SymmetricHyperbolic<D>>(material: &P, wave_vector: [f64; D]) -> Vec<Self> {
        let stiffness = material.constitutive().into_stiffness();
        let mut a_k = Matrix::zeros(stiffness.rows(), P::VELOCITIES);
        for coupling in P::COUPLINGS {
            a_k[(coupling.stress, coupling.velocity)] +=
                coupling.value * wave_vector[coupling.axis];
        }

        // With v = G z and σ = i F y, where GGᵀ = ρ⁻¹ and FFᵀ = Q_s, the problem for (z, y) is real,
        // and free of the fields' units.
        let g = material.density().balanced_inverse().range_factor();
        let f = stiffness.range_factor();
        let (velocities, size) = (g.columns(), g.columns() + f.columns());
        let exchange = &(&f.transpose() * &a_k) * &g;
        let mut system = Matrix::zeros(size, size);
        system.set_block(velocities, 0, &exchange);
        system.set_block(0, velocities, &-&exchange.transpose());
        if let Some(drag) = material.drag() {
            system.set_block(0, 0, &-&(&(&g.transpose() * &drag) * &g));
        }
        if let Some(relaxation) = material.relaxation() {
            system.set_block(
                velocities,
                velocities,
                &(&(&f.transpose() * &relaxation) * &f),
            );
        }

        let slowest = 1e-7 * exchange.max_abs();
        let pairs = system.eigenpairs().unwrap_or_default().into_iter();
        let mut waves: Vec<Self> = pairs
            .filter(|(exponent, _)| exponent.im < -slowest)
            .map(|(exponent, vector)| {
                let norm = vector.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
                let (z, y) = vector.split_at(velocities);
                let amplitudes = product(&g, z, (1.0 / norm).into())
                    .chain(product(&f, y, Complex64::I / norm))
                    .collect();
                Self {
                    wave_vector,
                    exponent,
                    amplitudes,
                }
            })
            .collect();
        waves.sort_by(|a, b| b.speed().total_cmp(&a.speed()));
        waves
    }

    /// The phase speed.
    pub fn speed(&self) -> f64 {
        self.angular_frequency() / self.wave_vector.iter().map(|k| k * k).sum::<f64>().sqrt()
    }

    /// −Im λ.
    pub fn angular_frequency(&self) -> f64 {
        -self.exponent.im
    }

    /// −Re λ: the amplitude falls as e^(−rate · t).
    pub fn decay_rate(&self) -> f64 {
        -self.exponent.re
    }

    /// The velocities, stresses and memory variables at a point and time.
    pub fn at(&self, point: [f64; D], time: f64) -> Vec<f64> {
        let phase: f64 = self.wave_vector.iter().zip(point).map(|(k, x)| k * x).sum();
        let factor = (Complex64::I * phase + self.exponent * time).exp();
        self.amplitudes.iter().map(|q| (q * factor).re).collect()
    }

    /// The sum of several waves of one material at a point and time.
    pub fn superpose(waves: &[Self], point: [f64; D], time: f64) -> Vec<f64> {
        let add =
            |sum: Vec<f64>, wave: Vec<f64>| sum.iter().zip(wave).map(|(a, b)| a + b).collect();
        waves
            .iter()
            .map(|wave| wave.at(point, time))
            .reduce(add)
            .unwrap_or_default()
    }
}

fn product(
    matrix: &Matrix,
    vector: &[Complex64],
    factor: Complex64,
) -> impl Iterator<Item = Complex64> {
    (0..matrix.rows()).map(move |i| {
        factor
            * matrix
                .row(i)
                .iter()
                .zip(vector)
                .map(|(m, x)| m * x)
                .sum::<Complex64>()
    })
}
