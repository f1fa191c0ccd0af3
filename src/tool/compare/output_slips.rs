//! Beats or frames of the output that the dump lacks, or holds more than once.

use super::case::{Case, PROOF_BITS};
use super::finding::{Cause, Finding, Side, counted};
use super::nearness::Fit;
use super::tape::Cursor;
use crate::tool::settings::Framing;

/// The most beats, samples or frames that are looked for as a run that comes twice.
const LONGEST_RUN: u64 = 4096;

/// A walk along the dump and the model's output, in steps of a frame, a beat or a sample.
struct Walk<'a> {
    case: &'a Case<'a>,
    /// The steps, as they lie in the model's output.
    steps: Framing,
    is_by_frame: bool,
    dump: Cursor<'a>,
    model: Cursor<'a>,
    in_dump: u64,
    in_model: u64,
    /// The places at which the two have slipped, and where in the model the first one is.
    slips: u64,
    first_slip: u64,
    /// The steps that the dump lacks or repeats.
    slipped_steps: u64,
    /// Where the walk started, and how the dump has followed the model since.
    start: u64,
    fit: Fit,
}

impl<'a> Walk<'a> {
    /// In steps of so many samples, or else of a frame.
    fn new(case: &'a Case, step: Option<usize>) -> Self {
        let steps = step.map_or_else(|| case.frames().clone(), |step| Framing::new([step]));
        let start = case.first - steps.position(case.first);
        Self {
            case,
            steps,
            is_by_frame: step.is_none(),
            slipped_steps: 0,
            dump: case.dump.cursor(),
            model: case.model.cursor(),
            in_dump: start,
            in_model: start,
            slips: 0,
            first_slip: start,
            start,
            fit: Fit::default(),
        }
    }

    /// The samples of the model's step at `place`.
    fn step_at(&self, place: u64) -> u64 {
        self.steps.length(self.steps.frame_at(place))
    }

    /// The same, as far as the rest of the dump goes.
    fn length(&self, place: u64) -> u64 {
        self.step_at(place).min(self.case.dump.len() - self.in_dump)
    }

    /// Goes on at a later step of the model.
    fn skip_to(&mut self, place: u64) {
        self.slipped_steps += self.steps.frame_at(place) - self.steps.frame_at(self.in_model);
        (self.slips, self.in_model) = (self.slips + 1, place);
    }

    /// Whether the dump's next `length` samples are in the model at `place`.
    fn has(&mut self, place: u64, length: u64) -> bool {
        (0..length).all(|step| {
            let expected = self.case.expected(self.model.get(place + step), place + step);
            self.case.is_near(expected, self.dump.get(self.in_dump + step))
        })
    }

    /// The same for the dump's next step.
    fn is_at(&mut self, place: u64) -> bool {
        place < self.case.model.len() && self.has(place, self.length(place))
    }

    /// Takes the dump's next `length` samples as the model's from `place` on.
    fn take(&mut self, place: u64, length: u64) {
        for place in place..place + length {
            let expected = self.case.expected(self.model.get(place), place);
            self.fit.add(expected, self.dump.get(self.in_dump), self.case.slack);
            self.in_dump += 1;
        }
    }

    fn advance(&mut self) {
        let length = self.length(self.in_model);
        self.take(self.in_model, length);
        self.in_model += length;
    }

    /// The walk, if its slips account for the dump's length, or enough has matched after them.
    fn proven(mut self, needed_bits: u64) -> Option<Self> {
        let ends_together = self.in_dump == self.case.dump.len() && self.case.is_end(self.in_model);
        (self.slips == 1 && ends_together || self.slips > 0 && self.fit.proof >= needed_bits)
            .then_some(())?;
        self.fit = self.case.lead(self.start).then(self.fit);
        self.case.is_explained_by(&self.fit).then_some(self)
    }

    /// Walks to the end, skipping the steps that the dump lacks.
    fn over_gaps(mut self) -> Option<Self> {
        let Case { model, dump, unpadded, .. } = self.case;
        // A single gap is tried first, as a search may stop too soon at a sample that recurs.
        let single = [model.len(), *unpadded].into_iter().find_map(|end| {
            let is_whole = |&gap: &u64| gap > 0 && self.steps.position(self.in_model + gap) == 0;
            let gap = end.checked_sub(dump.len()).filter(is_whole)?;
            self.case
                .fit(self.in_dump..u64::MAX, self.case.model_from(self.in_model + gap))
                .map(|_| gap)
        });
        if let Some(gap) = single {
            self.skip_to(self.in_model + gap);
        }
        let mut needed_bits = 0;
        while self.in_dump < dump.len() && self.in_model < model.len() {
            let mut place = self.in_model;
            while !self.is_at(place) {
                place = Some(place + self.step_at(place)).filter(|&next| next < model.len())?;
            }
            if place > self.in_model {
                needed_bits += PROOF_BITS + u64::from((place - self.in_model).ilog2());
                self.skip_to(place);
            }
            self.advance();
        }
        dump.is_silent(self.in_dump..u64::MAX).then_some(())?;
        self.proven(needed_bits)
    }

