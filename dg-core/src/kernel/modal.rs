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

use super::Lanes;
use super::lanes::unroll;
use super::tables::{Blocks, Pair, Tables, squares, triangular};
use crate::MAX_ORDER;

type Registers<L> = [<L as Lanes>::V; MAX_ORDER + 1];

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

/// Writes the traces of `count` fields on a face. `spare` holds as many fields.
#[inline(never)]
pub(crate) fn trace<L: Lanes>(
    l: L,
    tables: &Tables<L::T>,
    face: usize,
    count: usize,
    fields: &[L::Pack],
    traces: &mut [L::Pack],
    spare: &mut [L::Pack],
) {
    let (face, modes, face_modes) = (&tables.faces[face], tables.modes, tables.face_modes);
    let mut fields = fields;
    if let Some(rotation) = &face.rotation {
        rotate::<L, false>(l, tables, &rotation.forward, 0, count, fields, spare);
        fields = spare;
    }
    l.enable(
        #[inline(always)]
        || {
            for triangle in &face.triangles {
                for field in 0..count {
                    let u = &fields[field * modes + triangle.first_mode..]
                        [..triangular(triangle.degrees)];
                    let out = &mut traces[field * face_modes + triangle.first_face_mode..]
                        [..triangle.degrees];
                    if face.diagonal {
                        trace_triangle::<L, true>(l, &triangle.trace.forward, u, out);
                    } else {
                        trace_triangle::<L, false>(l, &triangle.trace.forward, u, out);
                    }
                }
            }
        },
    );
}

/// What a sweep reads: `count` fields, of which only the low modes matter, and their values u* on a face.
#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a, P> {
    pub face: usize,
    pub count: usize,
    pub fields: &'a [P],
    pub on_face: &'a [P],
}

/// Writes, or with `ADD` adds, one face's share of the fields' derivatives. `spare` holds twice as many fields.
#[inline(always)]
pub(crate) fn sweep<L: Lanes, const ADD: bool>(
    l: L,
    tables: &Tables<L::T>,
    input: Sweep<L::Pack>,
    out: &mut [L::Pack],
    spare: &mut [L::Pack],
) {
    match &tables.faces[input.face].rotation {
        Some(rotation) => {
            let (fields, lifted) = spare.split_at_mut(input.count * tables.modes);
            rotate::<L, false>(
                l,
                tables,
                &rotation.forward,
                1,
                input.count,
                input.fields,
                fields,
            );
            sweep_triangles::<L, false>(l, tables, Sweep { fields, ..input }, lifted);
            rotate::<L, ADD>(l, tables, &rotation.transposed, 0, input.count, lifted, out);
        }
        None => sweep_triangles::<L, ADD>(l, tables, input, out),
    }
}

#[inline(never)]
fn sweep_triangles<L: Lanes, const ADD: bool>(
    l: L,
    tables: &Tables<L::T>,
    input: Sweep<L::Pack>,
    out: &mut [L::Pack],
) {
    let (face, modes, face_modes) = (&tables.faces[input.face], tables.modes, tables.face_modes);
    l.enable(
        #[inline(always)]
        move || {
            for triangle in &face.triangles {
                for field in 0..input.count {
                    let (start, size) = (
                        field * modes + triangle.first_mode,
                        triangular(triangle.degrees),
                    );
                    let on_face = &input.on_face[field * face_modes + triangle.first_face_mode..]
                        [..triangle.degrees];
                    let (u, out) = (&input.fields[start..][..size], &mut out[start..][..size]);
                    if face.diagonal {
                        sweep_triangle::<L, ADD, true>(l, &triangle.trace, on_face, u, out);
                    } else {
                        sweep_triangle::<L, ADD, false>(l, &triangle.trace, on_face, u, out);
                    }
                }
            }
        },
    );
}

