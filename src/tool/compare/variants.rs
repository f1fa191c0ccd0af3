//! Causes that leave every sample in its frame: I and Q mixed up, a core with one other option, or
//! frames with other settings.

use std::convert::identity;

use super::case::Case;
use super::finding::{Cause, Finding, Side};
use super::nearness::Fit;
use super::prediction::Subject;
use crate::config::{Config, FrameSettings, Options, Order, Overflow, Rounding};
use crate::numeric::{Arithmetic, Sample, limit};
use crate::tool::settings::SettingsCycle;

const DIRECTION_REMEDY: &str = "the direction field of the word is 1 for forward and 0 for \
                                inverse; --settings gives the direction of each frame";

/// Several of these can give the same bits: a DFT with I and Q swapped at both ports is an inverse
/// DFT. The one that takes a single mistake is named, and the others are listed.
pub(super) fn diagnose(case: &Case) -> Option<Finding> {
    let one_port = [Side::Output, Side::Input].into_iter().flat_map(|side| mix_ups(case, side));
    let others = other_cores(case).into_iter().chain(centred(case)).chain(other_settings(case));
    let fits = one_port.chain(others).chain(mix_ups(case, Side::Both));
    let mut fits = fits.map(|(finding, fit)| (finding.within(&fit), fit));
    let (finding, fit) = fits.next().or_else(|| some_directions(case))?;
    let others: Vec<_> =
        fits.map(|(other, _)| format!("it is equally true that {}", other.evidence)).collect();
    Some(finding.and(others).and(case.ending_of(&fit)))
}

/// The swap and the conjugation at `side`, if they fit, and how well.
fn mix_ups(case: &Case, side: Side) -> impl Iterator<Item = (Finding, Fit)> {
    let (input, output) = (case.config().width, case.subject.output_width());
    let replay = |change: &dyn Fn(Sample, u32) -> Sample| {
        case.replay(
            case.subject,
            |sample| if side == Side::Output { sample } else { change(sample, input) },
            |sample| if side == Side::Input { sample } else { change(sample, output) },
        )
    };
    let (place, packing) = match side {
        Side::Input => ("at the core's input", "--packing"),
        Side::Output => ("at the core's output", "--output-packing"),
        Side::Both => ("at both ports of the core", "--packing"),
    };
    let evidence = |fault| format!("every sample of OUTPUT matches with {fault} {place}");

    let swapped = replay(&|sample, _| Sample::new(sample.im, sample.re)).map(|fit| {
        let remedy = format!(
            "the ports have I in the low half of a sample and Q in the high half, so check the \
             wiring {place}; if only a file has them the other way round, change {packing} or the \
             order of its columns"
        );
        (Finding::new(Cause::Swapped, evidence("I and Q swapped"), remedy).on(side), fit)
    });
    // The most negative code has no opposite. Hardware saturates it or leaves it, and software
    // lets it grow.
    let negations = [(0, Overflow::Saturate), (0, Overflow::Wrap), (1, Overflow::Saturate)];
    let conjugated = negations.into_iter().find_map(|(growth, overflow)| {
        replay(&|sample, width| {
            let width = width + if side == Side::Output { growth } else { 0 };
            Sample::new(sample.re, limit(-i128::from(sample.im), width.min(64), overflow).0)
        })
    });
    let conjugated = conjugated.map(|fit| {
        let remedy = format!("look for a sign change of Q, or a spectral inversion, {place}");
        (Finding::new(Cause::Conjugated, evidence("Q negated"), remedy).on(side), fit)
    });
    swapped.into_iter().chain(conjugated)
}

/// The cores that differ from this one in one option and give the dump.
fn other_cores(case: &Case) -> Vec<(Finding, Fit)> {
    let config = case.config();
    let changed = |change: &dyn Fn(&mut Options)| {
        let mut options = config.options();
        change(&mut options);
        Config::new(&options).ok()
    };
    let finding = |cause, theirs: String, ours: String| {
        Finding::new(
            cause,
            format!("every sample of OUTPUT matches a core with {theirs}, where CORE has {ours}"),
            format!(
                "check which core was built: generate it with {ours}, or compare with one that has \
                 {theirs}"
            ),
        )
    };

    let mut others = Vec::new();
    let mut orders_seen = vec![config.order_bits()];
    for order in [Order::Natural, Order::BitReversed, Order::DigitReversed, Order::Native] {
        let other = changed(&|options| options.order = order);
        // `native` is often another order under a second name.
        let Some(other) = other.filter(|other| !orders_seen.contains(&other.order_bits())) else {
            continue;
        };
        orders_seen.push(other.order_bits());
        let side = if config.inverse { Side::Input } else { Side::Output };
        let (theirs, ours) = (format!("--order {order}"), format!("--order {}", config.order));
        others.push((other, finding(Cause::Order, theirs, ours).on(side)));
    }
    let direction = |inverse| if inverse { "--inverse" } else { "--no-inverse" }.to_owned();
    let reversed =
        changed(&|options| options.inverse ^= true).filter(|_| !config.run_time.direction);
    others.extend(reversed.map(|other| {
        (other, finding(Cause::Direction, direction(!config.inverse), direction(config.inverse)))
    }));
    let roundings = [Rounding::Convergent, Rounding::HalfUp, Rounding::Truncate];
    for rounding in roundings.into_iter().filter(|&rounding| rounding != config.rounding) {
        let (theirs, ours) =
            (format!("--rounding {rounding}"), format!("--rounding {}", config.rounding));
        let other = changed(&|options| options.rounding = rounding);
        others.extend(other.map(|other| (other, finding(Cause::Rounding, theirs, ours))));
    }

    let fitting = |(other, finding): (Config, Finding)| {
        let cycle = with_direction(case.subject.cycle, other.inverse != config.inverse);
        let subject =
            Subject { arithmetic: &Arithmetic::new(&other), cycle: &cycle, ..case.subject };
        Some((finding, case.replay(subject, identity, identity)?))
    };
    others.into_iter().filter_map(fitting).collect()
}

