//! One number of a material.

use super::grid::Grid;
use crate::diagnostics::{Cause, Error, Log, Subject};
use crate::spatial::Spatial;

/// One number of a material, such as its density. An `f64` or a [`Grid`] converts into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Property {
    /// The same everywhere, in SI.
    Uniform(f64),
    /// Sampled inside each element.
    Gridded(Grid),
}

impl From<f64> for Property {
    fn from(value: f64) -> Self {
        Self::Uniform(value)
    }
}

impl From<Grid> for Property {
    fn from(grid: Grid) -> Self {
        Self::Gridded(grid)
    }
}

/// A grid of a material, with what messages about its samples need.
#[doc(hidden)]
pub struct NamedGrid {
    pub grid: Grid,
    pub name: String,
    pub subject: Subject,
    pub must_be_positive: bool,
}

impl Property {
    /// The value at each point. A grid that varies joins `grids` under this name, to be checked against the mesh.
    #[doc(hidden)]
    pub fn load(
        self,
        must_be_positive: bool,
        name: &str,
        grids: &mut Vec<NamedGrid>,
        log: &Log,
    ) -> Result<Spatial<f64>, Error> {
        let subject = log.subject().clone();
        let checked =
            move |value| check(value, must_be_positive).map_err(|error| error.or_subject(&subject));
        let grid = match self {
            Self::Uniform(value) => return checked(value).map(Spatial::uniform),
            Self::Gridded(grid) => grid,
        };
        if let Some(value) = grid.uniform() {
            return checked(value).map(Spatial::uniform);
        }
        grids.push(NamedGrid {
            grid: grid.clone(),
            name: name.into(),
            subject: log.subject().clone(),
            must_be_positive,
        });
        Ok(Spatial::varying(move |point| checked(grid.at(point))))
    }
}

/// Refuses a value that no material could have.
pub(crate) fn check(value: f64, must_be_positive: bool) -> Result<f64, Error> {
    let error = if !value.is_finite() {
        Error::new(format!("{value} is not a finite number"))
            .with_remedy("fill the gap in the grid")
    } else if must_be_positive && value < 1e-30 {
        Error::new(format!("{value} is not positive")).with_remedy("give a number above zero")
    } else {
        return Ok(value);
    };
    Err(error.with_cause(Cause::OutOfRange { value }))
}
