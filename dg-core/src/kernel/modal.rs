//! Traces and DG derivatives in the orthonormal basis. Nothing here knows what a field means.
//!
//! Differentiation lowers the degree, and a mode is orthogonal to everything of lower degree.
//! Integrating by parts, the weak derivative's modes of degree e are therefore a sum over faces of
//!
//! ```text
//! normal · (face measure / element measure) · lift_e(u* − trace of the part of u below degree e)
//! ```
//!
//! where u* is the flux's value on the face. So there are no derivative matrices: a *sweep* up
//! through the degrees gives one face's share of the volume and surface terms together.

use super::fields::{Fields, FieldsMut};
use super::lanes::{Lanes, unroll};
use super::tables::{Blocks, Pair, Tables, squares, triangular};
use crate::MAX_ORDER;

/// The modes of one degree in `F` fields. Taking several fields together shares the loading of
/// each coefficient, and gives the processor independent sums to overlap.
type Degree<L, const F: usize> = [[<L as Lanes>::V; F]; MAX_ORDER + 1];

/// Runs `$body` with the constant `$size` as 1, 2, ... 9, until it returns.
macro_rules! each_size {
    ($size:ident => $body:block) => {
        each_size!(@each $size, $body, 1 2 3 4 5 6 7 8 9)
    };
    (@each $size:ident, $body:block, $($value:literal)*) => {
        $({
            const $size: usize = $value;
            $body
        })*
    };
}

/// Calls a function with `$together` fields at a time, for the largest number up to three that divides `$count`.
macro_rules! in_batches {
    ($count:expr, $first:ident, $together:ident => $call:expr) => {
        in_batches!(@each $count, $first, $together, $call, 3 2 1)
    };
    (@each $count:expr, $first:ident, $together:ident, $call:expr, $($value:literal)*) => {
        'found: {
            $(if const { $value == 1 || L::BATCHED } && $count.is_multiple_of($value) {
                const $together: usize = $value;
                (0..$count / $value).map(|batch| batch * $value).for_each(|$first| $call);
                break 'found;
            })*
        }
    };
}

/// Writes the traces of `count` fields on a face. `spare` holds as many fields.
#[inline]
pub(crate) fn trace<L: Lanes>(
    l: L,
    tables: &Tables<L::T>,
    face: usize,
    count: usize,
    fields: &[L::Pack],
    traces: &mut [L::Pack],
    spare: &mut [L::Pack],
) {
    in_batches!(count, first, F => {
        let (mut fields, traces) = (&fields[first * tables.modes..], &mut traces[first * tables.face_modes..]);
        if let Some(rotation) = &tables.faces[face].rotation {
            rotate::<L, F>(l, tables, &rotation.forward, 0, fields, false, spare);
            fields = spare;
        }
        trace_triangles::<L, F>(l, tables, face, fields, traces);
    });
}

/// What a sweep reads: `count` fields, of which only the low modes matter, and their values u* on a face.
#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a, P> {
    pub face: usize,
    pub count: usize,
    pub fields: &'a [P],
    pub on_face: &'a [P],
}

/// Writes, or adds, one face's share of the fields' derivatives. `spare` holds twice as many fields.
#[inline]
pub(crate) fn sweep<L: Lanes>(
    l: L,
    tables: &Tables<L::T>,
    input: Sweep<L::Pack>,
    add: bool,
    out: &mut [L::Pack],
    spare: &mut [L::Pack],
) {
    in_batches!(input.count, first, F => {
        let (fields, on_face) = (&input.fields[first * tables.modes..], &input.on_face[first * tables.face_modes..]);
        let out = &mut out[first * tables.modes..];
        if let Some(rotation) = &tables.faces[input.face].rotation {
            let (rotated, lifted) = spare.split_at_mut(F * tables.modes);
            rotate::<L, F>(l, tables, &rotation.forward, 1, fields, false, rotated);
            sweep_triangles::<L, F>(l, tables, input.face, rotated, on_face, false, lifted);
            rotate::<L, F>(l, tables, &rotation.transposed, 0, lifted, add, out);
        } else {
            sweep_triangles::<L, F>(l, tables, input.face, fields, on_face, add, out);
        }
    });
}

