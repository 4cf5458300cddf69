//! Works out the coefficients of each block.

use std::any::Any;
use std::sync::Arc;

use rayon::prelude::*;

use super::face_cache::FaceCache;
use super::layout::Layout;
use crate::element::modal::Basis;
use crate::kernel::block::Block;
use crate::kernel::buffer::Buffer;
use crate::kernel::curved::CurvedRules;
use crate::kernel::lanes::{Lanes, Real, Task};
use crate::kernel::mixing::Mixing;
use crate::kernel::routines::Kernel;
use crate::kernel::shape::Slots;
use crate::kernel::wadg::collapsed::Collapsed;
use crate::kernel::wadg::product::Coefficients;
use crate::space::absorbing_faces::layer_flux;
use crate::space::curved_faces::curved_flux;
use crate::space::fluxes::Beyond;
use crate::space::units::Units;
use crate::{Discretization, FluxMatrices, InstructionSet, Material, Matrix, Precision};

/// The bytes that a block takes beside its vectors.
pub(crate) const BLOCK_OVERHEAD: usize = size_of::<LinkedBlock<f32>>() + 700;

/// A block, with the slots that connect it to the rest.
pub(crate) struct LinkedBlock<T> {
    pub block: Block<T>,
    pub slots: Slots,
    /// What its correction reads, if it borders a finer level.
    pub finer: Option<Box<Slots>>,
}

/// All the coefficients of an operator, in one precision. No run changes them.
pub(crate) struct Assembly<T> {
    pub kernel: Box<dyn Kernel<T>>,
    pub blocks: Vec<LinkedBlock<T>>,
}

/// What an [`Assembly`] is made from.
#[derive(Clone, Copy)]
pub(crate) struct Ingredients<'a, const D: usize> {
    pub discretization: &'a Discretization<D>,
    pub layout: &'a Layout,
    pub basis: &'a Basis,
    pub units: Units,
}

impl<const D: usize> Ingredients<'_, D> {
    /// An `Assembly<f32>` or `Assembly<f64>`; `None` if the processor lacks the instructions.
    pub fn assemble(self, set: InstructionSet, precision: Precision) -> Option<Box<dyn Any>> {
        in_either_dimension(
            self.discretization,
            self.layout,
            self.basis,
            self.units,
            set,
            precision,
        )
    }
}

/// It is not generic, so that the kernels are compiled in this crate, once, and not in every crate that uses them.
#[inline(never)]
fn in_either_dimension(
    discretization: &dyn Any,
    layout: &Layout,
    basis: &Basis,
    units: Units,
    set: InstructionSet,
    precision: Precision,
) -> Option<Box<dyn Any>> {
    macro_rules! build {
        ($dimension:literal) => {
            discretization
                .downcast_ref::<Discretization<$dimension>>()
                .and_then(|discretization| {
                    let physics = discretization.pointwise()(set, precision)?;
                    let from = Ingredients {
                        discretization,
                        layout,
                        basis,
                        units,
                    };
                    set.dispatch(precision, Build(from, physics))
                })
        };
    }
    build!(2).or_else(|| build!(3))
}

struct Build<'a, const D: usize>(Ingredients<'a, D>, Box<dyn Any>);

impl<const D: usize> Task for Build<'_, D> {
    type Output = Box<dyn Any>;

    fn run<L: Lanes>(self, lanes: L) -> Box<dyn Any> {
        let Self(from, physics) = self;
        Box::new(Assembly {
            kernel: crate::kernel::stage::new(lanes, from.layout.shape, physics),
            blocks: blocks(from),
        })
    }
}

fn blocks<const D: usize, T: Real>(from: Ingredients<D>) -> Vec<LinkedBlock<T>> {
    let assembler = || Assembler {
        from,
        units: from.units,
        faces: FaceCache::new(),
        materials: Vec::new(),
    };
    let rule = Arc::new(Collapsed::new(D, from.layout.shape.order));
    let curved_rules = Arc::new(CurvedRules::new(D, from.layout.shape.order));
    let indices = (0..from.layout.groups.len())
        .into_par_iter()
        .with_min_len(64);
    indices
        .map_init(assembler, |assembler, index| {
            assembler.block(index, &rule, &curved_rules)
        })
        .collect()
}

