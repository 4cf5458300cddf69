//! A solver's state as bytes. The format is described in `docs/checkpoints.md`.

use std::io::{Read, Write};

use dg_mesh::Mesh;

use super::growth::GrowthCheck;
use super::run::{Clock, Solver};
use super::transfer::Transfer;
use crate::engine::encoding::Encoding;
use crate::{Error, Matrix, Precision};

/// Format 1 lacks the end of the run. Its absorbing layers were not stretched, and had other fields.
const FORMAT: u64 = 2;

/// All that changes as a [`Solver`] steps, kept in memory.
#[derive(Clone, PartialEq, Eq)]
pub struct State(Vec<u8>);

impl<const D: usize> Solver<D> {
    /// A copy of the state, to [go back](Self::return_to) to.
    pub fn keep(&self) -> State {
        let mut bytes = Vec::new();
        self.save(&mut bytes).expect("memory takes any write");
        State(bytes)
    }

    /// Goes on from a state that was kept by this solver, or by another of the same shot, as [`restore`](Self::restore) does.
    pub fn return_to(&mut self, state: &State) -> Result<(), Error> {
        self.restore(&mut &state.0[..])
    }

    /// Writes the state. It does not depend on the number of threads.
    pub fn save(&self, writer: &mut impl Write) -> Result<(), Error> {
        // Frozen elements are right only for a run that ends at the same time.
        let end = if self.field().known.is_all() {
            f64::INFINITY
        } else {
            self.horizon.end
        };
        let mut bytes = Vec::new();
        for count in [FORMAT].into_iter().chain(self.signature()).chain([
            self.clock.steps,
            self.element_updates,
            end.to_bits(),
        ]) {
            bytes.extend(count.to_le_bytes());
        }
        let (amplitude, units) = (self.engine.amplitude(), self.discretization.units());
        let numbers = [
            self.clock.origin,
            self.clock.dt,
            amplitude,
            self.growth_check.bound,
            self.growth_check.peak,
        ];
        let scales = self.field_groups().map(|field| amplitude * units.of(field));
        numbers
            .iter()
            .chain(&scales)
            .chain(&self.integrals[1])
            .for_each(|number| bytes.extend(number.to_le_bytes()));
        writer.write_all(&bytes)?;

        for element in 0..self.discretization.element_count() {
            let modes = self
                .engine
                .unknowns(element)
                .map(|unknowns| unknowns.modes)
                .filter(|modes| modes.max_abs() != 0.0)
                .unwrap_or(Matrix::zeros(0, 0));
            bytes.clear();
            bytes.extend((modes.rows() as u32).to_le_bytes());
            for field in 0..modes.rows() {
                for value in modes
                    .row(field)
                    .iter()
                    .map(|value| value / (amplitude * units.of(field)))
                {
                    match self.precision {
                        Precision::F32 => bytes.extend((value as f32).to_le_bytes()),
                        Precision::F64 => bytes.extend(value.to_le_bytes()),
                    }
                }
            }
            writer.write_all(&bytes)?;
        }
        Ok(())
    }

    /// Goes on from a state that [`save`](Self::save) wrote for the same problem. With the same
    /// settings and instruction set, the run continues to the bit. After an error, nothing has changed.
    pub fn restore(&mut self, reader: &mut impl Read) -> Result<(), Error> {
        self.restore_on(reader, None)
    }

    /// As [`restore`](Self::restore), for a state that was saved on another `mesh` of the same model.
    ///
    /// Elements that both meshes have keep their fields, and the others get a projection. The field is zero
    /// where `mesh` does not reach, and a PML's own fields are estimated.
    pub fn restore_from(&mut self, reader: &mut impl Read, mesh: &Mesh<D>) -> Result<(), Error> {
        self.restore_on(reader, Some(mesh))
    }

