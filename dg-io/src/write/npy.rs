//! NumPy's `.npy` format, version 1.0.

/// What comes before `rows` × `columns` little-endian `f64`, stored row by row.
pub fn header(rows: u64, columns: usize) -> Vec<u8> {
    const PREFIX: &[u8] = b"\x93NUMPY\x01\x00";
    let text =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    // The data start on a multiple of 64 bytes, after a line feed.
    let total = (PREFIX.len() + 2 + text.len() + 1).next_multiple_of(64);
    let length = (total - PREFIX.len() - 2) as u16;
    let mut header = [PREFIX, &length.to_le_bytes(), text.as_bytes()].concat();
    header.resize(total - 1, b' ');
    header.push(b'\n');
    header
}
