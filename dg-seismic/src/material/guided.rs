//! The slowest wave that a stack of plates can guide: Rayleigh's, Scholte's, a bending wave or any other.
//!
//! Thin finite elements across the stack turn waves of one wavenumber and frequency into a symmetric matrix
//! (Kausel and Roësset 1981). It is positive definite unless some wave is slower still.

use std::f64::consts::TAU;

use physics_viscoelastic::Material;

use super::speed::{slowest_speed, stiffness_at};

/// Finite elements in a wavelength, and the fewest in a plate.
const PER_WAVELENGTH: f64 = 32.0;
const LEAST_ELEMENTS: f64 = 8.0;

/// Below this share of the body waves' speed, round-off would decide.
const SLOWEST: f64 = 0.01;

/// Each unknown is coupled to fewer than so many after it.
const BAND: usize = 6;

/// An isotropic stand-in for a material, no faster than it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Speeds {
    pub density: f64,
    pub vp: f64,
    /// Zero in a fluid.
    pub vs: f64,
}

impl Speeds {
    pub fn new(material: &Material, dimension: usize, frequency: f64) -> Self {
        let (c, density) = (stiffness_at(material, frequency), material.density());
        let slowest = slowest_speed(material, dimension, frequency);
        let (vp, vs) = if material.unrelaxed().is_fluid(dimension) {
            (slowest, 0.0)
        } else {
            let vp = (c[(0, 0)].min(c[(2, 2)]) / density).sqrt();
            (vp.max(1.2 * slowest), slowest)
        };
        Self { density, vp, vs }
    }

    pub fn is_fluid(&self) -> bool {
        self.vs == 0.0
    }

    pub fn slowest(&self) -> f64 {
        if self.is_fluid() { self.vp } else { self.vs }
    }
}

/// Plates with their thicknesses, and whether each of the two ends is free. Any other end is held still.
#[derive(Default)]
pub(crate) struct Stack {
    pub plates: Vec<(f64, Speeds)>,
    pub free: [bool; 2],
}

impl Stack {
    /// The phase speed of the slowest guided wave, if it is under `limit` and slower than every body wave.
    pub fn slowest(&self, frequency: f64, limit: f64) -> Option<f64> {
        let body = self.plates.iter().map(|(_, own)| own.slowest());
        let body = body.reduce(f64::min)?;
        let guides = |speed: f64| self.has_slower(speed, frequency, body / frequency);
        let (mut low, mut high) = (SLOWEST * body, limit.min(0.999 * body));
        if !guides(high) {
            return None;
        }
        while high > 1.005 * low {
            let middle = (low * high).sqrt();
            *if guides(middle) { &mut high } else { &mut low } = middle;
        }
        Some(high)
    }

    /// The unknowns are the displacement along and across at each node of a solid, and the pressure in a fluid.
    fn has_slower(&self, speed: f64, frequency: f64, wavelength: f64) -> bool {
        let (omega, k) = (TAU * frequency, TAU * frequency / speed);
        let mut rows = Vec::<[f64; BAND]>::new();
        let mut before: Option<bool> = None;
        for &(thickness, own) in &self.plates {
            let (fluid, unknowns) = (own.is_fluid(), if own.is_fluid() { 1 } else { 2 });
            if before != Some(fluid) {
                // The pressure works on the displacement across.
                if let Some(last) = rows.last_mut() {
                    last[unknowns] = if fluid { 1.0 } else { -1.0 };
                }
                rows.extend(vec![[0.0; BAND]; unknowns]);
            }
            before = Some(fluid);
            let count = (PER_WAVELENGTH * thickness / wavelength).ceil();
            let count = count.clamp(LEAST_ELEMENTS, 4.0 * PER_WAVELENGTH);
            let matrix = element(own, thickness / count, k, omega);
            for _ in 0..count as usize {
                let first = rows.len() - unknowns;
                rows.extend([[0.0; BAND]; 2].iter().take(unknowns));
                for i in 0..2 * unknowns {
                    (i..2 * unknowns).for_each(|j| rows[first + i][j - i] += matrix[i][j]);
                }
            }
        }
        // A held displacement and the pressure at a free end are zero.
        let mut kept = 0..rows.len();
        for (end, plate) in [self.plates.first(), self.plates.last()].iter().enumerate() {
            let dropped = match (plate.is_some_and(|own| own.1.is_fluid()), self.free[end]) {
                (true, true) => 1,
                (false, false) => 2,
                _ => 0,
            };
            kept = [
                kept.start + dropped..kept.end,
                kept.start..kept.end - dropped,
            ][end]
                .clone();
        }
        !is_definite(&mut rows[kept])
    }
}

