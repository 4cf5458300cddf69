//! A material as plain matrices, and what follows from them: speeds, impedance and loss rates.

use std::sync::{Arc, OnceLock};

use super::system::{Constitutive, SymmetricHyperbolic};
use super::variation::{Sample, Variation};
use crate::Coupling;
use crate::{Inadmissible, Matrix};

/// The admissible matrices of one [`SymmetricHyperbolic`] value.
#[derive(Clone, Debug)]
pub struct Material {
    dimension: usize,
    stresses: usize,
    couplings: &'static [Coupling],
    /// In the mean of a varying element, only the block without the memory variables.
    stiffness: Matrix,
    density: Matrix,
    relaxation: Option<Arc<Matrix>>,
    drag: Option<Arc<Matrix>>,
    variation: Option<Box<Variation>>,
    /// F, with FFᵀ = ρ, and G = F⁻ᵀ. Their rows carry the velocities' units, and their columns none.
    density_factor: Matrix,
    inverse_density_factor: Matrix,
    compliance: OnceLock<Box<Matrix>>,
    max_speed: OnceLock<f64>,
    fluid: OnceLock<bool>,
}

impl Material {
    /// Reads a physics' matrices, and checks that its energy cannot grow.
    pub fn new<const D: usize, P: SymmetricHyperbolic<D>>(
        physics: &P,
    ) -> Result<Self, Inadmissible> {
        let fits = |c: &&Coupling| {
            c.axis < D
                && c.stress < P::STRESSES
                && c.velocity < P::VELOCITIES
                && c.value.is_finite()
        };
        if let Some(&coupling) = P::COUPLINGS.iter().find(|c| !fits(c)) {
            return Err(Inadmissible::Coupling(coupling));
        }
        let (constitutive, density) = (physics.constitutive(), physics.density());
        let (relaxation, drag) = (physics.relaxation(), physics.drag());
        check(
            [P::VELOCITIES, P::STRESSES],
            &constitutive,
            &density,
            relaxation.as_ref(),
            drag.as_ref(),
        )?;
        let [density_factor, inverse_density_factor] = factors(&density);
        let material = Self {
            dimension: D,
            stresses: P::STRESSES,
            couplings: P::COUPLINGS,
            stiffness: constitutive.into_stiffness(),
            density_factor,
            inverse_density_factor,
            density,
            relaxation: relaxation.map(Arc::new),
            drag: drag.map(Arc::new),
            variation: None,
            compliance: OnceLock::new(),
            max_speed: OnceLock::new(),
            fluid: OnceLock::new(),
        };
        if material.speed_bound() > 0.0 {
            Ok(material)
        } else {
            Err(Inadmissible::NoWaves)
        }
    }

    /// The number of velocities.
    pub fn velocities(&self) -> usize {
        self.density.rows()
    }

    /// The number of stresses, without the memory variables.
    pub fn stresses(&self) -> usize {
        self.stresses
    }

    /// The number of unknowns: velocities, stresses and memory variables.
    pub fn fields(&self) -> usize {
        self.velocities() + self.variation().map_or(self.stiffness.rows(), |v| v.size)
    }

    /// Q_s.
    pub fn stiffness(&self) -> &Matrix {
        self.variation()
            .map_or(&self.stiffness, |v| v.stiffness(&self.stiffness))
    }

    /// Q_s⁻¹; for a singular Q_s, an inverse on the stresses that the material can bear.
    pub fn compliance(&self) -> &Matrix {
        self.compliance
            .get_or_init(|| Box::new(self.stiffness().balanced_inverse()))
    }

    /// ρ.
    pub fn density(&self) -> &Matrix {
        &self.density
    }

    /// ρ⁻¹.
    pub fn inverse_density(&self) -> Matrix {
        outer_square(&self.inverse_density_factor)
    }

    /// S.
    pub fn relaxation(&self) -> Option<&Matrix> {
        self.relaxation.as_deref()
    }

    /// R.
    pub fn drag(&self) -> Option<&Matrix> {
        self.drag.as_deref()
    }

    /// A_n = Σ n_i A_i, without the zero rows of the memory variables.
    pub fn coupling(&self, normal: &[f64]) -> Matrix {
        let mut matrix = Matrix::zeros(self.stresses, self.velocities());
        for c in self.couplings {
            matrix[(c.stress, c.velocity)] += c.value * normal[c.axis];
        }
        matrix
    }

