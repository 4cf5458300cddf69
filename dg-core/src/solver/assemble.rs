//! Turns a plan into blocks of coefficients.

use std::any::Any;
use std::sync::Arc;

use rayon::prelude::*;

use super::Plan;
use super::engine::{AnyEngine, Engine, Member};
use super::face_cache::FaceCache;
use super::forcing::Forcing;
use super::interface::Interface;
use super::ranks::Exchange;
use super::recorder::Tap;
use super::units::Units;
use crate::discretization::Beyond;
use crate::kernel::{self, Block, Buffer, Coefficients, Collapsed, Lanes, Mixing, Real, Task};
use crate::layer::LayerFace;
use crate::{Discretization, FluxMatrices, Material, Matrix};

/// The bytes that a block takes beside its vectors.
pub(super) const BLOCK_OVERHEAD: usize = size_of::<Member<f32>>() + 600;

/// Builds the engine of a `Plan<2>` or `Plan<3>`. It is not generic, so that the kernels are
/// compiled in this crate, once, and not in every crate that uses them.
#[inline(never)]
pub(super) fn engine(plan: &dyn Any) -> Option<Box<dyn AnyEngine>> {
    fn build<const D: usize>(plan: &Plan<D>) -> Option<Box<dyn AnyEngine>> {
        plan.instruction_set.dispatch(plan.precision, Build(plan))?
    }
    plan.downcast_ref()
        .and_then(build::<2>)
        .or_else(|| plan.downcast_ref().and_then(build::<3>))
}

struct Build<'a, const D: usize>(&'a Plan<D>);

impl<const D: usize> Task for Build<'_, D> {
    type Output = Option<Box<dyn AnyEngine>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self(plan) = self;
        let physics = plan.discretization.pointwise()(plan.instruction_set, plan.precision)?;
        Some(Box::new(assemble(
            plan,
            kernel::new(lanes, plan.layout.shape, physics),
        )))
    }
}

fn assemble<const D: usize, T: Real>(
    plan: &Plan<D>,
    kernel: Box<dyn kernel::Kernel<T>>,
) -> Engine<T> {
    let (layout, units) = (&plan.layout, plan.units);
    let assembler = || Assembler {
        plan,
        units,
        faces: FaceCache::new(),
        materials: Vec::new(),
    };
    let blocks = (0..layout.groups.len()).into_par_iter().with_min_len(64);
    let rule = Arc::new(Collapsed::new(D, layout.shape.order));
    let mut members: Vec<Member<T>> = blocks
        .map_init(assembler, |assembler, index| assembler.member(index, &rule))
        .collect();

    let forcing = Forcing::new(&plan.sources, layout, units, &mut members);
    let mut channels = 0;
    for listener in plan
        .listeners
        .iter()
        .filter(|listener| !listener.fields.is_empty())
    {
        for (element, weights) in &listener.weights {
            if let Some((block, lane)) = layout.place(*element) {
                let taps = &mut members[block].taps;
                if taps.last().is_none_or(|tap| tap.first_channel != channels) {
                    taps.push(Tap::new(&layout.shape, channels, &listener.fields));
                }
                if let Some(tap) = taps.last_mut() {
                    tap.listen(&layout.shape, lane, weights);
                }
            }
        }
        channels += listener.fields.len();
    }
    let polynomial = plan.polynomial.coefficients().to_vec();
    let interface = |level: usize| Interface::new(layout, &members, level, &polynomial);
    Engine {
        interfaces: (0..plan.levels().len() - 1).map(interface).collect(),
        traces: [(); 3].map(|()| Buffer::zeros(layout.slot_count() * layout.shape.slot_size())),
        exchange: plan
            .communicator
            .clone()
            .map(|communicator| Exchange::new(communicator, layout)),
        layout: layout.clone(),
        amplitude: 0.0,
        kernel,
        members,
        polynomial,
        forcing,
        units,
    }
}

struct Assembler<'a, const D: usize> {
    plan: &'a Plan<D>,
    units: Units,
    faces: FaceCache<D, Vec<f64>>,
    /// The last block's materials: number, response and loss.
    materials: Vec<(u32, Matrix, Option<Matrix>)>,
}

