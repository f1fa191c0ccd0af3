//! Dropping the low bits of each component, or appending zeros to it.

use super::parts::logic_delay::{ADDER, GATE};
use super::parts::{Bus, Latency, Model, Multiplication, Paths, Step};
use crate::config::Rounding;
use crate::hdl::{Instance, Module, module, parameters};
use crate::numeric::Sample;
use crate::steps::cost::{ByLutSize, Tally};

static MODULE: Module = module!("arithmetic" / "round");

/// The adder of the rounding constant. With six-input LUTs it takes a bare carry chain.
const CONSTANT_LUTS: ByLutSize = ByLutSize { six: 1.0, four: 5.0 };
const CONSTANT_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 0.0, four: 1.0 };

#[derive(Clone, Copy, Debug)]
pub(crate) struct Round {
    pub bus: Bus,
    /// The bits to drop. A negative count appends zeros.
    pub drop: i32,
    /// Whether it adds the rounding constant, half of the new LSB. An earlier step may have.
    pub add_constant: bool,
    pub ties_to_even: bool,
    pub coarser: Coarser,
}

/// While any sideband bit of `mask` is set, `bits` more bits are rounded off. They stay as zeros.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coarser {
    pub mask: u32,
    pub bits: u32,
}

impl Round {
    pub fn new(bus: Bus, drop: i32, rounding: Rounding) -> Self {
        let (add_constant, ties_to_even) =
            (rounding != Rounding::Truncate, rounding == Rounding::Convergent);
        Self { bus, drop, add_constant, ties_to_even, coarser: Coarser { mask: 0, bits: 0 } }
    }

    pub fn truncating(bus: Bus, drop: i32) -> Self {
        Self::new(bus, drop, Rounding::Truncate)
    }

    pub fn is_only_wires(&self) -> bool {
        !self.add_constant && !self.ties_to_even && self.coarser.bits == 0
    }

    fn of(self, value: i64, side: u32) -> i64 {
        let zeros = if side & self.coarser.mask != 0 { self.coarser.bits } else { 0 };
        let (dropped, appended) = (self.drop.max(0) as u32 + zeros, (-self.drop).max(0));
        let raised = (value << appended) + (i64::from(self.add_constant) << dropped >> 1);
        let is_tie = self.ties_to_even && dropped > 0 && raised & ((1 << dropped) - 1) == 0;
        (raised >> dropped & !i64::from(is_tie)) << zeros
    }
}

impl Step for Round {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency::NONE
    }

    fn stored_beats(&self) -> usize {
        0
    }

    fn paths(&self) -> Paths {
        Paths::Through(if self.add_constant {
            ADDER + GATE
        } else {
            GATE * u32::from(self.ties_to_even)
        })
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let own = parameters![DROP: self.drop, ADD_CONSTANT: self.add_constant, TIES_TO_EVEN: self.ties_to_even, COARSE_MASK: self.coarser.mask, COARSE_BITS: self.coarser.bits];
        Instance::combinational(&MODULE, [self.bus.parameters(), own])
    }

    fn model(&self) -> Model {
        let round = *self;
        Model::of_samples(1, self.bus.out_width, move |input, number| {
            let value = input.sample(number);
            Sample::new(round.of(value.re, input.side), round.of(value.im, input.side))
        })
    }

    fn cost(&self, tally: &mut Tally) {
        let width = f64::from(self.bus.out_width);
        let adder = tally.of(CONSTANT_LUTS) + width * tally.of(CONSTANT_LUTS_PER_BIT);
        let each = f64::from(self.ties_to_even) + f64::from(self.add_constant) * adder;
        tally.luts += self.bus.components() * each;
    }
}
