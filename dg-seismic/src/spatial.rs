//! Values that may depend on position.

use std::fmt;
use std::sync::Arc;

use crate::diagnostics::Error;

/// A position `[x, y, z]` in metres, z up. In 2D, y is 0.
pub type Point = [f64; 3];

/// A point of a `D`-dimensional mesh as a [`Point`].
#[doc(hidden)]
pub fn embed<const D: usize>(x: [f64; D]) -> Point {
    [x[0], if D == 3 { x[1] } else { 0.0 }, x[D - 1]]
}

/// A [`Point`], or a vector, in the axes of a `D`-dimensional mesh.
#[doc(hidden)]
pub fn project<const D: usize>(point: Point) -> [f64; D] {
    std::array::from_fn(|axis| if axis == D - 1 { point[2] } else { point[axis] })
}

type Function<T> = Arc<dyn Fn(Point) -> Result<T, Error> + Send + Sync>;

/// A value that is the same everywhere, or a function of position. Uniform materials cost less to run.
#[derive(Clone)]
pub struct Spatial<T>(Form<T>);

#[derive(Clone)]
enum Form<T> {
    Uniform(T),
    Varying(Function<T>),
}

impl<T> fmt::Debug for Spatial<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if matches!(self.0, Form::Uniform(_)) {
            "Spatial::uniform"
        } else {
            "Spatial::varying"
        })
    }
}

impl<T: Clone + Send + Sync + 'static> Spatial<T> {
    /// The same value everywhere.
    pub fn uniform(value: T) -> Self {
        Self(Form::Uniform(value))
    }

    /// A function of position. An error from it refuses the model, and is told with the point.
    pub fn varying(function: impl Fn(Point) -> Result<T, Error> + Send + Sync + 'static) -> Self {
        Self(Form::Varying(Arc::new(function)))
    }

    /// The value, if it is the same everywhere.
    pub fn as_uniform(&self) -> Option<&T> {
        match &self.0 {
            Form::Uniform(value) => Some(value),
            Form::Varying(_) => None,
        }
    }

    /// The value at a point.
    pub fn at(&self, point: Point) -> Result<T, Error> {
        match &self.0 {
            Form::Uniform(value) => Ok(value.clone()),
            Form::Varying(function) => function(point),
        }
    }

    /// Applies a function at every point: once and now, if the value is uniform.
    pub fn map<U: Clone + Send + Sync + 'static>(
        self,
        function: impl Fn(T) -> Result<U, Error> + Send + Sync + 'static,
    ) -> Result<Spatial<U>, Error> {
        match self.0 {
            Form::Uniform(value) => function(value).map(Spatial::uniform),
            Form::Varying(inner) => Ok(Spatial::varying(move |point| function(inner(point)?))),
        }
    }

    /// This value and another, at the same point.
    pub fn zip<U: Clone + Send + Sync + 'static>(self, other: Spatial<U>) -> Spatial<(T, U)> {
        match (self.as_uniform(), other.as_uniform()) {
            (Some(a), Some(b)) => Spatial::uniform((a.clone(), b.clone())),
            _ => Spatial::varying(move |point| Ok((self.at(point)?, other.at(point)?))),
        }
    }
}

impl Spatial<f64> {
    /// Several numbers at the same point.
    pub fn all<const N: usize>(parts: [Self; N]) -> Spatial<[f64; N]> {
        if parts.iter().all(|part| part.as_uniform().is_some()) {
            return Spatial::uniform(
                parts.map(|part| part.as_uniform().copied().unwrap_or_default()),
            );
        }
        Spatial::varying(move |point| {
            let mut values = [0.0; N];
            for (value, part) in values.iter_mut().zip(&parts) {
                *value = part.at(point)?;
            }
            Ok(values)
        })
    }
}
