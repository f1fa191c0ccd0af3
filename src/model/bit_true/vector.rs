//! The same loop on vectors of `f64`, for the widths at which that is exact.
//!
//! Every value is an integer over a power of two, with at most 52 significant bits, so no sum or
//! product is ever rounded by the processor. Adding and subtracting [`ROUNDER`] rounds to the
//! nearest integer, ties to even, and a small offset first turns that into the other modes.

use pulp::bytemuck::{cast_slice, cast_slice_mut};

use crate::config::{Overflow, Rounding};
use crate::numeric::ROUNDER;
use crate::numeric::simd::{Aligned, Instructions, Job, Path};
use crate::numeric::{Arithmetic, Kernel, Pass, Sample, limit};

/// The passes on so many low index bits run with those bits moved to the top, to fill vectors.
const LOW_BITS: u32 = 4;

/// A frame as two planes: all real parts, and all imaginary parts.
type Planes = [Aligned<f64>; 2];

#[derive(Clone, Debug)]
pub(super) struct Vectorised {
    path: Path,
    stages: Vec<Stage>,
    /// For each index of the planes, the input sample that goes there, unless they are in order.
    sources: Option<Vec<u32>>,
    /// For each output sample, its index in the planes.
    places: Vec<u32>,
    input_scale: f64,
    overflow: Overflow,
    planes: Planes,
    spare: Planes,
}

#[derive(Clone, Debug)]
struct Stage {
    pass: Pass,
    /// Whether the low index bits are on top.
    transposed: bool,
    stride: usize,
    /// By index in the planes, over one period, and scaled by the bits that a product drops.
    twiddles: Planes,
    product_offset: f64,
    scale: f64,
    offset: f64,
    width: u32,
}

/// What to add, after dropping bits, so that rounding to the nearest rounds as asked.
fn offset(drop: i32, rounding: Rounding) -> f64 {
    match rounding {
        Rounding::HalfUp if drop > 0 => 0.5f64.powi(drop + 1),
        Rounding::Truncate if drop > 0 => 0.5f64.powi(drop + 1) - 0.5,
        _ => 0.0,
    }
}

impl Vectorised {
    /// None if `f64` is too narrow.
    pub fn new(arithmetic: &Arithmetic) -> Option<Self> {
        Self::on(Path::widest::<f64>(arithmetic.config.size >> LOW_BITS), arithmetic)
    }

    fn on(path: Path, arithmetic: &Arithmetic) -> Option<Self> {
        let Arithmetic { config, internal, output, table, .. } = arithmetic;
        // A kernel adds two bits, a product's sum one and an offset one; a twiddle has one to
        // spare.
        if internal.width() + table.width() + 3 > 52 || output.width() + 4 > 51 {
            return None;
        }
        let (size, low) = (config.size, LOW_BITS.min(config.size_bits()));
        let high = config.size_bits() - low;
        let rotate = |number: usize, by: u32| (number << by | number >> (low + high - by)) % size;
        let place =
            |index: usize, transposed: bool| if transposed { rotate(index, high) } else { index };

        let stage = |(number, &pass): (usize, &Pass)| {
            let (transposed, (product_drop, drop)) =
                (pass.digit.low < low, arithmetic.drops(number));
            let period =
                pass.twiddle.map_or(0, |digit| if transposed { size } else { 1 << digit.end() });
            let mut twiddles = [Aligned::zeroed(period), Aligned::zeroed(period)];
            for index in 0..period {
                let (twiddle, place) = (arithmetic.twiddle(pass, index), place(index, transposed));
                twiddles[0][place] = twiddle.re as f64 * 0.5f64.powi(product_drop);
                twiddles[1][place] = twiddle.im as f64 * 0.5f64.powi(product_drop);
            }
            Stage {
                pass,
                transposed,
                stride: place(pass.digit.stride(), transposed),
                twiddles,
                product_offset: offset(product_drop, Rounding::HalfUp),
                scale: 0.5f64.powi(drop),
                offset: offset(drop, config.rounding),
                width: arithmetic.format_after(number).width(),
            }
        };
        let stages: Vec<Stage> = arithmetic.passes.iter().enumerate().map(stage).collect();
        let mut sources = vec![0; size];
        for (position, index) in (0..).zip(arithmetic.input_indices()) {
            sources[place(index, stages[0].transposed)] = position;
        }
        let ends_transposed = stages[stages.len() - 1].transposed;
        let planes = [Aligned::zeroed(size), Aligned::zeroed(size)];
        Some(Self {
            path,
            sources: (!sources.is_sorted()).then_some(sources),
            places: arithmetic
                .output_indices()
                .iter()
                .map(|&index| place(index, ends_transposed) as u32)
                .collect(),
            stages,
            input_scale: 2f64.powi(internal.fraction),
            overflow: config.overflow,
            spare: planes.clone(),
            planes,
        })
    }