    /// A_nᵀ Q_s A_n.
    pub fn christoffel(&self, normal: &[f64]) -> Matrix {
        let mut matrix = Matrix::zeros(self.velocities(), self.velocities());
        for a in self.couplings {
            for b in self.couplings {
                let weight = (a.value * normal[a.axis]) * (b.value * normal[b.axis]);
                matrix[(a.velocity, b.velocity)] += weight * self.stiffness[(a.stress, b.stress)];
            }
        }
        matrix
    }

    /// The unrelaxed phase speeds along a unit vector, slowest first. Modes that do not travel have zero.
    pub fn speeds(&self, direction: &[f64]) -> Vec<f64> {
        let (squares, _) = self
            .per_density(&self.christoffel(direction))
            .symmetric_eigen();
        let floor = 1e-13 * squares[squares.len() - 1];
        squares
            .iter()
            .map(|&square| if square > floor { square.sqrt() } else { 0.0 })
            .collect()
    }

    /// The highest unrelaxed speed in any direction.
    pub fn max_speed(&self) -> f64 {
        *self.max_speed.get_or_init(|| {
            let directions = half_sphere(self.dimension);
            directions
                .map(|direction| self.fastest(&direction))
                .fold(0.0, f64::max)
        })
    }

    /// The matrix Z for which a wave that travels along `normal` has the traction −Z v.
    pub fn impedance(&self, normal: &[f64]) -> Matrix {
        &self.christoffel_factor(normal) * &self.density_factor.transpose()
    }

    /// Whether Q_s carries fewer waves than the A_i allow, as a solid without shear stiffness does.
    pub fn is_fluid(&self) -> bool {
        *self.fluid.get_or_init(|| {
            let oblique = [0.48, 0.6, 0.64];
            let coupling = &self.coupling(&oblique) * &self.inverse_density_factor;
            let (_, per_stress) = outer_square(&coupling).balanced();
            let coupling = coupling.scaled(&per_stress, &vec![1.0; self.velocities()]);
            let (squares, _) = (&coupling.transpose() * &coupling).symmetric_eigen();
            let allowed = squares
                .iter()
                .filter(|&&square| square > 1e-13 * squares[squares.len() - 1])
                .count();
            self.speeds(&oblique)
                .iter()
                .filter(|&&speed| speed > 0.0)
                .count()
                < allowed
        })
    }

    /// The fastest rate at which relaxation and drag alone change the fields.
    pub fn loss_rate(&self) -> f64 {
        if let Some(variation) = self.variation() {
            return variation.loss_rate;
        }
        self.rate_of(Matrix::clone)
    }

    /// The highest angular frequency at which the skew parts of S and R alone turn the fields.
    pub(crate) fn turning_rate(&self) -> f64 {
        match self.variation() {
            Some(variation) => variation.turning_rate,
            None => self.rate_of(|loss| &(loss - &loss.transpose()) * 0.5),
        }
    }

    /// The norm of a part of S or of R, in coordinates whose norm is the energy.
    fn rate_of(&self, part: fn(&Matrix) -> Matrix) -> f64 {
        let norm = |scaled: Matrix| outer_square(&scaled).largest_eigenvalue().sqrt();
        let acts = |loss: &Matrix| loss.max_abs() > 0.0;
        let relaxing = self.relaxation().map(part).filter(acts).map(|relaxation| {
            let factor = self.stiffness.range_factor();
            norm(&(&factor.transpose() * &relaxation) * &factor)
        });
        let dragging = self.drag().map(|drag| norm(self.per_density(&part(drag))));
        relaxing.unwrap_or(0.0).max(dragging.unwrap_or(0.0))
    }

    /// A matrix whose product with its own transpose is A_nᵀ Q_s A_n.
    pub(crate) fn christoffel_factor(&self, normal: &[f64]) -> Matrix {
        let squares = self.per_density(&self.christoffel(normal));
        &self.density_factor * &squares.map_spectrum(f64::sqrt)
    }

    /// The impedance, if no wave were slower than a share of the fastest.
    pub(crate) fn floored_impedance(&self, normal: &[f64], share: f64) -> Matrix {
        let (squares, waves) = self
            .per_density(&self.christoffel(normal))
            .symmetric_eigen();
        let floor = share * share * squares[squares.len() - 1];
        let roots: Vec<f64> = squares.iter().map(|x| x.max(floor).powf(0.25)).collect();
        outer_square(&(&(&self.density_factor * &waves) * &Matrix::diagonal(&roots)))
    }

