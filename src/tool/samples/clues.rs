//! What a file's first values suggest, where its format leaves room for another reading.

use std::collections::BTreeSet;

use super::source::{Part, Value};

#[derive(Clone, Copy, Default)]
pub(crate) struct Clues {
    pub range: Range,
    /// These three are as in [`super::source::Opened`].
    pub stated_width: Option<u32>,
    pub is_decimal: bool,
    pub is_real: bool,
    /// Whether the codes are like two's complement that was printed without a sign.
    pub looks_wrapped: bool,
    /// The width of the IEEE 754 numbers whose bits the codes are like.
    pub float_bits: Option<u32>,
}

impl Clues {
    /// Looks at the values as codes.
    pub fn examine(&mut self, values: &[Value]) {
        self.looks_wrapped = look_wrapped(values, self.range);
        let parts = || values.iter().flatten().copied();
        // A float that was split as a packed word has its exponent in just one of the parts.
        let is_split = || {
            let has_exponents =
                |side: usize| look_like_floats(values.iter().map(|value| value[side]), 16, 8);
            self.stated_width == Some(16) && has_exponents(0) != has_exponents(1)
        };
        self.float_bits = if look_like_floats(parts(), 32, 8) || is_split() {
            Some(32)
        } else {
            look_like_floats(parts(), 64, 11).then_some(64)
        };
    }

    /// What to do about codes that are like floats.
    pub fn float_help(&self) -> Option<String> {
        let bits = self.float_bits?;
        let (digits, kind) = (bits / 4, if bits == 32 { 'f' } else { 'd' });
        Some(format!(
            "its words look like the bits of {bits}-bit IEEE 754 floats. If they are, save them as \
             floats or decimal numbers; this converts hexadecimal text: \
             perl -pe 's/\\b(?:0x)?([0-9a-f]{{{digits}}})\\b/\
             unpack \"{kind}>\", pack \"H*\", $1/gie' FILE"
        ))
    }
}

/// Whether integers of `bits`, read as a sign and then an exponent, are all of the sizes that
/// samples have, and vary as samples do.
fn look_like_floats(parts: impl Iterator<Item = Part>, bits: u32, exponent_bits: u32) -> bool {
    let (mut exponents, mut signs, mut count) = (BTreeSet::new(), [false; 2], 0);
    for part in parts.filter(|part| part.nearest != 0.0) {
        let fits = |word: &i128| (-1 << (bits - 1)..1 << bits).contains(word);
        let Some(word) = part.integer().filter(fits) else { return false };
        let biased = word >> (bits - 1 - exponent_bits) & ((1 << exponent_bits) - 1);
        let exponent = biased - ((1 << (exponent_bits - 1)) - 1);
        let is_minus_zero = word.unsigned_abs() == 1 << (bits - 1);
        if !(-60..=24).contains(&exponent) && !is_minus_zero {
            return false;
        }
        exponents.insert(exponent);
        signs[(word >> (bits - 1) & 1) as usize] = true;
        count += 1;
    }
    count >= 12 && exponents.len() >= 3 && (bits > 16 || signs == [true; 2])
}

/// The extremes of the finite values so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Range {
    pub lowest: f64,
    pub highest: f64,
    pub is_complex: bool,
}

impl Range {
    pub fn include(&mut self, values: &[Value]) {
        let parts = values.iter().flatten().map(|part| part.nearest);
        for part in parts.filter(|part| part.is_finite()) {
            (self.lowest, self.highest) = (self.lowest.min(part), self.highest.max(part));
        }
        self.is_complex |= values.iter().any(|[_, im]| im.nearest != 0.0);
    }

    pub fn peak(self) -> f64 {
        self.highest.max(-self.lowest)
    }

    /// The bits of the highest value as an unsigned integer, if no value is negative.
    pub fn unsigned_bits(self) -> Option<u32> {
        (self.lowest == 0.0 && self.highest >= 2.0 && self.highest <= u64::MAX as f64)
            .then(|| (self.highest as u64).ilog2() + 1)
    }
}

/// Whether integers crowd at both ends of an unsigned range, as two's complement does when it is
/// printed without a sign.
fn look_wrapped(values: &[Value], range: Range) -> bool {
    let Some(bits) = range.unsigned_bits() else { return false };
    let quarter = 2f64.powi(bits as i32 - 2);
    let parts = || values.iter().flatten().map(|part| part.nearest).filter(|&part| part != 0.0);
    let [low, high] =
        [0.0, 3.0].map(|which| parts().filter(|part| (part / quarter).floor() == which).count());
    let all = parts().count();
    let mut distinct = BTreeSet::new();
    let is_varied = parts().filter(|&part| part >= 3.0 * quarter).any(|part| {
        distinct.insert(part as u64);
        distinct.len() >= 4
    });
    is_varied && 5 * low.min(high) >= all && 4 * (low + high) >= 3 * all
}
