//! The format version that every stored file carries.

use serde_json::Value;

use crate::error::{Error, Result};

/// Refuses the value `found` under a file's `key`, unless it is a version from 1 to `newest`.
pub(crate) fn check_version(key: &str, found: &Value, newest: u32) -> Result<()> {
    let known = if newest == 1 { "1".to_owned() } else { format!("1 to {newest}") };
    let restore = || format!("give {key} the number that fwft wrote; this release reads {known}");
    let (fault, help) = match (found, found.as_u64()) {
        (_, Some(version)) if (1..=newest.into()).contains(&version) => return Ok(()),
        (_, Some(version @ 1..)) => (
            format!("{key} is {version}, but this release reads {known}"),
            "use the release of fwft that wrote the file, or a later one".to_owned(),
        ),
        (Value::Null, _) => (format!("{key} is missing"), restore()),
        (Value::String(text), _) => (
            format!("{key} must be a number, but it is the text {found}"),
            match text.parse::<u32>() {
                Ok(version) => format!("write {version} without quotes"),
                Err(_) => restore(),
            },
        ),
        _ => {
            let fault = "must be a whole number above 0, with no decimal point";
            (format!("{key} {fault}, but it is {found}"), restore())
        }
    };
    Err(Error::input(fault, help))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_a_higher_version_asks_for_a_later_release() {
        assert!(check_version("key", &json!(2), 2).is_ok());
        for (found, fault, help) in [
            (json!(3), "key is 3, but this release reads 1 to 2", "or a later one"),
            (json!("1"), "key must be a number, but it is the text \"1\"", "1 without quotes"),
            (json!("one"), "the text \"one\"", "reads 1 to 2"),
            (json!(1.0), "no decimal point, but it is 1.0", "reads 1 to 2"),
            (json!(0), "above 0", "reads 1 to 2"),
            (json!(-1), "above 0", "reads 1 to 2"),
            (json!(null), "key is missing", "reads 1 to 2"),
        ] {
            let error = check_version("key", &found, 2).unwrap_err();
            assert!(error.to_string().contains(fault) && error.help().contains(help), "{error:?}");
        }
    }
}
