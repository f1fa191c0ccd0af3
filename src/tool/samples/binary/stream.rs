//! Samples that follow each other in a binary file.

use std::io::Read;

use pulp::bytemuck::cast_slice_mut;

use crate::error::{Error, Result};
use crate::numeric::Sample;
use crate::numeric::simd::widened;
use crate::tool::samples::bytes::{Input, damaged, unreadable};
use crate::tool::samples::element::{Element, Kind};
use crate::tool::samples::source::{BATCH_SAMPLES, Batch, Opened, Part, Source};

const SC16: Element = Element { kind: Kind::Signed, bytes: 2, big_endian: false };
/// Bounds the bytes of one batch.
const MOST_CHANNELS: u64 = 1024;

pub(crate) struct Stream {
    pub input: Input,
    element: Element,
    /// The numbers from one sample to the next, and which of them are its parts.
    stride: usize,
    re: usize,
    im: Option<usize>,
    /// The bytes that a header promised and that have yet to come.
    promised: Option<u64>,
    buffer: Vec<u8>,
}

impl Stream {
    pub fn new(input: Input, element: Element, complex: bool, promised: Option<u64>) -> Self {
        let (stride, im) = (1 + usize::from(complex), complex.then_some(1));
        Self { input, element, stride, re: 0, im, promised, buffer: Vec::new() }
    }

    /// Reads the `wanted` of `count` interleaved channels, and says which those are.
    pub fn pick_channels(&mut self, count: u64, wanted: &[u16]) -> Result<String> {
        if !(1..=MOST_CHANNELS).contains(&count) {
            return Err(damaged(format!(
                "it has {count} channels, where 1 to {MOST_CHANNELS} are read"
            )));
        }
        let complex = self.im.is_some();
        let pairs = if complex || count == 1 { "" } else { ", or with two as I,Q: --channels 1,2" };
        let ask = |fault| {
            Error::input(fault, format!("give --channels with one from 1 to {count}{pairs}"))
        };
        if let Some(missing) = wanted.iter().find(|&&channel| u64::from(channel) > count) {
            return Err(ask(format!("it has no channel {missing}, only {count}")));
        }
        let start = |channel: u16| usize::from(channel - 1) * self.stride;
        let description;
        (self.re, self.im, description) = match *wanted {
            [] if count == 1 => return Ok(if complex { "I and Q" } else { "real samples" }.into()),
            [] => return Err(ask(format!("it has {count} channels"))),
            [only] if complex => (start(only), Some(start(only) + 1), format!("channel {only}")),
            [only] => (start(only), None, format!("real samples in channel {only}")),
            [i, q] if !complex => {
                (start(i), Some(start(q)), format!("I in channel {i} and Q in channel {q}"))
            }
            _ => {
                return Err(ask(format!(
                    "--channels names {} channels for one sample",
                    wanted.len()
                )));
            }
        };
        self.stride *= count as usize;
        Ok(if count > 2 || wanted.len() == 1 {
            format!("{description} of {count}")
        } else {
            description
        })
    }

    /// As a file in which the type of number decides the units.
    pub fn into_raw(self, description: String) -> Opened {
        let element = self.element;
        Opened::new(self, description).in_units_of(element, 8 * element.bytes as u32)
    }
}

impl Source for Stream {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        let Self { element, re, im, .. } = *self;
        let size = element.bytes * self.stride;
        let wanted = self.promised.unwrap_or(u64::MAX).min((BATCH_SAMPLES * size) as u64);
        self.buffer.clear();
        self.buffer.reserve(wanted as usize);
        let count = (&mut self.input).take(wanted).read_to_end(&mut self.buffer);
        let count = count.map_err(unreadable)?;
        if let Some(promised) = &mut self.promised {
            *promised -= count as u64;
            if (count as u64) < wanted {
                return Err(damaged(format!(
                    "it is {promised} bytes shorter than its header says"
                )));
            }
        }
        if count % size != 0 {
            let rest = count % size;
            return Err(damaged(format!("it ends {rest} bytes into a sample of {size} bytes")));
        }

        if (element, self.stride, re, im) == (SC16, 2, 0, Some(1)) {
            let start = batch.integers.len();
            batch.integers.resize(start + count / size, Sample::ZERO);
            let parts = cast_slice_mut::<_, i64>(&mut batch.integers[start..]).iter_mut();
            let pairs = parts.zip(self.buffer.as_chunks().0);
            widened(|| pairs.for_each(|(part, &bytes)| *part = i16::from_le_bytes(bytes).into()));
        } else {
            batch.values.extend(self.buffer.chunks_exact(size).map(|bytes| {
                let part = |place: usize| element.decode(&bytes[place * element.bytes..]);
                [part(re), im.map_or(Part::default(), part)]
            }));
        }
        Ok(())
    }
}
