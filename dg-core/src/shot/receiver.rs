//! Receivers: fields recorded at points.

use super::delta::Deltas;
use crate::{Discretization, Error, Field};

/// A point at which some fields are followed. Each field is one channel.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Receiver<const D: usize> {
    pub(crate) position: [f64; D],
    region: Option<u32>,
    fields: Vec<Field>,
    axis: Option<usize>,
}

impl<const D: usize> Receiver<D> {
    /// A receiver of these fields.
    pub fn new(position: [f64; D], fields: &[Field]) -> Self {
        Self {
            position,
            region: None,
            fields: fields.to_vec(),
            axis: None,
        }
    }

    /// Follows the fields' derivatives along an axis instead.
    pub fn derivative(self, axis: usize) -> Self {
        Self {
            axis: Some(axis),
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
    ) -> Result<ProjectedReceiver, Error> {
        if let Some(axis) = self.axis.filter(|&axis| axis >= D) {
            return Err(Error::Setting {
                name: "a receiver's axis",
                requirement: "below the dimension",
                value: axis as f64,
            });
        }
        let locations = discretization.locate(self.position, self.region)?;
        let material = discretization.material(locations[0].element);
        let index = |&field: &Field| match field {
            Field::Velocity(i) if i < material.velocities() => Ok(i),
            Field::Stress(i) if i < material.stiffness().rows() => {
                Ok(field.index(material.velocities()))
            }
            Field::Velocity(i) | Field::Stress(i) => Err(Error::Setting {
                name: "a receiver's field",
                requirement: "one that the material has",
                value: i as f64,
            }),
        };
        let fields = self.fields.iter().map(index).collect::<Result<_, _>>()?;
        Ok(ProjectedReceiver {
            fields,
            weights: deltas.at(self.position, &locations, self.axis),
        })
    }
}

/// Which function of a channel's history is sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signal {
    /// The field itself.
    Value,
    /// Its derivative in time.
    Rate,
    /// Its integral in time, from the start of the run.
    Integral,
}

/// A receiver in the modal basis.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(crate) struct ProjectedReceiver {
    pub fields: Vec<usize>,
    /// Elements, and the weights on their modes.
    pub weights: Vec<(usize, Vec<f64>)>,
}

impl ProjectedReceiver {
    pub fn renumbered(mut self, number: impl Fn(usize) -> usize) -> Self {
        for (element, _) in &mut self.weights {
            *element = number(*element);
        }
        self
    }
}
