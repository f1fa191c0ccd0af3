//! Input that slipped on its way into the core, so that every later frame holds other samples.
//!
//! The inverse transform of the dump shows roughly what the core was given. That suggests where the
//! input slipped and by how much, and the bit-true model then has to confirm it.

use num_complex::Complex64;

use super::case::Case;
use super::finding::{Cause, Finding, Side, counted};
use super::nearness::Fit;
use super::prediction::Prediction;
use crate::config::FrameSettings;
use crate::float::reference::FloatModel;
use crate::numeric::Sample;
use crate::tool::signal::{rms, to_float};

/// The samples of the recovered input that are looked for in INPUT.
const PROBE_SAMPLES: usize = 32;
/// How many of the likeliest shifts are tried, besides one beat either way.
const SHIFTS: usize = 4;
/// The samples that may be transformed to find the place of a slip. The likeliest place is right
/// unless the frame overflowed, and up to 1024 points this allows for trying every place.
const SEARCH_SAMPLES: usize = 1 << 24;

/// So many slips after the first that fits are tried for a better fit.
const RIVALS: usize = 8;
/// The most beats for which a source is suspected of having stuck at one of them.
const HELD_BEATS: i64 = 64;

/// From its sample `at` on, the core got the sample of INPUT that is `shift` further on.
#[derive(Clone, Copy)]
struct Slip {
    at: u64,
    shift: i64,
    /// Whether the samples that the core got again are all the one beat before `at`: a b b b c,
    /// rather than a b a b c.
    is_held: bool,
}

pub(super) fn diagnose(case: &Case) -> Option<Finding> {
    // Skipping the rest of the input would explain any dump that falls silent.
    if case.dump.is_silent(case.first..u64::MAX) {
        return None;
    }
    let (frame, lanes) = (case.frames().frame_at(case.first), case.config().lanes as i64);
    let recovered = recover(case, frame)?;
    let mut shifts = vec![lanes, -lanes];
    shifts.extend(likely_shifts(case, frame).into_iter().filter(|shift| shift.abs() != lanes));
    let start = case.input_frames().start(frame);
    let follow = |slip: Slip, from: u64| {
        let input =
            slip.input(case, frame).skip((case.input_frames().start(from) - start) as usize);
        let expected = Prediction::new(case.subject, from, input).with_lsbs();
        case.follow(case.frames().start(from), expected)
    };
    let may_be_held =
        |shift: i64| shift % lanes == 0 && (2..=HELD_BEATS).contains(&(-shift / lanes));
    // The frames after the slip depend on the shift alone, which rules most shifts out at once.
    shifts.retain(|&shift| {
        let held = if may_be_held(shift) { shift.unsigned_abs() } else { 0 };
        let last = case.input_frames().frame_at(case.input_frames().start(frame + 1) - 1 + held);
        follow(Slip::new(start, shift), last + 1).is_some()
    });
    let places = SEARCH_SAMPLES / recovered.len() / shifts.len().max(1);
    let slips = |shift| {
        let with_held = move |slip: Slip| {
            let is_possible = may_be_held(shift) && slip.at >= lanes as u64;
            std::iter::once(slip).chain(is_possible.then_some(Slip { is_held: true, ..slip }))
        };
        likely_slips(case, frame, &recovered, shift).flat_map(with_held).take(places)
    };
    // With slack the neighbours of a slip fit too, so the best of the first few is taken.
    let mut fitting =
        shifts.iter().copied().flat_map(slips).map(|slip| (slip, follow(slip, frame)));
    let first = fitting.find(|(_, fit)| fit.is_some())?;
    let rivals = fitting.take(if case.slack > 0.0 { RIVALS } else { 0 });
    let fitting = [first].into_iter().chain(rivals).filter_map(|(slip, fit)| Some((slip, fit?)));
    let error = |fit: &Fit| fit.distance.energies.error;
    let (slip, fit) = fitting.min_by(|one, other| error(&one.1).total_cmp(&error(&other.1)))?;
    let fit = case.lead(case.frames().start(frame)).then(fit);
    let ending = case.ending(fit.samples, case.model.len());
    case.is_explained_by(&fit).then(|| slip.finding(case).within(&fit).and(ending))
}

