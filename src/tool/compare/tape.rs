//! Samples kept for a second look, in a temporary file so that memory stays bounded.

use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use num_complex::Complex64;
use tempfile::SpooledTempFile;

use crate::error::{Error, Result};
use crate::numeric::{Sample, wrap};

const BLOCK_SAMPLES: usize = 4096;
/// A tape this short never touches the disk.
const MEMORY_BYTES: usize = 1 << 20;

/// A value as a tape of 64 bits can keep it.
pub(super) fn bits_of(value: Complex64) -> Sample {
    Sample::new(value.re.to_bits() as i64, value.im.to_bits() as i64)
}

pub(super) fn float_of(bits: Sample) -> Complex64 {
    Complex64::new(f64::from_bits(bits.re as u64), f64::from_bits(bits.im as u64))
}

/// A list of samples that grows at its end and can be read anywhere.
///
/// A failure of the file is held back until [`Tape::check`], and reads give zeros until then. So a
/// full disk does not stop a comparison that never needs to look back.
pub(super) struct Tape {
    file: RefCell<SpooledTempFile>,
    failure: RefCell<Option<io::Error>>,
    component_bytes: usize,
    blocks: u64,
    /// The samples after the last whole block.
    rest: Vec<Sample>,
}

impl Tape {
    /// For samples whose components fit `width` bits.
    pub fn new(width: u32) -> Self {
        Self {
            file: RefCell::new(SpooledTempFile::new(MEMORY_BYTES)),
            failure: RefCell::new(None),
            component_bytes: width.div_ceil(8) as usize,
            blocks: 0,
            rest: Vec::new(),
        }
    }

    pub fn of(width: u32, samples: impl Iterator<Item = Sample>) -> Self {
        let mut tape = Self::new(width);
        samples.for_each(|sample| tape.push(sample));
        tape
    }

    pub fn try_of(width: u32, mut samples: impl Iterator<Item = Result<Sample>>) -> Result<Self> {
        let mut tape = Self::new(width);
        samples.try_for_each(|sample| sample.map(|sample| tape.push(sample)))?;
        Ok(tape)
    }

    pub fn len(&self) -> u64 {
        self.blocks * BLOCK_SAMPLES as u64 + self.rest.len() as u64
    }

    pub fn push(&mut self, sample: Sample) {
        self.rest.push(sample);
        if self.rest.len() < BLOCK_SAMPLES {
            return;
        }
        // Each component is written as 8 bytes, of which the next one overwrites the spare ones.
        let mut bytes = vec![0; self.block_bytes() + 8];
        let components = self.rest.iter().flat_map(|sample| [sample.re, sample.im]);
        for (number, component) in components.enumerate() {
            bytes[number * self.component_bytes..][..8].copy_from_slice(&component.to_le_bytes());
        }
        self.access(self.blocks, |file| file.write_all(&bytes[..self.block_bytes()]));
        self.blocks += 1;
        self.rest.clear();
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor { tape: self, start: 0, block: Vec::new() }
    }

    /// The samples of `range` that the tape has.
    pub fn read(&self, range: Range<u64>) -> impl Iterator<Item = Sample> {
        let mut cursor = self.cursor();
        (range.start..range.end.min(self.len())).map(move |place| cursor.get(place))
    }

    pub fn read_from(&self, start: u64) -> impl Iterator<Item = Sample> {
        self.read(start..u64::MAX)
    }

    pub fn is_silent(&self, range: Range<u64>) -> bool {
        self.read(range).all(|sample| sample == Sample::ZERO)
    }

    /// Fails if any write or read so far did.
    pub fn check(&self) -> Result<()> {
        let Some(cause) = self.failure.take() else { return Ok(()) };
        Err(Error::input(
            format!(
                "a second look at INPUT and OUTPUT needs temporary files, and {} cannot hold them: \
                 {cause}",
                std::env::temp_dir().display()
            ),
            "set TMPDIR to a folder with free space",
        ))
    }

    fn block_bytes(&self) -> usize {
        BLOCK_SAMPLES * 2 * self.component_bytes
    }

    fn access(&self, block: u64, action: impl FnOnce(&mut SpooledTempFile) -> io::Result<()>) {
        let (mut file, mut failure) = (self.file.borrow_mut(), self.failure.borrow_mut());
        if failure.is_none() {
            let start = SeekFrom::Start(block * self.block_bytes() as u64);
            *failure = file.seek(start).and_then(|_| action(&mut file)).err();
        }
    }

    fn block(&self, block: u64) -> Vec<Sample> {
        if block == self.blocks {
            return self.rest.clone();
        }
        let mut bytes = vec![0; self.block_bytes() + 8];
        self.access(block, |file| file.read_exact(&mut bytes[..self.block_bytes()]));
        let component = |number: usize| {
            let mut word = [0; 8];
            word.copy_from_slice(&bytes[number * self.component_bytes..][..8]);
            wrap(i64::from_le_bytes(word), 8 * self.component_bytes as u32)
        };
        let sample = |place| Sample::new(component(2 * place), component(2 * place + 1));
        (0..BLOCK_SAMPLES).map(sample).collect()
    }
}

/// Reads a tape at any place, and quickly near the last one.
pub(super) struct Cursor<'a> {
    tape: &'a Tape,
    start: u64,
    block: Vec<Sample>,
}

impl Cursor<'_> {
    /// The sample at `place`, or zero beyond the tape's end.
    pub fn get(&mut self, place: u64) -> Sample {
        if place.wrapping_sub(self.start) >= self.block.len() as u64 {
            if place >= self.tape.len() {
                return Sample::ZERO;
            }
            let block = place / BLOCK_SAMPLES as u64;
            (self.start, self.block) = (block * BLOCK_SAMPLES as u64, self.tape.block(block));
        }
        self.block[(place - self.start) as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Format;
    use crate::numeric::signal::Source;

    #[test]
    fn samples_of_every_width_come_back_from_memory_and_from_disk() {
        for (width, count) in [(4, 5), (16, BLOCK_SAMPLES), (21, 10_000), (64, 100_000)] {
            let format = Format { input_width: width, guard: 0, fraction: 0 };
            let samples = Source::new(1).codes(count, format);
            let tape = Tape::of(width, samples.iter().copied());
            assert_eq!(tape.file.borrow().is_rolled(), width == 64);
            assert!(tape.read_from(0).eq(samples.iter().copied()));
            let mut cursor = tape.cursor();
            assert!((0..count).rev().all(|place| cursor.get(place as u64) == samples[place]));
            tape.check().unwrap();
        }
    }
}
