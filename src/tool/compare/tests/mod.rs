//! Dumps with a known fault, on cores and signals of every kind.

mod near;

use rand::RngExt;

use super::finding::Side;
use super::*;
use crate::config::Config;
use crate::model::BitTrueModel;
use crate::numeric::signal::Source;
use crate::numeric::{Arithmetic, Sample};
use crate::tool::settings::SettingsCycle;

const CORES: [&str; 8] = [
    "size=16",
    "size=64 width=12 lanes=4 order=bit-reversed",
    "size=32 inverse=true cyclic-prefix=8 lanes=2",
    "size=64 cyclic-prefix=16 rounding=truncate",
    "size=32 transform=dft rounding=half-up output-width=14",
    "size=64 inverse=true order=native width=8",
    "size=16 width=32 output-width=64",
    "size=64 guard-bits=0 overflow=wrap lanes=8 interface=plain",
];

struct Trial {
    core: &'static str,
    config: Config,
    input: Vec<Sample>,
    good: Vec<Sample>,
    frame: usize,
    lanes: usize,
}

/// What the core with `settings` makes of `input`.
fn run(settings: &str, input: &[Sample]) -> Vec<Sample> {
    let config = Config::parse(settings);
    let mut model = BitTrueModel::new(&Arithmetic::new(&config));
    let transform = |frame: &[Sample]| {
        let (mut frame, mut output) = (frame.to_vec(), vec![Sample::ZERO; config.output_frame()]);
        frame.resize(config.input_frame(), Sample::ZERO);
        model.transform(&frame, &mut output).unwrap();
        output
    };
    input.chunks(config.input_frame()).flat_map(transform).collect()
}

impl Trial {
    fn new(core: &'static str, input: Vec<Sample>) -> Self {
        let (config, good) = (Config::parse(core), run(core, &input));
        Self { core, input, good, frame: config.output_frame(), lanes: config.lanes, config }
    }

    fn compare(&self, dump: &[Sample]) -> Comparison {
        self.compare_within(Allowance::default(), dump)
    }

    fn compare_within(&self, allowance: Allowance, dump: &[Sample]) -> Comparison {
        let (input, dump) = (self.input.iter().copied().map(Ok), dump.iter().copied().map(Ok));
        let (arithmetic, rows) = (Arithmetic::new(&self.config), vec![self.config.settings()]);
        let cycle = SettingsCycle::new(rows);
        compare(Subject { allowance, ..Subject::new(&arithmetic, &cycle) }, input, dump).unwrap()
    }

    #[track_caller]
    fn finds(&self, cause: Cause, dump: &[Sample]) -> Finding {
        let what = format!("{}, {} samples", self.core, self.input.len());
        let (_, finding) = self.compare(dump).failure.unwrap_or_else(|| panic!("{what} matches"));
        assert_eq!(finding.cause, cause, "{what}: {}", finding.evidence);
        finding
    }

    fn with(&self, setting: &str) -> Vec<Sample> {
        run(&format!("{} {setting}", self.core), &self.input)
    }
}

/// Full-scale noise, which overflows a core that can.
fn noise(core: &str, count: usize) -> Vec<Sample> {
    Source::new(count as u64).codes(count, Arithmetic::new(&Config::parse(core)).input)
}

fn zeros(count: usize) -> Vec<Sample> {
    vec![Sample::ZERO; count]
}

fn map(samples: &[Sample], change: impl Fn(Sample) -> Sample) -> Vec<Sample> {
    samples.iter().copied().map(change).collect()
}

/// Each core on 12 frames of loud noise, and on quieter noise that starts after two and a half
/// frames of silence and ends inside a frame.
fn trials() -> impl Iterator<Item = Trial> {
    CORES.into_iter().flat_map(|core| {
        let frame = Config::parse(core).input_frame();
        let burst = [zeros(frame * 5 / 2), map(&noise(core, 9 * frame), |sample| sample / 8)];
        [Trial::new(core, noise(core, 12 * frame)), Trial::new(core, burst.concat())]
    })
}

fn without(samples: &[Sample], at: usize, count: usize) -> Vec<Sample> {
    [&samples[..at], &samples[at + count..]].concat()
}

