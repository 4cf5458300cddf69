//! Vectors with one element in each lane, on whichever instruction set the processor has.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub};

use bytemuck::Pod;
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x4, f64x2};

/// The floating-point type in which the tuned solver holds its fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// About seven digits, at twice the speed and half the memory.
    #[default]
    F32,
    /// About sixteen digits.
    F64,
}

impl Precision {
    pub(crate) fn bytes(self) -> usize {
        match self {
            Self::F32 => 4,
            Self::F64 => 8,
        }
    }
}

/// A family of vector instructions that the kernel is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstructionSet {
    /// 512-bit vectors, on x86 processors since Ice Lake and Zen 4.
    Avx512,
    /// 256-bit vectors with fused multiply-add.
    Avx2,
    /// Arm's 128-bit vectors.
    Neon,
    /// What every processor of the target has: SSE2 on x86-64, and scalar code elsewhere.
    Portable,
}

impl InstructionSet {
    /// Those that this processor can run, the fastest first.
    pub fn available() -> Vec<Self> {
        let found = |set: &Self| set.dispatch(Precision::F32, Width).is_some();
        [Self::Avx512, Self::Avx2, Self::Neon, Self::Portable]
            .into_iter()
            .filter(found)
            .collect()
    }

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Neon => "neon",
            Self::Portable => "portable",
        }
    }

    /// The number of lanes, if this processor has the instructions.
    pub(crate) fn width(self, precision: Precision) -> Option<usize> {
        self.dispatch(precision, Width)
    }

    /// Runs a task on this set's vectors, if this processor has them.
    pub(crate) fn dispatch<K: Task>(self, precision: Precision, task: K) -> Option<K::Output> {
        macro_rules! run {
            ($token:expr) => {
                $token.map(|token| match precision {
                    Precision::F32 => task.run(Single(token)),
                    Precision::F64 => task.run(Double(token)),
                })
            };
        }
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => run!(Level::new().as_avx512()),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => run!(Level::new().as_avx2()),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => run!(Level::new().as_neon()),
            #[cfg(target_arch = "x86_64")]
            Self::Portable => run!(Level::new().as_sse2()),
            #[cfg(not(target_arch = "x86_64"))]
            Self::Portable => run!(Some(fearless_simd::Fallback::new())),
            _ => None,
        }
    }
}

/// Work that is generic over the vectors.
pub(crate) trait Task {
    type Output;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

struct Width;

impl Task for Width {
    type Output = usize;

    fn run<L: Lanes>(self, _: L) -> usize {
        L::WIDTH
    }
}

pub(crate) trait Real:
    num_traits::Float + Pod + AddAssign + MulAssign + Debug + Send + Sync
{
    /// Adding and then subtracting this rounds away what is small enough to breed subnormal
    /// numbers, which are slow. Fields are scaled to lie far above it.
    const FLUSH: Self;

    fn of(value: f64) -> Self;

    fn wide(self) -> f64;
}

impl Real for f32 {
    const FLUSH: Self = 1e-12;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }

    #[inline(always)]
    fn wide(self) -> f64 {
        f64::from(self)
    }
}

impl Real for f64 {
    const FLUSH: Self = 1e-100;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn wide(self) -> f64 {
        self
    }
}

/// The widest vector of any instruction set.
pub(crate) const MAX_WIDTH: usize = 16;

