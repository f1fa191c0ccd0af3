//! INPUT and OUTPUT given in the wrong order.

use crate::error::{Error, Result};
use crate::tool::compare::{Cause, Comparison, Finding, shown_lsbs};

const REMEDY: &str = "name the core's input first, and its output second";

/// Amends an outcome that no cause explains exactly. `exchanged` gives the largest error with the
/// two files exchanged, if they then match but for noise.
pub(super) fn reconsider(
    outcome: Result<Comparison>,
    exchanged: impl FnOnce() -> Option<f64>,
) -> Result<Comparison> {
    let evidence = |error: f64| {
        let nearly = match error {
            0.0 => String::new(),
            _ => format!(", to within {} LSB", shown_lsbs(error)),
        };
        format!("every sample matches if INPUT and OUTPUT are exchanged{nearly}")
    };
    // A core's output is often too wide to be read as its input.
    let mut comparison = match outcome {
        Ok(comparison) => comparison,
        Err(fault) => {
            let Some(error) = exchanged() else { return Err(fault) };
            return Err(Error::input(fault, format!("{}: {REMEDY}", evidence(error))));
        }
    };
    if let Some((_, finding)) = &mut comparison.failure
        && finding.residual != Some(0.0)
        && let Some(error) = exchanged()
    {
        // Exchanged files are also near to the other direction, and a WHT is its own inverse.
        if error == 0.0 || finding.cause == Cause::Unknown && finding.residual.is_none() {
            let exchanged = Finding::new(Cause::Exchanged, evidence(error), REMEDY);
            *finding = Finding { residual: Some(error), ..exchanged };
        } else if finding.cause == Cause::Direction {
            *finding =
                finding.clone().and([format!("it is equally true that {}", evidence(error))]);
        }
    }
    Ok(comparison)
}
