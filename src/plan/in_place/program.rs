//! The *program* of an in-place core: for one size, direction and transform, a [`Row`] for each
//! pass.

use super::clocks::Clocks;
use super::row::{MODE, Row};
use crate::config::{Butterfly, Config, FrameSettings};
use crate::numeric::{Arithmetic, Format, Pass};

#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// The frames that it is for, whatever their prefix.
    pub kind: FrameSettings,
    pub rows: Vec<Row>,
}

impl Program {
    /// The program of each of these fixed configs, with no waits yet. A buffer holds each `word`.
    pub(super) fn list(arithmetic: &Arithmetic, kinds: &[Config], word: Format) -> Vec<Self> {
        // A word has the fraction bits of the last pass or those of the others, whichever are more.
        let last_pass_is_coarse = word == arithmetic.internal;
        // The trivial stage can skip the even elements only if they need no change. Block floating
        // point must rescale them, and a word with spare fraction bits must lose any 1s that
        // saturation put there.
        let even_elements_stay = last_pass_is_coarse && !arithmetic.config.has_block_scaling();
        let mut programs: Vec<Self> =
            kinds.iter().map(|kind| Self::new(kind, even_elements_stay)).collect();

        // The butterfly always divides by the most that any pass does, so others shift left first.
        let shifts = programs.iter().flat_map(|program| &program.rows).map(|row| row.pass.shift);
        let most_shift = shifts.max().unwrap_or(0);
        for row in programs.iter_mut().flat_map(|program| &mut program.rows) {
            row.mode |= MODE.pack(&[
                ("scale", (most_shift - row.pass.shift).into()),
                ("coarse", (row.is_last == last_pass_is_coarse).into()),
            ]);
        }
        programs
    }

    fn new(config: &Config, even_elements_stay: bool) -> Self {
        // Four lanes would find a group's odd elements in only two banks.
        let may_skip_even =
            even_elements_stay && config.butterfly() == Butterfly::Serial && config.size >= 8;
        let passes = Pass::list(config);
        let row = |(number, &pass)| {
            Row::new(pass, config.inverse, number + 1 == passes.len(), may_skip_even)
        };
        Self { kind: config.settings(), rows: passes.iter().enumerate().map(row).collect() }
    }

    pub fn is_for(&self, settings: FrameSettings) -> bool {
        FrameSettings { prefix: self.kind.prefix, ..settings } == self.kind
    }

    /// Sets the idle clocks after each pass to the fewest with which no word is read before it is
    /// written. At large sizes that is none, as the next pass starts on words that are long done.
    /// The last pass, and with `always_drains` every pass, waits until all its results are written.
    pub(super) fn set_waits(&mut self, lanes: usize, clocks: Clocks, always_drains: bool) {
        let size = self.kind.size;
        // The first clock on which each word can be read, and that on which this pass starts.
        let (mut ready_at, mut start) = (vec![0; size], 0);
        for number in 0..self.rows.len() {
            let row = self.rows[number];
            for count in 0..row.elements(size) {
                ready_at[row.index(count, row.write_reversed)] =
                    start + count / lanes + clocks.turnaround();
            }
            let earliest = start + row.elements(size) / lanes + 1;
            let wait = match self.rows.get(number + 1) {
                Some(next) if !always_drains => {
                    let lateness = |count: usize| {
                        ready_at[next.index(count, next.read_reversed)]
                            .saturating_sub(earliest + count / lanes)
                    };
                    (0..next.elements(size)).map(lateness).max().unwrap_or(0)
                }
                _ => clocks.drain(),
            };
            self.rows[number].wait = wait;
            start = earliest + wait;
        }
    }

    /// The clocks from a frame's being loaded to its being computed. The sequencer takes one to
    /// start each pass, and one to finish.
    pub fn clocks(&self, lanes: usize) -> usize {
        let of_row = |row: &Row| 1 + row.elements(self.kind.size) / lanes + row.wait;
        self.rows.iter().map(of_row).sum::<usize>() + 1
    }
}