#[inline(never)]
fn trace_triangles<L: Lanes, const F: usize>(
    l: L,
    tables: &Tables<L::T>,
    face: usize,
    fields: &[L::Pack],
    traces: &mut [L::Pack],
) {
    let face = &tables.faces[face];
    l.enable(
        #[inline(always)]
        move || {
            let (fields, mut traces) = (
                Fields::<_, F>::new(fields, tables.modes),
                FieldsMut::<_, F>::new(traces, tables.face_modes),
            );
            for triangle in &face.triangles {
                let u = fields.part(triangle.first_mode, triangular(triangle.degrees));
                let out = traces.part(triangle.first_face_mode, triangle.degrees);
                if face.diagonal {
                    trace_triangle::<L, F, true>(l, &triangle.trace.forward, u, out);
                } else {
                    trace_triangle::<L, F, false>(l, &triangle.trace.forward, u, out);
                }
            }
        },
    );
}

#[inline(never)]
fn sweep_triangles<L: Lanes, const F: usize>(
    l: L,
    tables: &Tables<L::T>,
    face: usize,
    fields: &[L::Pack],
    on_face: &[L::Pack],
    add: bool,
    out: &mut [L::Pack],
) {
    let face = &tables.faces[face];
    l.enable(
        #[inline(always)]
        move || {
            let (fields, mut out) = (
                Fields::<_, F>::new(fields, tables.modes),
                FieldsMut::<_, F>::new(out, tables.modes),
            );
            let on_face = Fields::<_, F>::new(on_face, tables.face_modes);
            for triangle in &face.triangles {
                let (start, size) = (triangle.first_mode, triangular(triangle.degrees));
                let (u, out, on_face) = (
                    fields.part(start, size),
                    out.part(start, size),
                    on_face.part(triangle.first_face_mode, triangle.degrees),
                );
                if face.diagonal {
                    sweep_triangle::<L, F, true>(l, &triangle.trace, on_face, u, add, out);
                } else {
                    sweep_triangle::<L, F, false>(l, &triangle.trace, on_face, u, add, out);
                }
            }
        },
    );
}

