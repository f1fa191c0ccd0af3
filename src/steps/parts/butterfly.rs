//! The radix-2 butterfly, which several kinds of step compute in their own ways.

use super::bus::Bus;
use super::model::{Input, Model};
use super::timing::logic_delay::MULTIPLEXER;
use crate::hdl::library::ADD_SUB;
use crate::hdl::{Module, Parameters, parameters};
use crate::numeric::Sample;

/// The sum and the difference of each two samples whose positions differ in one bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Butterfly {
    pub bus: Bus,
    /// The position bit in which the two operands differ. The sum gets the position with it clear.
    pub bit: u32,
    /// Where this position bit is set, the second operand has the trivial twiddle −j.
    pub minus_j_bit: Option<u32>,
    /// Makes that twiddle +j.
    pub inverse: bool,
}

/// What a serial butterfly uses its adder's carry-in for, which saves rounding an adder of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Carry {
    Unused,
    /// Adds 1 to each sum. From a stage's first butterfly, that reaches every output of the stage
    /// as the rounding constant: half of the LSB that the stage rounds to.
    RoundingConstant,
    /// Rounds products half-up. Bit 0 of each operand is its rounding bit, the first bit that a
    /// multiplier dropped. The second operand's is the carry-in, and the first operand's is passed
    /// on as bit 0 of the result, for the next butterfly. The first product of every four is exact,
    /// so no rounding bit is left after the last butterfly.
    RoundingBit,
}

impl Carry {
    pub fn parameters(self) -> Parameters {
        match self {
            Self::Unused => parameters![],
            Self::RoundingConstant => parameters![ADD_ONE: true],
            Self::RoundingBit => parameters![ROUND_BIT: true],
        }
    }
}

/// For each way in which a butterfly can change at run time, the sideband bits that make it do so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Switches {
    /// The beats pass through unchanged.
    pub bypass: u32,
    /// There is no trivial twiddle.
    pub plain: u32,
    /// The trivial twiddle is +j.
    pub inverse: u32,
}

impl Switches {
    pub const NONE: Self = Self { bypass: 0, plain: 0, inverse: 0 };

    pub fn parameters(self) -> Parameters {
        parameters![BYPASS_MASK: self.bypass, PLAIN_MASK: self.plain, INVERSE_MASK: self.inverse]
    }
}

/// A value times −j, or times +j if `inverse`.
pub(crate) fn times_minus_j(value: Sample, inverse: bool) -> Sample {
    if inverse { Sample::new(-value.im, value.re) } else { Sample::new(value.im, -value.re) }
}

impl Butterfly {
    /// The beats from the first operand to the second.
    pub fn beats_apart(self) -> usize {
        self.bus.beats_across(self.bit)
    }

    /// What `fwft_sum_diff` takes if the trivial twiddle comes and goes from beat to beat.
    pub fn switched_adder(self) -> Option<&'static Module> {
        self.minus_j_bit.filter(|bit| 1 << bit >= self.bus.lanes).map(|_| &ADD_SUB)
    }

    /// The length of the blocks that hold both operands.
    pub fn block(self) -> usize {
        2 << self.bit
    }

    /// The logic delay of the trivial twiddle: a multiplexer if it changes from beat to beat.
    pub fn minus_j_delay(self) -> u32 {
        if self.minus_j_bit.is_some_and(|bit| bit >= self.bus.lane_bits()) {
            MULTIPLEXER
        } else {
            0
        }
    }

    pub fn minus_j_parameters(self) -> Parameters {
        parameters![MINUS_J_MASK: self.minus_j_bit.map_or(0, |bit| 1 << bit), INVERSE: self.inverse]
    }

    /// The model of a butterfly on position bit 0 or 1 that gives each sum just before its difference.
    /// On bit 1 that swaps the middle two of every four results.
    pub fn sum_then_difference(self, carry: Carry, switches: Switches) -> Model {
        Model::of_samples(self.block(), self.bus.out_width, move |input, number| {
            if input.side & switches.bypass != 0 {
                return input.sample(number);
            }
            let switched = Self {
                minus_j_bit: self.minus_j_bit.filter(|_| input.side & switches.plain == 0),
                inverse: self.inverse || input.side & switches.inverse != 0,
                ..self
            };
            let swaps = self.bit == 1 && (number ^ number >> 1) & 1 == 1;
            switched.result(input, if swaps { number ^ 3 } else { number }, carry)
        })
    }

    /// The result that takes the position of input sample `number`.
    pub fn result(self, input: &Input, number: usize, carry: Carry) -> Sample {
        let stride = 1 << self.bit;
        let (first, mut second) = (input.sample(number & !stride), input.sample(number | stride));
        if carry == Carry::RoundingBit {
            second += Sample::new(second.re & 1, second.im & 1);
        }
        if self.minus_j_bit.is_some_and(|bit| number >> bit & 1 == 1) {
            second = times_minus_j(second, self.inverse);
        }
        let constant = Sample::new(1, 1) * i64::from(carry == Carry::RoundingConstant);
        if number & stride == 0 { first + second + constant } else { first - second }
    }
}
