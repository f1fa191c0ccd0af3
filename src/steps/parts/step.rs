//! What every kind of step must say about itself.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::bus::Bus;
use super::model::Model;
use super::product::Product;
use super::timing::{Latency, Paths};
use super::twiddle_source::{LaneKind, Twiddles};
use crate::hdl::Instance;
use crate::steps::cost::Tally;

/// One step of a datapath. No method has a default, so a new step cannot leave one out by mistake.
pub(crate) trait Step: Debug + Send + Sync + RefUnwindSafe {
    /// The beats that it takes and gives.
    fn bus(&self) -> Bus;

    fn latency(&self) -> Latency;

    /// The beats of data that it stores, pipeline registers aside.
    fn stored_beats(&self) -> usize;

    /// Its logic delays, from which the plan places pipeline registers.
    fn paths(&self) -> Paths;

    /// What it multiplies by, if it takes twiddles.
    fn multiplication(&self) -> Option<Multiplication<'_>>;

    /// Its Verilog.
    fn instance(&self) -> Instance;

    /// What it does to a stream of samples, in the cycle-accurate model.
    fn model(&self) -> Model;

    /// Adds the resources that synthesis will give it.
    fn cost(&self, tally: &mut Tally);
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Multiplication<'a> {
    pub twiddles: &'a Twiddles,
    pub product: Product,
}

impl Multiplication<'_> {
    pub fn real_multipliers(self) -> usize {
        let complex =
            self.twiddles.lanes.iter().filter(|&&kind| kind == LaneKind::Multiplier).count();
        complex * self.product.form.real_multipliers()
    }
}
