//! Sources, and their projection onto the elements.

use std::sync::Arc;

use super::delta::Deltas;
use crate::element::modal::Basis;
use crate::error::check_length;
use crate::matrix::dot;
use crate::space::nodal::{accurate_rule, sample};
use crate::{Discretization, Error, Material, Matrix};

pub(crate) type TimeFunction = Arc<dyn Fn(f64) -> f64 + Send + Sync>;

/// A force or a stress rate, concentrated at a point.
#[derive(Clone)]
#[must_use]
pub struct PointSource<const D: usize> {
    pub(crate) position: [f64; D],
    region: Option<u32>,
    force: Option<Vec<f64>>,
    stress_rate: Option<Vec<f64>>,
    pub(crate) signal: TimeFunction,
}

impl<const D: usize> PointSource<D> {
    /// A source whose strength is multiplied by `signal(t)`. It has no strength yet.
    pub fn new(position: [f64; D], signal: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self {
            position,
            region: None,
            force: None,
            stress_rate: None,
            signal: Arc::new(signal),
        }
    }

    /// Adds `force` · δ(x − position) to f, with one value for each velocity.
    pub fn force(self, force: &[f64]) -> Self {
        Self {
            force: Some(force.to_vec()),
            ..self
        }
    }

    /// Adds `rate` · δ(x − position) to ∂σ/∂t, with one value for each stress. A moment rate M is the stress rate −M.
    pub fn stress_rate(self, rate: &[f64]) -> Self {
        Self {
            stress_rate: Some(rate.to_vec()),
            ..self
        }
    }

    /// Picks the side of an interface; see [`Discretization::locate`].
    pub fn in_region(self, region: u32) -> Self {
        Self {
            region: Some(region),
            ..self
        }
    }

    pub(crate) fn project(
        &self,
        discretization: &Discretization<D>,
        deltas: &Deltas<D>,
    ) -> Result<ProjectedSource, Error> {
        let locations = discretization.locate(self.position, self.region)?;
        let material = discretization.material_at(locations[0].element, &locations[0].barycentric);
        let force = self
            .force
            .clone()
            .unwrap_or_else(|| vec![0.0; material.velocities()]);
        let stress_rate = self
            .stress_rate
            .clone()
            .unwrap_or_else(|| vec![0.0; material.stresses()]);
        check_length("a force", material.velocities(), force.len())?;
        check_length("a stress rate", material.stresses(), stress_rate.len())?;
        let rates = [material.inverse_density().apply(&force), stress_rate].concat();
        let piece = |(element, profile)| {
            let measure = discretization.simplex(element).measure();
            Piece {
                element,
                profile,
                rates: rates.iter().map(|rate| rate / measure).collect(),
            }
        };
        let pieces = deltas
            .at(self.position, &locations, None)
            .into_iter()
            .map(piece)
            .flat_map(|piece| source_pieces(discretization, &force, piece))
            .collect();
        Ok(ProjectedSource::new(
            discretization,
            self.signal.clone(),
            pieces,
        ))
    }
}

/// A source that is a function of position times a function of time. Add several for more.
#[derive(Clone)]
#[must_use]
pub struct VolumeSource<const D: usize> {
    rates: Arc<dyn Fn([f64; D]) -> Vec<f64> + Send + Sync>,
    pub(crate) signal: TimeFunction,
}

impl<const D: usize> VolumeSource<D> {
    /// Adds `rates(x)` · `signal(t)` to the time derivatives of the fields. A force density f is the rate ρ⁻¹f.
    /// Memory variables may be left out.
    pub fn new(
        rates: impl Fn([f64; D]) -> Vec<f64> + Send + Sync + 'static,
        signal: impl Fn(f64) -> f64 + Send + Sync + 'static,
    ) -> Self {
        Self {
            rates: Arc::new(rates),
            signal: Arc::new(signal),
        }
    }

    pub(crate) fn project(
        &self,
        discretization: &Discretization<D>,
        basis: &Basis,
    ) -> Result<ProjectedSource, Error> {
        let rule = accurate_rule(discretization);
        let (projection, mut pieces) = (basis.projection(&rule).transpose(), Vec::new());
        for element in discretization.own_elements() {
            let modes = &sample(discretization, element, &rule, &*self.rates)? * &projection;
            pieces.extend(Piece::of_modes(element, &modes));
        }
        Ok(ProjectedSource::new(
            discretization,
            self.signal.clone(),
            pieces,
        ))
    }
}

/// A source in the modal basis.
#[derive(Clone)]
pub(crate) struct ProjectedSource {
    pub signal: TimeFunction,
    pub pieces: Vec<Piece>,
    /// A bound on how fast it can raise √(2 · energy), for a signal of one.
    pub power: f64,
}

/// The rate of field f in mode m is `rates[f]` · `profile[m]`; the profile is of order one.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(crate) struct Piece {
    pub element: usize,
    pub profile: Vec<f64>,
    pub rates: Vec<f64>,
}

