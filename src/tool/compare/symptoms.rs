//! What can be said without a search: a dump of the wrong length, or the shape of the differences.

use super::case::Case;
use super::finding::{Cause, Finding, Side, counted};
use super::nearness::{Distance, TELLING_DB, difference, few_lsbs, shown_lsbs, size};
use super::prediction::{Prediction, shifted};
use crate::numeric::Sample;
use crate::tool::signal::to_float;

/// Rounding noise is in at least one of so many samples that are not zero.
const NOISE_SPACING: u64 = 16;
/// Differences that are everywhere and so far below the signal come from word lengths.
const NOISE_DB: f64 = 40.0;

/// The dump matches as far as it goes.
pub(super) fn short(case: &Case) -> Finding {
    let (length, frames) = (case.dump.len(), case.frames());
    let inside = match frames.position(length) {
        0 => String::new(),
        rest => format!(" and {}", counted(rest, "sample")),
    };
    let evidence = format!(
        "OUTPUT ends after {}{inside}, where the model gives {}, and every sample that it has \
         matches",
        counted(frames.frame_at(length), "frame"),
        counted(frames.frame_at(case.model.len()), "frame"),
    );
    let can_hold_back = !case.config().is_in_place() && !case.config().has_frame_buffer();
    let to_finish = if can_hold_back && case.unpadded < case.model.len() {
        "INPUT ends inside a frame, and a source that stops there can hold back earlier frames \
         too: send zeros to fill that frame, and keep recording until the last one is out"
    } else {
        "keep the clock and the recording running until the last frame is out, and close the file"
    };
    let remedy =
        format!("{to_finish}; to check a shorter run, cut INPUT to the frames that were recorded");
    let finding =
        Finding::new(Cause::Missing, evidence, remedy).on(Side::Output).within(&case.lead(length));
    finding.by((case.model.len() - length) as i64).at(length)
}

/// The dump has all of the model's output, and more.
pub(super) fn long(case: &Case) -> Finding {
    let length = case.model.len();
    let remedy = format!(
        "check that INPUT has all that the core was sent, including any frames that flush it, and \
         record a beat only on a clock with {}",
        case.output_handshake()
    );
    Finding::new(Cause::Unknown, format!("the first {length} samples match"), remedy)
        .within(&case.lead(length))
        .and(case.ending(length, length))
}

pub(super) fn silent(case: &Case) -> Finding {
    let remedy = format!(
        "check the reset, that the core's input is driven, and that beats are recorded on clocks \
         with {}",
        case.output_handshake()
    );
    Finding::new(Cause::Unknown, "every sample of OUTPUT is zero", remedy)
}

/// What the samples that differ by more than some threshold have in common.
#[derive(Default)]
struct Differences {
    count: u64,
    /// The first and the last frame that has one, and how many frames do.
    frames: Option<[u64; 2]>,
    frame_count: u64,
    /// A bit for each lane, and for each bit of I and of Q, that differs anywhere.
    lanes: u64,
    bits: [i64; 2],
    is_in_sound_frame: bool,
}

impl Differences {
    fn add(&mut self, case: &Case, place: u64, [expected, found]: [Sample; 2], overflowed: bool) {
        let frame = case.frames().frame_at(place);
        self.count += 1;
        self.frame_count += u64::from(self.frames.is_none_or(|[_, last]| last != frame));
        self.frames = Some([self.frames.map_or(frame, |[first, _]| first), frame]);
        self.lanes |= 1 << (place % case.config().lanes as u64);
        self.bits[0] |= expected.re ^ found.re;
        self.bits[1] |= expected.im ^ found.im;
        self.is_in_sound_frame |= !overflowed;
    }

    /// Whether they are spread as noise is over `signal`, the samples that are not zero. A stuck
    /// bit, a faulty lane or a glitch is not.
    fn are_spread_over(&self, signal: &Self) -> bool {
        let has_part = |part: usize| self.bits[part].count_ones() > 1 || signal.bits[part] == 0;
        self.count > 1
            && self.count * NOISE_SPACING >= signal.count
            && 2 * self.frame_count > signal.frame_count
            && (self.lanes.count_ones() > 1 || signal.lanes.count_ones() <= 1)
            && (0..2).all(has_part)
    }
}