#[inline(always)]
#[allow(clippy::needless_return, reason = "it ends each size but the last")]
fn trace_triangle<L: Lanes, const F: usize, const DIAGONAL: bool>(
    l: L,
    table: &Blocks<L::T>,
    u: Fields<L::Pack, F>,
    mut out: FieldsMut<L::Pack, F>,
) {
    let mut sum = [[l.zero(); F]; _];
    each_size!(SIZE => {
        let u = u.part(triangular(SIZE - 1), SIZE);
        add_product::<L, F, SIZE, DIAGONAL>(l, table, &mut sum, #[inline(always)] |k| u.load(l, k));
        if out.len() == SIZE {
            unroll!(k < SIZE => { out.store(l, k, sum[k]) });
            return;
        }
    });
}

#[inline(always)]
fn sweep_triangle<L: Lanes, const F: usize, const DIAGONAL: bool>(
    l: L,
    table: &Pair<L::T>,
    on_face: Fields<L::Pack, F>,
    u: Fields<L::Pack, F>,
    add: bool,
    mut out: FieldsMut<L::Pack, F>,
) {
    let mut rest = [[l.zero(); F]; MAX_ORDER + 1];
    each_size!(SIZE => {
        rest[SIZE - 1] = on_face.load(l, SIZE - 1);
        let (u, mut out) = (u.part(triangular(SIZE - 1), SIZE), out.part(triangular(SIZE - 1), SIZE));
        write_product::<L, F, SIZE, DIAGONAL>(l, &table.transposed, #[inline(always)] |k| rest[k], #[inline(always)] |k| k, add, &mut out);
        if SIZE > MAX_ORDER || on_face.len() == SIZE {
            return;
        }
        add_product::<L, F, SIZE, DIAGONAL>(l, &table.forward, &mut rest, #[inline(always)] |k| u.load_negative(l, k));
    });
}

/// Mixes each group of modes by the block of its size, leaving out the `skipped` highest degrees.
#[inline(never)]
fn rotate<L: Lanes, const F: usize>(
    l: L,
    tables: &Tables<L::T>,
    table: &Blocks<L::T>,
    skipped: usize,
    fields: &[L::Pack],
    add: bool,
    out: &mut [L::Pack],
) {
    l.enable(
        #[inline(always)]
        move || {
            let (u, mut out) = (Fields::<_, F>::new(fields, tables.modes), FieldsMut::<_, F>::new(out, tables.modes));
            each_size!(SIZE => {
                let Some(groups) = tables.groups.get(SIZE - 1) else { return };
                for &group in &groups[..groups.len() - skipped] {
                    write_product::<L, F, SIZE, false>(l, table, #[inline(always)] |k| u.load(l, group[k].into()), #[inline(always)] |k| group[k].into(), add, &mut out);
                }
            });
        },
    );
}

/// The number of rows whose sums fit in sixteen registers beside the inputs, evened out over a block.
const fn tile(fields: usize, size: usize) -> usize {
    size.div_ceil(size.div_ceil(12 / fields))
}

/// Adds the product of the table's block of this size with a vector.
#[inline(always)]
fn add_product<L: Lanes, const F: usize, const SIZE: usize, const DIAGONAL: bool>(
    l: L,
    table: &Blocks<L::T>,
    sum: &mut Degree<L, F>,
    input: impl Fn(usize) -> [L::V; F],
) {
    unroll!(index < SIZE.div_ceil(tile(F, SIZE)) => {
        add_tile::<L, F, SIZE, DIAGONAL>(l, table, index, sum, &input);
    });
}

/// Writes or adds that product to the modes of `out` that `place` gives.
#[inline(always)]
fn write_product<L: Lanes, const F: usize, const SIZE: usize, const DIAGONAL: bool>(
    l: L,
    table: &Blocks<L::T>,
    input: impl Fn(usize) -> [L::V; F],
    place: impl Fn(usize) -> usize,
    add: bool,
    out: &mut FieldsMut<L::Pack, F>,
) {
    unroll!(index < SIZE.div_ceil(tile(F, SIZE)) => {
        let (first, mut sum) = (index * const { tile(F, SIZE) }, [[l.zero(); F]; _]);
        if add {
            unroll!(k < tile(F, SIZE) => { if first + k < SIZE { sum[first + k] = out.load(l, place(first + k)) } });
        }
        add_tile::<L, F, SIZE, DIAGONAL>(l, table, index, &mut sum, &input);
        unroll!(k < tile(F, SIZE) => { if first + k < SIZE { out.store(l, place(first + k), sum[first + k]) } });
    });
}

#[inline(always)]
fn add_tile<L: Lanes, const F: usize, const SIZE: usize, const DIAGONAL: bool>(
    l: L,
    table: &Blocks<L::T>,
    index: usize,
    sum: &mut Degree<L, F>,
    input: &impl Fn(usize) -> [L::V; F],
) {
    let first = index * const { tile(F, SIZE) };
    unroll!(column < SIZE => {
        let x = input(column);
        for row in first..(first + const { tile(F, SIZE) }).min(SIZE) {
            if !DIAGONAL || row == column {
                let entry = l.splat(table[const { squares(SIZE - 1) } + column * SIZE + row]);
                for field in 0..F {
                    sum[row][field] = l.fma(entry, x[field], sum[row][field]);
                }
            }
        }
    });
}