    /// Walks to the end, skipping each run of up to `longest` steps that repeats the run before.
    fn over_repeats(mut self, longest: u64) -> Option<Self> {
        let Case { model, dump, .. } = self.case;
        let (mut is_repeating, mut needed_bits) = (false, PROOF_BITS);
        while self.in_dump < dump.len() {
            if self.is_at(self.in_model) {
                self.advance();
                is_repeating = false;
                continue;
            } else if self.in_model == model.len() && dump.is_silent(self.in_dump..u64::MAX) {
                break;
            }
            let done = self.steps.frame_at(self.in_model);
            let (run, before) = (1..=longest.min(done)).find_map(|run| {
                let before = self.steps.start(done - run);
                let length = self.in_model - before;
                (length <= dump.len() - self.in_dump && self.has(before, length))
                    .then_some((run, before))
            })?;
            if self.slips == 0 {
                self.first_slip = before;
            }
            if run > 1 {
                needed_bits += PROOF_BITS + u64::from(run.ilog2());
            }
            self.slips += u64::from(!is_repeating);
            self.slipped_steps += run;
            self.take(before, self.in_model - before);
            is_repeating = true;
        }
        self.proven(needed_bits)
    }

    /// `what` happened to the samples by which the dump and the model have drifted apart.
    fn finding(&self, cause: Cause, what: &str, remedy: String) -> Finding {
        let (case, first) = (self.case, self.first_slip);
        let samples = self.in_dump.abs_diff(self.in_model);
        let amount = if self.is_by_frame {
            counted(self.slipped_steps, "frame")
        } else {
            case.beats(samples)
        };
        let places = match self.slips {
            1 => String::new(),
            slips => format!(" in {slips} places, first"),
        };
        let evidence = format!(
            "OUTPUT {what} {amount}{places} at the model's sample {first}, in frame {}, and all \
             its other samples match",
            case.frames().frame_at(first)
        );
        let finding = Finding::new(cause, evidence, remedy).on(Side::Output).within(&self.fit);
        finding.by(samples as i64).at(first).and(case.ending(self.in_dump, self.in_model))
    }
}

/// Whole frames, at the start or in the middle.
pub(super) fn missing(case: &Case) -> Option<Finding> {
    let walk = Walk::new(case, None).over_gaps()?;
    let remedy = "check that the source sent every frame of INPUT, that the core was not reset, \
                  and that the recording was running all the time";
    // A dump that makes up for the frames at its end has an offset.
    (walk.in_dump == case.dump.len())
        .then(|| walk.finding(Cause::Missing, "lacks", remedy.to_owned()))
}

pub(super) fn dropped(case: &Case) -> Option<Finding> {
    let walk = steps(case).find_map(|step| Walk::new(case, step).over_gaps())?;
    let remedy = format!(
        "record a beat on every clock with {}, and check any FIFO after the core for overflow",
        case.output_handshake()
    );
    Some(walk.finding(Cause::Dropped, "lacks", remedy))
}

/// Single beats, samples or frames: a b b b c.
pub(super) fn repeated(case: &Case) -> Option<Finding> {
    let remedy = format!(
        "the core holds its output while it is stalled, so record a beat only on a clock with {}",
        case.output_handshake()
    );
    repeats(case, 1, remedy)
}

/// Several in a row: a b a b c.
pub(super) fn repeated_runs(case: &Case) -> Option<Finding> {
    let remedy = "the core never goes back to an earlier beat, so check the read pointer of any \
                  FIFO or buffer after it, and that the pieces of the recording do not overlap";
    repeats(case, LONGEST_RUN, remedy.to_owned())
}

fn repeats(case: &Case, longest: u64, remedy: String) -> Option<Finding> {
    // More silence before the signal is an offset.
    if case.model.is_silent(0..case.first) {
        return None;
    }
    let mut steps = steps(case).chain([None]);
    let walk = steps.find_map(|step| Walk::new(case, step).over_repeats(longest))?;
    Some(walk.finding(Cause::Repeated, "repeats", remedy))
}

/// A beat, and then a single sample, which a width converter or an edit of the file can lose.
fn steps(case: &Case) -> impl Iterator<Item = Option<usize>> {
    let lanes = case.config().lanes;
    [lanes].into_iter().chain((lanes > 1).then_some(1)).map(Some)
}
