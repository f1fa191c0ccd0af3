//! The cycle-accurate model behind the plain ports.

use super::datapath::{Datapath, Replay};
use super::ports::{Beat, check_beat};
use crate::error::{Error, Result};
use crate::numeric::{Format, Sample};
use crate::plan::Plan;

/// The inputs of the plain ports at a clock edge. By default all are low.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct PlainInputs<'a> {
    /// `rst`.
    pub reset: bool,
    /// `ce`.
    pub enable: bool,
    /// `in_data`, one sample per lane, if `in_valid` is high.
    pub beat: Option<&'a [Sample]>,
}

/// A core with the plain interface, clock by clock. It starts as just after a reset.
#[derive(Clone, Debug)]
pub struct PlainModel {
    datapath: Datapath,
    input: Format,
    lanes: usize,
    size: usize,
    /// With a prefix, a frame's first samples, which leave again after its last.
    stored: Vec<Sample>,
    /// How many of them are left out the first time.
    skipped: usize,
    /// For each position in an output frame, its natural index.
    indices: Vec<usize>,
    /// The position of the present or next output beat.
    position: usize,
    overflowed: bool,
    source: Source,
    is_in_place: bool,
}

/// Where the present output beat is.
#[derive(Clone, Copy, Debug)]
enum Source {
    None,
    Datapath(usize),
    Stored(usize),
}

impl PlainModel {
    pub(crate) fn new(plan: &Plan) -> Self {
        let (config, datapath) = (plan.config(), Datapath::new(plan));
        let Replay { stored, skipped } = datapath.replay;
        Self {
            datapath,
            input: plan.arithmetic.input,
            lanes: config.lanes,
            size: config.size,
            stored: vec![Sample::ZERO; stored],
            skipped,
            indices: config.output_indices(),
            position: 0,
            overflowed: false,
            source: Source::None,
            is_in_place: config.is_in_place(),
        }
    }

    /// The output beat, if `out_valid` is high. It follows from earlier clock edges alone.
    pub fn output(&self) -> Option<Beat<'_>> {
        let samples = match self.source {
            Source::None => return None,
            Source::Datapath(number) => self.datapath.beat(number),
            Source::Stored(offset) => &self.stored[offset..][..self.lanes],
        };
        let last = self.position + self.lanes == self.indices.len();
        Some(Beat {
            samples,
            last,
            overflow: last && self.overflowed,
            index: self.indices[self.position],
            exponent: 0,
            user: [0; 4],
        })
    }

    /// One rising clock edge.
    ///
    /// It is an error, which leaves the model as it was, if a beat has the wrong length or a sample
    /// that does not fit, or if an enabled clock inside a frame has no beat and the core has no
    /// frame buffer. An in-place core has no plain ports, so for one it is always an error.
    pub fn clock(&mut self, inputs: PlainInputs) -> Result<()> {
        if self.is_in_place {
            return Err(Error::input("an in-place core has no plain ports", "use its axis_model"));
        } else if inputs.reset {
            self.reset();
        } else if inputs.enable {
            match inputs.beat {
                Some(beat) => self.check_beat(beat)?,
                None if self.datapath.inside_frame() => {
                    return Err(Error::input(
                        "in_valid fell inside a frame",
                        "keep in_valid high for a whole frame, and pause it with ce",
                    ));
                }
                None => {}
            }
            self.step(inputs.beat);
        }
        Ok(())
    }

    pub(super) fn check_beat(&self, beat: &[Sample]) -> Result<()> {
        check_beat(beat, self.lanes, self.input)
    }

    pub(super) fn reset(&mut self) {
        self.datapath.reset();
        (self.position, self.source) = (0, Source::None);
    }

    /// An enabled clock edge, with a beat that has been checked.
    pub(super) fn step(&mut self, beat: Option<&[Sample]>) {
        if !matches!(self.source, Source::None) {
            self.position += self.lanes;
            if self.position == self.indices.len() {
                self.position = 0;
            }
        }
        if let Some(number) = self.datapath.output()
            && let Some(store) = self.stored.get_mut(number & (self.size - 1)..)
            && !store.is_empty()
        {
            store[..self.lanes].copy_from_slice(self.datapath.beat(number));
        }
        self.datapath.clock(beat);

        let replayed = (self.position + self.skipped).checked_sub(self.size);
        self.source = match (replayed, self.datapath.output()) {
            (Some(offset), _) => Source::Stored(offset),
            (None, Some(number)) if number & (self.size - 1) >= self.skipped => {
                Source::Datapath(number)
            }
            (None, _) => Source::None,
        };
        if let Source::Datapath(number) = self.source
            && (number + self.lanes) & (self.size - 1) == 0
        {
            self.overflowed = self.datapath.take_overflow(number);
        }
    }
}