fn twice(samples: &[Sample], at: usize, count: usize) -> Vec<Sample> {
    [&samples[..at + count], &samples[at..]].concat()
}

/// With the `count` samples at `at` there `more` times more.
fn held(samples: &[Sample], at: usize, count: usize, more: usize) -> Vec<Sample> {
    [&samples[..at], &samples[at..at + count].repeat(more), &samples[at..]].concat()
}

#[test]
fn only_a_dump_of_the_right_length_matches() {
    for trial in trials() {
        let Trial { good, frame, .. } = &trial;
        let whole = trial.compare(good);
        assert!(whole.failure.is_none() && whole.mismatches == 0 && !whole.omits_partial_frame);

        let is_partial = trial.input.len() % trial.config.input_frame() > 0;
        let unpadded = trial.compare(&good[..good.len() - frame]);
        assert_eq!(unpadded.omits_partial_frame, is_partial);
        assert_eq!(unpadded.failure.is_none(), is_partial);
        for length in [0, 1, 5 * frame, 5 * frame + 3, good.len() - 1] {
            assert_eq!(trial.finds(Cause::Missing, &good[..length]).at, Some(length as u64));
            assert_eq!(trial.compare(&good[..length]).mismatches as usize, good.len() - length);
        }
        for extra in [zeros(1), zeros(*frame), noise(trial.core, 7)] {
            trial.finds(Cause::Unknown, &[&good[..], &extra].concat());
        }
    }
}

#[test]
fn an_offset_is_found_either_way() {
    for trial in trials() {
        let Trial { good, frame, core, .. } = &trial;
        for k in [1, 3, frame + 1, 7 * frame + 5] {
            let late = [zeros(k), noise(core, k)].map(|lead| [lead, good.clone()].concat());
            for dump in late.iter().flat_map(|dump| [&dump[..], &dump[..good.len()]]) {
                assert_eq!(trial.finds(Cause::Offset, dump).amount, Some(k as i64));
            }
            let padded = [&good[k..], &zeros(k)].concat();
            for dump in [&good[k..], &good[k..k + 4 * frame], &padded] {
                assert_eq!(trial.finds(Cause::Offset, dump).amount, Some(-(k as i64)));
            }
        }
        let framed = [noise(core, 5000), good.clone(), noise(core, 50)].concat();
        assert_eq!(trial.finds(Cause::Offset, &framed).amount, Some(5000));
        trial.finds(Cause::Offset, &[zeros(*frame), good.clone()].concat());
    }
}

#[test]
fn swaps_and_conjugates_are_found_at_each_port() {
    let swap: fn(Sample) -> Sample = |sample| Sample::new(sample.im, sample.re);
    for trial in trials() {
        let largest = (1 << (trial.config.width - 1)) - 1;
        let conjugate = |sample: Sample| sample.conj();
        let fit = |sample: Sample| Sample::new(sample.re, sample.im.min(largest));
        for (cause, change) in [(Cause::Swapped, swap), (Cause::Conjugated, conjugate)] {
            let at_input = run(trial.core, &map(&trial.input, |sample| fit(change(sample))));
            assert_eq!(trial.finds(cause, &map(&trial.good, change)).side, Some(Side::Output));
            assert_eq!(trial.finds(cause, &at_input).side, Some(Side::Input));
            // At both ports the two are one fault but for rounding, which may not tell them apart.
            let (_, both) = trial.compare(&map(&at_input, change)).failure.unwrap();
            let is_listed = both.evidence.contains("equally true") && both.cause == Cause::Swapped;
            assert!(
                both.side == Some(Side::Both) && (both.cause == cause || is_listed),
                "{both:?}"
            );
        }
    }
}

