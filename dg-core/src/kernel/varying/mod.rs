//! The weight-adjusted products of a block whose material varies inside its elements.
//!
//! What varies is computed first, into extra fields after the drive. The block's usual response
//! then applies what is constant, and adds those in.

mod collapsed;
mod energy;
mod sampled;

use std::sync::Arc;

pub(crate) use collapsed::Collapsed;
use collapsed::multiply;
use energy::Conditioning;
pub(crate) use sampled::Gathered;
use sampled::Sampled;

use super::mixing::{Sink, mix};
use super::{Lanes, Mixing, Real, Shape};
use crate::Matrix;

pub(crate) struct Varying<T> {
    rule: Arc<Collapsed<T>>,
    fields: usize,
    response: Sampled<T>,
    /// What varies of −R and S, and the matrix that adds its outputs to the drive.
    loss: Option<(Sampled<T>, Mixing<T>)>,
    conditioning: Conditioning<T>,
    work_size: usize,
}

/// The material of a block.
pub(crate) struct Coefficients<T> {
    pub response: Mixing<T>,
    pub loss: Option<Mixing<T>>,
    pub varying: Option<Box<Varying<T>>>,
}

impl<T: Real> Coefficients<T> {
    /// Those of a block with this response and loss at its points. The loss is left out if it is not given.
    pub fn sampled(
        shape: &Shape,
        rule: &Arc<Collapsed<T>>,
        response: &Gathered,
        loss: Option<&Gathered>,
        singular: bool,
    ) -> Self {
        let (sampled, rest) = response.split(rule, shape.width, singular);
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
            response: Mixing::new(shape.width, &rest.iter().collect::<Vec<_>>()),
            loss: constant_loss,
            varying: Some(Box::new(Varying {
                work_size: size(&sampled).max(loss.as_ref().map_or(0, |loss| size(&loss.0))),
                conditioning: Conditioning::new(
                    shape,
                    response,
                    [rest.len(), fields],
                    &rule.weights,
                ),
                rule: rule.clone(),
                fields,
                response: sampled,
                loss,
            })),
        }
    }
}

impl<T: Real> Varying<T> {
    /// The number of vectors that the drive needs after its fields.
    pub fn work_size(&self) -> usize {
        self.work_size
    }

    /// About the memory that it takes, in a block of this width.
    pub fn bytes(&self, width: usize) -> usize {
        let loss = self.loss.as_ref().map_or(0, |loss| loss.0.bytes());
        size_of::<Self>() + self.response.bytes() + loss + 3 * self.fields * width * size_of::<T>()
    }

    /// Adds the varying loss of `input` to the drive, and makes the drive ready for the block's response.
    pub(super) fn complete<L: Lanes<T = T>>(&self, l: L, input: &[L::Pack], drive: &mut [L::Pack]) {
        if let Some((loss, spread)) = &self.loss {
            let (fields, rest) = drive.split_at_mut(self.fields * self.rule.modes);
            let (out, work) = rest.split_at_mut(loss.output_count * self.rule.modes);
            multiply(l, &self.rule, loss, input, out, work);
            let kept = self.fields;
            mix(l, spread, self.rule.modes, out, Sink::Add { fields, kept });
        }
        self.extend(l, drive);
    }

    /// Appends what varies of the response to the fields.
    fn extend<L: Lanes<T = T>>(&self, l: L, drive: &mut [L::Pack]) {
        let (fields, rest) = drive.split_at_mut(self.fields * self.rule.modes);
        let (out, work) = rest.split_at_mut(self.response.output_count * self.rule.modes);
        multiply(l, &self.rule, &self.response, fields, out, work);
    }
}
