//! The radix-4 stage whose twiddles are all 1: the last of a forward `fwft`, and the first of an
//! inverse. It needs no multiplier, and gives twice the stage's results:
//!
//! ```text
//! 2·y0 = 2·x0        2·y2 = (1 − j)·x1 + (1 + j)·x3
//! 2·y1 = 2·x2        2·y3 = (1 + j)·x1 + (1 − j)·x3
//! ```

use super::parts::logic_delay::{ADDER, GATE, MULTIPLEXER};
use super::parts::{Bus, DelayLine, Latency, Model, Multiplication, Paths, Step, times_minus_j};
use crate::config::Memory;
use crate::hdl::library::{BLOCK_TIMER, DELAY, PIPE, WIDEN};
use crate::hdl::{Instance, Module, module, parameters};
use crate::numeric::Sample;
use crate::steps::cost::Tally;

static MODULE: Module =
    module!("butterflies" / "trivial_stage", BLOCK_TIMER, PIPE, WIDEN; optional DELAY);

#[derive(Clone, Copy, Debug)]
pub(crate) struct TrivialStage {
    pub bus: Bus,
    /// The position bit in which x1 and x3 differ.
    pub partner_bit: u32,
    /// The position bit that x1 and x3 have set, and x0 and x2 clear. It is above `partner_bit`.
    pub select_bit: u32,
    /// Conjugates the factors.
    pub inverse: bool,
    /// Whether it adds 1 to every output, the rounding constant of the division by 2.
    pub rounding_constant: bool,
    /// Whether a register follows its first layer of adders.
    pub registered: bool,
    pub memory: Memory,
    pub has_ram_instances: bool,
}

impl TrivialStage {
    fn line(&self) -> DelayLine {
        DelayLine::new(self.bus.beats_across(self.partner_bit), self.memory)
            .in_loop(self.has_ram_instances)
    }
}

impl Step for TrivialStage {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: self.line().depth, registers: self.registered.into() }
    }

    fn stored_beats(&self) -> usize {
        self.line().depth
    }

    fn paths(&self) -> Paths {
        let (before, after) = (MULTIPLEXER + ADDER, GATE + ADDER);
        if self.registered { Paths::Cut { before, after } } else { Paths::Through(before + after) }
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let own = parameters![
            STRIDE: 1 << self.partner_bit,
            SELECT_MASK: 1 << self.select_bit,
            INVERSE: self.inverse,
            ADD_ONE: self.rounding_constant,
            SCALED_REGISTERS: self.registered,
        ];
        Instance::clocked(&MODULE, [self.bus.parameters(), own, self.line().parameters()])
            .taking((self.line().depth > 0).then_some(&DELAY))
            .taking(self.line().modules())
    }

    fn model(&self) -> Model {
        let Self { partner_bit, select_bit, inverse, .. } = *self;
        let constant = Sample::new(1, 1) * i64::from(self.rounding_constant);
        Model::of_samples(2 << partner_bit, self.bus.out_width, move |input, number| {
            let own = input.sample(number);
            if number >> select_bit & 1 == 0 {
                return own + own + constant;
            }
            let partner = input.sample(number ^ 1 << partner_bit);
            own + partner + times_minus_j(own - partner, inverse) + constant
        })
    }

    fn cost(&self, tally: &mut Tally) {
        let bus = self.bus;
        // Across beats, the results that leave and those that enter the line each have an adder.
        let layers = if self.line().depth > 0 { 3.0 } else { 1.0 };
        // The first layer is one bit narrower than the others.
        tally.switched_adders(layers * bus.components(), f64::from(bus.out_width) - 0.5);
        tally.flip_flops += f64::from(self.registered) * (bus.in_bits() + bus.components());
        self.line().cost(bus.out_bits(), tally);
    }
}
