//! Moves face data between lanes and the trace buffers.
//!
//! A neighbour may sit in any lane of any block, so each face's values are stored together, in a
//! *slot*. Square tiles are transposed on the way in and out, which is far faster than gathering.

use super::lanes::{Lanes, MAX_WIDTH};

/// Reads one slot for each lane into `values`, whose length is that of a slot.
#[inline(never)]
pub(super) fn gather<L: Lanes>(l: L, traces: &[L::Pack], slots: &[u32], values: &mut [L::Pack]) {
    let (tiles, slots) = (values.len() / L::WIDTH, &slots[..L::WIDTH]);
    l.enable(
        #[inline(always)]
        move || {
            let mut sources = [&traces[..0]; MAX_WIDTH];
            for lane in 0..L::WIDTH {
                sources[lane] = &traces[slots[lane] as usize * tiles..][..tiles];
            }
            for tile in 0..tiles {
                let (values, mut rows) = (
                    &mut values[tile * L::WIDTH..][..L::WIDTH],
                    [l.zero(); MAX_WIDTH],
                );
                for lane in 0..L::WIDTH {
                    rows[lane] = l.load(&sources[lane][tile]);
                }
                let columns = l.transpose(rows);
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
                let rows = l.transpose(columns);
                for lane in 0..L::WIDTH {
                    slots[lane * tiles + tile] = l.pack(rows[lane]);
                }
            }
        },
    );
}
