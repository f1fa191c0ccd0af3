//! A whole radix-4 stage before its rounding, as the paper's butterfly on each four lanes.
//!
//! `rtl/butterflies/fwft_radix4_butterfly.v` has the equations, with the same names.

use super::parts::logic_delay::ADDER;
use super::parts::{
    Bus, Input, Latency, Model, Multiplication, Paths, Product, Step, Twiddles, times_minus_j,
};
use crate::hdl::library::{MULTIPLY, PIPE, SIDEBAND_DELAY, SUM_DIFF, WIDEN};
use crate::hdl::{Instance, Module, module, parameters};
use crate::numeric::Sample;
use crate::steps::cost::{ByLutSize, Tally};

static BUTTERFLY: Module =
    module!("butterflies" / "radix4_butterfly", PIPE, SUM_DIFF, MULTIPLY, WIDEN);
static MODULE: Module = module!("butterflies" / "radix4", SIDEBAND_DELAY, BUTTERFLY);

/// A butterfly has 15 complex adders for its four samples.
const ADDERS_PER_COMPONENT: f64 = 15.0 / 4.0;
/// How many bits wider than the input those adders are, on average.
const MEAN_ADDER_GROWTH: f64 = 2.5;
/// The fraction of a beat that is registered before the multipliers. With six-input LUTs,
/// those registers move into the DSP blocks.
const FACTOR_REGISTER_SHARE: ByLutSize = ByLutSize { six: 0.0, four: 0.75 };

#[derive(Debug)]
pub(crate) struct Radix4 {
    pub bus: Bus,
    pub twiddles: Twiddles,
    pub product: Product,
    /// Whether it adds 2 to every output, the rounding constant of the division by 4.
    pub rounding_constant: bool,
    /// After the first layer of adders, and before the last.
    pub adder_registers: bool,
    /// After the second layer of adders, whose results are the multipliers' factors.
    pub factor_registers: bool,
}

/// The butterfly whose first sample is `first`.
fn butterfly(input: &Input, first: usize, product: Product, inverse: bool) -> [Sample; 4] {
    let [x0, x2, x1, x3] = [0, 1, 2, 3].map(|lane| input.sample(first + lane));
    let times = |value, lane: usize| product.of(value, input.twiddle(first + lane));
    let (a, b, c, d) = (x0 + x2, x0 - x2, x1 + x3, x1 - x3);
    let d = if inverse { d } else { times_minus_j(d, false) };
    let (t, u, v) = (times(a - c, 2), times(b + d, 1), times(b - d, 3));
    // The code of 2, at the scale of the products.
    let two = 2 << (product.twiddle_width - 2 - product.drop);
    let (p, q, r, s) = (a * two + t, c * two - t, u + v, u - v);
    let s = if inverse { times_minus_j(s, true) } else { s };
    [p + r, p - r, q + s, q - s]
}

impl Step for Radix4 {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        let own = 2 * usize::from(self.adder_registers) + usize::from(self.factor_registers);
        Latency { waiting: 0, registers: own + self.product.latency() }
    }

    fn stored_beats(&self) -> usize {
        0
    }

    fn paths(&self) -> Paths {
        match (self.adder_registers, self.factor_registers) {
            (true, _) => Paths::Cut { before: ADDER, after: ADDER },
            (false, true) => Paths::Cut { before: 2 * ADDER, after: 2 * ADDER },
            (false, false) => self.product.paths(2 * ADDER, 2 * ADDER),
        }
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        Some(Multiplication { twiddles: &self.twiddles, product: self.product })
    }

    fn instance(&self) -> Instance {
        let own = parameters![
            TWIDDLE_WIDTH: self.twiddles.width,
            TWIDDLES: self.twiddles.fed_lanes().count(),
            DROP: self.product.drop,
            ADD_TWO: self.rounding_constant,
            INVERSE: self.twiddles.are_inverse(),
            ADDER_REGISTERS: self.adder_registers,
            FACTOR_REGISTERS: self.factor_registers,
        ];
        Instance::clocked(&MODULE, [self.bus.parameters(), own, self.product.register_parameters()])
            .taking(self.product.modules())
    }

    fn model(&self) -> Model {
        let (product, inverse, width) =
            (self.product, self.twiddles.are_inverse(), self.bus.out_width);
        let constant = Sample::new(2, 2) * i64::from(self.rounding_constant);
        Model::of_batches(4, move |batch| {
            let mut results = [Sample::ZERO; 4];
            batch.fill(width, |input, number| {
                if number % 4 == 0 {
                    results = butterfly(input, number, product, inverse);
                }
                results[number % 4] + constant
            });
        })
    }

    fn cost(&self, tally: &mut Tally) {
        let (bus, factors) = (self.bus, f64::from(self.factor_registers));
        self.twiddles.cost(tally);
        let mean_width = f64::from(bus.in_width) + MEAN_ADDER_GROWTH;
        tally.adders(bus.components() * ADDERS_PER_COMPONENT, mean_width);
        tally.flip_flops += f64::from(self.adder_registers) * (bus.in_bits() + bus.out_bits())
            + factors * tally.of(FACTOR_REGISTER_SHARE) * bus.in_bits();
        // a and c wait for the products.
        tally.registers(bus.in_bits() / 2.0, factors + self.product.latency() as f64);
        for _ in self.twiddles.fed_lanes() {
            self.product.cost(bus.out_width.into(), self.twiddles.imaginary_width(), tally);
        }
    }
}
