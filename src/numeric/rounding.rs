//! Dropping bits at either end of a word.

use super::Sample;
use crate::config::{Overflow, Rounding};

/// An `f64` this large has no fraction bits, so adding it rounds.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

/// `value / 2^drop`, rounded. A negative `drop` appends zeros.
pub(crate) fn round(value: i128, drop: i32, rounding: Rounding) -> i128 {
    if drop <= 0 {
        return value << -drop;
    }
    let half = 1 << (drop - 1);
    match rounding {
        Rounding::Truncate => value >> drop,
        Rounding::HalfUp => (value + half) >> drop,
        Rounding::Convergent => (value + half - 1 + (value >> drop & 1)) >> drop,
    }
}

/// The low `width` bits of `value`, as a signed number.
pub(crate) fn wrap(value: i64, width: u32) -> i64 {
    value << (64 - width) >> (64 - width)
}

/// Whether `width` bits hold every component.
#[inline(always)]
pub(crate) fn all_fit(samples: &[Sample], width: u32) -> bool {
    let half = 1u64 << (width - 1);
    let raised = |part: i64| (part as u64).wrapping_add(half);
    let seen =
        || pulp::bytemuck::cast_slice(samples).iter().fold(0, |seen, &part| seen | raised(part));
    (if samples.len() < 64 { seen() } else { crate::numeric::simd::widened(seen) }) >> (width - 1)
        <= 1
}

/// How far every component can be shifted left and still fit `width` bits. None if all are zero.
pub(crate) fn spare_sign_bits(samples: &[Sample], width: u32) -> Option<u32> {
    let changes = |part: i64| part ^ part << 1;
    let seen =
        samples.iter().fold(0, |seen, sample| seen | changes(sample.re) | changes(sample.im));
    (seen != 0).then(|| (seen << (64 - width)).leading_zeros())
}

/// `value` in `width` bits, and whether it had to change for that.
pub(crate) fn limit(value: i128, width: u32, overflow: Overflow) -> (i64, bool) {
    let largest = i128::from(i64::MAX >> (64 - width));
    let fitted = match overflow {
        Overflow::Saturate => value.clamp(-1 - largest, largest) as i64,
        Overflow::Wrap => wrap(value as i64, width),
    };
    (fitted, i128::from(fitted) != value)
}

#[cfg(test)]
mod tests {
    use fixed::types::{I12F4, I32F32};
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn every_16_bit_value_rounds_and_limits_as_in_the_fixed_crate() {
        for code in i16::MIN..=i16::MAX {
            let value = I32F32::from_num(I12F4::from_bits(code));
            let ours = |rounding| round(code.into(), 4, rounding);
            assert_eq!(ours(Rounding::Convergent), value.round_ties_even().to_num::<i128>());
            assert_eq!(ours(Rounding::Truncate), value.floor().to_num::<i128>());
            assert_eq!(ours(Rounding::HalfUp), (value + I32F32::from_num(0.5)).to_num::<i128>());

            let floor = ours(Rounding::Truncate);
            let (wrapped, overflowed) = value.overflowing_to_num::<i8>();
            let saturated = value.saturating_to_num::<i8>();
            assert_eq!(limit(floor, 8, Overflow::Wrap), (wrapped.into(), overflowed));
            assert_eq!(limit(floor, 8, Overflow::Saturate), (saturated.into(), overflowed));
        }
    }

    proptest! {
        #[test]
        fn wide_values_round_and_limit_as_in_the_fixed_crate(top in any::<i128>(), shift in 1..64u32) {
            let code = top >> shift;
            let value = fixed::types::I96F32::from_bits(code);
            let rounded = round(code, 32, Rounding::Convergent);
            let expected = value.round_ties_even();
            prop_assert_eq!(rounded, expected.to_num::<i128>());
            prop_assert_eq!(limit(rounded, 64, Overflow::Saturate).0, expected.saturating_to_num::<i64>());
            prop_assert_eq!(limit(rounded, 64, Overflow::Wrap), expected.overflowing_to_num::<i64>());
        }
    }
}
