//! From the measured eigenvalues to the step that a stepper can take in each element.

use std::collections::BTreeMap;

use dg_time::Polynomial;
use num_complex::Complex64;
use rayon::prelude::*;

use super::classes::{Class, Estimate, estimates};
use super::curved::CurvedRates;
use super::lone;
use super::patch::Patch;
use crate::element::modal::Basis;
use crate::space::absorbing::supergrid::gradient_bound;
use crate::{Discretization, Material, Upwind};

// Four margins cover what the measurements miss. With them, `step_margin` finds no step above the true limit.

/// For the spread within a class, and for the modes of a lattice that lie beyond those of one element, as at low orders.
fn safety(order: usize) -> f64 {
    0.98 - 0.05 / order as f64
}

/// For imaginary parts. Walls bound the real parts, but only sample the waves that travel.
const TRAVELLING: f64 = 1.15;

/// For a patch, whose eigenvalues lie so densely that the Ritz values fall short of them.
const DENSE: f64 = 1.08;

/// For local steps. An element between two finer ones feels the error of both their predictions, and grows at
/// nearly its own limit.
const BETWEEN_LEVELS: f64 = 0.88;

/// The error allowed in an oscillation that a skew S or R drives, for each radian that it turns.
const TURNING_ERROR: f64 = 1e-3;

/// The angle by which a step may turn such an oscillation. It is smooth in space and hardly damped, so it
/// must be accurate, which keeps it well within the stable part of the imaginary axis too.
fn turning_reach(polynomial: &Polynomial) -> f64 {
    const SPACING: f64 = 1.0 / 256.0;
    let accurate = |&angle: &f64| {
        let (z, coefficients) = (Complex64::new(0.0, angle), polynomial.coefficients().iter());
        let step = coefficients
            .rev()
            .fold(Complex64::ZERO, |sum, c| sum * z + c);
        (step - z.exp()).norm() <= TURNING_ERROR * angle
    };
    let angles = (1..).map(|k| f64::from(k) * SPACING);
    let reach = angles.take_while(accurate).last().unwrap_or(SPACING);
    reach.min(polynomial.stable_step(0.0, 1.0) / 2.0)
}

/// One over the longest step that amplifies none of these eigenvalues, rounded up so that round-off does not show.
fn rate_of(spectrum: &[Complex64], polynomial: &Polynomial) -> f64 {
    const PER_OCTAVE: f64 = 128.0;
    if spectrum.iter().any(|z| z.is_nan()) {
        return f64::INFINITY;
    }
    // The energy cannot grow, so a positive real part is an error of the iteration.
    let rates = spectrum.iter().map(|z| {
        polynomial
            .stable_step(z.re.min(0.0), z.im * TRAVELLING)
            .recip()
    });
    ((rates.fold(0.0, f64::max).log2() * PER_OCTAVE).ceil() / PER_OCTAVE).exp2()
}

/// The waves of all elements under one flux.
struct Waves {
    estimates: Vec<Estimate>,
    spectra: BTreeMap<Class, Vec<Complex64>>,
}

impl Waves {
    fn measure<const D: usize>(discretization: &Discretization<D>, basis: &Basis) -> Self {
        let estimates = estimates(discretization);
        Self {
            spectra: lone::spectra(discretization, &estimates, basis),
            estimates,
        }
    }

    /// One over each element's step.
    fn rates(&self, polynomial: &Polynomial) -> impl Fn(usize) -> f64 + Sync {
        let of_class =
            |(&class, spectrum): (&Class, &Vec<_>)| (class, rate_of(spectrum, polynomial));
        let classes: BTreeMap<Class, f64> = self.spectra.par_iter().map(of_class).collect();
        move |element| {
            let Estimate {
                class,
                scale,
                excess,
            } = self.estimates[element];
            // The halo's rates come from its owners.
            classes
                .get(&class)
                .map_or(0.0, |rate| rate * scale * excess)
        }
    }
}

