//! The order in which a pipelined core streams a frame through each stage.
//!
//! The passes work on an array. A *layout* says which array element is where in the stream: bit p
//! of a sample's position is bit `layout[p]` of its array index. A pass combines the elements whose
//! indices differ in one *digit* of two bits, so the lower that digit's bits are in the position,
//! the closer together its operands arrive, and the less a stage must store.
//!
//! A forward `fwft` of 16 points starts in natural order, `[0, 1, 2, 3]`. Its first pass works on
//! index bits 3 and 2, so the stream is reordered to `[3, 2, 1, 0]`: x0, x8, x4, x12, x2, ...

use super::reorder::delay_between;
use crate::config::{Config, Memory, Order, Transform, position_of};
use crate::numeric::{Digit, Pass};

/// The layouts of what goes into a pass or a core, and of what comes out.
#[derive(Clone, Debug)]
pub(super) struct InOut {
    pub input: Vec<u32>,
    pub output: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Layouts {
    pub ports: InOut,
    /// In the order in which the passes run.
    pub passes: Vec<InOut>,
}

impl Layouts {
    pub fn new(config: &Config, passes: &[Pass]) -> Self {
        let mut digits: Vec<Digit> = passes.iter().map(|pass| pass.digit).collect();
        digits.sort_by_key(|digit| std::cmp::Reverse(digit.low));
        let time_side: Vec<u32> = (0..config.size_bits()).collect();
        let ports = InOut { input: time_side.clone(), output: layout_of(config, config.order) };
        let with = |passes| Self { ports: ports.clone(), passes };

        let mut forward = if config.transform == Transform::Fwft {
            // Running the passes in the native order and then reordering can take less delay than
            // laying them out for the order that was asked for.
            let [via_native, direct] = [Order::Native, config.order]
                .map(|order| with(digits_moved_down(&digits, &layout_of(config, order))));
            if direct.delay(config) < via_native.delay(config) { direct } else { via_native }
        } else {
            with(digits_in_turn(&digits, time_side, config))
        };
        if config.inverse {
            forward.passes.reverse();
            for layouts in forward.passes.iter_mut().chain([&mut forward.ports]) {
                std::mem::swap(&mut layouts.input, &mut layouts.output);
            }
        }
        forward
    }

    /// The part of a forward `fwft`'s latency that depends on the layouts: that of each reordering,
    /// and the distance between the operands of the trivial stage.
    fn delay(&self, config: &Config) -> usize {
        let starts =
            [&self.ports.input].into_iter().chain(self.passes.iter().map(|pass| &pass.output));
        let ends = self.passes.iter().map(|pass| &pass.input).chain([&self.ports.output]);
        let reordering: usize =
            starts.zip(ends).map(|(from, to)| delay_between(from, to, config.lanes)).sum();
        let trivial_stage =
            self.passes.last().map_or(0, |pass| (1 << position_of(&pass.input, 1)) / config.lanes);
        reordering + trivial_stage
    }
}

/// The layout of the transform side's port in an order.
fn layout_of(config: &Config, order: Order) -> Vec<u32> {
    let natural = Pass::natural_bits(config);
    config.bits_in(order).into_iter().map(|bit| position_of(&natural, bit)).collect()
}

/// A 4-point Fourier kernel built from radix-2 butterflies leaves its results in the order 0, 2, 1,
/// 3, which trades the positions of its digit's two bits.
fn with_digit_reversed(layout: &[u32], digit: Digit) -> Vec<u32> {
    let [low, high] = [digit.low, digit.end() - 1].map(|bit| position_of(layout, bit) as usize);
    let mut reversed = layout.to_vec();
    reversed.swap(low, high);
    reversed
}

/// Whether a stage has its digit in the lowest position bits, for a single lane's serial
/// butterflies. Those take a third of the LUTs of SDF butterflies.
///
/// `fwft` needs that order anyway. `dft` and `wht` pay for it with about twice the RAM and latency,
/// so only a named device does it, and only for blocks that fit a few block RAMs.
pub(super) fn has_serial_butterflies(config: &Config, digit: Digit) -> bool {
    const MOST_BLOCK_BITS: u32 = 10;
    let pays = config.device.fpga().is_some()
        && matches!(config.memory, Memory::Auto | Memory::Block)
        && config.size >= 16
        && digit.bits == 2
        && digit.end() <= MOST_BLOCK_BITS;
    config.lanes == 1 && config.pipeline > 0 && (config.transform == Transform::Fwft || pays)
}

/// `dft` and `wht` work on each digit where it is, as SDF pipelines. For serial butterflies, the
/// digit trades positions with the lowest one while its stage lasts.
fn digits_in_turn(digits: &[Digit], mut layout: Vec<u32>, config: &Config) -> Vec<InOut> {
    let is_fourier = config.transform == Transform::Dft;
    let of_pass = |&digit: &Digit| {
        let mut input = layout.clone();
        if is_fourier {
            layout = with_digit_reversed(&layout, digit);
        }
        if !has_serial_butterflies(config, digit) {
            return InOut { input, output: layout.clone() };
        }
        (0..2).for_each(|bit| input.swap(bit, digit.low as usize + bit));
        let low_first = input.clone();
        input.swap(0, 1);
        // The second serial butterfly swaps the digit's bits, which a Fourier kernel does as well.
        InOut { output: if is_fourier { input.clone() } else { low_first }, input }
    };
    digits.iter().map(of_pass).collect()
}

/// `fwft` moves each digit to the lowest position bits, so that both of its kernels work on
/// neighbouring samples. The lowest digit is the exception: its stage has no twiddle and only one
/// butterfly, so it is cheaper to work on that digit wherever it is.
///
/// `target` is the layout in which the last pass should leave the frame.
fn digits_moved_down(digits: &[Digit], target: &[u32]) -> Vec<InOut> {
    // The trivial stage reverses its digit too, so it needs the target with that undone.
    let target = with_digit_reversed(target, Digit { low: 0, bits: 2 });
    let mut passes: Vec<InOut> = Vec::new();
    for (number, &digit) in digits.iter().enumerate() {
        let input = match passes.last() {
            _ if digit.low > 0 => layout_for(digit, &digits[..number], &target),
            Some(previous) => previous.output.clone(),
            None => vec![1, 0],
        };
        passes.push(InOut { output: with_digit_reversed(&input, digit), input });
    }
    passes
}

/// The layout with `digit` lowest, its high bit first.
///
/// The digits that later passes will move down stay where they came in. The bits that need not move
/// again, those of the lowest digit and of the `finished` ones, go straight to their positions in
/// `target`. Where that position is still taken, they wait in the highest free ones.
fn layout_for(digit: Digit, finished: &[Digit], target: &[u32]) -> Vec<u32> {
    let mut layout: Vec<Option<u32>> =
        (0..target.len() as u32).map(|bit| (2..digit.low).contains(&bit).then_some(bit)).collect();
    for (position, bit) in (digit.low..digit.end()).rev().enumerate() {
        layout[position] = Some(bit);
    }
    let mut waiting = Vec::new();
    for bit in [0, 1].into_iter().chain(finished.iter().flat_map(|done| done.low..done.end())) {
        match &mut layout[position_of(target, bit) as usize] {
            free @ None => *free = Some(bit),
            Some(_) => waiting.push(bit),
        }
    }
    layout.into_iter().filter_map(|bit| bit.or_else(|| waiting.pop())).collect()
}
