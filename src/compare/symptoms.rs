//! What can be said without a search: a dump of the wrong length, or the shape of the differences.

use super::case::Case;
use super::finding::{Cause, Finding, Side, counted};
use super::prediction::{Prediction, shifted};

/// Differences up to so many LSBs look like rounding noise.
const NOISE_LSBS: u64 = 8;

/// The dump matches as far as it goes.
pub(super) fn short(case: &Case) -> Finding {
    let (length, frames) = (case.dump.len(), case.frames());
    let inside = match frames.position(length) {
        0 => String::new(),
        rest => format!(" and {}", counted(rest, "sample")),
    };
    let evidence = format!(
        "every sample of OUTPUT matches, but it ends after {}{inside}, where the model gives {}",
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
    let finding = Finding::new(Cause::Missing, evidence, remedy).on(Side::Output);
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

/// No cause fits, so this says what the differences have in common.
pub(super) fn unexplained(case: &Case) -> Finding {
    let lanes = case.config().lanes as u64;
    let (mut count, mut last, mut largest) = (0, case.first, 0);
    // A bit for each lane, and for each bit of I and of Q, that differs anywhere.
    let (mut wrong_lanes, mut wrong_bits) = (0u64, [0i64; 2]);
    let mut only_overflowed = true;
    let mut model = Prediction::new(case.subject, 0, case.input.read_from(0));
    for (found, place) in case.dump.read_from(0).zip(0..) {
        let Some(expected) = model.next() else { break };
        if expected != found {
            (count, last) = (count + 1, place);
            let [expected, found] =
                [expected, found].map(|sample| shifted(sample, -model.padding_bits()));
            largest =
                largest.max(expected.re.abs_diff(found.re).max(expected.im.abs_diff(found.im)));
            wrong_lanes |= 1 << (place % lanes);
            wrong_bits[0] |= expected.re ^ found.re;
            wrong_bits[1] |= expected.im ^ found.im;
            only_overflowed &= model.overflowed;
        }
    }

    let frames = match (case.frames().frame_at(case.first), case.frames().frame_at(last)) {
        (first, last) if first == last => format!("frame {first}"),
        (first, last) => format!("frames {first} to {last}"),
    };
    let mut facts = vec![format!(
        "the differences are in {frames}, and the largest is {}",
        counted(largest, "LSB")
    )];
    if count > 1 && lanes > 1 && wrong_lanes.is_power_of_two() {
        facts.push(format!("only lane {} differs", wrong_lanes.ilog2()));
    }
    if let [bits, 0] | [0, bits] = wrong_bits {
        let part = if wrong_bits[1] == 0 { "I" } else { "Q" };
        facts.push(match bits.count_ones() {
            1 => format!("only bit {} of {part} differs", bits.trailing_zeros()),
            _ => format!("only {part} differs"),
        });
    }
    let remedy = if case.first >= case.unpadded {
        facts.push("that is the last frame, which INPUT does not fill".to_owned());
        "the model pads that frame with zeros: send the core zeros too, or add to INPUT what it \
         was sent"
    } else if only_overflowed {
        facts.push("every frame that differs overflows in the model".to_owned());
        "check the core's --overflow and --guard-bits"
    } else if largest <= NOISE_LSBS && count > 1 {
        "small differences come from other word lengths, such as --fraction-bits or \
         --twiddle-width, or from a source that rounds INPUT to other codes than fwft does"
    } else {
        "check that CORE and INPUT are those of this run, and the notes on how both files were \
         read; `fwft verify` with --input INPUT checks the core's Verilog alone on these samples"
    };
    let compared = case.dump.len().min(case.model.len());
    Finding::new(Cause::Unknown, "no single known fault explains all of OUTPUT", remedy)
        .and(facts)
        .and(case.ending(compared, compared))
}