/// What was measured on a discretization, which serves any stepper.
pub(crate) struct Spectra<'a, const D: usize> {
    discretization: &'a Discretization<D>,
    waves: Waves,
    /// An absorbing layer uses the upwind flux, whatever the rest does.
    upwind_waves: Option<Waves>,
    patch: Option<Patch>,
}

/// The longest stable step of each element, for one stepper.
pub(crate) struct StepLimits {
    pub steps: Vec<f64>,
    /// For each element, one over the step that its S and R allow.
    pub loss_rates: Vec<f64>,
}

impl<'a, const D: usize> Spectra<'a, D> {
    /// The stepper only chooses which elements are measured among their neighbours. All ranks call it.
    pub fn measure(
        discretization: &'a Discretization<D>,
        basis: &Basis,
        polynomial: &Polynomial,
    ) -> Self {
        let mixed = !discretization.fluxes().upwind && discretization.absorbing_layer().is_some();
        let mut spectra = Self {
            discretization,
            waves: Waves::measure(discretization, basis),
            upwind_waves: mixed
                .then(|| Waves::measure(&discretization.clone().with_flux(Upwind), basis)),
            patch: None,
        };
        spectra.patch = Patch::measure(discretization, &spectra.lone_rates(polynomial).0, basis);
        spectra
    }

    /// The limits for one global step, or for `local` ones. All ranks call it.
    pub fn limits(&self, polynomial: &Polynomial, cfl: f64, local: bool) -> StepLimits {
        let discretization = self.discretization;
        let (mut rates, mut loss_rates) = self.lone_rates(polynomial);
        if let Some(patch) = &self.patch {
            let together = rate_of(&patch.spectrum, polynomial);
            let own = patch.elements.iter().map(|&element| rates[element]);
            let fastest = discretization.world().greatest(own.fold(0.0, f64::max));
            // Should the patch be faster than its elements were thought to be, so may any other.
            let surprise = (together / fastest).max(1.0);
            rates.iter_mut().for_each(|rate| *rate *= surprise);
            // Neighbours on another level are only predicted, and then do not relieve a fast element.
            for &element in patch.elements.iter().filter(|_| !local) {
                // An oscillation must still be followed accurately.
                rates[element] = rates[element].min((DENSE * together).max(loss_rates[element]));
            }
        }
        let share = cfl * safety(discretization.order()) * if local { BETWEEN_LEVELS } else { 1.0 };
        let mut steps: Vec<f64> = rates.into_iter().map(|rate| share / rate).collect();
        discretization.refresh(&mut steps);
        loss_rates.iter_mut().for_each(|rate| *rate /= share);
        StepLimits { steps, loss_rates }
    }

    /// One over the step of each element alone, and over that of its losses. Losses and
    /// absorbing layers move an eigenvalue by no more than their own norms, which are added.
    fn lone_rates(&self, polynomial: &Polynomial) -> (Vec<f64>, Vec<f64>) {
        let discretization = self.discretization;
        let (real_reach, turning_reach) =
            (polynomial.stable_step(-1.0, 0.0), turning_reach(polynomial));
        let loss =
            |own: &Material| own.loss_rate() / real_reach + own.turning_rate() / turning_reach;
        let losses: Vec<f64> = discretization
            .materials()
            .list
            .par_iter()
            .map(loss)
            .collect();
        let gradient_bound = gradient_bound(D, discretization.order());
        let waves = self.waves.rates(polynomial);
        let upwind = self.upwind_waves.as_ref().map(|own| own.rates(polynomial));
        let rates = |element: usize| {
            let curved = CurvedRates::new(discretization, element);
            let loss = curved.loss * losses[discretization.materials().number(element) as usize];
            let own = discretization
                .stretch(element)
                .map_or(waves(element), |stretch| {
                    let least = upwind.as_ref().map_or(0.0, |upwind| upwind(element));
                    waves(element).max(least)
                        + curved.layer * stretch.rate::<D>(gradient_bound) / real_reach
                });
            (own + loss, loss)
        };
        let elements = (0..discretization.mesh().element_count()).into_par_iter();
        elements.with_min_len(1024).map(rates).unzip()
    }
}
