//! A shift to the left by a distance that comes in the sideband.

use super::parts::logic_delay::MULTIPLEXER;
use super::parts::{Bus, Latency, Model, Multiplication, Paths, Step};
use crate::fields::Field;
use crate::hdl::library::WIDEN;
use crate::hdl::{Instance, Module, module, parameters};
use crate::numeric::Sample;
use crate::steps::cost::{ByLutSize, Tally};

static MODULE: Module = module!("arithmetic" / "shift", WIDEN);

/// The bits of the distance that one level of LUTs serves.
const BITS_PER_LEVEL: ByLutSize = ByLutSize { six: 2.0, four: 1.0 };

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    bus: Bus,
    /// Where the distance is in the sideband, and how many bits it has.
    lsb: u32,
    bits: u32,
}

impl Shift {
    /// By the distance in this field of the sideband.
    pub fn by(bus: Bus, distance: Field) -> Self {
        Self { bus, lsb: distance.lsb, bits: distance.width }
    }
}

impl Step for Shift {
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
        Paths::Through(MULTIPLEXER * self.bits)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let own = parameters![DISTANCE_LSB: self.lsb, DISTANCE_BITS: self.bits];
        Instance::combinational(&MODULE, [self.bus.parameters(), own])
    }

    fn model(&self) -> Model {
        let Self { bus, lsb, bits } = *self;
        Model::of_samples(1, bus.out_width, move |input, number| {
            let (value, distance) = (input.sample(number), input.side >> lsb & ((1 << bits) - 1));
            Sample::new(value.re << distance, value.im << distance)
        })
    }

    fn cost(&self, tally: &mut Tally) {
        let levels = (f64::from(self.bits) / tally.of(BITS_PER_LEVEL)).ceil();
        tally.luts += levels * self.bus.out_bits();
    }
}
