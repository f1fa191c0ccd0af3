//! Where the fields of a word lie.
//!
//! A word that both Rust and Verilog know, such as the configuration word or a sideband, has one
//! [`FieldLayout`]. That packs its values, gives the Verilog its offsets, and is its entry in the
//! manifest.

use std::fmt;

use serde::ser::{Serialize, Serializer};

/// Some neighbouring bits of a word.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Field {
    #[serde(skip)]
    pub name: &'static str,
    pub lsb: u32,
    pub width: u32,
}

impl Field {
    pub fn end(self) -> u32 {
        self.lsb + self.width
    }

    pub fn mask(self) -> u64 {
        ((1 << self.width) - 1) << self.lsb
    }

    pub fn of(self, word: u64) -> u64 {
        (word & self.mask()) >> self.lsb
    }

    /// A word with `value` in this field. It must fit: a value that was cut off would be a wrong
    /// bit in someone's core.
    pub fn holding(self, value: u64) -> u64 {
        let Self { name, width, .. } = self;
        assert!(value >> width == 0, "{value} does not fit the {width} bits of the field `{name}`");
        value << self.lsb
    }
}

/// As in a Verilog part-select: `7:4`, or `3` for one bit.
impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.width {
            1 => write!(formatter, "{}", self.lsb),
            _ => write!(formatter, "{}:{}", self.end() - 1, self.lsb),
        }
    }
}

/// The fields of a word, lowest first. One of 0 bits is declared, but absent from this word.
#[derive(Clone, Debug, Default)]
pub(crate) struct FieldLayout(Vec<Field>);

impl FieldLayout {
    /// Adds a field just above the others.
    pub fn then(self, name: &'static str, width: u32) -> Self {
        let lsb = self.bits();
        self.with(Field { name, lsb, width })
    }

    /// Adds a field from the next byte on.
    pub fn then_on_byte(self, name: &'static str, width: u32) -> Self {
        let lsb = self.bits().next_multiple_of(8);
        self.with(Field { name, lsb, width })
    }

    fn with(mut self, field: Field) -> Self {
        self.0.push(field);
        self
    }

    /// Absent fields too.
    pub fn declared(&self) -> &[Field] {
        &self.0
    }

    pub fn fields(&self) -> impl DoubleEndedIterator<Item = Field> + '_ {
        self.0.iter().copied().filter(|field| field.width > 0)
    }

    pub fn bits(&self) -> u32 {
        self.fields().next_back().map_or(0, Field::end)
    }

    /// None if the field is absent.
    pub fn get(&self, name: &str) -> Option<Field> {
        Some(self.field(name)).filter(|field| field.width > 0)
    }

    pub fn field(&self, name: &str) -> Field {
        let field = self.0.iter().find(|field| field.name == name);
        *field.unwrap_or_else(|| panic!("no field `{name}` is declared in {self:?}"))
    }

    /// The word with these values, each of which must fit. Those of absent fields are left out, and
    /// the fields that are not named are 0.
    pub fn pack(&self, values: &[(&str, u64)]) -> u64 {
        let placed = |&(name, value): &(&str, u64)| Some(self.get(name)?.holding(value));
        values.iter().filter_map(placed).fold(0, |word, bits| word | bits)
    }
}

/// As an object with each field's `lsb` and `width` under its name.
impl Serialize for FieldLayout {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields().map(|field| (field.name, field)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layout() -> FieldLayout {
        let low = FieldLayout::default().then("flag", 1).then("count", 3);
        low.then_on_byte("absent", 0).then_on_byte("code", 2)
    }

    #[test]
    fn a_word_is_packed_as_its_manifest_entry_says() {
        let values = [("flag", 1), ("count", 5), ("absent", 9), ("code", 2)];
        assert_eq!((layout().pack(&values), layout().bits()), (0x20b, 10));
        let entry = r#"{"flag":{"lsb":0,"width":1},"count":{"lsb":1,"width":3},"code":{"lsb":8,"width":2}}"#;
        assert_eq!(serde_json::to_string(&layout()).unwrap(), entry);
        assert_eq!(["flag", "code"].map(|name| layout().field(name).to_string()), ["0", "9:8"]);
    }

    #[test]
    #[should_panic(expected = "8 does not fit the 3 bits of the field `count`")]
    fn a_value_that_does_not_fit_is_never_cut_off() {
        layout().pack(&[("count", 8)]);
    }
}
