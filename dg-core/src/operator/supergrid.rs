//! The coefficients of a block in a supergrid, in the kernel's units.

use crate::Discretization;
use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::Real;
use crate::kernel::shape::Shape;
use crate::kernel::supergrid::SupergridBlock;
use crate::space::absorbing::supergrid::viscous_density;
use crate::space::units::Units;

/// The supergrid of these elements, which are all of one kind; `None` if they lie outside it.
pub(crate) fn block<const D: usize, T: Real>(
    discretization: &Discretization<D>,
    shape: &Shape,
    units: Units,
    elements: &[u32],
) -> Option<SupergridBlock<T>> {
    discretization.supergrid(elements[0] as usize)?;
    let (count, width) = (shape.velocities, shape.width);
    let mut viscosity = Buffer::zeros(shape.faces() * count * 4 * width);
    let mut decay = Buffer::zeros(shape.modes() * width);
    for (lane, element) in elements.iter().map(|&element| element as usize).enumerate() {
        let supergrid = discretization.supergrid(element)?;
        let slopes = discretization.simplex(element).barycentric_gradients();
        let density = viscous_density(discretization.material(element));
        for (face, i, other) in
            (0..=D).flat_map(|f| (0..count).flat_map(move |i| (0..=D).map(move |g| (f, i, g))))
        {
            let value =
                (D * D) as f64 * supergrid.between(&slopes[face], &slopes[other]) * density[i];
            viscosity[((face * count + i) * 4 + other) * width + lane] =
                T::of(value * units.held(i) / units.traction(i));
        }
        for mode in 0..shape.modes() {
            decay[mode * width + lane] = T::of(-supergrid.sponge);
        }
    }
    Some(SupergridBlock { viscosity, decay })
}