/// One element's stiffness less its inertia. The strains are taken at its middle, so that it bends freely.
fn element(own: Speeds, h: f64, k: f64, omega: f64) -> [[f64; 4]; 4] {
    let inertia = own.density * omega * omega;
    if own.is_fluid() {
        let (along, across) = ((k * k - (omega / own.vp).powi(2)) * h / 2.0, 1.0 / h);
        let entry = |i, j| if i == j { along + across } else { -across } / inertia;
        return std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j)));
    }
    let [modulus, mu] = [own.vp, own.vs].map(|speed| own.density * speed * speed);
    let along = [k / 2.0, 0.0, k / 2.0, 0.0];
    let across = [0.0, -1.0 / h, 0.0, 1.0 / h];
    let shear = [-1.0 / h, -k / 2.0, 1.0 / h, -k / 2.0];
    let entry = |i: usize, j: usize| {
        let stiffness = modulus * (along[i] * along[j] + across[i] * across[j])
            + (modulus - 2.0 * mu) * (along[i] * across[j] + across[i] * along[j])
            + mu * shear[i] * shear[j];
        h * (stiffness - f64::from(i == j) * inertia / 2.0)
    };
    std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j)))
}

/// Of a symmetric band matrix, whose rows start at the diagonal.
fn is_definite(rows: &mut [[f64; BAND]]) -> bool {
    for i in 0..rows.len() {
        let row = rows[i];
        for j in (1..BAND.min(rows.len() - i)).filter(|&j| row[j] != 0.0) {
            (j..BAND).for_each(|l| rows[i + j][l - j] -= row[j] * row[l] / row[0]);
        }
    }
    rows.iter().all(|row| row[0] > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn speeds(density: f64, vp: f64, vs: f64) -> Speeds {
        Speeds { density, vp, vs }
    }

    fn assert_speed(plates: &[(f64, Speeds)], free: [bool; 2], frequency: f64, expected: f64) {
        let mut stack = Stack {
            plates: plates.into(),
            free,
        };
        for _ in 0..2 {
            let found = stack.slowest(frequency, f64::INFINITY).unwrap();
            assert!((found / expected - 1.0).abs() < 0.02, "{found} {expected}");
            stack.plates.reverse();
            stack.free.reverse();
        }
    }

    #[test]
    fn a_half_space_guides_rayleighs_wave_only_if_it_is_free() {
        let plates = [(150.0, speeds(2000.0, 1732.05, 1000.0))];
        assert_speed(&plates, [true, false], 10.0, 919.4);
        let held = Stack {
            plates: plates.into(),
            free: [false; 2],
        };
        assert_eq!(held.slowest(10.0, f64::INFINITY), None);
    }

    #[test]
    fn a_thin_plate_bends_at_kirchhoffs_speed() {
        let (vp, vs, thickness, frequency) = (6300.0, 3100.0, 1e-3, 2e3);
        let along = 2.0 * vs * (1.0 - f64::powi(vs / vp, 2)).sqrt();
        let expected = (TAU * frequency * thickness * along / 12f64.sqrt()).sqrt();
        let plates = [(thickness, speeds(2700.0, vp, vs))];
        assert_speed(&plates, [true; 2], frequency, expected);
    }

    #[test]
    fn a_sea_floor_guides_scholtes_wave() {
        let (water, mud) = (speeds(1000.0, 1500.0, 0.0), speeds(1800.0, 1900.0, 900.0));
        let secular = |c: f64| {
            let decay = |speed: f64| (1.0 - (c / speed).powi(2)).sqrt();
            let square = (c / mud.vs).powi(2);
            (2.0 - square).powi(2) - 4.0 * decay(mud.vp) * decay(mud.vs)
                + water.density / mud.density * square * square * decay(mud.vp) / decay(water.vp)
        };
        let root = (100..900).map(f64::from).find(|&c| secular(c) > 0.0);
        let plates = [(90.0, water), (90.0, mud)];
        assert_speed(&plates, [true, false], 10.0, root.unwrap());
    }
}
