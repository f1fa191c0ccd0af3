//! Beats as the bytes of a data port: real below imaginary, lane 0 lowest, lowest byte first.

use crate::numeric::Sample;

/// Appends a beat whose components take `width` bits each. Spare bits of the last byte are 0.
pub(crate) fn pack_beat(samples: &[Sample], width: u32, bytes: &mut Vec<u8>) {
    let (mut pending, mut count) = (0u128, 0);
    for component in samples.iter().flat_map(|sample| [sample.re, sample.im]) {
        pending |= u128::from(component as u64 & u64::MAX >> (64 - width)) << count;
        count += width;
        while count >= 8 {
            bytes.push(pending as u8);
            (pending, count) = (pending >> 8, count - 8);
        }
    }
    if count > 0 {
        bytes.push(pending as u8);
    }
}
