//! The product of each sample and its twiddle.

use super::parts::logic_delay::{ADDER, MULTIPLEXER};
use super::parts::{
    Bus, LaneKind, Latency, Model, Multiplication, Paths, Product, ProductForm, Step, Twiddles,
};
use crate::hdl::library::{COUNTER, MULTIPLY, SIDEBAND_DELAY, TRIVIAL_MULTIPLY};
use crate::hdl::{Instance, Literal, Module, module, parameters};
use crate::numeric::Sample;
use crate::steps::cost::{ByLutSize, Tally};

static MODULE: Module =
    module!("twiddles" / "twiddle", COUNTER, SIDEBAND_DELAY, MULTIPLY; optional TRIVIAL_MULTIPLY);

/// An adder of a constant. With six-input LUTs it takes a bare carry chain.
const INCREMENT_LUTS: ByLutSize = ByLutSize { six: 2.0, four: 5.0 };
const INCREMENT_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 0.0, four: 1.0 };
/// The adders that are left in a lane whose twiddle is 1.
const UNIT_LANE_ADDERS: ByLutSize = ByLutSize { six: 0.0, four: 2.0 };

#[derive(Debug)]
pub(crate) struct Twiddle {
    pub bus: Bus,
    pub twiddles: Twiddles,
    pub product: Product,
    /// The bits that the stage will drop, if this step is to add their rounding constant, else 0.
    pub constant_drop: u32,
    /// The rounding constant is added to the samples whose positions have none of these bits set.
    pub constant_mask: usize,
}

impl Step for Twiddle {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: 0, registers: self.product.latency() }
    }

    fn stored_beats(&self) -> usize {
        0
    }

    fn paths(&self) -> Paths {
        let before = match self.product.form {
            ProductForm::FourMultipliers => 0,
            ProductForm::ThreeMultipliers => ADDER,
            ProductForm::Constants => MULTIPLEXER + ADDER,
        };
        let rounds = self.product.round_half_up || self.product.sticky || self.constant_drop > 0;
        self.product.paths(before, if rounds { ADDER } else { 0 })
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        Some(Multiplication { twiddles: &self.twiddles, product: self.product })
    }

    fn instance(&self) -> Instance {
        let lanes_of = |kind| Literal::mask(self.twiddles.lanes.iter().map(|&lane| lane == kind));
        let own = parameters![
            TWIDDLE_WIDTH: self.product.twiddle_width,
            TWIDDLES: self.twiddles.fed_lanes().count(),
            UNIT_LANES: lanes_of(LaneKind::Unit),
            TRIVIAL_LANES: lanes_of(LaneKind::Trivial),
            DROP: self.product.drop,
            ROUND_HALF_UP: self.product.round_half_up,
            STICKY: self.product.sticky,
            CONSTANT_DROP: self.constant_drop,
            CONSTANT_MASK: self.constant_mask,
            MULTIPLIERS: self.product.form.real_multipliers(),
        ];
        let has_trivial_lane = self.twiddles.lanes.iter().any(|&lane| lane != LaneKind::Multiplier);
        Instance::clocked(&MODULE, [self.bus.parameters(), own, self.product.register_parameters()])
            .taking(has_trivial_lane.then_some(&TRIVIAL_MULTIPLY))
            .taking(self.product.modules())
    }

    fn model(&self) -> Model {
        let Self { product, constant_drop, constant_mask, .. } = *self;
        Model::of_samples(1, self.bus.out_width, move |input, number| {
            let constant = i64::from(number & constant_mask == 0) << constant_drop >> 1;
            product.of(input.sample(number), input.twiddle(number))
                + Sample::new(constant, constant)
        })
    }

    fn cost(&self, tally: &mut Tally) {
        let width = f64::from(self.bus.out_width);
        let increments = 2.0 * f64::from(self.product.round_half_up || self.constant_drop > 0);
        let imaginary_width = self.twiddles.imaginary_width();
        self.twiddles.cost(tally);
        for lane in &self.twiddles.lanes {
            match lane {
                LaneKind::Unit => tally.adders(tally.of(UNIT_LANE_ADDERS), width),
                LaneKind::Trivial => tally.switched_adders(2.0, width),
                LaneKind::Multiplier => {
                    let each = tally.of(INCREMENT_LUTS) + width * tally.of(INCREMENT_LUTS_PER_BIT);
                    tally.luts += increments * each;
                    self.product.cost(width, imaginary_width, tally);
                }
            }
            if *lane != LaneKind::Multiplier {
                tally.registers(2.0 * width, self.product.latency() as f64);
            }
        }
    }
}