    pub fn transform(&mut self, input: &[Sample], output: &mut [Sample]) -> bool {
        self.path.run(Frame { model: self, input, output })
    }
}

struct Frame<'a> {
    model: &'a mut Vectorised,
    input: &'a [Sample],
    output: &'a mut [Sample],
}

impl Job for Frame<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Instructions>(self, simd: S) -> bool {
        let Vectorised { stages, sources, places, input_scale, overflow, planes, spare, .. } =
            self.model;
        let (mask, scale) = (self.input.len() - 1, *input_scale);
        let [re, im] = &mut *planes;
        let parts = re.iter_mut().zip(im.iter_mut());
        let scaled = |sample: Sample| {
            (f64::from(sample.re as i32) * scale, f64::from(sample.im as i32) * scale)
        };
        if let Some(sources) = sources {
            for ((re, im), &source) in parts.zip(&*sources) {
                (*re, *im) = scaled(self.input[source as usize & mask]);
            }
        } else {
            for ((re, im), &sample) in parts.zip(self.input) {
                (*re, *im) = scaled(sample);
            }
        }

        let (mut overflowed, mut transposed) = (false, stages[0].transposed);
        for stage in &*stages {
            if std::mem::replace(&mut transposed, stage.transposed) != stage.transposed {
                transpose(&planes[0], &mut spare[0], transposed);
                transpose(&planes[1], &mut spare[1], transposed);
                std::mem::swap(planes, spare);
            }
            let (lowest, highest) = match stage.pass.digit.bits {
                1 => stage.run::<S, 2>(simd, planes),
                _ => stage.run::<S, 4>(simd, planes),
            };
            let reach = (1u64 << (stage.width - 1)) as f64;
            if lowest < -reach || highest >= reach {
                overflowed = true;
                for value in planes.iter_mut().flat_map(|plane| plane.iter_mut()) {
                    *value = limit(integer(*value).into(), stage.width, *overflow).0 as f64;
                }
            }
        }

        let (re, im) = (&planes[0][..=mask], &planes[1][..=mask]);
        for (sample, &place) in self.output.iter_mut().zip(&*places) {
            *sample =
                Sample::new(integer(re[place as usize & mask]), integer(im[place as usize & mask]));
        }
        overflowed
    }
}