#[test]
fn a_power_of_two_is_found_however_it_was_rounded() {
    for trial in trials() {
        let exponent = |dump: &[Sample]| trial.finds(Cause::Scaled, dump).amount.unwrap();
        let each = |samples: &[Sample], change: &dyn Fn(i64) -> i64| {
            map(samples, |sample| Sample::new(change(sample.re), change(sample.im)))
        };
        let width = Arithmetic::new(&trial.config).output.width();
        assert_eq!(exponent(&each(&trial.good, &|code| code >> 1)), -1);
        assert_eq!(exponent(&each(&trial.good, &|code| code / 4)), -2);
        assert_eq!(exponent(&each(&trial.good, &|code| code << 3)), 3);
        assert_eq!(exponent(&each(&trial.good, &|code| crate::numeric::wrap(code << 5, width))), 5);
        assert_eq!(exponent(&run(trial.core, &each(&trial.input, &|code| code >> 2))), -2);
        if width < 62 {
            assert_eq!(exponent(&trial.with(&format!("output-width={}", width + 2))), 2);
        }
        trial.finds(Cause::Unknown, &each(&trial.good, &|code| code / 3));
    }
}

#[test]
fn a_core_with_another_option_is_found() {
    for trial in trials() {
        let config = &trial.config;
        trial.finds(Cause::Direction, &trial.with(&format!("inverse={}", !config.inverse)));
        let orders = ["natural", "bit-reversed", "native", "digit-reversed"];
        let orders = orders[..4 - config.size_bits() as usize % 2].iter();
        let modes = ["convergent", "half-up", "truncate"].iter();
        let others = orders
            .map(|order| (Cause::Order, format!("order={order}")))
            .chain(modes.map(|mode| (Cause::Rounding, format!("rounding={mode}"))));
        let mut found = Vec::new();
        for (cause, setting) in others {
            let dump = trial.with(&setting);
            if dump != trial.good {
                found.push(trial.finds(cause, &dump).cause);
            }
        }
        assert!(found.contains(&Cause::Order) && found.contains(&Cause::Rounding));
    }
}

#[test]
fn slips_of_the_output_are_found_where_they_are() {
    for trial in trials() {
        let Trial { ref good, frame, lanes, .. } = trial;
        for at in [3 * frame, 4 * frame + lanes, good.len() - 2 * lanes] {
            let place = (Some(at as u64), Some(lanes as i64), Some(Side::Output));
            let dropped = trial.finds(Cause::Dropped, &without(good, at, lanes));
            assert_eq!((dropped.at, dropped.amount, dropped.side), place);
            let repeated = trial.finds(Cause::Repeated, &twice(good, at, lanes));
            assert_eq!((repeated.at, repeated.amount, repeated.side), place);
        }
        if good.last() != Some(&Sample::ZERO) {
            trial.finds(Cause::Repeated, &twice(good, good.len() - lanes, lanes));
        }
        trial.finds(Cause::Repeated, &twice(good, 4 * frame, frame));
        for at in [4 * frame + lanes, good.len() - 4 * lanes] {
            let run = trial.finds(Cause::Repeated, &twice(good, at, 4 * lanes));
            assert_eq!((run.at, run.amount), (Some(at as u64), Some(4 * lanes as i64)));
            let stall = trial.finds(Cause::Repeated, &held(good, at, lanes, 4));
            assert_eq!((stall.at, stall.amount), (run.at, run.amount));
        }
        trial.finds(Cause::Dropped, &without(good, 4 * frame + 1, 1));
        trial.finds(Cause::Dropped, &without(good, 4 * frame + lanes, 3 * lanes)[..8 * frame]);
        let (early, late) = (3 * frame + lanes, 8 * frame);
        trial.finds(Cause::Dropped, &without(&without(good, late, lanes), early, lanes));
        trial.finds(Cause::Repeated, &twice(&twice(good, late, lanes), early, lanes));
        trial.finds(Cause::Unknown, &twice(&without(good, late, lanes), early, lanes));

        for (first, count) in [(0, 1), (0, 5), (4, 1), (5, 3)] {
            let dump = without(good, first * frame, count * frame);
            assert_eq!(trial.finds(Cause::Missing, &dump).amount, Some((count * frame) as i64));
        }
    }
}