/// Proof that the processor has an instruction set, and the operations on its vectors of one precision.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type T: Real;
    /// A vector in memory.
    type Pack: Pod + AsRef<[Self::T]> + Send + Sync;
    /// A vector in a register.
    type V: Copy
        + Add<Output = Self::V>
        + Sub<Output = Self::V>
        + Mul<Output = Self::V>
        + Neg<Output = Self::V>;
    const WIDTH: usize;
    /// Whether routines are also compiled for several fields at a time. That is faster, but slow to compile.
    const BATCHED: bool;

    /// Runs a closure with the instructions enabled. It must be marked `#[inline(always)]`.
    fn enable<R>(self, work: impl FnOnce() -> R) -> R;
    fn splat(self, value: Self::T) -> Self::V;
    fn load(self, pack: &Self::Pack) -> Self::V;
    fn pack(self, vector: Self::V) -> Self::Pack;
    /// a b + c.
    fn fma(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    fn interleave(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);

    /// Transposes the square of the first `WIDTH` vectors: a perfect shuffle for each bit of the width.
    #[inline(always)]
    fn transpose(self, mut rows: [Self::V; MAX_WIDTH]) -> [Self::V; MAX_WIDTH] {
        unroll!(_bit < Self::WIDTH.ilog2() => {
            let before = rows;
            for k in 0..Self::WIDTH / 2 {
                (rows[2 * k], rows[2 * k + 1]) = self.interleave(before[k], before[k + Self::WIDTH / 2]);
            }
        });
        rows
    }

    #[inline(always)]
    fn zero(self) -> Self::V {
        self.splat(Self::T::of(0.0))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Single<S>(S);

#[derive(Clone, Copy)]
pub(crate) struct Double<S>(S);

macro_rules! lanes {
    ($lanes:ty, $real:ty, $vector:ty, $width:literal, $batched:literal $(, $special:item)?) => {
        impl Lanes for $lanes {
            type T = $real;
            type Pack = [$real; $width];
            type V = $vector;
            const WIDTH: usize = $width;
            const BATCHED: bool = $batched;

            $($special)?

            #[inline(always)]
            fn enable<R>(self, work: impl FnOnce() -> R) -> R {
                self.0.vectorize(work)
            }

            #[inline(always)]
            fn splat(self, value: $real) -> $vector {
                <$vector>::splat(self.0, value)
            }

            #[inline(always)]
            fn load(self, pack: &Self::Pack) -> $vector {
                <$vector>::load_array_ref(self.0, pack)
            }

            #[inline(always)]
            fn pack(self, vector: $vector) -> Self::Pack {
                vector.to_array()
            }

            #[inline(always)]
            fn fma(self, a: $vector, b: $vector, c: $vector) -> $vector {
                a.mul_add(b, c)
            }

            #[inline(always)]
            fn interleave(self, a: $vector, b: $vector) -> ($vector, $vector) {
                a.interleave(b)
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use fearless_simd::{Avx2, Avx512, Sse2, f32x8, f32x16, f64x4, f64x8};

    use super::*;

    lanes!(Single<Avx512>, f32, f32x16<Avx512>, 16, true);
    lanes!(Double<Avx512>, f64, f64x8<Avx512>, 8, false);
    lanes!(
        Single<Avx2>,
        f32,
        f32x8<Avx2>,
        8,
        true,
        #[inline(always)]
        fn transpose(self, rows: [f32x8<Avx2>; MAX_WIDTH]) -> [f32x8<Avx2>; MAX_WIDTH] {
            transpose_in_halves(self.0, rows)
        }
    );
    lanes!(Double<Avx2>, f64, f64x4<Avx2>, 4, false);
    lanes!(Single<Sse2>, f32, f32x4<Sse2>, 4, false);
    lanes!(Double<Sse2>, f64, f64x2<Sse2>, 2, false);

    fearless_simd::kernel!(
        /// AVX2 shuffles cheaply only within each half of a vector, so this crosses the halves just once.
        #[inline(always)]
        fn transpose_in_halves(
            avx2: Avx2,
            rows: [f32x8<Avx2>; MAX_WIDTH],
        ) -> [f32x8<Avx2>; MAX_WIDTH] {
            let mut columns = rows;
            let mut halves = [[_mm256_setzero_ps(); 4]; 2];
            for k in 0..4 {
                halves[0][k] = _mm256_permute2f128_ps::<0x20>(rows[k].into(), rows[k + 4].into());
                halves[1][k] = _mm256_permute2f128_ps::<0x31>(rows[k].into(), rows[k + 4].into());
            }
            for half in 0..2 {
                let [a, b, c, d] = halves[half];
                let (low, high) = (
                    [_mm256_unpacklo_ps(a, b), _mm256_unpacklo_ps(c, d)],
                    [_mm256_unpackhi_ps(a, b), _mm256_unpackhi_ps(c, d)],
                );
                columns[4 * half] = _mm256_shuffle_ps::<0x44>(low[0], low[1]).simd_into(avx2);
                columns[4 * half + 1] = _mm256_shuffle_ps::<0xee>(low[0], low[1]).simd_into(avx2);
                columns[4 * half + 2] = _mm256_shuffle_ps::<0x44>(high[0], high[1]).simd_into(avx2);
                columns[4 * half + 3] = _mm256_shuffle_ps::<0xee>(high[0], high[1]).simd_into(avx2);
            }
            columns
        }
    );
}

#[cfg(target_arch = "aarch64")]
lanes!(
    Single<fearless_simd::Neon>,
    f32,
    f32x4<fearless_simd::Neon>,
    4,
    true
);
#[cfg(target_arch = "aarch64")]
lanes!(
    Double<fearless_simd::Neon>,
    f64,
    f64x2<fearless_simd::Neon>,
    2,
    false
);
#[cfg(not(target_arch = "x86_64"))]
lanes!(
    Single<fearless_simd::Fallback>,
    f32,
    f32x4<fearless_simd::Fallback>,
    4,
    false
);
#[cfg(not(target_arch = "x86_64"))]
lanes!(
    Double<fearless_simd::Fallback>,
    f64,
    f64x2<fearless_simd::Fallback>,
    2,
    false
);

/// A loop over `0..$count` (a constant, at most 9) that is always unrolled, so that the arrays it
/// indexes can live in registers.
macro_rules! unroll {
    ($index:ident < $count:expr => $body:block) => {
        $crate::kernel::lanes::unroll!(@each $index, $count, $body, 0 1 2 3 4 5 6 7 8)
    };
    (@each $index:ident, $count:expr, $body:block, $($value:literal)*) => {
        $(if const { $count > $value } {
            let $index: usize = std::convert::identity($value);
            $body
        })*
    };
}
pub(crate) use unroll;