    fn restore_on(&mut self, reader: &mut dyn Read, mesh: Option<&Mesh<D>>) -> Result<(), Error> {
        let format = u64::from_le_bytes(read(reader)?);
        if !(1..=FORMAT).contains(&format) {
            return Err(Error::SavedState("its format is newer than this release"));
        }
        let mut signature = self.signature();
        signature[3] = mesh.map_or(signature[3], |mesh| mesh.element_count() as u64);
        for expected in signature {
            if u64::from_le_bytes(read(reader)?) != expected {
                return Err(Error::SavedState(
                    "its mesh, order, precision or receivers differ",
                ));
            }
        }
        let [steps, element_updates] = [read(reader)?, read(reader)?].map(u64::from_le_bytes);
        if format > 1 && f64::from_le_bytes(read(reader)?) < self.horizon.end {
            return Err(Error::SavedState(
                "it left out elements that this longer run needs",
            ));
        }
        let numbers = (0..8 + self.channels())
            .map(|_| Ok(f64::from_le_bytes(read(reader)?)))
            .collect::<Result<Vec<_>, Error>>()?;
        if !numbers.iter().all(|number| number.is_finite()) {
            return Err(Error::SavedState("it holds a number that is not finite"));
        }
        let (saved_clock, amplitude, scales) = (
            Clock {
                origin: numbers[0],
                steps,
                dt: numbers[1],
            },
            numbers[2],
            &numbers[5..8],
        );

        let (modes, width) = (self.basis.len(), self.precision.bytes());
        let discretization = self.discretization.clone();
        let other_layer =
            mesh.is_some() || format == 1 && discretization.absorbing_layer().is_some();
        let whole = discretization.blueprint().is_none() && !other_layer;
        let mut next = |element: usize, unknowns: Option<usize>| {
            let fields = u32::from_le_bytes(read(reader)?) as usize;
            let unknowns = unknowns.or_else(|| whole.then(|| discretization.unknowns(element)));
            if fields != 0 && unknowns.map_or(fields > u16::MAX.into(), |own| fields != own) {
                return Err(Error::SavedState(
                    "its materials have other memory variables",
                ));
            }
            let mut bytes = vec![0; fields * modes * width];
            reader.read_exact(&mut bytes)?;
            Ok(bytes)
        };

        let clock = if saved_clock.dt == self.clock.dt {
            saved_clock
        } else {
            Clock {
                origin: saved_clock.time(),
                steps: 0,
                ..self.clock
            }
        };
        let encoding = Encoding {
            modes,
            width,
            groups: self.field_groups(),
            scales: [scales[0], scales[1], scales[2]],
        };
        let count = discretization.element_count();
        if other_layer {
            let saved = (0..signature[3] as usize).map(|element| next(element, None));
            let saved = saved.collect::<Result<Vec<_>, _>>()?;
            let fields = |element: usize| encoding.decode(&saved[element]);
            let mut transfer = Transfer::new(&discretization, &self.basis, mesh, &fields);
            let mut next = |element, _| Ok(Encoding::encode_plain(&transfer.unknowns(element)?));
            (self.engine).restore(
                clock.time(),
                amplitude,
                Encoding::plain(modes),
                count,
                &mut next,
            )?;
        } else {
            (self.engine).restore(clock.time(), amplitude, encoding, count, &mut next)?;
        }
        self.clock = clock;
        self.element_updates = element_updates;
        self.growth_check = GrowthCheck {
            // Format 1 had another rule for it, and a stretched layer holds more of the same field.
            bound: if format == 1 || other_layer {
                f64::MAX
            } else {
                numbers[3]
            },
            peak: numbers[4],
        };
        self.integrals = [numbers[8..].to_vec(), numbers[8..].to_vec()];
        self.last_step = 0.0;
        Ok(())
    }

    fn signature(&self) -> [u64; 5] {
        [
            D,
            self.basis.order,
            self.precision.bytes(),
            self.discretization.element_count(),
            self.channels(),
        ]
        .map(|count| count as u64)
    }

    /// The first velocity, the first stress and the first memory variable.
    fn field_groups(&self) -> [usize; 3] {
        let material = self.discretization.material(0);
        [
            0,
            material.velocities(),
            material.velocities() + material.stresses(),
        ]
    }
}

fn read<const N: usize>(reader: &mut dyn Read) -> std::io::Result<[u8; N]> {
    let mut bytes = [0; N];
    reader.read_exact(&mut bytes)?;
    Ok(bytes)
}