impl<const D: usize> Assembler<'_, D> {
    fn member<T: Real>(&mut self, index: usize, rule: &Arc<Collapsed<T>>) -> Member<T> {
        let (discretization, layout) = (&self.plan.discretization, &self.plan.layout);
        let (group, shape) = (&layout.groups[index], layout.shape);
        let fields = usize::from(group.kind.fields);
        let Coefficients {
            response,
            loss,
            varying,
        } = if group.kind.varying {
            super::varying::coefficients(discretization, &shape, rule, self.units, &group.elements)
        } else {
            self.mixings(&group.elements)
        };
        let faces = self.face_coefficients(&group.elements);
        let pml = super::pml::block(
            discretization,
            &self.plan.basis,
            &shape,
            self.units,
            &group.elements,
        );
        let supergrid =
            super::supergrid::block(discretization, &shape, self.units, &group.elements);
        let unknowns = fields + usize::from(group.kind.auxiliary);
        let [state, term] = [(); 2].map(|()| Buffer::zeros(unknowns * shape.modes() * shape.width));
        let (slots, finer) = layout.slots(discretization, index);
        Member {
            block: Block {
                fields,
                faces,
                loss,
                response,
                varying,
                pml,
                supergrid,
                state,
                term,
            },
            slots,
            finer: group.corrected.then(|| Box::new(finer)),
            injections: Vec::new(),
            taps: Vec::new(),
        }
    }

    fn mixings<T: Real>(&mut self, elements: &[u32]) -> Coefficients<T> {
        let (discretization, width) = (&self.plan.discretization, self.plan.layout.shape.width);
        let numbers: Vec<u32> = elements
            .iter()
            .map(|&element| discretization.material_number(element as usize))
            .collect();
        self.materials.retain(|known| numbers.contains(&known.0));
        for &number in &numbers {
            if self.materials.iter().all(|known| known.0 != number) {
                let material = &discretization.materials()[number as usize];
                let response = self
                    .units
                    .response(&material.inverse_density(), material.stiffness());
                self.materials
                    .push((number, response, self.units.loss(material)));
            }
        }
        let lanes: Vec<_> = numbers
            .iter()
            .filter_map(|&number| self.materials.iter().find(|known| known.0 == number))
            .collect();
        let response = Mixing::new(width, &lanes.iter().map(|lane| &lane.1).collect::<Vec<_>>());
        let loss = lanes.iter().find_map(|lane| lane.2.as_ref()).map(|any| {
            let lossless = any * 0.0;
            Mixing::new(
                width,
                &lanes
                    .iter()
                    .map(|lane| lane.2.as_ref().unwrap_or(&lossless))
                    .collect::<Vec<_>>(),
            )
        });
        Coefficients {
            response,
            loss,
            varying: None,
        }
    }

    fn face_coefficients<T: Real>(&mut self, elements: &[u32]) -> Buffer<T> {
        let (discretization, shape) = (&self.plan.discretization, self.plan.layout.shape);
        let mut buffer = Buffer::zeros(shape.faces() * shape.face_coefficients() * shape.width);
        let values: &mut [T] = &mut buffer;
        for (lane, element) in elements.iter().map(|&element| element as usize).enumerate() {
            let gradients = discretization.simplex(element).barycentric_gradients();
            for face in 0..=D {
                let length = gradients[face].iter().map(|x| x * x).sum::<f64>().sqrt();
                let (normal, beyond) = (
                    gradients[face].map(|x| -x / length),
                    discretization.beyond(element, face),
                );
                let compute = |normal: &[f64; D]| {
                    flux(
                        discretization,
                        discretization.material(element),
                        beyond,
                        normal,
                        &self.units,
                    )
                };
                let in_layer = LayerFace::new(discretization, element, face).map(|face| {
                    if shape.upwind {
                        upwind_values(&face.own, &face.admittance, &self.units)
                    } else {
                        flux_values(face.matrices(), &self.units)
                    }
                });
                let flux = in_layer.as_ref().unwrap_or_else(|| {
                    self.faces.get(
                        discretization.material_number(element),
                        beyond,
                        normal,
                        compute,
                    )
                });
                let start = face * shape.face_coefficients();
                for (k, &value) in normal
                    .iter()
                    .chain(&[D as f64 * length])
                    .chain(flux)
                    .enumerate()
                {
                    values[(start + k) * shape.width + lane] = T::of(value);
                }
            }
        }
        buffer
    }
}

/// A face's flux as the kernel reads it, in its units.
fn flux<const D: usize>(
    discretization: &Discretization<D>,
    inner: &Material,
    beyond: Beyond,
    normal: &[f64],
    units: &Units,
) -> Vec<f64> {
    if !discretization.is_upwind() {
        return flux_values(discretization.face_flux(inner, beyond, normal), units);
    }
    let own = inner.impedance(normal);
    let inverse = || inner.admittance(inner, &own);
    let admittance = match beyond {
        Beyond::Material(number) => match &discretization.materials()[number as usize] {
            outer if std::ptr::eq(outer, inner) => &inverse() * 0.5,
            outer => inner.admittance(outer, &(&own + &outer.impedance(normal))),
        },
        Beyond::Boundary(boundary) => &inverse() * (boundary.jump_factors()[1] / 2.0),
    };
    upwind_values(&own, &admittance, units)
}

fn flux_values(flux: FluxMatrices, units: &Units) -> Vec<f64> {
    let (v, t) = (|i| units.held(i), |i| units.traction(i));
    let convert = |matrix: &Matrix, to: &dyn Fn(usize) -> f64, from: &dyn Fn(usize) -> f64| {
        Matrix::from_fn(matrix.rows(), matrix.rows(), |i, j| {
            matrix[(i, j)] * from(j) / to(i)
        })
    };
    let matrices = [
        convert(&flux.v_from_v, &v, &v),
        convert(&flux.v_from_t, &v, &t),
        convert(&flux.t_from_v, &t, &v),
        convert(&flux.t_from_t, &t, &t),
    ];
    matrices
        .iter()
        .flat_map(Matrix::as_slice)
        .copied()
        .collect()
}

fn upwind_values(own: &Matrix, admittance: &Matrix, units: &Units) -> Vec<f64> {
    let triangle = || (0..own.rows()).flat_map(|j| (0..=j).map(move |i| (i, j)));
    let factor = |i: usize, j: usize| units.held(j) / units.traction(i);
    let mut values = Vec::with_capacity(own.rows() * (own.rows() + 1));
    values.extend(triangle().map(|(i, j)| own[(i, j)] * factor(i, j)));
    values.extend(triangle().map(|(i, j)| admittance[(i, j)] / factor(i, j)));
    values
}
