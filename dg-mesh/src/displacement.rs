//! How far each point of a curved element lies from that of its straight simplex.

use crate::bernstein::Bernstein;

const STRAIGHT: u32 = u32::MAX;

/// A face that is less curved than was asked, because an element beside it would have folded.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MendedFace {
    /// An element that has the face.
    pub element: usize,
    /// Which of its faces it is.
    pub face: usize,
    /// The farthest that a point of the face was moved.
    pub distance: f64,
}

/// A polynomial for each curved element. A straight mesh holds nothing.
#[derive(Clone, Default)]
pub(crate) struct Displacements<const D: usize> {
    pub basis: Bernstein,
    /// For each element up to the last curved one, its place among the curved.
    slots: Vec<u32>,
    coefficients: Vec<[f64; D]>,
    pub mended: Vec<MendedFace>,
}

impl<const D: usize> Displacements<D> {
    pub fn new(degree: usize) -> Self {
        Self {
            basis: Bernstein::new(D + 1, degree),
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// The coefficients of a curved element.
    #[inline]
    pub fn of(&self, element: usize) -> Option<&[[f64; D]]> {
        let slot = *self.slots.get(element).filter(|&&slot| slot != STRAIGHT)? as usize;
        Some(&self.coefficients[slot * self.basis.len()..][..self.basis.len()])
    }

    /// Curves an element that comes after all the curved ones.
    pub fn push(&mut self, element: usize, coefficients: &[[f64; D]]) {
        self.slots.resize(element, STRAIGHT);
        self.slots
            .push((self.coefficients.len() / self.basis.len()) as u32);
        self.coefficients.extend(coefficients);
    }

    /// Those of some elements, which must ascend.
    pub fn extract(&self, elements: &[usize]) -> Self {
        let mut part = Self::new(self.basis.degree);
        for (own, &element) in elements.iter().enumerate() {
            if let Some(coefficients) = self.of(element) {
                part.push(own, coefficients);
            }
        }
        let renumbered = |face: &MendedFace| {
            let element = elements.binary_search(&face.element).ok()?;
            Some(MendedFace { element, ..*face })
        };
        part.mended = self.mended.iter().filter_map(renumbered).collect();
        part
    }
}
