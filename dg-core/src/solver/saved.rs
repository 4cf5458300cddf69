//! A solver's state as bytes. The format is described in `docs/checkpoints.md`.

use std::io::{Read, Write};

use super::watchdog::Watchdog;
use super::{Clock, Solver};
use crate::{Error, Matrix, Precision};

const FORMAT: u64 = 1;

impl<const D: usize> Solver<D> {
    /// Writes the state. It does not depend on the number of threads.
    pub fn save(&self, writer: &mut impl Write) -> Result<(), Error> {
        let mut bytes = Vec::new();
        for count in [FORMAT]
            .into_iter()
            .chain(self.signature())
            .chain([self.clock.steps, self.element_updates])
        {
            bytes.extend(count.to_le_bytes());
        }
        let (amplitude, units) = (self.engine.amplitude(), self.discretization.units());
        let numbers = [
            self.clock.origin,
            self.clock.dt,
            amplitude,
            self.watchdog.bound,
            self.watchdog.peak,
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
        if u64::from_le_bytes(read(reader)?) != FORMAT {
            return Err(Error::SavedState("its format is newer than this release"));
        }
        for expected in self.signature() {
            if u64::from_le_bytes(read(reader)?) != expected {
                return Err(Error::SavedState(
                    "its mesh, order, precision or probes differ",
                ));
            }
        }
        let [steps, element_updates] = [read(reader)?, read(reader)?].map(u64::from_le_bytes);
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
        let whole = self.discretization.blueprint().is_none();
        let mut next = |element: usize, unknowns: Option<usize>| {
            let fields = u32::from_le_bytes(read(reader)?) as usize;
            let unknowns =
                unknowns.or_else(|| whole.then(|| self.discretization.unknowns(element)));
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
        let count = self.discretization.element_count();
        self.engine
            .restore(clock.time(), amplitude, encoding, count, &mut next)?;
        self.clock = clock;
        (self.element_updates, self.watchdog) = (
            element_updates,
            Watchdog {
                bound: numbers[3],
                peak: numbers[4],
            },
        );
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

/// How an element's saved bytes give its fields.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(super) struct Encoding {
    modes: usize,
    /// The bytes in a number.
    width: usize,
    /// The first field of each unit, and that unit.
    groups: [usize; 3],
    scales: [f64; 3],
}

impl Encoding {
    /// SI values in `f64`.
    pub fn plain(modes: usize) -> Self {
        Self {
            modes,
            width: size_of::<f64>(),
            groups: [0; 3],
            scales: [1.0; 3],
        }
    }

    pub fn decode(&self, bytes: &[u8]) -> Matrix {
        let value = |index: usize| match self.width {
            4 => f64::from(f32::from_le_bytes(bytes.as_chunks().0[index])),
            _ => f64::from_le_bytes(bytes.as_chunks().0[index]),
        };
        let scale =
            |field: usize| self.scales[self.groups.partition_point(|&first| first <= field) - 1];
        Matrix::from_fn(
            bytes.len() / (self.width * self.modes),
            self.modes,
            |field, mode| value(field * self.modes + mode) * scale(field),
        )
    }
}

fn read<const N: usize>(reader: &mut impl Read) -> std::io::Result<[u8; N]> {
    let mut bytes = [0; N];
    reader.read_exact(&mut bytes)?;
    Ok(bytes)
}
