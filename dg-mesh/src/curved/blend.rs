//! Extends the bend of each edge and face into the elements that have it.
//!
//! A polynomial that vanishes around an entity is the product of the entity's barycentric coordinates and a second
//! polynomial. That one is evaluated at a linear projection onto the entity. No term
//! gains in degree, so the map's derivative of order k stays O(hᵏ), which the optimal order needs.

use std::collections::BTreeMap;

use super::entities::Entity;
use crate::bernstein::{Bernstein, Powers, lattice, multinomial};

/// The powers of the Bernstein polynomials on `corners` corners that vanish on the boundary.
pub(super) fn inner_powers(corners: usize, degree: usize) -> Vec<Powers> {
    let mut powers = lattice(corners, degree);
    powers.retain(|p| !p[..corners].contains(&0));
    powers
}

/// What one entity adds to the displacement.
pub(super) struct Bend<const D: usize> {
    /// The entity in each element that has it.
    pub copies: Vec<Entity>,
    /// One for each of its [`inner_powers`].
    pub coefficients: Vec<[f64; D]>,
}

/// The bends of a mesh.
pub(super) struct Blend<const D: usize> {
    pub basis: Bernstein,
    /// By an entity's mask and inner polynomial, the coefficients of that polynomial's extension.
    extensions: Vec<Vec<Vec<f64>>>,
    pub bends: Vec<Bend<D>>,
    /// Each entity's place among the bends. In this order, sums do not depend on the elements' numbers.
    places: BTreeMap<Entity, usize>,
}

impl<const D: usize> Blend<D> {
    pub fn new(degree: usize) -> Self {
        let basis = Bernstein::new(D + 1, degree);
        let of_mask = |mask| {
            let entity = Entity { element: 0, mask };
            let inner = match entity.size() {
                0 | 1 => Vec::new(),
                size => inner_powers(size, degree),
            };
            let extend = |powers| extension::<D>(&basis, entity, entity.embed(powers));
            inner.iter().map(extend).collect()
        };
        Self {
            extensions: (0..1 << (D + 1)).map(of_mask).collect(),
            basis,
            bends: Vec::new(),
            places: BTreeMap::new(),
        }
    }

    pub fn add(&mut self, bend: Bend<D>) {
        let place = self.bends.len();
        self.places.extend(bend.copies.iter().map(|&e| (e, place)));
        self.bends.push(bend);
    }

    /// The curved elements, ascending.
    pub fn elements(&self) -> Vec<usize> {
        let mut elements: Vec<usize> = self.places.keys().map(|entity| entity.element).collect();
        elements.dedup();
        elements
    }

    /// An element's entities that are bent, each with its place among the bends.
    pub fn bends_of(&self, element: usize) -> impl Iterator<Item = (Entity, usize)> {
        let [first, last] = [0, u8::MAX].map(|mask| Entity { element, mask });
        self.places.range(first..=last).map(|(&e, &i)| (e, i))
    }

    /// The coefficients of an element's displacement, with each bend multiplied by `scale` of its place.
    pub fn displacement(&self, element: usize, scale: impl Fn(usize) -> f64) -> Vec<[f64; D]> {
        let mut sum = vec![[0.0; D]; self.basis.len()];
        for (entity, place) in self.bends_of(element) {
            let extensions = &self.extensions[usize::from(entity.mask)];
            for (extension, c) in extensions.iter().zip(&self.bends[place].coefficients) {
                let c = c.map(|x| x * scale(place));
                for (sum, weight) in sum.iter_mut().zip(extension) {
                    (0..D).for_each(|i| sum[i] += weight * c[i]);
                }
            }
        }
        sum
    }
}

/// The coefficients of the extension of the entity's Bernstein polynomial with these powers.
fn extension<const D: usize>(basis: &Bernstein, entity: Entity, powers: Powers) -> Vec<f64> {
    let mut monomials = BTreeMap::from([(powers.map(|p| p.min(1)), multinomial(powers))]);
    for corner in entity.corners() {
        // The projection shares the other corners' coordinates equally among the entity's.
        let share = |c: usize| match entity.mask >> c & 1 {
            0 => 1.0 / entity.size() as f64,
            _ => f64::from(c == corner),
        };
        for _ in 1..powers[corner] {
            for (monomial, value) in std::mem::take(&mut monomials) {
                for c in (0..=D).filter(|&c| share(c) > 0.0) {
                    let mut raised = monomial;
                    raised[c] += 1;
                    *monomials.entry(raised).or_insert(0.0) += share(c) * value;
                }
            }
        }
    }
    let coefficient = |p: &Powers| monomials.get(p).map_or(0.0, |x| x / multinomial(*p));
    basis.powers.iter().map(coefficient).collect()
}
