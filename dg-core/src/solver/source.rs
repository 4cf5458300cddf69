//! Sources, and their projection onto the elements.

use std::sync::Arc;

use super::delta::Deltas;
use crate::error::check_length;
use crate::matrix::dot;
use crate::nodal::{accurate_rule, sample};
use crate::reference::Basis;
use crate::{Discretization, Error, Material, Matrix};

pub(super) type TimeFunction = Arc<dyn Fn(f64) -> f64 + Send + Sync>;

/// A force or a stress rate, concentrated at a point.
#[derive(Clone)]
#[must_use]
pub struct PointSource<const D: usize> {
    pub(super) position: [f64; D],
    region: Option<u32>,
    force: Option<Vec<f64>>,
    stress_rate: Option<Vec<f64>>,
    pub(super) signal: TimeFunction,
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

    pub(super) fn project(
        &self,
        discretization: &Discretization<D>,
        deltas: &Deltas<D>,
    ) -> Result<Projected, Error> {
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
            .flat_map(|piece| super::varying::source_pieces(discretization, &force, piece))
            .collect();
        Ok(Projected::new(discretization, self.signal.clone(), pieces))
    }
}

/// A source that is a function of position times a function of time. Add several for more.
#[derive(Clone)]
#[must_use]
pub struct VolumeSource<const D: usize> {
    rates: Arc<dyn Fn([f64; D]) -> Vec<f64> + Send + Sync>,
    pub(super) signal: TimeFunction,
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

    pub(super) fn project(
        &self,
        discretization: &Discretization<D>,
        basis: &Basis,
    ) -> Result<Projected, Error> {
        let rule = accurate_rule(discretization);
        let (projection, mut pieces) = (basis.projection(&rule).transpose(), Vec::new());
        for element in discretization.own_elements() {
            let modes = &sample(discretization, element, &rule, &*self.rates)? * &projection;
            pieces.extend(Piece::of_modes(element, &modes));
        }
        Ok(Projected::new(discretization, self.signal.clone(), pieces))
    }
}

/// A source in the modal basis.
#[derive(Clone)]
pub(super) struct Projected {
    pub signal: TimeFunction,
    pub pieces: Vec<Piece>,
    /// A bound on how fast it can raise √(2 · energy), for a signal of one.
    pub power: f64,
}

/// The rate of field f in mode m is `rates[f]` · `profile[m]`; the profile is of order one.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(super) struct Piece {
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

impl Projected {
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
            let measure = discretization.simplex(piece.element).measure();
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
