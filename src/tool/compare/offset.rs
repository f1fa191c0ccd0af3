//! A dump that starts before or after the model's output does.

use std::ops::Range;

use super::case::{Case, PROOF_BITS};
use super::finding::{Cause, Finding, Side, counted};
use super::nearness::Fit;
use super::tape::Tape;

/// So many samples in a row are no accident.
const RUN_SAMPLES: u64 = 16;
/// A search gives up once it has compared so many samples for each one in its stream.
const EFFORT: u64 = 256;

/// The samples `found` of the dump are the model's, from its sample `start` on.
struct Alignment {
    found: Range<u64>,
    start: u64,
    fit: Fit,
}

pub(super) fn diagnose(case: &Case) -> Option<Finding> {
    let (model, dump) = (&case.model, &case.dump);
    let early = search(case, model, dump, 0..dump.len())
        .and_then(|(shift, length)| Alignment::new(case, 0..length, shift));
    let late = search(case, dump, model, 0..model.len())
        .and_then(|(shift, length)| Alignment::new(case, shift..shift + length, 0));
    let proven = [late, early].into_iter().flatten().filter(|alignment| alignment.is_proven(case));
    Some(proven.max_by_key(Alignment::len)?.finding(case))
}

impl Alignment {
    fn new(case: &Case, found: Range<u64>, start: u64) -> Option<Self> {
        Some(Self { fit: case.fit(found.clone(), case.model_from(start))?, found, start })
    }

    fn len(&self) -> u64 {
        self.found.end - self.found.start
    }

    /// An offset leaves the samples before and after `found` unexplained. It must not use them to
    /// hide another fault, as it could wherever the signal repeats itself.
    fn is_proven(&self, case: &Case) -> bool {
        let Self { found, start, fit } = self;
        let (model, dump) = (&case.model, &case.dump);
        let outside = [0..found.start, found.end..dump.len()];
        let is_idle = |range: &Range<u64>| {
            let first = dump.cursor().get(range.start);
            dump.read(range.clone()).all(|sample| sample == first)
        };
        let is_from_model = |range: &Range<u64>| {
            let piece = range.start..range.end.min(range.start + RUN_SAMPLES);
            search(case, model, dump, piece).is_some_and(|(_, length)| length == RUN_SAMPLES)
        };

        let shift = start + found.start;
        let ends_together = found.end == dump.len() && case.is_end(start + self.len());
        let needed = if ends_together { 1 } else { PROOF_BITS + u64::from(shift.ilog2()) };
        let starts_right = found.start > 0 && case.lead(case.first).proof >= PROOF_BITS;
        let needs_shift = || {
            found.end > model.len()
                || case.fit(found.clone(), case.model_from(found.start)).is_none()
        };
        let is_most = 2 * self.len() >= dump.len().min(model.len());
        let is_apart = || self.len() >= RUN_SAMPLES && !outside.iter().any(is_from_model);
        fit.proof >= needed
            && case.is_explained_by(fit)
            && !starts_right
            && (outside.iter().all(is_idle) && (found.start > 0 || case.first < found.end)
                || needs_shift() && (is_most || is_apart()))
    }

    fn finding(&self, case: &Case) -> Finding {
        let matched = counted(self.len(), "sample");
        let finding = if self.start > 0 {
            let skipped = counted(self.start, "sample");
            let evidence = format!(
                "OUTPUT is {skipped} early: it starts at the model's sample {}, and {matched} \
                 match from there",
                self.start
            );
            let remedy = "start recording before the core's first valid output beat, and check \
                          that the data and its valid flag are delayed alike";
            Finding::new(Cause::Offset, evidence, remedy).by(-(self.start as i64))
        } else {
            let lead = counted(self.found.start, "sample");
            let zeros = if case.dump.is_silent(0..self.found.start) { ", all zero," } else { "" };
            let evidence = format!(
                "OUTPUT is {lead} late: it has {lead}{zeros} before the model's first, and then \
                 {matched} match"
            );
            let remedy = format!(
                "record a beat only on a clock with {}, or remove the first {lead} of OUTPUT",
                case.output_handshake()
            );
            Finding::new(Cause::Offset, evidence, remedy).by(self.found.start as i64)
        };
        finding
            .on(Side::Output)
            .within(&self.fit)
            .and(case.ending(self.found.end, self.start + self.len()))
    }
}

/// The first place above 0 at which `stream` is near the samples `piece` of `source`, or as many of
/// them as fit before its end, and how many that is. One of the two is the model's output.
///
/// The two samples that ruled out the last place are tried first at the next. One of them stands
/// out, so that silence and signals that repeat are not compared in full at every place.
fn search(case: &Case, stream: &Tape, source: &Tape, piece: Range<u64>) -> Option<(u64, u64)> {
    let is_in_model = std::ptr::eq(stream, &case.model);
    // Each of the three kinds of probe stays near its last place, so each has its own cursors.
    let mut probes = [(); 3].map(|()| (stream.cursor(), source.cursor()));
    let mut differs = |probe: usize, place: u64, step: u64| {
        let (there, here) = (place + step, piece.start + step);
        let (in_stream, in_source) = (probes[probe].0.get(there), probes[probe].1.get(here));
        !match is_in_model {
            true => case.is_near(case.expected(in_stream, there), in_source),
            false => case.is_near(case.expected(in_source, here), in_stream),
        }
    };
    let (mut last_step, mut last_there, mut effort) = (0, 0u64, EFFORT * stream.len());
    for place in 1..if piece.is_empty() { 0 } else { stream.len() } {
        let length = (piece.end - piece.start).min(stream.len() - place);
        let steps = [last_step, last_there.wrapping_sub(place)];
        if (0..2).any(|probe| steps[probe] < length && differs(probe, place, steps[probe])) {
            continue;
        }
        let Some(step) = (0..length).find(|&step| differs(2, place, step)) else {
            return Some((place, length));
        };
        (last_step, last_there, effort) = (step, place + step, effort.checked_sub(step)?);
    }
    None
}