/// About what the core was given for a frame of the dump, without the prefix.
fn recover(case: &Case, frame: u64) -> Option<Vec<Complex64>> {
    let (arithmetic, settings) = (case.subject.arithmetic, case.subject.cycle.of_frame(frame));
    let undoing = FrameSettings { inverse: !settings.inverse, prefix: 0, ..settings };
    let gain = arithmetic.gain() * 2f64.powi(-case.subject.common_exponent.unwrap_or(0));
    let mut inverse = FloatModel::new(&case.config().for_frame(undoing), 1.0 / gain);
    let (mut dump, end) = (case.dump.cursor(), case.frames().start(frame + 1));
    let output: Vec<_> =
        (end - settings.size as u64..end).map(|place| to_float(dump.get(place))).collect();
    let mut input = output.clone();
    inverse.transform(&output, &mut input).ok()?;
    if case.config().has_block_scaling() && case.subject.common_exponent.is_none() {
        // Codes alone have lost their level, which is about that of the frame before it slipped.
        let sent: Vec<_> = case.input.read(case.input_frames().span(frame)).map(to_float).collect();
        let lsb = (rms(&sent) / rms(&input)).log2().round().exp2();
        input.iter_mut().for_each(|sample| *sample *= if lsb.is_normal() { lsb } else { 1.0 });
    }
    Some(input)
}

/// Where in INPUT a frame's samples start, after its prefix.
fn body_start(case: &Case, frame: u64) -> u64 {
    case.input_frames().start(frame + 1) - case.subject.cycle.of_frame(frame).size as u64
}