/// Spectra with DC in the centre, in the core's order or else in natural order.
fn centred(case: &Case) -> Option<(Finding, Fit)> {
    let config = case.config();
    let side = if config.inverse { Side::Input } else { Side::Output };
    let natural = Config::new(&Options { order: Order::Natural, ..config.options() }).ok();
    let natural = natural.filter(|natural| natural.order_bits() != config.order_bits());
    let natural = natural.map(|natural| Arithmetic::new(&natural));
    let own = (case.subject.arithmetic, String::new());
    let other = format!(" and in natural order, where CORE has --order {}", config.order);
    [own].into_iter().chain(natural.as_ref().zip(Some(other))).find_map(|(arithmetic, order)| {
        let subject = Subject { arithmetic, is_centred: true, ..case.subject };
        let fit = case.replay(subject, identity, identity)?;
        let evidence =
            format!("every sample of OUTPUT matches if each spectrum has DC in the centre{order}");
        let remedy = "the core has DC in bin 0: leave out the fftshift, or exchange the halves of \
                      each spectrum before you compare";
        let finding = Finding::new(Cause::Order, evidence, remedy);
        Some((if config.run_time.direction { finding } else { finding.on(side) }, fit))
    })
}

/// The other direction in just the frames that differ, as when `--settings` is left out.
fn some_directions(case: &Case) -> Option<(Finding, Fit)> {
    case.config().run_time.direction.then_some(())?;
    let (mut rows, mut turned) = (Vec::new(), Vec::new());
    let mut pairs = case.model_from(0).zip(case.dump.read_from(0));
    for frame in 0..case.frames().frame_at(case.model.len()) {
        let (mut row, samples) = (case.subject.cycle.of_frame(frame), case.frames().length(frame));
        let of_frame = pairs.by_ref().take(samples as usize);
        if of_frame.filter(|&(expected, found)| !case.is_near(expected, found)).count() > 0 {
            row.inverse ^= true;
            turned.push(frame);
        }
        rows.push(row);
    }
    let (first, cycle) = (*turned.first()?, SettingsCycle::new(rows));
    let fit = case.replay(Subject { cycle: &cycle, ..case.subject }, identity, identity)?;
    let evidence = match turned.len() {
        1 => format!("frame {first}"),
        count => format!("{count} frames, of which the first is frame {first},"),
    };
    let evidence = format!("every sample of OUTPUT matches if {evidence} had the other direction");
    let finding = Finding::new(Cause::Direction, evidence, DIRECTION_REMEDY);
    Some((finding.on(Side::Input).within(&fit), fit))
}

fn with_direction(cycle: &SettingsCycle, is_reversed: bool) -> SettingsCycle {
    let changed =
        |row: &FrameSettings| FrameSettings { inverse: row.inverse ^ is_reversed, ..*row };
    SettingsCycle::new(cycle.rows().iter().map(changed).collect())
}

/// The usual mistakes on `s_axis_config` that give the dump.
fn other_settings(case: &Case) -> Vec<(Finding, Fit)> {
    let (config, cycle) = (case.config(), case.subject.cycle);
    if !config.run_time.any() {
        return Vec::new();
    }
    let evidence = |fault| format!("every sample of OUTPUT matches if {fault}");
    let mut others = Vec::new();
    if config.run_time.direction {
        let finding = Finding::new(
            Cause::Direction,
            evidence("each frame had the other direction"),
            DIRECTION_REMEDY,
        );
        others.push((with_direction(cycle, true), finding));
    }
    let remedy = "check that the words are taken, with s_axis_config_tvalid and _tready both high, \
                  and that event_config_error stays low";
    let finding =
        Finding::new(Cause::Unknown, evidence("the core kept its settings after reset"), remedy);
    others.push((SettingsCycle::new(vec![config.settings()]), finding));
    let frames = case.input_frames().frame_at(case.input.len());
    let late =
        [config.settings()].into_iter().chain((0..=frames).map(|frame| cycle.of_frame(frame)));
    let remedy = "a word applies to the frames whose first beat is taken on a later clock, so \
                  offer it before that beat";
    let finding =
        Finding::new(Cause::Offset, evidence("each frame's settings came one frame late"), remedy);
    others.push((SettingsCycle::new(late.collect()), finding));

    let fitting = |(cycle, finding): (SettingsCycle, Finding)| {
        let subject = Subject { cycle: &cycle, ..case.subject };
        Some((finding.on(Side::Input), case.replay(subject, identity, identity)?))
    };
    others.into_iter().filter_map(fitting).collect()
}