    /// An inverse, on its range, of a sum of this material's impedance and another's. Its rank is
    /// judged by the densities, which carry the velocities' units and have no zeros.
    pub(crate) fn admittance(&self, other: &Self, sum: &Matrix) -> Matrix {
        let factor = |i: usize| {
            (self.density[(i, i)] + other.density[(i, i)])
                .sqrt()
                .recip()
        };
        let scale: Vec<f64> = (0..self.velocities()).map(factor).collect();
        let inverse = sum.scaled(&scale, &scale).map_spectrum(f64::recip);
        inverse.scaled(&scale, &scale)
    }

    /// F with FFᵀ = ρ, and F⁻ᵀ.
    pub(crate) fn density_factors(&self) -> [&Matrix; 2] {
        [&self.density_factor, &self.inverse_density_factor]
    }

    /// The non-zero entries of the A_i.
    pub(crate) fn couplings(&self) -> &'static [Coupling] {
        self.couplings
    }

    /// The size of each field in a state to which it gives unit energy; zero for a stress that cannot be borne.
    /// It leaves out the memory variables of a varying element.
    pub(crate) fn field_sizes(&self) -> impl Iterator<Item = f64> {
        let velocities = (0..self.velocities()).map(|i| self.density[(i, i)].sqrt().recip());
        velocities.chain((0..self.stiffness.rows()).map(|i| self.stiffness[(i, i)].abs().sqrt()))
    }

    /// The speeds of the slowest wave that travels along a unit vector, and of the fastest.
    pub(crate) fn speed_range(&self, direction: &[f64]) -> [f64; 2] {
        let speeds = self.speeds(direction);
        let fastest = speeds[speeds.len() - 1];
        [
            speeds.into_iter().find(|&c| c > 0.0).unwrap_or(fastest),
            fastest,
        ]
    }

    /// The highest unrelaxed phase speed along a unit vector.
    pub(crate) fn fastest(&self, direction: &[f64]) -> f64 {
        self.per_density(&self.christoffel(direction))
            .largest_eigenvalue()
            .max(0.0)
            .sqrt()
    }

    /// ρ^-½ M ρ^-½, up to a rotation. It is free of the velocities' units.
    pub(crate) fn per_density(&self, matrix: &Matrix) -> Matrix {
        &(&self.inverse_density_factor.transpose() * matrix) * &self.inverse_density_factor
    }

    /// A speed that no wave exceeds, and that is zero only if none travels.
    pub(crate) fn speed_bound(&self) -> f64 {
        let along = |axis: usize| {
            let squares =
                self.per_density(&self.christoffel(&[0, 1, 2].map(|i| f64::from(i == axis))));
            (0..self.velocities()).map(|i| squares[(i, i)]).sum::<f64>()
        };
        (0..self.dimension).map(along).sum::<f64>().sqrt()
    }
}

/// What a material needs to stand for an element in which it varies.
impl Material {
    /// The same system with other matrices, which have been checked.
    pub(crate) fn with_sample(&self, sample: Sample) -> Self {
        let [inverse_density_factor, density_factor] = factors(&sample.inverse_density);
        Self {
            dimension: self.dimension,
            stresses: self.stresses,
            couplings: self.couplings,
            stiffness: sample.stiffness,
            density: outer_square(&density_factor),
            relaxation: sample.relaxation,
            drag: sample.drag,
            variation: None,
            density_factor,
            inverse_density_factor,
            compliance: OnceLock::new(),
            max_speed: OnceLock::new(),
            fluid: OnceLock::new(),
        }
    }

    pub(crate) fn sample(&self) -> Sample {
        Sample {
            stiffness: self.stiffness().clone(),
            inverse_density: self.inverse_density(),
            relaxation: self.relaxation.clone(),
            drag: self.drag.clone(),
        }
    }

    pub(crate) fn with_variation(self, variation: Variation) -> Self {
        Self {
            variation: Some(Box::new(variation)),
            ..self
        }
    }

    pub(crate) fn variation(&self) -> Option<&Variation> {
        self.variation.as_deref()
    }

    /// The block of Q_s without the memory variables. Unlike the whole, it is always at hand.
    pub(crate) fn elastic_stiffness(&self) -> Matrix {
        self.stiffness.block(0, 0, self.stresses, self.stresses)
    }

    /// The factor by which variation shortens the step that this material's waves allow.
    pub(crate) fn rate_factor(&self) -> f64 {
        self.variation().map_or(1.0, |v| v.rate_factor)
    }

    /// The highest speed anywhere in an element of this material.
    pub(crate) fn peak_speed(&self) -> f64 {
        self.max_speed() * self.variation().map_or(1.0, |v| v.speed_factor)
    }

