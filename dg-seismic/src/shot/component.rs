//! The quantities that can be recorded, and their components.

use serde::{Deserialize, Serialize};

/// A quantity that receivers record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say all")]
#[serde(rename_all = "lowercase")]
pub enum Observable {
    Velocity,
    Displacement,
    Acceleration,
    Pressure,
    Stress,
    Strain,
    Rotation,
}

/// One number that a station records at each time. Axes count x, y, z in 2D too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Component {
    Velocity(usize),
    Displacement(usize),
    Acceleration(usize),
    Pressure,
    Stress(usize, usize),
    Strain(usize, usize),
    Rotation(usize),
    /// The strain rate along a fibre.
    Das,
}

#[doc(hidden)]
pub const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];

/// The axes that a model of this dimension has.
pub(super) fn axes(dimension: usize) -> &'static [usize] {
    if dimension == 2 { &[0, 2] } else { &[0, 1, 2] }
}

/// The entries of a symmetric tensor, in the order of the solver's stresses.
pub(super) fn voigt(dimension: usize) -> &'static [(usize, usize)] {
    if dimension == 2 {
        &[(0, 0), (2, 2), (0, 2)]
    } else {
        &[(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)]
    }
}

impl Observable {
    #[doc(hidden)]
    pub fn components(self, dimension: usize) -> Vec<Component> {
        let vector =
            |make: fn(usize) -> Component| axes(dimension).iter().map(|&i| make(i)).collect();
        let tensor = |make: fn(usize, usize) -> Component| {
            voigt(dimension).iter().map(|&(i, j)| make(i, j)).collect()
        };
        match self {
            Self::Velocity => vector(Component::Velocity),
            Self::Displacement => vector(Component::Displacement),
            Self::Acceleration => vector(Component::Acceleration),
            Self::Pressure => vec![Component::Pressure],
            Self::Stress => tensor(Component::Stress),
            Self::Strain => tensor(Component::Strain),
            Self::Rotation if dimension == 2 => vec![Component::Rotation(1)],
            Self::Rotation => vector(Component::Rotation),
        }
    }
}

impl Component {
    /// What follows the station's name in a column's name.
    pub fn name(self) -> String {
        let (letters, axes) = match self {
            Self::Velocity(i) => ("v", vec![i]),
            Self::Displacement(i) => ("u", vec![i]),
            Self::Acceleration(i) => ("a", vec![i]),
            Self::Pressure => ("p", vec![]),
            Self::Stress(i, j) => ("s", vec![i, j]),
            Self::Strain(i, j) => ("e", vec![i, j]),
            Self::Rotation(i) => ("r", vec![i]),
            Self::Das => ("das", vec![]),
        };
        axes.into_iter()
            .fold(letters.to_owned(), |name, i| name + AXIS_NAMES[i])
    }

    /// The quantity's name and unit.
    pub fn quantity(self) -> (&'static str, &'static str) {
        match self {
            Self::Velocity(_) => ("velocity", "m/s"),
            Self::Displacement(_) => ("displacement", "m"),
            Self::Acceleration(_) => ("acceleration", "m/s²"),
            Self::Pressure => ("pressure", "Pa"),
            Self::Stress(..) => ("stress", "Pa"),
            Self::Strain(..) => ("strain", "m/m"),
            Self::Rotation(_) => ("rotation", "rad"),
            Self::Das => ("axial strain rate", "1/s"),
        }
    }

    pub fn unit(self) -> &'static str {
        self.quantity().1
    }

    /// The axis of a vector's component.
    pub fn axis(self) -> Option<usize> {
        match self {
            Self::Velocity(i)
            | Self::Displacement(i)
            | Self::Acceleration(i)
            | Self::Rotation(i) => Some(i),
            _ => None,
        }
    }

    /// This component as a weighted sum of the solver's fields, if it is one at every instant.
    pub fn fields(self, dimension: usize) -> Option<Vec<(dg_core::Field, f64)>> {
        use dg_core::Field;
        Some(match self {
            Self::Velocity(i) => vec![(
                Field::Velocity(axes(dimension).iter().position(|&axis| axis == i)?),
                1.0,
            )],
            Self::Stress(i, j) => vec![(
                Field::Stress(voigt(dimension).iter().position(|&pair| pair == (i, j))?),
                1.0,
            )],
            Self::Pressure => (0..dimension)
                .map(|i| (Field::Stress(i), -1.0 / dimension as f64))
                .collect(),
            _ => return None,
        })
    }
}
