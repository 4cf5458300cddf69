//! Sparse matrices that mix the fields of a block, with other entries in each lane.
//!
//! The pattern is found at set-up, so an isotropic stiffness costs a third of a general one, and
//! memory variables need no code of their own.

use super::buffer::Buffer;
use super::lanes::{Lanes, Real};
use crate::Matrix;

pub(crate) struct Mixing<T> {
    /// The number of entries in each row.
    counts: Vec<u16>,
    columns: Vec<u16>,
    entries: Buffer<T>,
}

/// Where the rows of a product go.
pub(super) enum Sink<'a, L: Lanes> {
    /// Added to the first `kept` fields, and written over the others.
    Add {
        fields: &'a mut [L::Pack],
        kept: usize,
    },
    /// Multiplied by dt and written to `term`.
    Term { dt: L::T, term: &'a mut [L::Pack] },
    /// As `Term`; and `state` gains the old term and the new one, with these weights.
    Accumulate {
        dt: L::T,
        term: &'a mut [L::Pack],
        weights: [L::T; 2],
        state: &'a mut [L::Pack],
    },
}

impl<T: bytemuck::Pod> Mixing<T> {
    pub(super) fn entries(&self) -> &[T] {
        &self.entries
    }
}

impl<T: Real> Mixing<T> {
    /// The matrices of the first lanes; the others are zero.
    pub fn new(width: usize, matrices: &[&Matrix]) -> Self {
        let (mut counts, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let mut distinct = matrices.to_vec();
        distinct.dedup_by(|a, b| std::ptr::eq(*a, *b));
        for row in 0..matrices[0].rows() {
            let before = columns.len();
            for column in (0..matrices[0].columns())
                .filter(|&column| distinct.iter().any(|m| m[(row, column)] != 0.0))
            {
                columns.push(column as u16);
                values.extend(
                    (0..width)
                        .map(|lane| T::of(matrices.get(lane).map_or(0.0, |m| m[(row, column)]))),
                );
            }
            counts.push((columns.len() - before) as u16);
        }
        let mut entries = Buffer::zeros(values.len());
        entries.copy_from_slice(&values);
        Self {
            counts,
            columns,
            entries,
        }
    }
}

/// Multiplies `fields` by the matrix.
#[inline(never)]
pub(super) fn mix<L: Lanes>(
    l: L,
    matrix: &Mixing<L::T>,
    modes: usize,
    fields: &[L::Pack],
    sink: Sink<L>,
) {
    l.enable(
        #[inline(always)]
        move || {
            // One of these tile sizes divides the number of modes at every order.
            if modes.is_multiple_of(7) {
                mix_tiles::<L, 7>(l, matrix, modes, fields, sink);
            } else if modes.is_multiple_of(5) {
                mix_tiles::<L, 5>(l, matrix, modes, fields, sink);
            } else if modes.is_multiple_of(6) {
                mix_tiles::<L, 6>(l, matrix, modes, fields, sink);
            } else {
                mix_tiles::<L, 1>(l, matrix, modes, fields, sink);
            }
        },
    );
}

#[inline(always)]
fn mix_tiles<L: Lanes, const TILE: usize>(
    l: L,
    matrix: &Mixing<L::T>,
    modes: usize,
    fields: &[L::Pack],
    mut sink: Sink<L>,
) {
    let (mut columns, mut entries): (_, &[L::Pack]) =
        (&matrix.columns[..], bytemuck::cast_slice(&matrix.entries));
    let flush = l.splat(L::T::FLUSH);
    for (row, &count) in matrix.counts.iter().enumerate() {
        let (row_columns, row_entries);
        (row_columns, columns) = columns.split_at(count.into());
        (row_entries, entries) = entries.split_at(count.into());
        if count == 0 && matches!(sink, Sink::Add { kept, .. } if row < kept) {
            continue;
        }
        for tile in 0..modes / TILE {
            let mut sum = [l.zero(); TILE];
            for (&column, entry) in row_columns.iter().zip(row_entries) {
                let start = usize::from(column) * modes + tile * TILE;
                let (entry, values) = (l.load(entry), &fields[start..start + TILE]);
                for k in 0..TILE {
                    sum[k] = l.fma(entry, l.load(&values[k]), sum[k]);
                }
            }
            let place = row * modes + tile * TILE..row * modes + tile * TILE + TILE;
            match &mut sink {
                Sink::Add { fields, kept } => {
                    let out = &mut fields[place];
                    for k in 0..TILE {
                        out[k] = l.pack(if row < *kept {
                            l.load(&out[k]) + sum[k]
                        } else {
                            sum[k]
                        });
                    }
                }
                Sink::Term { dt, term } => {
                    let (dt, term) = (l.splat(*dt), &mut term[place]);
                    for k in 0..TILE {
                        term[k] = l.pack(sum[k] * dt);
                    }
                }
                Sink::Accumulate {
                    dt,
                    term,
                    weights,
                    state,
                } => {
                    let (dt, old, new) = (l.splat(*dt), l.splat(weights[0]), l.splat(weights[1]));
                    let (term, state) = (&mut term[place.clone()], &mut state[place]);
                    for k in 0..TILE {
                        let next = sum[k] * dt;
                        let change = l.fma(old, l.load(&term[k]), l.fma(new, next, flush));
                        state[k] = l.pack((l.load(&state[k]) + change) - flush);
                        term[k] = l.pack(next);
                    }
                }
            }
        }
    }
}