/// The shifts that best fit a loud stretch of the input after the slip in `frame`.
fn likely_shifts(case: &Case, frame: u64) -> Vec<i64> {
    let mut later = frame + 1..case.frames().frame_at(case.dump.len());
    let is_loud = |frame: &u64| !case.dump.is_silent(case.frames().span(*frame));
    let frame = later.find(is_loud).unwrap_or(frame);
    let Some(recovered) = recover(case, frame) else { return Vec::new() };
    let length = PROBE_SAMPLES.min(recovered.len());
    let energy = |piece: &[Complex64]| piece.iter().map(Complex64::norm_sqr).sum::<f64>();
    let pieces = recovered.chunks(length).enumerate();
    let Some((number, probe)) = pieces.max_by(|a, b| energy(a.1).total_cmp(&energy(b.1))) else {
        return Vec::new();
    };

    let unshifted = (body_start(case, frame) + (number * length) as u64) as i64;
    // The squared distance, and the size of the shift to settle ties.
    let mut best = [(f64::INFINITY, 0, 0); SHIFTS];
    let zeros = || std::iter::repeat_n(Sample::ZERO, length - 1);
    let mut window = std::collections::VecDeque::from(vec![Complex64::ZERO; length]);
    for (sample, start) in case.input.read_from(0).chain(zeros()).zip(1 - length as i64..) {
        window.pop_front();
        window.push_back(to_float(sample));
        let distance = window.iter().zip(probe).try_fold(0.0, |sum, (a, b)| {
            Some(sum + (a - b).norm_sqr()).filter(|&sum| sum <= best[SHIFTS - 1].0)
        });
        let shift = start - unshifted;
        let candidate = distance.map(|distance| (distance, shift.abs(), shift));
        if let Some(candidate) = candidate.filter(|&new| shift != 0 && new < best[SHIFTS - 1]) {
            best[SHIFTS - 1] = candidate;
            best.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
    }
    best.into_iter().map(|(.., shift)| shift).filter(|&shift| shift != 0).collect()
}

/// The slips by `shift` in `frame`, with those first that best fit the recovered input.
fn likely_slips(
    case: &Case,
    frame: u64,
    recovered: &[Complex64],
    shift: i64,
) -> impl Iterator<Item = Slip> + use<> {
    let (start, body) = (case.input_frames().start(frame), body_start(case, frame));
    let prefix = (body - start) as usize;
    let straight = Slip::new(start, 0).input(case, frame).skip(prefix);
    let shifted = Slip::new(start, shift).input(case, frame).skip(prefix);
    let zeros = || std::iter::repeat(Sample::ZERO);
    let pairs = straight.chain(zeros()).zip(shifted.chain(zeros()));

    // The squared distance from the recovered input, less that of a slip at the frame's start.
    let (mut distance, mut places) = (0.0, vec![(0.0, start)]);
    for ((&recovered, (straight, shifted)), after) in recovered.iter().zip(pairs).zip(body + 1..) {
        if straight != shifted {
            let from = |sample| (to_float(sample) - recovered).norm_sqr();
            distance += from(straight) - from(shifted);
            places.push((distance, after));
        }
    }
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    places.into_iter().map(move |(_, at)| Slip::new(at, shift))
}

impl Slip {
    fn new(at: u64, shift: i64) -> Self {
        Self { at, shift, is_held: false }
    }

    /// What the core got, from `frame` on. Before INPUT's start there are zeros.
    fn input(self, case: &Case, frame: u64) -> impl Iterator<Item = Sample> {
        let before = case.input.read(case.input_frames().start(frame)..self.at);
        let (held, resumed) = match self.is_held {
            true => (self.shift.unsigned_abs() as usize, self.at as i64),
            false => (0, self.at as i64 + self.shift),
        };
        let beat = self.at.saturating_sub(case.config().lanes as u64)..self.at;
        let held = Vec::from_iter(case.input.read(beat)).into_iter().cycle().take(held);
        let zeros = std::iter::repeat_n(Sample::ZERO, (-resumed).max(0) as usize);
        before.chain(held).chain(zeros).chain(case.input.read_from(resumed.max(0) as u64))
    }

    fn finding(self, case: &Case) -> Finding {
        let Self { at, shift, is_held } = self;
        let (samples, handshake) = (shift.unsigned_abs(), case.input_handshake());
        let matches = "every sample of OUTPUT matches if the core";
        let remedy = format!(
            "the source must move on to its next beat on exactly the clocks with {handshake}; the \
             core counts beats itself, so one slip moves every later frame"
        );
        let finding = if case.input.is_silent(0..at) {
            let count = counted(samples, "sample");
            let evidence = if shift > 0 {
                format!("{matches} missed the first {count} of INPUT")
            } else {
                format!("{matches} got {count} of zeros before INPUT")
            };
            let remedy = format!(
                "the first frame starts on the first clock after reset with {handshake}: check \
                 that the source offers INPUT's first sample then"
            );
            Finding::new(Cause::Offset, evidence, remedy).by(-shift)
        } else if shift > 0 {
            let evidence =
                format!("{matches} missed {} at sample {at} of INPUT", case.beats(samples));
            Finding::new(Cause::Dropped, evidence, remedy).by(shift).at(at)
        } else if is_held {
            let lanes = case.config().lanes as u64;
            let (at, times) = (at - lanes, 1 + samples / lanes);
            let evidence = format!("{matches} got the beat at sample {at} of INPUT {times} times");
            Finding::new(Cause::Repeated, evidence, remedy).by(-shift).at(at)
        } else {
            let (beats, at) = (case.beats(samples), at.saturating_sub(samples));
            let evidence = format!("{matches} got {beats} twice, at sample {at} of INPUT");
            Finding::new(Cause::Repeated, evidence, remedy).by(-shift).at(at)
        };
        finding.on(Side::Input)
    }
}
