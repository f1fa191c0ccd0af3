//! The order in which causes are tried.

use super::case::Case;
use super::finding::Finding;
use super::nearness::{Distance, Fit};
use super::{input_scale, input_slips, offset, output_scale, output_slips, symptoms, variants};

/// Looks for a cause that explains the dump exactly, and then for one that comes near. `distance`
/// is that of the dump's own values, of which `case` has only the nearest codes.
pub(super) fn diagnose(case: &mut Case, distance: Distance) -> Finding {
    let (mut as_it_is, mut model) = (Fit::default(), case.model.cursor());
    for (found, place) in case.dump.read_from(0).zip(0..) {
        as_it_is.add(case.expected(model.get(place), place), found, 0.0);
    }
    case.as_it_is = as_it_is;
    let found = [0.0, case.noise_slack()].into_iter().find_map(|slack| {
        case.set_slack(slack);
        find_cause(case)
    });
    found.unwrap_or_else(|| symptoms::describe(case, distance))
}

fn find_cause(case: &Case) -> Option<Finding> {
    type Test = fn(&Case) -> Option<Finding>;
    let first_of = |tests: &[Test]| tests.iter().find_map(|test| test(case));
    if case.first == case.dump.len() {
        let is_complete = case.first > 0 && case.is_end(case.first);
        return (!is_complete).then(|| symptoms::short(case));
    } else if case.first == case.model.len() {
        let tests = [output_slips::repeated, output_slips::repeated_runs, input_slips::diagnose];
        return first_of(&tests).or_else(|| Some(symptoms::long(case)));
    } else if case.dump.is_silent(0..u64::MAX) {
        return Some(symptoms::silent(case));
    }
    // Where two causes fit, the earlier one is the more specific: frames that are missing at the
    // start are also an offset, and an early dump has also dropped its first beats. In a signal
    // that repeats, dropping one beat equals repeating all the others.
    first_of(&[
        variants::diagnose,
        output_scale::by_power_of_two,
        input_scale::of_codes,
        output_slips::missing,
        output_slips::repeated,
        offset::diagnose,
        output_slips::dropped,
        output_slips::repeated_runs,
        input_slips::diagnose,
        output_scale::by_frame,
        input_scale::of_values,
        output_scale::by_any_factor,
    ])
}
