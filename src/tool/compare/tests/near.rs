//! Dumps from another arithmetic, with and without a fault.

use super::*;

/// With errors of up to 2 LSBs, as another core has.
fn blurred(samples: &[Sample]) -> Vec<Sample> {
    let mut random = Source::new(3).random;
    let mut blur = |code: i64| code.saturating_add(random.random_range(-2..=2));
    samples.iter().map(|sample| Sample::new(blur(sample.re), blur(sample.im))).collect()
}

/// Each core on noise that is far above 2 LSBs, and too quiet to overflow.
fn loud_trials() -> impl Iterator<Item = Trial> {
    CORES.into_iter().filter(|core| !core.contains("width=8")).map(|core| {
        let input = noise(core, 8 * Config::parse(core).input_frame());
        Trial::new(core, map(&input, |sample| sample / 4))
    })
}

#[test]
fn the_error_is_measured_and_each_limit_is_held_to_it() {
    for trial in loud_trials() {
        let dump = blurred(&trial.good);
        let energy = |sample: Sample| (sample.re as f64).powi(2) + (sample.im as f64).powi(2);
        let errors: Vec<_> = dump.iter().zip(&trial.good).map(|(a, b)| a - b).collect();
        let [signal, error] =
            [&trial.good, &errors].map(|all| all.iter().copied().map(energy).sum::<f64>());
        let sqnr = 10.0 * (signal / error).log10();
        let above = |limit: i64| {
            errors.iter().filter(|error| error.re.abs().max(error.im.abs()) > limit).count() as u64
        };
        for (tolerance_lsb, min_sqnr_db, mismatches) in [
            (None, None, above(0)),
            (Some(2.0), None, 0),
            (Some(1.99), None, above(1)),
            (None, Some(sqnr - 0.01), 0),
            (None, Some(sqnr + 0.01), above(0)),
            (Some(2.0), Some(sqnr - 0.01), 0),
            (Some(2.0), Some(sqnr + 0.01), above(0)),
            (Some(1.0), Some(sqnr - 0.01), above(1)),
        ] {
            let comparison = trial.compare_within(Allowance { tolerance_lsb, min_sqnr_db }, &dump);
            assert_eq!((comparison.mismatches, comparison.distance.largest), (mismatches, 2.0));
            assert!((comparison.distance.sqnr_db() - sqnr).abs() < 1e-6);
            assert_eq!(comparison.cause(), (mismatches > 0).then_some(Cause::Rounding));
        }
        // No limit excuses a wrong length.
        let lenient = Allowance { tolerance_lsb: Some(1e30), min_sqnr_db: Some(0.0) };
        let cause = |dump: &[Sample]| trial.compare_within(lenient, dump).cause();
        assert_eq!([cause(&[]), cause(&dump[..dump.len() - 1])], [Some(Cause::Missing); 2]);
        assert_eq!(cause(&[&dump[..], &zeros(1)].concat()), Some(Cause::Unknown));
    }
}

#[test]
fn each_cause_is_found_through_noise_and_says_how_near_it_came() {
    for trial in loud_trials() {
        let Trial { ref good, ref input, ref config, core, frame, lanes } = trial;
        let order = if core.contains("order") { "order=natural" } else { "order=bit-reversed" };
        let (at, sent_at) = (3 * frame + lanes, 4 * config.input_frame() - 3 * lanes);
        let faults = [
            (Cause::Swapped, None, map(good, |sample| Sample::new(sample.im, sample.re))),
            (Cause::Conjugated, None, map(good, |sample| sample.conj())),
            (Cause::Order, None, trial.with(order)),
            (Cause::Direction, None, trial.with(&format!("inverse={}", !config.inverse))),
            (Cause::Scaled, Some(-1), map(good, |sample| sample / 2)),
            (Cause::Offset, Some(5), [noise(core, 5), good.clone()].concat()),
            (Cause::Offset, Some(-3), good[3..].to_vec()),
            (Cause::Missing, Some(frame as i64), without(good, 2 * frame, frame)),
            (Cause::Missing, Some(7), good[..good.len() - 7].to_vec()),
            (Cause::Dropped, Some(lanes as i64), without(good, at, lanes)),
            (Cause::Dropped, Some(lanes as i64), run(core, &without(input, sent_at, lanes))),
            (Cause::Repeated, Some(lanes as i64), twice(good, at, lanes)),
            (Cause::Repeated, Some(4 * lanes as i64), twice(good, at, 4 * lanes)),
        ];
        for (cause, amount, dump) in faults {
            let finding = trial.finds(cause, &blurred(&dump));
            let residual = if cause == Cause::Scaled { 2.0..=2.5 } else { 2.0..=2.0 };
            assert!(residual.contains(&finding.residual.unwrap()), "{core}: {finding:?}");
            assert!(
                finding.amount == amount && finding.evidence.contains("within 2"),
                "{finding:?}"
            );
        }
    }
}

