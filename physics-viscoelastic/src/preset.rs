use physics_elastic::Stiffness;

use crate::{Carcione, Material, RelaxationTimes};

/// The materials of Shukla, Chan and de Hoop's Table 1, with its misprints corrected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// Transversely isotropic shale, with its loss near 20 Hz. In 3D it needs `deviator` 1.
    ClayShale,
    /// An orthorhombic laminate, with its loss near 250 kHz.
    Phenolic,
    /// Isotropic, with vp = 3200 m/s, vs = 1800 m/s, and its loss near 45 Hz.
    Sandstone,
}

impl Preset {
    /// Every preset.
    pub const ALL: &'static [Self] = &[Self::ClayShale, Self::Phenolic, Self::Sandstone];

    /// The name in case files.
    pub fn name(self) -> &'static str {
        match self {
            Self::ClayShale => "clay-shale",
            Self::Phenolic => "phenolic",
            Self::Sandstone => "sandstone",
        }
    }

    /// The preset of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|preset| preset.name().eq_ignore_ascii_case(name))
    }

    /// The density, in kg/m³.
    pub fn density(self) -> f64 {
        match self {
            Self::ClayShale => 2590.0,
            Self::Phenolic => 1364.0,
            Self::Sandstone => 2500.0,
        }
    }

    /// The unrelaxed stiffness.
    pub fn stiffness(self) -> Stiffness {
        let gigapascals = match self {
            Self::ClayShale => [66.6, 19.7, 39.4, 66.6, 39.4, 39.9, 10.9, 10.9, 23.4],
            Self::Phenolic => [11.7, 6.7, 7.0, 15.4, 7.0, 17.4, 3.8, 3.5, 3.1],
            Self::Sandstone => [25.6, 9.4, 9.4, 25.6, 9.4, 25.6, 8.1, 8.1, 8.1],
        };
        Stiffness::orthorhombic(gigapascals) * 1e9
    }

    /// The times of Carcione's model.
    pub fn times(self) -> RelaxationTimes {
        let (tau_epsilon, tau_sigma) = match self {
            Self::ClayShale => ([8.00e-3; 4], [7.49e-3, 7.25e-3, 7.25e-3, 7.25e-3]),
            Self::Phenolic => ([0.64e-6; 4], [0.60e-6, 0.58e-6, 0.56e-6, 0.53e-6]),
            Self::Sandstone => (
                [3.72e-3, 3.78e-3, 3.78e-3, 3.78e-3],
                [3.36e-3, 3.30e-3, 3.30e-3, 3.30e-3],
            ),
        };
        RelaxationTimes {
            tau_epsilon,
            tau_sigma,
        }
    }

    /// Carcione's model with these times.
    pub fn attenuation(self) -> Carcione {
        Carcione::unchecked(vec![self.times()])
    }

    /// The material with its attenuation.
    pub fn material(self) -> Material {
        self.attenuation()
            .material(self.density(), &self.stiffness())
    }
}
