//! What a core computes, in words and formulas. Every header, datasheet and report takes them from
//! here, and here they come from the passes and formats that the hardware is built from.

use serde::Serialize;

use crate::config::{Config, FrameSettings, Order, Transform};
use crate::numeric::Arithmetic;

/// What a frame with one set of settings gives.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Statement {
    /// The output codes, times 2^exponent with block scaling, such as `F·x / 2048`.
    pub formula: String,
    /// The number in that formula: what the plain sums are divided by.
    pub divisor: f64,
    pub input_order: Order,
    pub output_order: Order,
    /// Whether it also takes bit-reversed input to natural output, as H commutes with that order.
    #[serde(skip)]
    undoes_reversal: bool,
}

impl Statement {
    pub fn new(arithmetic: &Arithmetic) -> Self {
        let config = &arithmetic.config;
        let matrices = match (config.transform, config.inverse) {
            (Transform::Fwft, false) => "H·F",
            (Transform::Fwft, true) => "Fᴴ·H",
            (Transform::Dft, false) => "F",
            (Transform::Dft, true) => "Fᴴ",
            (Transform::Wht, _) => "H",
        };
        let halvings: u32 = arithmetic.passes.iter().map(|pass| pass.shift).sum();
        let divisor = f64::from(1u32 << halvings) / arithmetic.gain();
        let order_of =
            |bits: Vec<u32>| if bits.is_sorted() { Order::Natural } else { config.order };
        Self {
            formula: match divisor {
                1.0 => format!("{matrices}·x"),
                1.0.. => format!("{matrices}·x / {}", divisor as u64),
                _ => format!("{} × {matrices}·x", divisor.recip() as u64),
            },
            divisor,
            input_order: order_of(config.input_order_bits()),
            output_order: order_of(config.output_order_bits()),
            undoes_reversal: config.transform == Transform::Wht
                && config.order == Order::BitReversed,
        }
    }

    /// The orders on both ports, to follow a colon.
    pub fn orders(&self) -> String {
        let (input, output) = (self.input_order, self.output_order);
        match self.undoes_reversal {
            true => format!("{input} in, {output} out; or {output} in, {input} out"),
            false => format!("{input} in, {output} out"),
        }
    }
}

/// What the formula stands for.
pub(crate) fn result_name(config: &Config) -> &'static str {
    if config.has_block_scaling() { "output codes × 2^exponent" } else { "output codes" }
}

/// The different values that frames can have of one setting, in rising order of their codes.
pub(super) fn allowed<T: PartialEq>(config: &Config, setting: fn(FrameSettings) -> T) -> Vec<T> {
    let mut values = Vec::new();
    for value in config.frame_kinds().into_iter().map(setting) {
        if !values.contains(&value) {
            values.push(value);
        }
    }
    values
}

/// All that the core can compute, and how it is built. It completes "This core is ...".
pub(super) fn summary(config: &Config) -> String {
    let direction = match allowed(config, |frame| frame.inverse)[..] {
        [false] => "a forward",
        [true] => "an inverse",
        _ => "a forward or inverse",
    };
    let name = |transform: &Transform| match transform {
        Transform::Fwft => "Walsh-Hadamard-Fourier",
        Transform::Dft => "Fourier",
        Transform::Wht => "Walsh-Hadamard",
    };
    let names: Vec<&str> = allowed(config, |frame| frame.transform).iter().map(name).collect();
    let transforms = match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    };
    let sizes = match allowed(config, |frame| frame.size)[..] {
        [smallest, .., largest] => format!("{smallest} to {largest}"),
        _ => config.size.to_string(),
    };
    let hardware = match (config.is_in_place(), config.lanes) {
        (true, _) => format!(", computed in place with a {} butterfly", config.butterfly()),
        (false, 1) => " on 1 lane".to_owned(),
        (false, lanes) => format!(" on {lanes} lanes"),
    };
    format!("{direction} {transforms} transform of {sizes} points{hardware}")
}
