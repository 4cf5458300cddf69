use crate::voigt::AXES;

/// The orientation of a material's own axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation {
    /// Bond's matrix, which turns a stress in Voigt order.
    bond: [[f64; 6]; 6],
    keeps_plane: bool,
}

impl Rotation {
    /// A turn by `tilt` about y, and then by `azimuth` about z, which takes the material's z axis to
    /// (sin tilt cos azimuth, sin tilt sin azimuth, cos tilt).
    pub fn from_degrees(tilt: f64, azimuth: f64) -> Self {
        let (st, ct) = sin_cos_degrees(tilt);
        let (sa, ca) = sin_cos_degrees(azimuth);
        let r = [
            [ca * ct, -sa, ca * st],
            [sa * ct, ca, sa * st],
            [-st, 0.0, ct],
        ];
        let bond = AXES.map(|(i, j)| {
            AXES.map(|(k, l)| r[i][k] * r[j][l] + if k == l { 0.0 } else { r[i][l] * r[j][k] })
        });
        Self {
            bond,
            keeps_plane: sa == 0.0,
        }
    }

    /// Turns a stress, listed in Voigt order, from the material's axes to the model's.
    pub fn turn_stress(&self, stress: &[f64; 6]) -> [f64; 6] {
        self.bond
            .map(|row| row.iter().zip(stress).map(|(m, s)| m * s).sum())
    }

    /// Whether the material's (x, z) plane stays the model's.
    pub fn keeps_plane(&self) -> bool {
        self.keeps_plane
    }
}

/// Exact at right angles, so that a quarter turn keeps a tensor's zeros.
fn sin_cos_degrees(angle: f64) -> (f64, f64) {
    let (sin, cos) = angle.to_radians().sin_cos();
    if angle % 90.0 == 0.0 {
        (sin.round(), cos.round())
    } else {
        (sin, cos)
    }
}
