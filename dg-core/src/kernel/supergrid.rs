//! The part of a stage that only blocks in a supergrid run.

use bytemuck::cast_slice;

use super::buffer::Buffer;
use super::lanes::{Lanes, Real};
use super::shape::Shape;
use super::tables::Tables;

/// The coefficients of a block's supergrid.
pub(crate) struct SupergridBlock<T> {
    /// For each face and velocity, the viscous traction for a unit of each face's sweep.
    pub viscosity: Buffer<T>,
    /// For each mode, minus the rate at which all fields decay.
    pub decay: Buffer<T>,
}

impl<T: Real> SupergridBlock<T> {
    /// Adds the viscous traction along a face's normal, from the sweeps of v inside the element.
    #[inline(never)]
    pub(super) fn add_traction<L: Lanes<T = T>>(
        &self,
        l: L,
        shape: &Shape,
        tables: &Tables<T>,
        face: usize,
        sweeps: &[L::Pack],
        traction: &mut [L::Pack],
    ) {
        let (modes, count) = (tables.modes, shape.velocities);
        let viscosity: &[L::Pack] = cast_slice(&self.viscosity);
        l.enable(
            #[inline(always)]
            move || {
                for i in 0..count {
                    let row = &viscosity[(face * count + i) * 4..][..4];
                    // A triangle's fourth face has the weight zero.
                    let sweeps: [_; 4] = std::array::from_fn(|other| {
                        &sweeps[(other.min(shape.dimension) * count + i) * modes..][..modes]
                    });
                    let traction = &mut traction[i * modes..][..modes];
                    for mode in tables.low_modes.iter().map(|&mode| usize::from(mode)) {
                        let mut sum = l.load(&traction[mode]);
                        for other in 0..4 {
                            sum = l.fma(l.load(&row[other]), l.load(&sweeps[other][mode]), sum);
                        }
                        traction[mode] = l.pack(sum);
                    }
                }
            },
        );
    }
}
