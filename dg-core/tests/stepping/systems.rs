//! Systems whose fields have very different units, or a skew S or R.

use dg_core::{Constitutive, Coupling, Matrix, SymmetricHyperbolic};

/// Two SH systems that do not feel each other. The second's density and stiffness are `scale` times the first's.
#[derive(Clone)]
pub struct TwoSh {
    pub scale: f64,
}

impl SymmetricHyperbolic<2> for TwoSh {
    const VELOCITIES: usize = 2;
    const STRESSES: usize = 4;
    const COUPLINGS: &'static [Coupling] = &[
        Coupling::new(0, 0, 0, 1.0),
        Coupling::new(1, 1, 0, 1.0),
        Coupling::new(0, 2, 1, 1.0),
        Coupling::new(1, 3, 1, 1.0),
    ];

    fn constitutive(&self) -> Constitutive {
        Constitutive::Stiffness(Matrix::diagonal(&[1.0, 1.0, self.scale, self.scale]))
    }

    fn density(&self) -> Matrix {
        Matrix::diagonal(&[1.0, self.scale])
    }
}

/// A Mindlin plate of ice in SI units. The "velocities" are ẇ and the moments Mxx, Myy and Mxy; the
/// "stresses" are the shear forces and the rates of rotation, which S couples.
#[derive(Clone)]
pub struct Plate {
    pub thickness: f64,
}

impl Plate {
    const DENSITY: f64 = 917.0;
    const YOUNG: f64 = 9e9;
    const POISSON: f64 = 0.33;

    /// The mass, the rotary inertia, and the stiffnesses in shear and in bending.
    pub fn constants(&self) -> [f64; 4] {
        let (h, nu) = (self.thickness, Self::POISSON);
        [
            Self::DENSITY * h,
            Self::DENSITY * h.powi(3) / 12.0,
            5.0 / 6.0 * h * Self::YOUNG / (2.0 * (1.0 + nu)),
            Self::YOUNG * h.powi(3) / (12.0 * (1.0 - nu * nu)),
        ]
    }
}

impl SymmetricHyperbolic<2> for Plate {
    const VELOCITIES: usize = 4;
    const STRESSES: usize = 4;
    const COUPLINGS: &'static [Coupling] = &[
        Coupling::new(0, 0, 0, 1.0),
        Coupling::new(1, 1, 0, 1.0),
        Coupling::new(0, 2, 1, 1.0),
        Coupling::new(1, 2, 3, 1.0),
        Coupling::new(0, 3, 3, 1.0),
        Coupling::new(1, 3, 2, 1.0),
    ];

    fn constitutive(&self) -> Constitutive {
        let [_, inertia, shear, _] = self.constants();
        Constitutive::Compliance(Matrix::diagonal(&[
            1.0 / shear,
            1.0 / shear,
            inertia,
            inertia,
        ]))
    }

    fn density(&self) -> Matrix {
        let ([mass, _, _, bending], nu) = (self.constants(), Self::POISSON);
        let c = 1.0 / (bending * (1.0 - nu * nu));
        Matrix::from_rows(&[
            [mass, 0.0, 0.0, 0.0],
            [0.0, c, -nu * c, 0.0],
            [0.0, -nu * c, c, 0.0],
            [0.0, 0.0, 0.0, 2.0 * (1.0 + nu) * c],
        ])
    }

    fn relaxation(&self) -> Option<Matrix> {
        Some(Matrix::from_rows(&[
            [0.0, 0.0, 1.0, 0.0],
            [0.0, 0.0, 0.0, 1.0],
            [-1.0, 0.0, 0.0, 0.0],
            [0.0, -1.0, 0.0, 0.0],
        ]))
    }
}

/// Waves of unit speed with ω² = k² + plasma² + coriolis²: a Drude current in S, and rotation in R.
#[derive(Clone)]
pub struct Turning {
    pub plasma: f64,
    pub coriolis: f64,
}

impl SymmetricHyperbolic<2> for Turning {
    const VELOCITIES: usize = 2;
    const STRESSES: usize = 1;
    const COUPLINGS: &'static [Coupling] =
        &[Coupling::new(0, 0, 0, 1.0), Coupling::new(1, 0, 1, 1.0)];

    fn constitutive(&self) -> Constitutive {
        Constitutive::Compliance(Matrix::identity(2))
    }

    fn density(&self) -> Matrix {
        Matrix::identity(2)
    }

    fn relaxation(&self) -> Option<Matrix> {
        Some(Matrix::from_rows(&[
            [0.0, -self.plasma],
            [self.plasma, 0.0],
        ]))
    }

    fn drag(&self) -> Option<Matrix> {
        Some(Matrix::from_rows(&[
            [0.0, -self.coriolis],
            [self.coriolis, 0.0],
        ]))
    }
}

/// An isotropic solid, or a fluid. The stresses are xx, yy, xy, and in 3D also zz, xz, yz.
#[derive(Clone, Copy, Debug)]
pub struct Soil {
    pub density: f64,
    pub vp: f64,
    pub vs: f64,
}

impl<const D: usize> SymmetricHyperbolic<D> for Soil {
    const VELOCITIES: usize = D;
    const STRESSES: usize = 3 * (D - 1);
    const COUPLINGS: &'static [Coupling] = [
        Coupling::new(0, 0, 0, 1.0),
        Coupling::new(1, 1, 1, 1.0),
        Coupling::new(0, 2, 1, 1.0),
        Coupling::new(1, 2, 0, 1.0),
        Coupling::new(2, 3, 2, 1.0),
        Coupling::new(0, 4, 2, 1.0),
        Coupling::new(2, 4, 0, 1.0),
        Coupling::new(1, 5, 2, 1.0),
        Coupling::new(2, 5, 1, 1.0),
    ]
    .split_at(D * D)
    .0;

    fn constitutive(&self) -> Constitutive {
        let [p, mu] = [self.vp, self.vs].map(|speed| self.density * speed * speed);
        let normal = |i: usize| [0, 1, 3].contains(&i);
        let entry = |i: usize, j: usize| match (normal(i) && normal(j), i == j) {
            (true, true) => p,
            (true, false) => p - 2.0 * mu,
            (false, true) => mu,
            (false, false) => 0.0,
        };
        Constitutive::Stiffness(Matrix::from_fn(3 * (D - 1), 3 * (D - 1), entry))
    }

    fn density(&self) -> Matrix {
        Matrix::scalar(D, self.density)
    }
}
