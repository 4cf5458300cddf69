//! Each thread's working memory.

use std::cell::RefCell;

use bytemuck::cast_slice_mut;

use super::buffer::Buffer;
use super::lanes::Lanes;

/// Lends this thread's scratch memory, cut into pieces of the given numbers of vectors.
pub(super) fn with_scratch<L: Lanes, const N: usize>(
    sizes: [usize; N],
    work: impl FnOnce([&mut [L::Pack]; N]),
) {
    thread_local!(static SCRATCH: RefCell<Buffer<u64>> = RefCell::new(Buffer::zeros(0)));
    SCRATCH.with_borrow_mut(|scratch| {
        let words = sizes.iter().sum::<usize>() * size_of::<L::Pack>() / size_of::<u64>();
        if scratch.len() < words {
            *scratch = Buffer::zeros(words);
        }
        let mut rest: &mut [L::Pack] = cast_slice_mut(&mut scratch[..words]);
        work(sizes.map(|size| rest.split_off_mut(..size).expect("the sizes were summed")));
    });
}
