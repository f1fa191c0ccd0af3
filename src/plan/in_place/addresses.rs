//! Where a frame's samples lie in a buffer.
//!
//! A buffer holds the array of [`Pass`](crate::numeric::Pass), with one difference: on the
//! transform side of `fwft` and `dft`, the two bits of each digit are swapped. That turns
//! digit-reversed order into bit-reversed order, which is its own inverse at every size. At 16
//! points the buffer holds y0, y8, y4, y12, y2, ... where the array has y0, y4, y8, y12, y1, ...

use crate::config::{Config, Transform};

/// For each bit of a position on the transform side, the bit of the buffer's index that it carries.
pub(crate) fn stored_order(config: &Config) -> Vec<u32> {
    let top = config.size_bits() - 1;
    let stored = |bit: u32| if config.transform == Transform::Wht { bit } else { top - bit };
    config.order_bits().into_iter().map(stored).collect()
}

/// How the transform side's port reaches its samples, at the largest size.
#[derive(Clone, Debug)]
pub(crate) struct Addresses {
    /// The [`stored_order`] of the transforms that need one. All of those need the same.
    pub order: Vec<u32>,
    /// For each transform's code, whether it does.
    pub permutes: [bool; 4],
}

impl Addresses {
    /// `kinds` has a fixed config for each size, direction and transform that a frame can have.
    pub(super) fn new(kinds: &[Config], config: &Config) -> Self {
        let (mut order, mut permutes) = ((0..config.size_bits()).collect(), [false; 4]);
        for kind in kinds.iter().filter(|kind| kind.size == config.size) {
            let stored = stored_order(kind);
            if !stored.is_sorted() {
                (order, permutes[kind.transform.code() as usize]) = (stored, true);
            }
        }
        Self { order, permutes }
    }

    /// Whether a frame can be loaded into the words that unloading frees. Frames then alternate
    /// between two address mappings, which needs an order that is its own inverse.
    pub fn allow_overlap(&self) -> bool {
        (0..).zip(&self.order).all(|(bit, &target)| self.order[target as usize] == bit)
    }
}