struct Assembler<'a, const D: usize> {
    from: Ingredients<'a, D>,
    units: Units,
    faces: FaceCache<D, Vec<f64>>,
    /// The last block's materials: number, inverse mass matrix and loss.
    materials: Vec<(u32, Matrix, Option<Matrix>)>,
}

impl<const D: usize> Assembler<'_, D> {
    fn block<T: Real>(
        &mut self,
        index: usize,
        rule: &Arc<Collapsed<T>>,
        curved_rules: &Arc<CurvedRules<T>>,
    ) -> LinkedBlock<T> {
        let (discretization, layout) = (self.from.discretization, self.from.layout);
        let (group, shape) = (&layout.groups[index], layout.shape);
        let fields = usize::from(group.kind.fields);
        let Coefficients {
            inverse_mass,
            loss,
            wadg,
        } = if group.kind.wadg {
            super::wadg::coefficients(discretization, &shape, rule, self.units, &group.elements)
        } else {
            self.mixings(&group.elements)
        };
        let faces = self.face_coefficients(&group.elements);
        let pml = super::pml::block(
            discretization,
            self.from.basis,
            &shape,
            self.units,
            &group.elements,
        );
        let supergrid =
            super::supergrid::block(discretization, &shape, self.units, &group.elements);
        let (slots, finer) = layout.slots(discretization, index);
        LinkedBlock {
            block: Block {
                fields,
                faces,
                loss,
                inverse_mass,
                wadg,
                curved: super::curved::block(discretization, &shape, curved_rules, &group.elements),
                pml,
                supergrid,
            },
            slots,
            finer: group.corrected.then(|| Box::new(finer)),
        }
    }

    fn mixings<T: Real>(&mut self, elements: &[u32]) -> Coefficients<T> {
        let (discretization, width) = (self.from.discretization, self.from.layout.shape.width);
        let numbers: Vec<u32> = elements
            .iter()
            .map(|&element| discretization.materials().number(element as usize))
            .collect();
        self.materials.retain(|known| numbers.contains(&known.0));
        for &number in &numbers {
            if self.materials.iter().all(|known| known.0 != number) {
                let material = &discretization.materials().list[number as usize];
                let inverse_mass = self
                    .units
                    .inverse_mass(&material.inverse_density(), material.stiffness());
                self.materials
                    .push((number, inverse_mass, self.units.loss(material)));
            }
        }
        let lanes: Vec<_> = numbers
            .iter()
            .filter_map(|&number| self.materials.iter().find(|known| known.0 == number))
            .collect();
        let inverse_mass =
            Mixing::new(width, &lanes.iter().map(|lane| &lane.1).collect::<Vec<_>>());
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
            inverse_mass,
            loss,
            wadg: None,
        }
    }

    fn face_coefficients<T: Real>(&mut self, elements: &[u32]) -> Buffer<T> {
        let (discretization, shape) = (self.from.discretization, self.from.layout.shape);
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
                let special = curved_flux(discretization, element, face)
                    .or_else(|| layer_flux(discretization, element, face))
                    .map(|face| {
                        if shape.upwind {
                            upwind_values(&face.own, &face.admittance, &self.units)
                        } else {
                            flux_values(face.matrices(), &self.units)
                        }
                    });
                let flux = special.as_ref().unwrap_or_else(|| {
                    self.faces.get(
                        discretization.materials().number(element),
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
    if !discretization.fluxes().upwind {
        return flux_values(discretization.face_flux(inner, beyond, normal), units);
    }
    let own = inner.impedance(normal);
    let inverse = || inner.admittance(inner, &own);
    let admittance = match beyond {
        Beyond::Material(number) => match &discretization.materials().list[number as usize] {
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