#[inline(always)]
fn trace_triangle<L: Lanes, const DIAGONAL: bool>(
    l: L,
    table: &Blocks<L::T>,
    u: &[L::Pack],
    out: &mut [L::Pack],
) {
    let mut sum = [l.zero(); MAX_ORDER + 1];
    each_size!(SIZE => {
        let u = &u[triangular(SIZE - 1)..triangular(SIZE)];
        add_product::<L, SIZE, DIAGONAL>(l, table, &mut sum, #[inline(always)] |k| l.load(&u[k]));
        if out.len() == SIZE {
            unroll!(k < SIZE => { out[k] = l.pack(sum[k]) });
            return;
        }
    });
}

#[inline(always)]
fn sweep_triangle<L: Lanes, const ADD: bool, const DIAGONAL: bool>(
    l: L,
    table: &Pair<L::T>,
    on_face: &[L::Pack],
    u: &[L::Pack],
    out: &mut [L::Pack],
) {
    let mut rest = [l.zero(); MAX_ORDER + 1];
    each_size!(SIZE => {
        rest[SIZE - 1] = l.load(&on_face[SIZE - 1]);
        let degree = triangular(SIZE - 1)..triangular(SIZE);
        let (u, out, mut lifted) = (&u[degree.clone()], &mut out[degree], [l.zero(); MAX_ORDER + 1]);
        if ADD {
            unroll!(k < SIZE => { lifted[k] = l.load(&out[k]) });
        }
        add_product::<L, SIZE, DIAGONAL>(l, &table.transposed, &mut lifted, #[inline(always)] |k| rest[k]);
        unroll!(k < SIZE => { out[k] = l.pack(lifted[k]) });
        if SIZE > MAX_ORDER || on_face.len() == SIZE {
            return;
        }
        add_product::<L, SIZE, DIAGONAL>(l, &table.forward, &mut rest, #[inline(always)] |k| -l.load(&u[k]));
    });
}

/// Mixes each group of modes by the block of its size, leaving out the `skipped` highest degrees.
#[inline(never)]
fn rotate<L: Lanes, const ADD: bool>(
    l: L,
    tables: &Tables<L::T>,
    table: &Blocks<L::T>,
    skipped: usize,
    count: usize,
    fields: &[L::Pack],
    out: &mut [L::Pack],
) {
    let modes = tables.modes;
    l.enable(
        #[inline(always)]
        move || {
            for field in 0..count {
                let (u, out) = (
                    &fields[field * modes..][..modes],
                    &mut out[field * modes..][..modes],
                );
                rotate_field::<L, ADD>(l, &tables.groups, table, skipped, u, out);
            }
        },
    );
}

#[inline(always)]
fn rotate_field<L: Lanes, const ADD: bool>(
    l: L,
    groups: &[Vec<[u8; MAX_ORDER + 1]>],
    table: &Blocks<L::T>,
    skipped: usize,
    u: &[L::Pack],
    out: &mut [L::Pack],
) {
    each_size!(SIZE => {
        let Some(groups) = groups.get(SIZE - 1) else { return };
        for group in &groups[..groups.len() - skipped] {
            let (group, mut sum) = (group.map(usize::from), [l.zero(); MAX_ORDER + 1]);
            if ADD {
                unroll!(k < SIZE => { sum[k] = l.load(&out[group[k]]) });
            }
            add_product::<L, SIZE, false>(l, table, &mut sum, #[inline(always)] |k| l.load(&u[group[k]]));
            unroll!(k < SIZE => { out[group[k]] = l.pack(sum[k]) });
        }
    });
}

/// Adds the product of the table's block of this size with a vector.
#[inline(always)]
fn add_product<L: Lanes, const SIZE: usize, const DIAGONAL: bool>(
    l: L,
    table: &Blocks<L::T>,
    sum: &mut Registers<L>,
    input: impl Fn(usize) -> L::V,
) {
    unroll!(column < SIZE => {
        let (x, entries) = (input(column), &table[const { squares(SIZE - 1) } + column * SIZE..][..SIZE]);
        if DIAGONAL {
            sum[column] = l.fma(l.splat(entries[column]), x, sum[column]);
        } else {
            for row in 0..SIZE {
                sum[row] = l.fma(l.splat(entries[row]), x, sum[row]);
            }
        }
    });
}
