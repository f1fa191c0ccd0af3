//! Samples from the bytes of a data port, as [`pack_beat`](crate::hdl::pack_beat) lays them out.

use crate::numeric::{Sample, wrap};

/// Appends the `lanes` samples of such a beat.
pub(crate) fn unpack_beat(bytes: &[u8], width: u32, lanes: usize, samples: &mut Vec<Sample>) {
    let (mut bytes, mut pending, mut count) = (bytes.iter(), 0u128, 0);
    let mut component = || {
        while count < width {
            pending |= u128::from(bytes.next().copied().unwrap_or(0)) << count;
            count += 8;
        }
        let value = wrap(pending as i64, width);
        (pending, count) = (pending >> width, count - width);
        value
    };
    samples.extend((0..lanes).map(|_| Sample::new(component(), component())));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::pack_beat;

    #[test]
    fn the_real_part_of_lane_0_is_lowest() {
        let samples = [Sample::new(1, -2), Sample::new(-16, 15)];
        let (mut bytes, mut back) = (Vec::new(), Vec::new());
        pack_beat(&samples, 5, &mut bytes);
        assert_eq!(bytes, (15u32 << 15 | 16 << 10 | 30 << 5 | 1).to_le_bytes()[..3]);
        unpack_beat(&bytes, 5, 2, &mut back);
        assert_eq!(back, samples);
    }
}
