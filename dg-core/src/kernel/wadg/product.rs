//! A block's weight-adjusted coefficients, and their products.

use std::sync::Arc;

use super::collapsed::{Collapsed, multiply};
use super::conditioning::Conditioning;
use super::gathered::Gathered;
use super::sampled::Sampled;
use crate::Matrix;
use crate::kernel::lanes::{Lanes, Real};
use crate::kernel::mixing::{Mixing, Sink, mix};
use crate::kernel::shape::Shape;

pub(crate) struct Wadg<T> {
    pub(super) rule: Arc<Collapsed<T>>,
    pub(super) fields: usize,
    inverse_mass: Sampled<T>,
    /// What varies of −R and S, and the matrix that adds its outputs to the right-hand side.
    loss: Option<(Sampled<T>, Mixing<T>)>,
    pub(super) conditioning: Conditioning<T>,
    pub(super) work_size: usize,
}

/// The material of a block.
pub(crate) struct Coefficients<T> {
    pub inverse_mass: Mixing<T>,
    pub loss: Option<Mixing<T>>,
    pub wadg: Option<Box<Wadg<T>>>,
}

impl<T: Real> Coefficients<T> {
    /// Those of a block with this inverse mass matrix and loss at its points. The loss is left out if it is not given.
    pub fn sampled(
        shape: &Shape,
        rule: &Arc<Collapsed<T>>,
        inverse_mass: &Gathered,
        loss: Option<&Gathered>,
        singular: bool,
    ) -> Self {
        let (sampled, rest) = inverse_mass.split(rule, shape.width, singular);
        let fields = rest[0].rows();
        let size = |matrix: &Sampled<T>| matrix.output_count * rule.modes + rule.work_size(matrix);
        let columns = |lanes: &[Matrix], first: usize, count: usize| {
            let parts: Vec<_> = lanes
                .iter()
                .map(|lane| lane.block(0, first, fields, count))
                .collect();
            Mixing::new(shape.width, &parts.iter().collect::<Vec<_>>())
        };
        let (constant_loss, loss) = loss
            .map(|loss| {
                let (sampled, rest) = loss.split(rule, shape.width, true);
                let spread = columns(&rest, fields, sampled.output_count);
                (columns(&rest, 0, fields), (sampled, spread))
            })
            .unzip();
        Self {
            inverse_mass: Mixing::new(shape.width, &rest.iter().collect::<Vec<_>>()),
            loss: constant_loss,
            wadg: Some(Box::new(Wadg {
                work_size: size(&sampled).max(loss.as_ref().map_or(0, |loss| size(&loss.0))),
                conditioning: Conditioning::new(
                    shape,
                    inverse_mass,
                    [rest.len(), fields],
                    &rule.weights,
                ),
                rule: rule.clone(),
                fields,
                inverse_mass: sampled,
                loss,
            })),
        }
    }
}

impl<T: Real> Wadg<T> {
    /// The number of vectors that the right-hand side needs after its fields.
    pub fn work_size(&self) -> usize {
        self.work_size
    }

    /// About the memory that it takes, in a block of this width.
    pub fn bytes(&self, width: usize) -> usize {
        let loss = self.loss.as_ref().map_or(0, |loss| loss.0.bytes());
        size_of::<Self>()
            + self.inverse_mass.bytes()
            + loss
            + 3 * self.fields * width * size_of::<T>()
    }

    /// Adds the varying loss of `input` to the right-hand side, and makes the right-hand side ready for the block's inverse mass matrix.
    pub fn complete<L: Lanes<T = T>>(&self, l: L, input: &[L::Pack], rhs: &mut [L::Pack]) {
        if let Some((loss, spread)) = &self.loss {
            let (fields, rest) = rhs.split_at_mut(self.fields * self.rule.modes);
            let (out, work) = rest.split_at_mut(loss.output_count * self.rule.modes);
            multiply(l, &self.rule, loss, input, out, work);
            let kept = self.fields;
            mix(l, spread, self.rule.modes, out, Sink::Add { fields, kept });
        }
        self.extend(l, rhs);
    }

    /// Appends what varies of the inverse mass matrix to the fields.
    pub(super) fn extend<L: Lanes<T = T>>(&self, l: L, rhs: &mut [L::Pack]) {
        let (fields, rest) = rhs.split_at_mut(self.fields * self.rule.modes);
        let (out, work) = rest.split_at_mut(self.inverse_mass.output_count * self.rule.modes);
        multiply(l, &self.rule, &self.inverse_mass, fields, out, work);
    }
}
