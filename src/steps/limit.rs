//! Saturating or wrapping each component to fewer bits, and flagging those that did not fit.

use super::parts::logic_delay::SATURATION;
use super::parts::{Batch, Bus, Latency, Model, Multiplication, Paths, Step};
use crate::config::Overflow;
use crate::hdl::{Instance, Module, module, parameters};
use crate::numeric::{Sample, limit};
use crate::steps::cost::Tally;

static MODULE: Module = module!("arithmetic" / "limit");

/// To see whether a component's top bits are all equal.
const DETECTION_LUTS: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub bus: Bus,
    /// The zeros that are appended first, so that saturation sets those bits too.
    pub append: u32,
    pub overflow: Overflow,
}

impl Step for Limit {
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
        Paths::Through(SATURATION)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let own = parameters![APPEND: self.append, SATURATE: self.overflow == Overflow::Saturate];
        Instance::combinational(&MODULE, [self.bus.parameters(), own])
    }

    fn model(&self) -> Model {
        let Self { bus, append, overflow } = *self;
        let fit = move |value: i64| limit(i128::from(value) << append, bus.out_width, overflow);
        Model::of_batches(1, move |Batch { input, numbers, output, overflowed }| {
            output.fill(numbers, |number| {
                let value = input.sample(number);
                let ((re, re_changed), (im, im_changed)) = (fit(value.re), fit(value.im));
                if re_changed || im_changed {
                    overflowed(number);
                }
                Sample::new(re, im)
            });
        })
    }

    fn cost(&self, tally: &mut Tally) {
        let multiplexers = f64::from(self.overflow == Overflow::Saturate) * self.bus.out_bits();
        tally.luts += self.bus.components() * DETECTION_LUTS + multiplexers;
    }
}