/// A whole number below 2^51, without the checks of `as`.
#[inline(always)]
fn integer(value: f64) -> i64 {
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// Moves the low index bits to the top, or back.
#[inline(always)]
fn transpose(from: &[f64], to: &mut [f64], to_top: bool) {
    const BLOCK: usize = 1 << LOW_BITS;
    let blocks = from.len() / BLOCK;
    let strip = blocks.min(8);
    for first in (0..blocks).step_by(strip) {
        if to_top {
            let group = &from.as_chunks::<BLOCK>().0[first..first + strip];
            for low in 0..BLOCK {
                let row = &mut to[low * blocks + first..][..strip];
                row.iter_mut().zip(group).for_each(|(value, block)| *value = block[low]);
            }
        } else {
            let group = &mut to.as_chunks_mut::<BLOCK>().0[first..first + strip];
            for low in 0..BLOCK {
                let row = &from[low * blocks + first..][..strip];
                group.iter_mut().zip(row).for_each(|(block, &value)| block[low] = value);
            }
        }
    }
}

impl Stage {
    /// Runs the pass without its overflow handling, and gives its lowest and highest results.
    #[inline(always)]
    fn run<S: Instructions, const RADIX: usize>(&self, simd: S, planes: &mut Planes) -> (f64, f64) {
        let [re, im] = planes;
        let (re, im): (&mut [S::f64s], &mut [S::f64s]) = (cast_slice_mut(re), cast_slice_mut(im));
        let (c, d): (&[S::f64s], &[S::f64s]) =
            (cast_slice(&self.twiddles[0]), cast_slice(&self.twiddles[1]));
        let (im, d, stride) = (&mut im[..re.len()], &d[..c.len()], self.stride / S::F64_LANES);
        let (scale, offset) = (simd.splat_f64s(self.scale), simd.splat_f64s(self.offset));
        let (product_offset, zero) = (simd.splat_f64s(self.product_offset), simd.splat_f64s(0.0));
        let (mut lowest, mut highest) = (zero, zero);

        for group in 0..re.len() / RADIX {
            let first = (group & !(stride - 1)) * RADIX + (group & (stride - 1));
            let mut x = [[zero; 2]; 4];
            for (member, value) in x[..RADIX].iter_mut().enumerate() {
                *value = [re[first + member * stride], im[first + member * stride]];
            }
            x = kernel::<S, RADIX>(simd, self.pass.first, x);
            // A group's first twiddle is 1, unless it is another digit's.
            for (member, [a, b]) in x[..RADIX].iter_mut().enumerate() {
                if c.is_empty() || member == 0 && self.pass.second.is_some() {
                    continue;
                }
                let place = (first + member * stride) & (c.len() - 1);
                let ac = simd.mul_add_e_f64s(*a, c[place], product_offset);
                let ad = simd.mul_add_e_f64s(*a, d[place], product_offset);
                *a = simd.sub_f64s(ac, simd.mul_f64s(*b, d[place]));
                *b = simd.mul_add_e_f64s(*b, c[place], ad);
                if self.pass.second.is_some() {
                    (*a, *b) = (nearest(simd, *a), nearest(simd, *b));
                }
            }
            if let Some(second) = self.pass.second {
                x = kernel::<S, RADIX>(simd, second, x);
            }
            for (member, &[a, b]) in x[..RADIX].iter().enumerate() {
                let a = nearest(simd, simd.mul_add_e_f64s(a, scale, offset));
                let b = nearest(simd, simd.mul_add_e_f64s(b, scale, offset));
                (re[first + member * stride], im[first + member * stride]) = (a, b);
                lowest = simd.min_f64s(lowest, simd.min_f64s(a, b));
                highest = simd.max_f64s(highest, simd.max_f64s(a, b));
            }
        }
        (simd.reduce_min_f64s(lowest), simd.reduce_max_f64s(highest))
    }
}

#[inline(always)]
fn nearest<S: Instructions>(simd: S, value: S::f64s) -> S::f64s {
    let rounder = simd.splat_f64s(ROUNDER);
    simd.sub_f64s(simd.add_f64s(value, rounder), rounder)
}

#[inline(always)]
fn sum_and_difference<S: Instructions>(
    simd: S,
    a: [S::f64s; 2],
    b: [S::f64s; 2],
) -> [[S::f64s; 2]; 2] {
    [
        [simd.add_f64s(a[0], b[0]), simd.add_f64s(a[1], b[1])],
        [simd.sub_f64s(a[0], b[0]), simd.sub_f64s(a[1], b[1])],
    ]
}

/// [`Kernel::apply`] on the first `RADIX` values.
#[inline(always)]
fn kernel<S: Instructions, const RADIX: usize>(
    simd: S,
    kernel: Kernel,
    x: [[S::f64s; 2]; 4],
) -> [[S::f64s; 2]; 4] {
    if RADIX == 2 {
        let [sum, difference] = sum_and_difference(simd, x[0], x[1]);
        return [sum, difference, x[2], x[3]];
    }
    let ([a, b], [c, d]) =
        (sum_and_difference(simd, x[0], x[2]), sum_and_difference(simd, x[1], x[3]));
    let [y0, y2] = sum_and_difference(simd, a, c);
    if kernel == Kernel::Hadamard {
        let [sum, difference] = sum_and_difference(simd, b, d);
        return [y0, y2, sum, difference];
    }
    let [sum, difference] = sum_and_difference(simd, b, [d[1], d[0]]);
    let (minus_j, plus_j) = ([sum[0], difference[1]], [difference[0], sum[1]]);
    if kernel == Kernel::Fourier { [y0, minus_j, y2, plus_j] } else { [y0, plus_j, y2, minus_j] }
}

#[cfg(test)]
mod tests {
    use super::super::Textbook;
    use super::*;
    use crate::config::Config;
    use crate::numeric::signal::Source;

    #[test]
    fn every_path_equals_the_textbook_loop_up_to_the_widest_words_that_it_takes() {
        let (mut source, mut compared) = (Source::new(1), 0);
        for seed in 0..600 {
            let mut options = Config::random(seed, 10).options();
            // Half of the cores sit right at the limit of what `f64` holds.
            if seed % 2 == 0 {
                let internal = Arithmetic::new(&Config::new(&options).unwrap()).internal.width();
                options.twiddle_width = Some(49u32.saturating_sub(internal).clamp(4, 34));
            }
            let config = Config::new(&options).unwrap();
            let arithmetic = Arithmetic::new(&config);
            let fits = |path: &Path| path.lanes::<f64>() <= (config.size >> LOW_BITS).max(1);
            let models =
                Path::all().filter(fits).filter_map(|path| Vectorised::on(path, &arithmetic));
            let last = arithmetic.passes.len() - 1;
            let frames =
                [source.codes(config.size, arithmetic.input), arithmetic.worst_frame(last)];
            let mut textbook = Textbook::new(&arithmetic);
            for mut model in models {
                for input in &frames {
                    let mut expected = vec![Sample::ZERO; config.output_frame()];
                    let mut actual = expected.clone();
                    let overflowed = textbook.transform(&arithmetic, input, &mut expected);
                    assert_eq!(model.transform(input, &mut actual), overflowed, "{config:?}");
                    assert!(actual == expected, "{:?}, {config:?}", model.path);
                    compared += 1;
                }
            }
        }
        assert!(compared > 1000, "{compared}");
    }
}
