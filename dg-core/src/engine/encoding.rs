//! How an element's fields are written as bytes.

use crate::Matrix;

/// How an element's saved bytes give its fields.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(crate) struct Encoding {
    pub modes: usize,
    /// The bytes in a number.
    pub width: usize,
    /// The first field of each unit, and that unit.
    pub groups: [usize; 3],
    pub scales: [f64; 3],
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

    /// The bytes of these fields in the [`plain`](Self::plain) encoding.
    pub fn encode_plain(fields: &Matrix) -> Vec<u8> {
        let values = fields.as_slice().iter();
        values.flat_map(|value| value.to_le_bytes()).collect()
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
