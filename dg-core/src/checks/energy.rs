//! Where the energy goes.

use dg_mesh::Neighbor;

use super::failure::{Failure, within};
use crate::matrix::dot;
use crate::space::energy_coordinates::EnergyCoordinates;
use crate::{
    Boundary, Discretization, Material, Matrix, NodalSpace, Penalty, PlainOperator, Quadrature,
    SymmetricHyperbolic,
};

const ROUND_OFF: f64 = 1e-11;

/// The fields at one point of a face, seen from one of its sides.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Face<'a> {
    /// This side's material.
    pub inner: &'a Material,
    /// The other side's; on a boundary, the same.
    pub outer: &'a Material,
    /// The condition, if the face is on a boundary.
    pub boundary: Option<Boundary>,
    /// The unit normal, out of this side.
    pub normal: &'a [f64],
    /// This side's velocity.
    pub velocity: Vec<f64>,
    /// This side's traction.
    pub traction: Vec<f64>,
    /// The jump in velocity, outer minus inner.
    pub velocity_jump: Vec<f64>,
    /// The jump in traction.
    pub traction_jump: Vec<f64>,
}

impl Face<'_> {
    /// The power that this side loses per unit area with the [`Upwind`](crate::Upwind) flux: δvᵀZδv, and
    /// on an absorbing boundary also v*ᵀZv*, where v* = v + δv.
    pub fn upwind_loss(&self) -> f64 {
        let (own, other) = (
            self.inner.impedance(self.normal),
            self.outer.impedance(self.normal),
        );
        let incoming = sum(&other.apply(&self.velocity_jump), &self.traction_jump);
        let delta_v = self
            .inner
            .admittance(self.outer, &(&own + &other))
            .apply(&incoming);
        let power = |v: &[f64]| dot(v, &own.apply(v));
        let radiated = match self.boundary {
            Some(Boundary::Absorbing) => power(&sum(&self.velocity, &delta_v)),
            _ => 0.0,
        };
        power(&delta_v) + radiated
    }

    /// The same with the [`Penalty`] flux: a quarter of α_σ|\[\[t\]\]|²/z + α_v z|A_n\[\[v\]\]|², and half
    /// of it on an absorbing boundary. This is Theorem 1 of Shukla, Chan and de Hoop.
    pub fn penalty_loss(&self, alpha_stress: f64, alpha_velocity: f64) -> f64 {
        if self.inner.is_fluid() || self.outer.is_fluid() {
            return self.upwind_loss();
        }
        let [tractions, strains] = Penalty::weights(self.inner, self.outer);
        let square = |weights: &[f64], x: &[f64]| dot(x, &Matrix::diagonal(weights).apply(x));
        let strain = self.inner.coupling(self.normal).apply(&self.velocity_jump);
        let squares = alpha_stress * square(&tractions, &self.traction_jump)
            + alpha_velocity * square(&strains, &strain);
        squares
            * if self.boundary == Some(Boundary::Absorbing) {
                0.5
            } else {
                0.25
            }
    }
}

/// Checks that dE/dt = ∫ σᵀSσ − vᵀRv, less the integral of `loss` over each side of each face.
///
/// `loss` is the flux's energy theorem, such as [`Face::upwind_loss`]. The materials must be constant
/// inside each element, and the elements straight.
pub fn energy_identity<const D: usize>(
    discretization: &Discretization<D>,
    state: &[f64],
    loss: &dyn Fn(&Face) -> f64,
) -> Result<(), Failure> {
    require_no_layer(discretization)?;
    let operator = PlainOperator::new(discretization);
    crate::error::check_length("the state", operator.space().size(), state.len())?;
    let change = operator.apply(state);
    let rate = operator.inner_product(state, &change);

    let fields = Fields {
        space: operator.space(),
        state,
    };
    let [volume_rule, face_rule] =
        [D, D - 1].map(|dimension| Quadrature::new(dimension, 2 * discretization.order()));
    let mut expected = 0.0;
    for element in 0..discretization.mesh().element_count() {
        expected += fields.material_power(element, &volume_rule);
        expected -= (0..=D)
            .map(|face| fields.face_loss(element, face, &face_rule, loss))
            .sum::<f64>();
    }

    // What dE/dt could be, were nothing to cancel.
    let scale = 2.0 * (operator.energy(state) * operator.energy(&change)).sqrt();
    if within((rate - expected).abs(), ROUND_OFF * scale) {
        return Ok(());
    }
    Err(Failure::EnergyIdentity { rate, expected })
}

/// Checks that no face can create energy, whatever the fields on its two sides. It needs no theorem.
pub fn dissipation<const D: usize>(discretization: &Discretization<D>) -> Result<(), Failure> {
    for element in 0..discretization.mesh().element_count() {
        for face in 0..=D {
            let gain = face_power(discretization, element, face).largest_eigenvalue();
            if !within(gain, 1e-9) {
                return Err(Failure::Dissipation {
                    element,
                    face,
                    gain,
                });
            }
        }
    }
    Ok(())
}

