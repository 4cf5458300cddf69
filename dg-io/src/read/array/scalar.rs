//! The ways in which binary files store one sample.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Ieee,
    /// The hexadecimal floating point of IBM System/360.
    Ibm,
    Signed,
    Unsigned,
}

#[derive(Clone, Copy)]
pub(super) struct Scalar {
    pub kind: Kind,
    /// From 1 to 8; 4 or 8 for IEEE, and 4 for IBM.
    pub bytes: usize,
    pub big_endian: bool,
}

/// The unsigned number in up to eight bytes.
pub(super) fn unsigned(bytes: &[u8], big_endian: bool) -> u64 {
    let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    if big_endian {
        bytes.iter().fold(0, append)
    } else {
        bytes.iter().rev().fold(0, append)
    }
}

impl Scalar {
    /// The samples in `data`.
    pub fn values(self, data: &[u8]) -> impl Iterator<Item = f32> {
        data.chunks_exact(self.bytes).map(move |bytes| {
            let bits = unsigned(bytes, self.big_endian);
            let spare = 64 - 8 * self.bytes;
            match self.kind {
                Kind::Ieee if self.bytes == 4 => f32::from_bits(bits as u32),
                Kind::Ieee => f64::from_bits(bits) as f32,
                Kind::Unsigned => bits as f32,
                Kind::Signed => ((bits << spare) as i64 >> spare) as f32,
                Kind::Ibm => {
                    let (sign, exponent, fraction) =
                        (bits >> 31, (bits >> 24 & 0x7F) as i32, bits & 0xFF_FFFF);
                    let size = (fraction as f64 * 16_f64.powi(exponent - 64 - 6)) as f32;
                    if sign == 1 { -size } else { size }
                }
            }
        })
    }
}
