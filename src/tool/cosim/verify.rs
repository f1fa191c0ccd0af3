//! `verify`: runs the test plan, and gives the verdict.

use super::bench::Halt;
use super::diagnosis::{Diagnosis, diagnose};

use super::report::{Check, Report};
use super::scoreboard::Score;
use super::settings::Settings;
use super::test_plan::{Extras, Run};
use crate::error::Result;
use crate::plan::Plan;
use crate::tool::signal::Energies;
use crate::tool::sources::Sources;

pub(crate) fn verify(
    plan: &Plan,
    sources: &Sources,
    settings: &Settings,
    mut extras: Extras,
) -> Result<Report> {
    let mut run = Run::start(plan, sources, settings, extras.progress)?;
    let timing = match run.send_all(&mut extras) {
        Ok(()) => None,
        Err(Halt::Timing(difference)) => Some(*difference),
        Err(Halt::Error(error)) => return Err(error),
    };
    run.check_received()?;
    let (score, latency) = (run.scoreboard.score, run.rate.latency);
    let (clocks, printed) = run.bench.finish()?;

    let sqnr_db = score.gaussian.map(Energies::sqnr_db);
    let Score { frames, overflowed_frames, mismatches, max_error_lsb, .. } = score;
    let rate = run.rate.summary();
    let (error_bound_lsb, which) = match plan.config().has_block_scaling() {
        true => (score.max_bound_lsb, "each sample is within its own bound, of which the widest"),
        false => (plan.arithmetic.full_scale_error_bound(), "the bound at full scale"),
    };
    let mut checks = vec![
        Check::new(
            "bit-true",
            score.first_mismatch,
            format!("{frames} frames match the bit-true model"),
        ),
        Check::new(
            "timing",
            timing.or(run.rate.first_miss),
            format!("{clocks} clocks match the cycle-accurate model, with {rate}"),
        ),
        Check::new(
            "error bound",
            score.first_over_bound,
            format!(
                "the largest error is {max_error_lsb:.2} LSB, and {which} is {error_bound_lsb:.2}"
            ),
        ),
    ];
    let has_banks = plan.config().is_in_place() && !sources.is_netlist;
    checks.extend(has_banks.then(|| hazard_check(&printed)));
    // It is listed only if it fails, as a netlist or an older core has no such assertions.
    checks.extend(said(&printed, "FWFT_ASSERTIONS violated: ").map(|violation| Check {
        name: "assertions",
        passed: false,
        detail: violation.to_owned(),
        difference: None,
    }));
    let diagnosis = diagnose(plan, sources, settings, &score.failing_frames);
    if let Some(diagnosis) = &diagnosis {
        checks[0].detail += &format!("; {diagnosis}");
    }
    checks.extend(extras.min_sqnr_db.map(|least| Check {
        name: "SQNR",
        passed: sqnr_db.is_some_and(|sqnr_db| sqnr_db >= least),
        detail: match sqnr_db {
            Some(sqnr_db) => format!(
                "{sqnr_db:.2} dB on the Gaussian frames, where at least {least} dB is required"
            ),
            None => format!("no Gaussian frame came out, where at least {least} dB is required"),
        },
        difference: None,
    }));
    Ok(Report {
        passed: checks.iter().all(|check| check.passed),
        top: plan.config().top(),
        simulator: settings.simulator,
        seed: settings.seed,
        frames,
        overflowed_frames,
        clocks,
        mismatches,
        sqnr_db,
        input_sqnr_db: score.user_file.map(Energies::sqnr_db),
        max_error_lsb,
        error_bound_lsb,
        latency,
        first_wrong_stage: diagnosis.and_then(Diagnosis::stage),
        checks,
    })
}

/// The rest of the first line in which the simulation printed `start`.
fn said<'a>(printed: &'a str, start: &str) -> Option<&'a str> {
    printed.lines().find_map(|line| line.split_once(start)).map(|(_, rest)| rest)
}

/// The verdict of the assertions in an in-place core's banks, from what the simulation printed.
fn hazard_check(printed: &str) -> Check {
    let said = |start| said(printed, start);
    let (passed, detail) = match (said("FWFT_ASSERTIONS failed: "), said("FWFT_ASSERTIONS are on"))
    {
        (Some(failure), _) => (false, failure),
        (None, Some(_)) => {
            (true, "no word is read before it is written, or overwritten before it is read")
        }
        (None, None) => (false, "the assertions in the core's bank module did not run"),
    };
    Check { name: "RAM hazards", passed, detail: detail.to_owned(), difference: None }
}
