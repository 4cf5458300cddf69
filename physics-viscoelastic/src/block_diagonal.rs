use dg_core::{Constitutive, Coupling, Matrix, SymmetricHyperbolic};

use crate::Viscoelastic;

/// [`Viscoelastic`] in memory variables for which Q_s is block diagonal, as in Shukla, Chan and de Hoop.
///
/// With P = BᵀC_U⁻¹ and L = (I − PB)^½, the new variables are L⁻¹(m − Pσ). Then Q_s = diag(C_U, I) and
/// S = −\[P, L\]ᵀΛ\[P, L\]. Velocities and stresses are unchanged; S is dense, so it runs slower.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockDiagonal<const D: usize> {
    density: Matrix,
    stiffness: Matrix,
    relaxation: Option<Matrix>,
    /// Takes the velocities, stresses and m to the velocities, stresses and new variables.
    change: Matrix,
}

impl<const D: usize> BlockDiagonal<D> {
    /// The same material in the new variables.
    pub fn new(system: &Viscoelastic<D>) -> Self {
        let q = system.constitutive().into_stiffness();
        let (stresses, size) = (Self::STRESSES, q.rows());
        let memory = size - stresses;
        let (c, b) = (
            q.block(0, 0, stresses, stresses),
            q.block(0, stresses, stresses, memory),
        );
        let p = &b.transpose() * &c.pseudo_inverse();
        let l = (&Matrix::identity(memory) - &(&p * &b)).sqrt();

        let mut stiffness = Matrix::identity(size);
        stiffness.set_block(0, 0, &c);

        let mut to_old = Matrix::identity(size);
        to_old.set_block(stresses, 0, &p);
        to_old.set_block(stresses, stresses, &l);
        let relaxation = system
            .relaxation()
            .map(|s| &(&to_old.transpose() * &s) * &to_old);

        let l_inverse = l.pseudo_inverse();
        let mut change = Matrix::identity(D + size);
        change.set_block(D + stresses, D, &-&(&l_inverse * &p));
        change.set_block(D + stresses, D + stresses, &l_inverse);
        Self {
            density: system.density(),
            stiffness,
            relaxation,
            change,
        }
    }

    /// Converts all of [`Viscoelastic`]'s unknowns at a point, or their rates, to this system's.
    ///
    /// A source of stress needs this too: here it also drives the memory variables.
    pub fn convert(&self, unknowns: &[f64]) -> Vec<f64> {
        self.change.apply(unknowns)
    }
}

impl<const D: usize> SymmetricHyperbolic<D> for BlockDiagonal<D> {
    const VELOCITIES: usize = D;
    const STRESSES: usize = Viscoelastic::<D>::STRESSES;
    const COUPLINGS: &'static [Coupling] = Viscoelastic::<D>::COUPLINGS;
    const FIELD_NAMES: &'static [&'static str] = Viscoelastic::<D>::FIELD_NAMES;

    fn constitutive(&self) -> Constitutive {
        Constitutive::Stiffness(self.stiffness.clone())
    }

    fn density(&self) -> Matrix {
        self.density.clone()
    }

    fn relaxation(&self) -> Option<Matrix> {
        self.relaxation.clone()
    }
}