#[test]
fn slips_of_the_input_are_found_where_they_are() {
    for trial in trials() {
        let Trial { ref input, core, lanes, .. } = trial;
        let frame = trial.config.input_frame();
        for at in [4 * frame - 3 * lanes, 10 * frame - 2 * lanes] {
            let dumps = [
                (Cause::Dropped, without(input, at, lanes)),
                (Cause::Repeated, twice(input, at, lanes)),
            ];
            for (cause, sent) in dumps {
                let finding = trial.finds(cause, &run(core, &sent));
                assert_eq!((finding.side, finding.at), (Some(Side::Input), Some(at as u64)));
            }
        }
    }
    // Without overflow, the dump shows a shift of any size.
    for trial in trials().filter(|trial| trial.config.guard_bits.is_none()) {
        let (input, lanes) = (&trial.input, trial.lanes);
        let at = 5 * trial.config.input_frame() - 6 * lanes;
        for sent in [twice(input, at, 4 * lanes), held(input, at + 3 * lanes, lanes, 4)] {
            let finding = trial.finds(Cause::Repeated, &run(trial.core, &sent));
            assert_eq!((finding.side, finding.amount), (Some(Side::Input), Some(4 * lanes as i64)));
        }
        for k in [1, 5, 3 * trial.frame + 3] {
            let late = run(trial.core, &[zeros(k), trial.input.clone()].concat());
            assert_eq!(trial.finds(Cause::Offset, &late).amount, Some(k as i64));
            let early = run(trial.core, &trial.input[k..]);
            assert_eq!(trial.finds(Cause::Offset, &early).amount, Some(-(k as i64)));
        }
    }
}

#[test]
fn damage_and_double_faults_are_unknown() {
    let mut random = Source::new(7).random;
    let periodic = CORES
        .map(|core| Trial::new(core, noise(core, Config::parse(core).input_frame()).repeat(12)));
    for trial in trials().chain(periodic) {
        let Trial { ref good, frame, lanes, core, .. } = trial;
        let flipped = |samples: &[Sample], at: usize, bit: usize| {
            let mut dump = samples.to_vec();
            dump[at].re ^= 1 << bit;
            dump
        };
        let top_bit = Arithmetic::new(&trial.config).output.width() as usize - 2;
        let damaged = |samples: &[Sample], at: usize| flipped(samples, at, top_bit);
        for at in [0, good.len() - 1, random.random_range(0..good.len())] {
            let comparison = trial.compare(&flipped(good, at, at % 5));
            let (mismatch, finding) = comparison.failure.unwrap();
            let outcome = (comparison.mismatches, mismatch.sample, finding.cause);
            assert_eq!(outcome, (1, at as u64, Cause::Unknown), "{core}: {}", finding.evidence);
        }
        let conjugated = map(good, |sample| sample.conj());
        let faults = [
            noise(core, good.len() + 1),
            zeros(good.len()),
            [&good[..6 * frame], &zeros(6 * frame)].concat(),
            [&good[..6 * frame], &conjugated[6 * frame..]].concat(),
            damaged(&conjugated, good.len() - 1),
            damaged(&without(good, 4 * frame, lanes), 9 * frame),
            damaged(&map(good, |sample| sample / 2), 9 * frame),
            conjugated[3..].to_vec(),
            map(good, |sample| Sample::new(sample.re | 1, sample.im | 1)),
        ];
        faults.iter().for_each(|dump| drop(trial.finds(Cause::Unknown, dump)));
    }
}

#[test]
fn a_signal_that_repeats_every_frame_misleads_no_search() {
    for core in CORES {
        let trial = Trial::new(core, noise(core, Config::parse(core).input_frame()).repeat(12));
        let Trial { ref good, frame, lanes, .. } = trial;
        trial.finds(Cause::Dropped, &without(good, 2 * frame + lanes, lanes));
        trial.finds(Cause::Repeated, &twice(good, 2 * frame + lanes, lanes));
        trial.finds(Cause::Repeated, &twice(good, 2 * frame + lanes, 4 * lanes));
        assert_eq!(trial.finds(Cause::Offset, &good[3..]).amount, Some(-3));
        assert_eq!(trial.finds(Cause::Offset, &[&zeros(3), &good[..]].concat()).amount, Some(3));
    }
}

#[test]
fn a_slip_is_found_far_into_a_long_file() {
    let trial = Trial::new("size=256 lanes=2", noise("size=256", 300_000));
    let finding = trial.finds(Cause::Dropped, &without(&trial.good, 290_002, 2));
    assert_eq!(finding.at, Some(290_002));
    let sent = twice(&trial.input, 290_002, 2);
    assert_eq!(trial.finds(Cause::Repeated, &run(trial.core, &sent)).at, Some(290_002));
}
