//! The result of a comparison, for people and as JSON.

use serde_json::{Value, json};

use crate::tool::cli::console::{row, table};
use crate::tool::compare::{Allowance, Comparison, Exponents, Mismatch, counted, shown_lsbs};

pub(super) fn json(top: &str, comparison: &Comparison) -> Value {
    let (mismatch, finding) = comparison.failure.clone().unzip();
    let finding = finding.as_ref();
    json!({
        "matches": comparison.failure.is_none(),
        "mismatches": comparison.mismatches,
        "first_mismatch": mismatch.map(|mismatch| mismatch.sample),
        "max_error_lsb": comparison.distance.largest,
        "sqnr_db": comparison.distance.sqnr_db(),
        "cause": finding.map(|finding| finding.cause),
        "evidence": finding.map(|finding| &finding.evidence),
        "remedy": finding.map(|finding| &finding.remedy),
        "side": finding.and_then(|finding| finding.side),
        "amount": finding.and_then(|finding| finding.amount),
        "at": finding.and_then(|finding| finding.at),
        "residual_lsb": finding.and_then(|finding| finding.residual),
        "difference": mismatch,
        "exponents": comparison.exponents,
        "top": top,
        "input_samples": comparison.input_samples,
        "expected_samples": comparison.expected_samples,
        "output_samples": comparison.dump_samples,
    })
}

/// The verdict, the error and, after a mismatch, the diagnosis.
pub(super) fn text(top: &str, allowance: Allowance, comparison: &Comparison) -> String {
    let Comparison { expected_samples, dump_samples, mismatches, .. } = *comparison;
    let mut rows = error_rows(allowance, comparison);
    let Some((mismatch, finding)) = &comparison.failure else {
        let unchecked = match comparison.exponents {
            Some(Exponents::Absent) => {
                ", but its exponents were not checked: name them with --exponent-column or \
                 --exponents"
            }
            Some(Exponents::Applied | Exponents::Beside) | None => "",
        };
        let nearly = match comparison.distance.largest {
            0.0 => String::new(),
            largest => format!(", to within {} LSB", shown_lsbs(largest)),
        };
        return format!(
            "OUTPUT matches the model of {top} in all {dump_samples} samples{nearly}\
             {unchecked}\n{}",
            table(&rows)
        );
    };
    let lengths = if dump_samples == expected_samples {
        String::new()
    } else {
        format!(": it has {dump_samples}, and the model gives {expected_samples}")
    };
    rows.extend([
        row!["first mismatch", place(mismatch)],
        row!["cause", finding.cause],
        row!["evidence", finding.evidence],
    ]);
    let all = counted(expected_samples.max(dump_samples), "sample");
    format!(
        "OUTPUT differs from the model of {top} in {mismatches} of {all}{lengths}\n{}",
        table(&rows)
    )
}

fn error_rows(allowance: Allowance, comparison: &Comparison) -> Vec<Vec<String>> {
    let limit = |option: &str, value: Option<f64>| {
        value.map_or(String::new(), |value| format!(", where {option} is {value}"))
    };
    let largest = format!("{} LSB", shown_lsbs(comparison.distance.largest));
    let sqnr = match comparison.distance.sqnr_db() {
        f64::INFINITY => "infinite".to_owned(),
        f64::NEG_INFINITY => "none, as the model's output is all zero".to_owned(),
        // Rounded down, so that it never seems to reach a limit that it misses.
        sqnr => format!("{:.1} dB", (sqnr * 10.0).floor() / 10.0),
    };
    vec![
        row!["largest error", largest + &limit("--tolerance", allowance.tolerance_lsb)],
        row!["SQNR", sqnr + &limit("--min-sqnr", allowance.min_sqnr_db)],
    ]
}

fn place(mismatch: &Mismatch) -> String {
    let Mismatch { sample, frame, position, expected, found, fraction, exponents } = *mismatch;
    let part = |code: i64, fraction: f64| match code as f64 + fraction {
        _ if fraction == 0.0 => code.to_string(),
        value if value.abs() < 1e15 => format!("{value:.3}"),
        value => format!("{value:e}"),
    };
    let shown = |value: Option<[i64; 2]>, fraction: [f64; 2]| {
        let parts =
            |[re, im]: [i64; 2]| format!("({}, {})", part(re, fraction[0]), part(im, fraction[1]));
        value.map_or("no more samples".to_owned(), parts)
    };
    let [expected, found] = match exponents {
        Some([expected, found]) => [format!("the exponent {expected}"), found.to_string()],
        None => [shown(expected, [0.0; 2]), shown(found, fraction)],
    };
    format!(
        "sample {sample} (frame {frame}, position {position}): expected {expected}, found {found}"
    )
}
