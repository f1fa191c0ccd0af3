//! One pass of an in-place core, as a row of the sequencer's table.
//!
//! The butterfly always takes a *group* of four elements, whose indices differ in the bits `low`
//! and `low + 1`. At 32 points the three kinds of row are:
//!
//! | pass | `low` | the first groups | what the butterfly does with a group |
//! |---|---|---|---|
//! | radix 4, on bits 3 and 2 | 2 | 0 4 8 12, 1 5 9 13 | one radix-4 butterfly |
//! | radix 2, on bit 4 | 3 | 0 8 16 24, 1 9 17 25 | two of radix 2: 0 with 16, and 8 with 24 |
//! | the trivial stage, on odd elements | 1 | 1 3 5 7, 9 11 13 15 | two: 1 with 3, and 5 with 7 |

use std::sync::LazyLock;

use crate::fields::FieldLayout;
use crate::numeric::{Digit, Kernel, Pass};
use crate::plan::buses::sideband;

/// What a pass tells the butterfly's steps.
pub(crate) static MODE: LazyLock<FieldLayout> = LazyLock::new(|| {
    FieldLayout::default()
        // Each 4-point kernel (F4 or H4) skips its second layer of butterflies.
        .then("radix_2", 1)
        // The second kernel is bypassed, as in `dft` and `wht`.
        .then("one_kernel", 1)
        .then("first_is_hadamard", 1)
        .then("second_is_hadamard", 1)
        .then("inverse", 1)
        .then("rounds_products", 1)
        // The result is rounded to the coarser of the output's format and that between passes.
        .then("coarse", 1)
        // A shift to the left, for a pass that divides by less than others.
        .then("scale", 2)
});

/// Its `shift` is that of block floating point.
pub(crate) static BUTTERFLY_SIDEBAND: LazyLock<FieldLayout> =
    LazyLock::new(|| sideband().then("mode", MODE.bits()).then("shift", 5));

/// Which twiddles a pass has. `fwft_pass_angle` describes the fields.
pub(crate) static TWIDDLE: LazyLock<FieldLayout> = LazyLock::new(|| {
    let digit = FieldLayout::default().then("shift", 4).then("radix2", 1).then("reversed", 1);
    digit.then("has_twiddles", 1)
});

/// The fields of a [`Row`].
pub(crate) static ROW: LazyLock<FieldLayout> = LazyLock::new(|| {
    FieldLayout::default()
        .then("low", 4)
        .then("odd_only", 1)
        .then("read_reversed", 1)
        .then("write_reversed", 1)
        .then("is_last", 1)
        .then("wait", 6)
        .then("twiddle", TWIDDLE.bits())
        .then("mode", MODE.bits())
});

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub pass: Pass,
    /// The lower of the two index bits in which a group's elements differ.
    pub low: u32,
    /// Whether it skips the elements with an even index.
    pub odd_only: bool,
    /// Whether a group is read, and written, in the order 0, 2, 1, 3.
    pub read_reversed: bool,
    pub write_reversed: bool,
    pub is_last: bool,
    /// The idle clocks after the pass.
    pub wait: usize,
    /// A word of [`MODE`].
    pub mode: u64,
}

impl Row {
    /// Its `wait`, and the `coarse` and `scale` of its mode, depend on other rows and are left at
    /// 0.
    pub(super) fn new(pass: Pass, inverse: bool, is_last: bool, may_skip_even: bool) -> Self {
        let is_fused = pass.second.is_some();
        // The trivial stage of `fwft` leaves x0 and x2 as they are. On x1 and x3 it is a radix-2
        // butterfly with the twiddle −j, so a pass over the odd elements alone computes it, in half
        // the clocks.
        let odd_only = may_skip_even && is_fused && pass.twiddle.is_none();
        let digit = Digit { low: 1, bits: 1 };
        let pass =
            if odd_only { Pass { digit, twiddle: Some(digit), shift: 1, ..pass } } else { pass };
        let is_radix2 = pass.digit.bits == 1;

        // A kernel takes its operands in the order 0, 2, 1, 3. Two kernels give their results in
        // the order in which they are stored; one alone leaves the middle two to be swapped.
        let (read_reversed, write_reversed) = match (is_fused || is_radix2, inverse) {
            (true, _) => (!odd_only, !odd_only),
            (false, inverse) => (!inverse, inverse),
        };
        Self {
            pass,
            // The top bit has no bit above it to make a group with, so it takes the one below.
            low: if is_radix2 && !odd_only { pass.digit.low - 1 } else { pass.digit.low },
            odd_only,
            read_reversed,
            write_reversed,
            is_last,
            wait: 0,
            mode: MODE.pack(&[
                ("radix_2", is_radix2.into()),
                ("one_kernel", (!is_fused).into()),
                ("first_is_hadamard", (pass.first == Kernel::Hadamard).into()),
                ("second_is_hadamard", (pass.second == Some(Kernel::Hadamard)).into()),
                ("inverse", inverse.into()),
                ("rounds_products", is_fused.into()),
            ]),
        }
    }

    /// The butterfly's sideband during this pass, with a frame's `shift`.
    pub fn sideband(&self, shift: u32) -> u32 {
        BUTTERFLY_SIDEBAND.pack(&[("mode", self.mode), ("shift", shift.into())]) as u32
    }

    /// How many elements it reads and writes.
    pub fn elements(&self, size: usize) -> usize {
        size >> u32::from(self.odd_only)
    }

    /// The index of the element that it reads or writes as number `count`. With `low` = 2 the
    /// counts 0, 1, 2, 3, 4 give 0, 4, 8, 12, 1, or if `reversed` 0, 8, 4, 12, 1.
    pub fn index(&self, count: usize, reversed: bool) -> usize {
        let group = if self.odd_only { 2 * (count / 4) + 1 } else { count / 4 };
        let member = if reversed { [0, 2, 1, 3][count % 4] } else { count % 4 };
        let below = group % (1 << self.low);
        (group - below) << 2 | member << self.low | below
    }

    /// Whether its twiddle's digit is stored with its bits the other way round.
    fn twiddle_is_reversed(&self) -> bool {
        self.pass.second.is_none()
    }

    /// The twiddle of the element that it writes to `index`, as an exponent of the root of unity of
    /// order 2^`angle_bits`.
    pub fn angle(&self, index: usize, rotation: usize, angle_bits: u32) -> usize {
        let Some(digit) = self.pass.twiddle else { return 0 };
        let differ = digit.bits == 2 && (index >> digit.low ^ index >> (digit.low + 1)) & 1 == 1;
        let index =
            if differ && self.twiddle_is_reversed() { index ^ 3 << digit.low } else { index };
        digit.exponent(index, rotation) << (angle_bits - digit.end())
    }

    /// Its word of [`ROW`], for a circle of 2^`angle_bits` angles.
    pub fn packed(&self, angle_bits: u32) -> u64 {
        let digit = self.pass.twiddle.unwrap_or(self.pass.digit);
        let twiddle = TWIDDLE.pack(&[
            ("shift", (angle_bits - digit.end()).into()),
            ("radix2", (digit.bits == 1).into()),
            ("reversed", self.twiddle_is_reversed().into()),
            ("has_twiddles", self.pass.twiddle.is_some().into()),
        ]);
        ROW.pack(&[
            ("low", self.low.into()),
            ("odd_only", self.odd_only.into()),
            ("read_reversed", self.read_reversed.into()),
            ("write_reversed", self.write_reversed.into()),
            ("is_last", self.is_last.into()),
            ("wait", self.wait as u64),
            ("twiddle", twiddle),
            ("mode", self.mode),
        ])
    }
}
