//! Arrays whose integers are packed words, as in a DMA buffer of `tdata`.

use crate::error::{Error, Result};
use crate::tool::samples::options::Units;
use crate::tool::samples::source::{Batch, Opened, Part, Request, Source};
use crate::tool::samples::text::words::{Packed, Word};

/// Splits each real value into two parts, if `--component-bits` asks for that.
pub(crate) fn unpack_words(opened: Opened, request: Request) -> Result<Opened> {
    let holds_two =
        |bits: &u32| opened.is_real && opened.width.is_none_or(|width| width >= 2 * bits);
    let bits = request.options.component_bits.filter(holds_two);
    let Some(bits) = bits.filter(|_| request.options.imag.is_none()) else { return Ok(opened) };
    let packed = Packed::new(2 * bits, 0, request)?;
    Ok(Opened {
        source: Box::new(Words { source: opened.source, packed, count: 0 }),
        description: format!("{}, as {}", opened.description, packed.describe()),
        units: Some(Units::Codes),
        width: Some(bits),
        is_real: false,
        ..opened
    })
}

struct Words {
    source: Box<dyn Source>,
    packed: Packed,
    count: u64,
}

impl Source for Words {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        let mut words = Batch::default();
        self.source.read(&mut words)?;
        batch.remarks.take(&mut words.remarks, "");
        for &mut [word, _] in words.as_values() {
            let Part { nearest, .. } = word;
            let no_word = || {
                Error::input(format!("{nearest} is no packed word"), "leave out --component-bits")
            };
            (word.integer().ok_or_else(no_word))
                .and_then(|integer| self.packed.unpack(&Word::from(integer), 0, batch))
                .map_err(|error| error.within(format!("sample {}", self.count)))?;
            self.count += 1;
        }
        Ok(())
    }
}
