//! Moves face data between lanes and the trace buffers.
//!
//! A neighbour may sit in any lane of any block, so each face's values are stored together, in a
//! *slot*. Square tiles are transposed on the way in and out, which is far faster than gathering.

use super::Lanes;
use super::lanes::MAX_WIDTH;

/// Reads one slot for each lane into `values`, whose length is that of a slot.
#[inline(never)]
pub(super) fn gather<L: Lanes>(l: L, traces: &[L::Pack], slots: &[u32], values: &mut [L::Pack]) {
    let (tiles, slots) = (values.len() / L::WIDTH, &slots[..L::WIDTH]);
    l.enable(
        #[inline(always)]
        move || {
            for (tile, values) in values.chunks_exact_mut(L::WIDTH).enumerate() {
                let mut rows = [l.zero(); MAX_WIDTH];
                for lane in 0..L::WIDTH {
                    rows[lane] = l.load(&traces[slots[lane] as usize * tiles + tile]);
                }
                let columns = transpose(l, rows);
                for k in 0..L::WIDTH {
                    values[k] = l.pack(columns[k]);
                }
            }
        },
    );
}

/// Writes `values` to consecutive slots, one for each lane.
#[inline(never)]
pub(super) fn scatter<L: Lanes>(l: L, values: &[L::Pack], slots: &mut [L::Pack]) {
    let tiles = values.len() / L::WIDTH;
    l.enable(
        #[inline(always)]
        move || {
            for (tile, values) in values.chunks_exact(L::WIDTH).enumerate() {
                let mut columns = [l.zero(); MAX_WIDTH];
                for k in 0..L::WIDTH {
                    columns[k] = l.load(&values[k]);
                }
                let rows = transpose(l, columns);
                for lane in 0..L::WIDTH {
                    slots[lane * tiles + tile] = l.pack(rows[lane]);
                }
            }
        },
    );
}

/// A perfect shuffle of the rows, once for each bit of the width, transposes a square.
#[inline(always)]
fn transpose<L: Lanes>(l: L, mut rows: [L::V; MAX_WIDTH]) -> [L::V; MAX_WIDTH] {
    super::lanes::unroll!(_bit < L::WIDTH.ilog2() => {
        let before = rows;
        for k in 0..L::WIDTH / 2 {
            (rows[2 * k], rows[2 * k + 1]) = l.interleave(before[k], before[k + L::WIDTH / 2]);
        }
    });
    rows
}
