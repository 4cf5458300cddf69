//! The slowest wave of a material, which decides how fine the mesh must be.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use physics_elastic::Stiffness;
use physics_viscoelastic::Material;

/// The place of a tensor's entry in Voigt's order.
pub(super) const VOIGT: [[usize; 3]; 3] = [[0, 5, 4], [5, 1, 3], [4, 3, 2]];

/// Spread evenly over the upper half sphere, by the golden angle.
static DIRECTIONS_3D: LazyLock<Vec<[f64; 3]>> = LazyLock::new(|| {
    let direction = |i: u32| {
        let z = (f64::from(i) + 0.5) / 96.0;
        let (sin, cos) = (f64::from(i) * PI * (3.0 - 5f64.sqrt())).sin_cos();
        [cos * (1.0 - z * z).sqrt(), sin * (1.0 - z * z).sqrt(), z]
    };
    (0..96).map(direction).collect()
});

static DIRECTIONS_2D: LazyLock<Vec<[f64; 3]>> = LazyLock::new(|| {
    (0..36)
        .map(|i| (f64::from(i) * PI / 36.0).sin_cos())
        .map(|(sin, cos)| [cos, 0.0, sin])
        .collect()
});

/// The real part of the stiffness at a frequency, in the model's axes.
pub(crate) fn stiffness_at(material: &Material, frequency: f64) -> Stiffness {
    let relaxed_by =
        |(tau, term): (f64, Stiffness)| term * (1.0 / (1.0 + (TAU * frequency * tau).powi(2)));
    material
        .terms()
        .map(relaxed_by)
        .fold(material.unrelaxed(), |c, lost| c - lost)
}

/// The least phase speed in any direction at a frequency. In a fluid it is the speed of sound.
pub(crate) fn slowest_speed(material: &Material, dimension: usize, frequency: f64) -> f64 {
    let c = stiffness_at(material, frequency);
    let modulus = if material.unrelaxed().is_fluid(dimension) {
        c[(0, 0)]
    } else if c.is_isotropic() {
        c[(4, 4)]
    } else {
        let directions = if dimension == 2 {
            &DIRECTIONS_2D
        } else {
            &DIRECTIONS_3D
        };
        directions
            .iter()
            .map(|n| least_modulus(&c, n, dimension))
            .fold(f64::INFINITY, f64::min)
    };
    (modulus.max(0.0) / material.density()).sqrt()
}

/// The least eigenvalue of the Christoffel matrix, in closed form since gridded models ask for millions.
fn least_modulus(c: &Stiffness, n: &[f64; 3], dimension: usize) -> f64 {
    let entry = |i: usize, k: usize| -> f64 {
        (0..3)
            .map(|j| {
                n[j] * (0..3)
                    .map(|l| c[(VOIGT[i][j], VOIGT[k][l])] * n[l])
                    .sum::<f64>()
            })
            .sum()
    };
    let (xx, zz, xz) = (entry(0, 0), entry(2, 2), entry(0, 2));
    if dimension == 2 {
        return 0.5 * (xx + zz) - (0.25 * (xx - zz).powi(2) + xz * xz).sqrt();
    }
    let (yy, xy, yz) = (entry(1, 1), entry(0, 1), entry(1, 2));
    let mean = (xx + yy + zz) / 3.0;
    let (a, b, d) = (xx - mean, yy - mean, zz - mean);
    let radius = ((a * a + b * b + d * d + 2.0 * (xy * xy + xz * xz + yz * yz)) / 6.0).sqrt();
    if radius == 0.0 {
        return mean;
    }
    let determinant = a * (b * d - yz * yz) - xy * (xy * d - yz * xz) + xz * (xy * yz - b * xz);
    mean + 2.0
        * radius
        * (((0.5 * determinant / radius.powi(3)).clamp(-1.0, 1.0).acos() + TAU) / 3.0).cos()
}