/// No cause fits. The differences are then noise, or else this says what they have in common.
pub(super) fn describe(case: &Case, distance: Distance) -> Finding {
    let [mut signal, mut all, mut large]: [Differences; 3] = Default::default();
    let mut model = Prediction::new(case.subject, 0, case.input.read_from(0));
    let mut energies = [0.0; 2];
    for (found, place) in case.dump.read_from(0).zip(0..) {
        let Some(expected) = model.next() else { break };
        energies[0] += to_float(expected).norm_sqr();
        energies[1] += to_float(found).norm_sqr();
        let pair = [expected, found].map(|sample| shifted(sample, -model.padding_bits()));
        let error = size(difference(pair[1], pair[0]));
        if expected != Sample::ZERO {
            signal.add(case, place, [pair[0], Sample::ZERO], model.overflowed);
        }
        if error > 0.0 {
            all.add(case, place, pair, model.overflowed);
        }
        if error > case.slack {
            large.add(case, place, pair, model.overflowed);
        }
    }
    let compared = case.dump.len().min(case.model.len());
    let ending = case.ending(compared, compared);
    // An error below one LSB is in values between codes, of which few round to another code.
    let is_spread = distance.largest < 1.0 || all.are_spread_over(&signal);
    let is_small = distance.largest <= few_lsbs(case.subject.arithmetic.output);
    let is_faint = distance.sqnr_db() >= TELLING_DB && !case.as_it_is.has_wrong_gain();
    if is_spread && is_small && is_faint && ending.is_none() {
        return noise(distance);
    }

    // Among noise, it is the large differences that tell.
    let is_among_noise = (1..all.count).contains(&large.count) && !large.are_spread_over(&signal);
    let (shown, above) = match is_among_noise {
        true => (&large, format!(" of more than {} LSB", case.slack)),
        false => (&all, String::new()),
    };
    let mut facts = Vec::from_iter(shown.frames.map(|[first, last]| match first == last {
        true => format!("the differences{above} are in frame {first}"),
        false => format!("the differences{above} are in frames {first} to {last}"),
    }));
    if shown.count > 1 && case.config().lanes > 1 && shown.lanes.is_power_of_two() {
        facts.push(format!("they are all in lane {}", shown.lanes.ilog2()));
    }
    if let [bits, 0] | [0, bits] = all.bits
        && bits != 0
    {
        let part = if all.bits[1] == 0 { "I" } else { "Q" };
        facts.push(match bits.count_ones() {
            1 => format!("only bit {} of {part} differs", bits.trailing_zeros()),
            _ => format!("only {part} differs"),
        });
    }
    let level = (energies[1] / energies[0]).sqrt();
    if level.is_normal() && !(0.75..1.33).contains(&level) {
        facts.push(format!("the RMS of OUTPUT is 2^{:.1} times the model's", level.log2()));
    }
    let is_in_padding = |[first, _]: [u64; 2]| case.frames().start(first) >= case.unpadded;
    let remedy = if shown.frames.is_some_and(is_in_padding) {
        facts.push("that is the last frame, which INPUT does not fill".to_owned());
        "the model pads that frame with zeros: send the core zeros too, or add to INPUT what it \
         was sent"
    } else if shown.count > 0 && !shown.is_in_sound_frame {
        facts.push("every frame that has one overflows in the model".to_owned());
        "check the core's --overflow and --guard-bits"
    } else if !is_among_noise
        && all.count > 1
        && (is_small || is_spread && distance.sqnr_db() >= NOISE_DB)
    {
        "small differences can come from other word lengths, such as --fraction-bits or \
         --twiddle-width; for another core or a floating-point model, --tolerance and --min-sqnr \
         say how near is near enough"
    } else {
        "check that CORE and INPUT are those of this run, and the notes on how both files were \
         read; `fwft verify` with --input INPUT checks the core's Verilog alone on these samples"
    };
    Finding::new(Cause::Unknown, "no single known fault explains all of OUTPUT", remedy)
        .and(facts)
        .and(ending)
}

fn noise(distance: Distance) -> Finding {
    let largest = shown_lsbs(distance.largest);
    let evidence = format!(
        "every sample of OUTPUT is within {largest} LSB of the model's, and the differences are \
         spread as the noise of another arithmetic is"
    );
    let remedy = format!(
        "if OUTPUT is from another core or a floating-point model, it passes --tolerance {largest} \
         and --min-sqnr {}; if it is from CORE, it must match bit for bit, so check word lengths \
         such as --fraction-bits and --twiddle-width, and how the source rounds INPUT",
        distance.sqnr_db().floor()
    );
    Finding { residual: Some(distance.largest), ..Finding::new(Cause::Rounding, evidence, remedy) }
}