    /// Keeps one copy of an S that another material has too.
    pub(crate) fn share_losses(&mut self, other: &Self) {
        if self.relaxation == other.relaxation {
            self.relaxation.clone_from(&other.relaxation);
        }
    }

    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        let own_loss = self
            .relaxation
            .as_ref()
            .filter(|loss| Arc::strong_count(loss) == 1);
        size_of::<Self>()
            + size_of_val(self.stiffness.as_slice())
            + own_loss.map_or(0, |loss| size_of_val(loss.as_slice()))
            + self.variation().map_or(0, Variation::bytes)
    }
}

/// F with FFᵀ equal to a definite matrix, and F⁻ᵀ, whatever the units of its rows.
fn factors(matrix: &Matrix) -> [Matrix; 2] {
    let (balanced, scale) = matrix.balanced();
    let (root, inverse_root) = (
        balanced.map_spectrum(f64::sqrt),
        balanced.map_spectrum(|x| x.sqrt().recip()),
    );
    let size = matrix.rows();
    [
        Matrix::from_fn(size, size, |i, j| root[(i, j)] / scale[i]),
        Matrix::from_fn(size, size, |i, j| inverse_root[(i, j)] * scale[i]),
    ]
}

fn outer_square(factor: &Matrix) -> Matrix {
    factor * &factor.transpose()
}

/// Unit vectors that cover half of the circle or sphere, the axes among them.
fn half_sphere(dimension: usize) -> impl Iterator<Item = [f64; 3]> {
    let count = if dimension == 2 { 36 } else { 200 };
    let spread = (0..count).map(move |i| {
        let share = f64::from(i) / f64::from(count);
        // In 3D, a spiral that turns by the golden angle.
        let (angle, height) = if dimension == 2 {
            (std::f64::consts::PI * share, 0.0)
        } else {
            (2.399963 * f64::from(i), share)
        };
        let radius = (1.0 - height * height).sqrt();
        [radius * angle.cos(), radius * angle.sin(), height]
    });
    spread.chain((0..dimension).map(|axis| [0, 1, 2].map(|i| f64::from(i == axis))))
}

pub(crate) fn check(
    [velocities, stresses]: [usize; 2],
    constitutive: &Constitutive,
    density: &Matrix,
    relaxation: Option<&Matrix>,
    drag: Option<&Matrix>,
) -> Result<(), Inadmissible> {
    let (name, matrix, definite) = match constitutive {
        Constitutive::Compliance(matrix) => ("Q_s⁻¹", matrix, true),
        Constitutive::Stiffness(matrix) => ("Q_s", matrix, false),
    };
    let size = matrix.rows().max(stresses);
    check_shape(name, matrix, size)?;
    check_positive(name, matrix, definite)?;
    check_shape("ρ", density, velocities)?;
    check_positive("ρ", density, true)?;
    if let Some(relaxation) = relaxation {
        check_shape("S", relaxation, size)?;
        check_positive(
            "−(S + Sᵀ)",
            &-&(relaxation + &relaxation.transpose()),
            false,
        )?;
    }
    if let Some(drag) = drag {
        check_shape("R", drag, velocities)?;
        check_positive("R + Rᵀ", &(drag + &drag.transpose()), false)?;
    }
    Ok(())
}

fn check_shape(name: &'static str, matrix: &Matrix, size: usize) -> Result<(), Inadmissible> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    if (rows, columns) != (size, size) {
        Err(Inadmissible::Shape {
            matrix: name,
            rows,
            columns,
        })
    } else if !matrix.max_abs().is_finite() {
        Err(Inadmissible::NotFinite { matrix: name })
    } else {
        Ok(())
    }
}

fn check_positive(name: &'static str, matrix: &Matrix, definite: bool) -> Result<(), Inadmissible> {
    let (mut balanced, scale) = matrix.balanced();
    // Balancing erases a row whose diagonal is zero, yet any entry in it makes the matrix indefinite.
    for i in (0..matrix.rows()).filter(|&i| scale[i] == 0.0) {
        for j in (0..matrix.rows()).filter(|&j| matrix[(i, j)] != 0.0 || matrix[(j, i)] != 0.0) {
            (balanced[(i, j)], balanced[(j, i)]) = (1.0, 1.0);
        }
    }
    let difference = (&balanced - &balanced.transpose()).max_abs();
    if difference > 1e-9 {
        return Err(Inadmissible::NotSymmetric {
            matrix: name,
            difference,
        });
    }
    let eigenvalue = -(-&balanced).largest_eigenvalue();
    if eigenvalue > if definite { 1e-12 } else { -1e-10 } {
        Ok(())
    } else {
        Err(Inadmissible::NotPositive {
            matrix: name,
            eigenvalue,
        })
    }
}
