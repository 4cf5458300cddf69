//! The tags of a box's sides.

/// Least x.
pub const LEFT: u32 = 1;
/// Greatest x.
pub const RIGHT: u32 = 2;
/// Least y; 3D only.
pub const FRONT: u32 = 3;
/// Greatest y; 3D only.
pub const BACK: u32 = 4;
/// Least z, which is the last axis in 2D too.
pub const BOTTOM: u32 = 5;
/// Greatest z.
pub const TOP: u32 = 6;

/// The tags of the lower and the upper side along an axis, in `D` dimensions.
pub const fn of_axis<const D: usize>(axis: usize) -> [u32; 2] {
    match axis {
        _ if axis + 1 == D => [BOTTOM, TOP],
        0 => [LEFT, RIGHT],
        _ => [FRONT, BACK],
    }
}