/// A face's power Σ v·t + t·δv + v·δt over its sides, as a symmetric form in their energy coordinates,
/// in units of the highest speed.
fn face_power<const D: usize>(
    discretization: &Discretization<D>,
    element: usize,
    face: usize,
) -> Matrix {
    let normal = discretization.mesh().simplex(element).outward_normal(face);
    let mut sides = vec![(element, face, 1.0)];
    if let Neighbor::Element { element, face } = discretization.mesh().neighbor(element, face) {
        sides.push((element, face, -1.0));
    }
    let maps: Vec<_> = sides
        .iter()
        .map(|side| EnergyCoordinates::new(discretization.material(side.0)).to_fields)
        .collect();
    let size = maps.iter().map(Matrix::columns).sum();

    // Each side's velocity, and its traction along `normal`.
    let a = discretization.material(element).coupling(&normal);
    let traces = |side: usize| {
        let (mut v, mut t) = (
            Matrix::zeros(a.columns(), size),
            Matrix::zeros(a.columns(), size),
        );
        if let Some(map) = maps.get(side) {
            let first = side * maps[0].columns();
            v.set_block(0, first, &map.block(0, 0, a.columns(), map.columns()));
            t.set_block(
                0,
                first,
                &(&a.transpose() * &map.block(a.columns(), 0, a.rows(), map.columns())),
            );
        }
        (v, t)
    };

    let (mut power, mut speed) = (Matrix::zeros(size, size), 0.0_f64);
    for (side, &(element, face, sign)) in sides.iter().enumerate() {
        let material = discretization.material(element);
        let flux = discretization.face_flux(
            material,
            discretization.beyond(element, face),
            &normal.map(|n| sign * n),
        );
        let ((v, t), (v_outer, t_outer)) = (traces(side), traces(1 - side));
        let (v_jump, t_jump, t) = (&v_outer - &v, &(&t_outer - &t) * sign, &t * sign);
        let delta_v = &(&flux.v_from_v * &v_jump) + &(&flux.v_from_t * &t_jump);
        let delta_t = &(&flux.t_from_v * &v_jump) + &(&flux.t_from_t * &t_jump);
        power = &power + &(&(&v.transpose() * &(&t + &delta_t)) + &(&t.transpose() * &delta_v));
        speed = speed.max(material.max_speed());
    }
    &(&power + &power.transpose()) * speed.recip()
}

struct Fields<'a, const D: usize> {
    space: &'a NodalSpace<D>,
    state: &'a [f64],
}

impl<const D: usize> Fields<'_, D> {
    /// A row of all the fields for each point.
    fn at(&self, element: usize, points: &[[f64; 4]]) -> Matrix {
        &self.space.reference().interpolation(points)
            * &self.space.get(self.state, element).transpose()
    }

    fn on_face(&self, element: usize, face: usize, rule: &Quadrature) -> Matrix {
        let lifted = rule.points().iter().map(|&(mut point)| {
            point[face..].rotate_right(1);
            point
        });
        self.at(element, &lifted.collect::<Vec<_>>())
    }

    fn material_power(&self, element: usize, rule: &Quadrature) -> f64 {
        let discretization = self.space.discretization();
        let (material, values) = (
            discretization.material(element),
            self.at(element, rule.points()),
        );
        let form = |matrix: Option<&Matrix>, x: &[f64]| {
            matrix.map_or(0.0, |matrix| dot(x, &matrix.apply(x)))
        };
        let terms = rule.weights().iter().enumerate().map(|(point, weight)| {
            let (v, sigma) = values.row(point).split_at(material.velocities());
            weight * (form(material.relaxation(), sigma) - form(material.drag(), v))
        });
        discretization.mesh().simplex(element).measure() * terms.sum::<f64>()
    }

    fn face_loss(
        &self,
        element: usize,
        face: usize,
        rule: &Quadrature,
        loss: &dyn Fn(&Face) -> f64,
    ) -> f64 {
        let discretization = self.space.discretization();
        let (simplex, inner) = (
            discretization.mesh().simplex(element),
            discretization.material(element),
        );
        let normal = simplex.outward_normal(face);
        let a_transposed = inner.coupling(&normal).transpose();
        let traces = |values: &[f64]| {
            let (v, sigma) = values.split_at(inner.velocities());
            (v.to_vec(), a_transposed.apply(&sigma[..inner.stresses()]))
        };

        let own = self.on_face(element, face, rule);
        let (outer, other, boundary) = match discretization.mesh().neighbor(element, face) {
            Neighbor::Element { element, face } => (
                discretization.material(element),
                self.on_face(element, face, rule),
                None,
            ),
            Neighbor::Boundary(tag) => (inner, own.clone(), Some(discretization.boundary(tag))),
        };
        // A wall is an image of the inner side, with these signs of velocity and traction.
        let [v_sign, t_sign] = match boundary {
            None => [1.0, 1.0],
            Some(Boundary::Free) => [1.0, -1.0],
            Some(Boundary::Rigid) => [-1.0, 1.0],
            Some(_) => [0.0, 0.0],
        };
        let jump = |outer: &[f64], sign: f64, inner: &[f64]| {
            outer.iter().zip(inner).map(|(o, i)| sign * o - i).collect()
        };

        let terms = rule.weights().iter().enumerate().map(|(point, weight)| {
            let ((velocity, traction), (v_outer, t_outer)) =
                (traces(own.row(point)), traces(other.row(point)));
            let (velocity_jump, traction_jump) = (
                jump(&v_outer, v_sign, &velocity),
                jump(&t_outer, t_sign, &traction),
            );
            weight
                * loss(&Face {
                    inner,
                    outer,
                    boundary,
                    normal: &normal,
                    velocity,
                    traction,
                    velocity_jump,
                    traction_jump,
                })
        });
        simplex.face_measure(face) * terms.sum::<f64>()
    }
}

fn sum(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn require_no_layer<const D: usize>(discretization: &Discretization<D>) -> Result<(), Failure> {
    let mut elements = 0..discretization.mesh().element_count();
    if elements.any(|element| discretization.stretch(element).is_some()) {
        return Err(Failure::Layer);
    }
    Ok(())
}

/// Checks that a material's own matrices let no energy grow.
pub fn admissibility<const D: usize, P: SymmetricHyperbolic<D>>(
    material: &P,
) -> Result<(), Failure> {
    Material::new(material)
        .map(drop)
        .map_err(Failure::Admissibility)
}
