//! The outermost eigenvalues of a small discretization, from its tuned kernel in `f64`.

use num_complex::Complex64;

use super::arnoldi::{Arnoldi, PRODUCTS};
use crate::element::modal::Basis;
use crate::kernel::buffer::Buffer;
use crate::kernel::prefetch::Prefetch;
use crate::kernel::shape::{Registers, Stage};
use crate::operator::assemble::{Assembly, Ingredients};
use crate::operator::blocks;
use crate::operator::layout::{Group, Layout};
use crate::operator::levels::Levels;
use crate::operator::window::Window;
use crate::space::energy_coordinates::EnergyCoordinates;
use crate::{Discretization, InstructionSet, Matrix, Precision};

/// The semi-discrete operator, on vectors whose norm is the energy.
pub(super) struct EnergyOperator {
    layout: Layout,
    assembly: Box<Assembly<f64>>,
    /// Between each element's coordinates and the kernel's fields.
    coordinates: Vec<EnergyCoordinates>,
    /// The size of each velocity, which makes a start that is the same in any units.
    velocity_sizes: Vec<Vec<f64>>,
}

impl EnergyOperator {
    pub fn new<const D: usize>(discretization: &Discretization<D>, basis: &Basis) -> Option<Self> {
        let (count, units) = (
            discretization.mesh().element_count(),
            discretization.units(),
        );
        let set = InstructionSet::available()[0];
        let shape = blocks::shape(discretization, set.width(Precision::F64)?);
        let levels = Levels::global(1.0, count);
        let entries =
            blocks::updated_elements(discretization, &levels, &vec![Window::ALWAYS; count]);
        let layout = blocks::layout(entries, shape, 1.0, count);
        let ingredients = Ingredients {
            discretization,
            layout: &layout,
            basis,
            units,
        };
        let assembly = ingredients.assemble(set, Precision::F64)?.downcast().ok()?;

        let (mut coordinates, mut velocity_sizes) =
            (EnergyCoordinates::of_elements(discretization), Vec::new());
        for (element, own) in coordinates.iter_mut().enumerate() {
            let weight = discretization.simplex(element).measure().sqrt();
            let held: Vec<f64> = (0..own.to_fields.rows())
                .map(|field| units.held(field) * weight)
                .collect();
            let per_held: Vec<f64> = held.iter().map(|unit| unit.recip()).collect();
            let ones = vec![1.0; own.to_fields.columns()];
            own.to_fields = own.to_fields.scaled(&per_held, &ones);
            own.from_fields = own.from_fields.scaled(&ones, &held);
            let sizes = discretization.material(element).field_sizes().zip(per_held);
            velocity_sizes.push(
                sizes
                    .take(shape.velocities)
                    .map(|(size, per)| size * per)
                    .collect(),
            );
        }
        Some(Self {
            layout,
            assembly,
            coordinates,
            velocity_sizes,
        })
    }

    /// The Ritz values of each run of `piece` elements, which must touch no others.
    ///
    /// The rates of an element's velocities, and those of its other fields, are first multiplied by its `factors`.
    pub fn ritz_values(
        &self,
        piece: usize,
        factors: &dyn Fn(usize) -> [f64; 2],
    ) -> Vec<Vec<Complex64>> {
        let (shape, elements) = (&self.layout.shape, self.coordinates.len());
        let pieces = || {
            (0..elements)
                .step_by(piece)
                .map(|first| first..first + piece)
        };
        let start = |own: std::ops::Range<usize>| {
            let mut seed = 1;
            Arnoldi::new(
                own.flat_map(|element| self.noise(element, &mut seed))
                    .collect(),
            )
        };
        let mut iterations: Vec<Arnoldi> = pieces().map(start).collect();
        let at_rest = |group: &Group| {
            Registers::at_rest(shape, usize::from(group.kind.fields + group.kind.auxiliary))
        };
        let mut registers: Vec<Registers<f64>> = self.layout.groups.iter().map(at_rest).collect();
        let mut traces = Buffer::zeros(self.layout.slot_count() * shape.slot_size());
        for _ in 0..PRODUCTS {
            for (iteration, own) in iterations.iter().zip(pieces()) {
                if let Some(mut vector) = iteration.next() {
                    own.for_each(|element| self.load(element, &mut vector, &mut registers));
                }
            }
            self.apply(&mut registers, &mut traces);
            for (iteration, own) in iterations.iter_mut().zip(pieces()) {
                if let Some(vector) = iteration.next() {
                    let mut product = Vec::with_capacity(vector.len());
                    own.for_each(|element| {
                        self.read(element, factors(element), &registers, &mut product)
                    });
                    iteration.extend(product);
                }
            }
        }
        iterations.iter().map(Arnoldi::ritz_values).collect()
    }