impl Piece {
    /// One piece for each field that has any rate, from a row of modes for each field.
    pub fn of_modes(element: usize, modes: &Matrix) -> impl Iterator<Item = Self> {
        (0..modes.rows()).filter_map(move |field| {
            let size = dot(modes.row(field), modes.row(field)).sqrt();
            (size != 0.0).then(|| Self {
                element,
                profile: modes.row(field).iter().map(|x| x / size).collect(),
                rates: (0..=field)
                    .map(|other| if other == field { size } else { 0.0 })
                    .collect(),
            })
        })
    }
}

impl ProjectedSource {
    /// A source whose pieces another rank knows.
    pub fn elsewhere(signal: &TimeFunction) -> Self {
        Self {
            signal: signal.clone(),
            pieces: Vec::new(),
            power: 0.0,
        }
    }

    pub fn renumbered(mut self, number: impl Fn(usize) -> usize) -> Self {
        for piece in &mut self.pieces {
            piece.element = number(piece.element);
        }
        self
    }

    fn new<const D: usize>(
        discretization: &Discretization<D>,
        signal: TimeFunction,
        pieces: Vec<Piece>,
    ) -> Self {
        let norm = |piece: &Piece| {
            let measure = discretization.simplex(piece.element).measure()
                * discretization.volume_range(piece.element)[1];
            (measure * dot(&piece.profile, &piece.profile)).sqrt()
                * energy_norm(discretization.material(piece.element), &piece.rates)
        };
        Self {
            signal,
            power: pieces.iter().map(norm).sum(),
            pieces,
        }
    }
}

fn energy_norm(material: &Material, values: &[f64]) -> f64 {
    let mut values = values.to_vec();
    values.resize(material.fields(), 0.0);
    let (v, sigma) = values.split_at(material.velocities());
    (dot(v, &material.density().apply(v)) + dot(sigma, &material.compliance().apply(sigma)))
        .abs()
        .sqrt()
        * material.variation().map_or(1.0, |v| v.softness.sqrt())
}

/// The pieces of a point source in one element, given its `force` and the piece that a constant material would get.
///
/// The force goes through the weight-adjusted ρ⁻¹ and Jacobian, like every other. Of a stress rate, each point
/// takes only what its material can bear: shear stress left in a fluid would push it for ever.
fn source_pieces<const D: usize>(
    discretization: &Discretization<D>,
    force: &[f64],
    piece: Piece,
) -> Vec<Piece> {
    let (element, material) = (piece.element, discretization.material(piece.element));
    let variation = material.variation();
    let (velocities, fields) = (material.velocities(), material.fields());
    let acts = |values: &[f64]| values.iter().any(|&value| value != 0.0);
    let weigh = variation.is_some_and(|v| v.density_varies) && acts(force);
    let restrict = variation.is_some_and(|v| v.singular) && acts(&piece.rates[velocities..]);
    if !weigh && !restrict {
        return vec![over_jacobian(discretization, piece)];
    }
    let (mesh, varying) = (discretization.mesh(), &discretization.materials().wadg);
    let force: Vec<f64> = force
        .iter()
        .map(|force| force / discretization.simplex(element).measure())
        .collect();
    let mut stress_rate = piece.rates[velocities..].to_vec();
    stress_rate.resize(fields - velocities, 0.0);
    let basis = Basis::new(D, discretization.order());
    let mut modes = Matrix::zeros(fields, basis.len());
    let points = varying.rule().points().iter().zip(varying.rule().weights());
    for ((point, weight), sample) in points.zip(varying.samples(mesh, element)) {
        let mut borne = stress_rate.clone();
        if restrict {
            let leading = sample
                .stiffness
                .block(0, 0, material.stresses(), material.stresses());
            let strain = leading
                .balanced_inverse()
                .apply(&stress_rate[..material.stresses()]);
            borne[..material.stresses()].copy_from_slice(&leading.apply(&strain));
        }
        let values = basis.values(point);
        let delta =
            weight * dot(&values, &piece.profile) / discretization.metric(element, point).volume;
        for (field, rate) in sample
            .inverse_density
            .apply(&force)
            .iter()
            .chain(&borne)
            .enumerate()
        {
            for (mode, value) in values.iter().enumerate() {
                modes[(field, mode)] += rate * delta * value;
            }
        }
    }
    Piece::of_modes(element, &modes).collect()
}

/// The piece with its profile divided by the Jacobian, as the weight-adjusted mass matrix does it.
fn over_jacobian<const D: usize>(discretization: &Discretization<D>, piece: Piece) -> Piece {
    if !discretization.is_curved(piece.element) {
        return piece;
    }
    let basis = Basis::new(D, discretization.order());
    let rule = discretization.materials().wadg.rule();
    let mut profile = vec![0.0; basis.len()];
    for (point, weight) in rule.points().iter().zip(rule.weights()) {
        let (values, metric) = (
            basis.values(point),
            discretization.metric(piece.element, point),
        );
        let delta = weight * dot(&values, &piece.profile) / metric.volume;
        profile
            .iter_mut()
            .zip(values)
            .for_each(|(sum, value)| *sum += delta * value);
    }
    Piece { profile, ..piece }
}
