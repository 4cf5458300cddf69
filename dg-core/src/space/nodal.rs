//! Fields as nodal values in `f64`: the form in which both operators take and give states.

use super::discretization::Discretization;
use crate::error::check_length;
use crate::{Error, Matrix, Quadrature, ReferenceElement};

/// The layout of a state vector: element after element, then field after field, then node after node.
///
/// In a PML, its auxiliary fields follow the physical ones.
#[derive(Clone)]
pub struct NodalSpace<const D: usize> {
    discretization: Discretization<D>,
    reference: ReferenceElement,
    offsets: Vec<usize>,
}

impl<const D: usize> NodalSpace<D> {
    /// The space of a discretization's fields.
    pub fn new(discretization: &Discretization<D>) -> Self {
        let reference = ReferenceElement::new(D, discretization.order())
            .expect("a discretization's order is valid");
        let mut offsets = vec![0];
        for element in 0..discretization.mesh().element_count() {
            offsets.push(
                offsets[element] + discretization.unknowns(element) * reference.nodes().len(),
            );
        }
        Self {
            discretization: discretization.clone(),
            reference,
            offsets,
        }
    }

    /// The length of a state vector.
    pub fn size(&self) -> usize {
        self.offsets[self.offsets.len() - 1]
    }

    /// The discretization.
    pub fn discretization(&self) -> &Discretization<D> {
        &self.discretization
    }

    /// The reference element.
    pub fn reference(&self) -> &ReferenceElement {
        &self.reference
    }

    /// An element's values, with a row for each field and a column for each node.
    pub fn get(&self, state: &[f64], element: usize) -> Matrix {
        let (values, nodes) = (
            &state[self.offsets[element]..self.offsets[element + 1]],
            self.reference.nodes().len(),
        );
        Matrix::from_fn(values.len() / nodes, nodes, |field, node| {
            values[field * nodes + node]
        })
    }

    /// Overwrites an element's values. Fields left out at the end become zero.
    pub fn set(&self, state: &mut [f64], element: usize, values: &Matrix) {
        let (given, rest) = state[self.offsets[element]..self.offsets[element + 1]]
            .split_at_mut(values.as_slice().len());
        given.copy_from_slice(values.as_slice());
        rest.fill(0.0);
    }

    /// The L² projection of a function that gives the fields at a point. Memory variables left out are zero.
    pub fn project(&self, fields: impl Fn([f64; D]) -> Vec<f64>) -> Result<Vec<f64>, Error> {
        let rule = accurate_rule(&self.discretization);
        let projection = self.reference.projection(&rule).transpose();
        let mut state = vec![0.0; self.size()];
        for element in 0..self.discretization.mesh().element_count() {
            self.set(
                &mut state,
                element,
                &(&sample(&self.discretization, element, &rule, &fields)? * &projection),
            );
        }
        Ok(state)
    }
}

/// A rule that integrates smooth functions well beyond the accuracy of the solution.
pub(crate) fn accurate_rule<const D: usize>(discretization: &Discretization<D>) -> Quadrature {
    Quadrature::new(D, 2 * discretization.order() + 3)
}

/// A function's values in an element, with a row for each field and a column for each point of a rule.
pub(crate) fn sample<const D: usize>(
    discretization: &Discretization<D>,
    element: usize,
    rule: &Quadrature,
    fields: &dyn Fn([f64; D]) -> Vec<f64>,
) -> Result<Matrix, Error> {
    let (mesh, material) = (discretization.mesh(), discretization.material(element));
    let mut values = Matrix::zeros(discretization.fields(element), rule.points().len());
    for (column, point) in rule.points().iter().enumerate() {
        let given = fields(mesh.point(element, point));
        if given.len() != material.velocities() + material.stresses() {
            check_length("the list of fields", values.rows(), given.len())?;
        }
        for (field, value) in given.into_iter().enumerate() {
            values[(field, column)] = value;
        }
    }
    Ok(values)
}