    /// Random velocities, in the coordinates. The products then hold only stresses that the material can bear.
    fn noise(&self, element: usize, seed: &mut u64) -> Vec<f64> {
        let (from_fields, sizes) = (
            &self.coordinates[element].from_fields,
            &self.velocity_sizes[element],
        );
        let fields = Matrix::from_fn(
            from_fields.columns(),
            self.layout.shape.modes(),
            |field, _| {
                // Knuth's linear congruential generator.
                *seed = seed
                    .wrapping_mul(6364136223846793005)
                    .wrapping_add(1442695040888963407);
                sizes
                    .get(field)
                    .map_or(0.0, |size| size * (*seed as i64 as f64 / i64::MAX as f64))
            },
        );
        (from_fields * &fields).as_slice().to_vec()
    }

    /// Takes an element's coordinates off the front of a vector, and makes them its state.
    fn load(&self, element: usize, vector: &mut &[f64], registers: &mut [Registers<f64>]) {
        let (modes, width) = (self.layout.shape.modes(), self.layout.shape.width);
        let (block, lane) = self.layout.place(element).expect("all are updated");
        let to_fields = &self.coordinates[element].to_fields;
        let own = vector
            .split_off(..to_fields.columns() * modes)
            .expect("it holds the piece");
        let mut values = vec![0.0; modes];
        for (field, state) in registers[block]
            .state
            .chunks_exact_mut(modes * width)
            .enumerate()
        {
            values.fill(0.0);
            for (&weight, own) in to_fields.row(field).iter().zip(own.chunks_exact(modes)) {
                if weight != 0.0 {
                    values
                        .iter_mut()
                        .zip(own)
                        .for_each(|(sum, x)| *sum += weight * x);
                }
            }
            state
                .chunks_exact_mut(width)
                .zip(&values)
                .for_each(|(lanes, &x)| lanes[lane] = x);
        }
    }

    /// Appends the coordinates of an element's rate to a vector.
    fn read(
        &self,
        element: usize,
        factors: [f64; 2],
        registers: &[Registers<f64>],
        vector: &mut Vec<f64>,
    ) {
        let (modes, width) = (self.layout.shape.modes(), self.layout.shape.width);
        let (block, lane) = self.layout.place(element).expect("all are updated");
        let from_fields = &self.coordinates[element].from_fields;
        for row in 0..from_fields.rows() {
            let (start, factor) = (
                vector.len(),
                factors[usize::from(row >= self.layout.shape.velocities)],
            );
            vector.resize(start + modes, 0.0);
            for (&weight, term) in from_fields
                .row(row)
                .iter()
                .zip(registers[block].term.chunks_exact(modes * width))
            {
                if weight != 0.0 {
                    let sums = vector[start..].iter_mut().zip(term.chunks_exact(width));
                    sums.for_each(|(sum, lanes)| *sum += factor * weight * lanes[lane]);
                }
            }
        }
    }

    /// Writes the rate of each state to its term.
    fn apply(&self, registers: &mut [Registers<f64>], traces: &mut [f64]) {
        let (Assembly { kernel, blocks }, shape) = (&*self.assembly, &self.layout.shape);
        let (ahead, size) = (
            &mut Prefetch::default(),
            shape.block_slots() * shape.slot_size(),
        );
        for ((linked, own), slots) in blocks
            .iter()
            .zip(&*registers)
            .zip(traces.chunks_exact_mut(size))
        {
            kernel.publish(&linked.block, &own.state, slots, ahead);
        }
        let stage = Stage {
            dt: 1.0,
            from_state: true,
            weights: None,
        };
        for (linked, own) in blocks.iter().zip(registers) {
            kernel.advance(&linked.block, own, &stage, &linked.slots, traces, ahead);
        }
    }
}
