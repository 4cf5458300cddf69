//! Sets and gets a solver's whole field, as nodal values.

use std::borrow::Cow;

use super::growth::GrowthCheck;
use super::run::Solver;
use crate::error::check_length;
use crate::space::units::power_of_two;
use crate::{Error, Matrix, NodalSpace};

/// Some of the elements, and their values.
type Page<'a, const D: usize> = Result<(NodalSpace<D>, Cow<'a, [f64]>), Error>;

impl<const D: usize> Solver<D> {
    /// Replaces the field by the L² projection of a function. Memory variables left out are zero.
    pub fn set_field(&mut self, fields: impl Fn([f64; D]) -> Vec<f64>) -> Result<(), Error> {
        let discretization = self.discretization.clone();
        if discretization.blueprint().is_none() {
            return self.set_state(&NodalSpace::new(&discretization).project(fields)?);
        }
        self.load(&|| {
            Box::new(discretization.pages().map(|page| {
                let space = NodalSpace::new(&page?);
                let values = space.project(&fields)?;
                Ok((space, values.into()))
            }))
        })
    }

    /// Replaces the field by nodal values, laid out as in [`NodalSpace`]. It needs the whole mesh, and not a part.
    pub fn set_state(&mut self, state: &[f64]) -> Result<(), Error> {
        if self.discretization.blueprint().is_some() {
            return Err(Error::InParts("setting nodal values"));
        }
        let space = NodalSpace::new(&self.discretization);
        check_length("the state", space.size(), state.len())?;
        self.load(&|| Box::new(std::iter::once(Ok((space.clone(), state.into())))))
    }

    /// The nodal values on the [`discretization`](Self::discretization)'s mesh, laid out as in [`NodalSpace`].
    /// They are NaN where the field is [unknown](crate::Wavefield).
    pub fn state(&self) -> Vec<f64> {
        let (space, mesh) = (
            NodalSpace::new(&self.discretization),
            self.discretization.mesh(),
        );
        let to_nodes = self
            .basis
            .interpolation(space.reference().nodes())
            .transpose();
        let (mut state, known) = (vec![0.0; space.size()], self.field().known);
        for element in 0..mesh.element_count() {
            if !known.has(&self.discretization, mesh.number(element)) {
                let unknown = &space.get(&state, element) * f64::NAN;
                space.set(&mut state, element, &unknown);
            } else if let Some(unknowns) = self.engine.unknowns(mesh.number(element)) {
                space.set(&mut state, element, &(&unknowns.modes * &to_nodes));
            }
        }
        state
    }

    /// Goes through the pages twice, since the kernel must know the field's size first.
    fn load<'a>(
        &mut self,
        pages: &dyn Fn() -> Box<dyn Iterator<Item = Page<'a, D>> + 'a>,
    ) -> Result<(), Error> {
        if self.skip_quiet {
            return Err(Error::SkippingQuiet);
        }
        let (units, mut size) = (self.discretization.units(), 0f64);
        for page in pages() {
            let (space, state) = page?;
            if let Some(&value) = state.iter().find(|value| !value.is_finite()) {
                return Err(Error::Setting {
                    name: "the field",
                    requirement: "finite",
                    value,
                });
            }
            for element in 0..space.discretization().mesh().element_count() {
                let values = space.get(&state, element);
                for field in 0..values.rows() {
                    let sizes = values.row(field).iter().map(|value| value.abs());
                    size = size.max(sizes.fold(0.0, f64::max) / units.held(field));
                }
            }
        }
        let amplitude = if size > 0.0 { power_of_two(size) } else { 0.0 };
        let to_modes = |space: &NodalSpace<D>| space.reference().to_modes().transpose();
        let pages = pages().flatten();
        let mut pages = pages
            .map(|(space, state)| (to_modes(&space), space, state))
            .peekable();
        self.engine
            .load(self.clock.time(), amplitude, &mut |number| {
                // With several pages, the elements are asked for in order.
                while let Some((to_modes, space, state)) = pages.peek() {
                    if let Some(element) = space.discretization().mesh().numbered(number) {
                        return &space.get(state, element) * to_modes;
                    }
                    pages.next();
                }
                Matrix::zeros(0, 0)
            });
        (self.last_step, self.integrals[0]) = (0.0, self.integrals[1].clone());
        self.growth_check = GrowthCheck::at(self.energy());
        Ok(())
    }
}