#[test]
fn dc_in_the_centre_is_an_order() {
    let centred = |samples: &[Sample]| -> Vec<Sample> {
        samples.chunks(32).flat_map(|frame| [&frame[16..], &frame[..16]].concat()).collect()
    };
    let (forward, inverse) = ("size=32 transform=dft", "size=32 inverse=true cyclic-prefix=4");
    let input = noise(forward, 128);
    let reversed = |samples: &[Sample]| -> Vec<Sample> {
        let place = |at: usize| at & !31 | at.reverse_bits() >> (usize::BITS - 5);
        (0..samples.len()).map(|at| samples[place(at)]).collect()
    };
    let spectra = centred(&run(forward, &input));
    for (core, dump) in [
        (forward, spectra.clone()),
        ("size=32 transform=dft order=bit-reversed", spectra.clone()),
        ("size=32 transform=dft order=bit-reversed", reversed(&spectra)),
        (inverse, run(inverse, &centred(&input))),
    ] {
        for (dump, residual) in [(blurred(&dump), 2.0), (dump, 0.0)] {
            let finding = Trial::new(core, input.clone()).finds(Cause::Order, &dump);
            assert!(finding.evidence.contains("centre") && finding.residual == Some(residual));
        }
    }
}

#[test]
fn only_a_factor_that_a_convention_explains_is_a_cause() {
    let trial = loud_trials().next().unwrap();
    let times = |factor: f64| {
        let part = |code: i64| (code as f64 * factor).round() as i64;
        blurred(&map(&trial.good, |sample| Sample::new(part(sample.re), part(sample.im))))
    };
    assert_eq!(trial.finds(Cause::Scaled, &times(4.0)).amount, Some(2));
    assert!(trial.finds(Cause::Scaled, &times(0.125f64.sqrt())).evidence.contains("√2 × 2^-2"));
    assert!(trial.finds(Cause::Unknown, &times(0.5555)).evidence.contains("times 0.555"));
    assert!(trial.finds(Cause::Unknown, &times(-1.5555)).evidence.contains("times -1.555"));
}

#[test]
fn noise_and_a_wide_tolerance_name_no_false_cause() {
    for trial in loud_trials() {
        let Trial { ref good, core, frame, .. } = trial;
        let mut glitch = blurred(good);
        glitch[3 * frame + 1] = -glitch[3 * frame + 1];
        let other_input: Vec<_> = trial.input.iter().rev().map(|sample| sample / 2).collect();
        let one_frame = [&good[..frame], &blurred(&good[frame..2 * frame]), &good[2 * frame..]];
        let dumps =
            [glitch, run(core, &other_input), blurred(&zeros(good.len())), one_frame.concat()];
        let peak = good.iter().map(|sample| sample.re.abs()).max().unwrap() as f64;
        for (dump, tolerance_lsb) in
            dumps.iter().flat_map(|dump| [(dump, None), (dump, Some(peak))])
        {
            let allowance = Allowance { tolerance_lsb, min_sqnr_db: Some(400.0) };
            let (_, finding) = trial.compare_within(allowance, dump).failure.unwrap();
            assert_eq!(finding.cause, Cause::Unknown, "{core}: {}", finding.evidence);
        }
    }
    // Every cause is within a few LSBs of a signal that is no larger.
    let quiet = Trial::new("size=16", map(&noise("size=16", 128), |sample| sample / 8192));
    quiet.finds(Cause::Unknown, &blurred(&quiet.good));
    quiet.finds(Cause::Unknown, &blurred(&map(&quiet.good, |sample| sample.conj())));
}
