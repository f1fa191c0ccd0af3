//! Options as a TOML file.

use std::io::Read;
use std::path::Path;

use super::options::Options;
use super::value::Value;
use super::version::check_version;
use crate::error::{Error, FileContext, Result};

const VERSION_KEY: &str = "format-version";
const FORMAT_VERSION: u32 = 1;
const LARGEST_FILE: u64 = 1 << 20;
const EXAMPLE: &str = "a config file is TOML with one option per line, such as `size = 1024`";

/// Whether a file of this name exists and ends in `.toml`.
pub(crate) fn is_config_file(path: &Path) -> bool {
    path.extension().is_some_and(|found| found == "toml") && path.is_file()
}

impl Options {
    /// Reads the text of a config file. Options that it leaves out keep their defaults, but
    /// the size has none and is then 0.
    pub fn from_toml(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let mut table: toml::Table = text.parse().map_err(|error| syntax_error(text, &error))?;
        if let Some(version) = table.remove(VERSION_KEY) {
            check_version(VERSION_KEY, &serde_json::json!(version), FORMAT_VERSION)?;
        }
        let mut options = Self::new(0);
        for (key, value) in table {
            match value {
                toml::Value::String(word) => options.set(&key, &word)?,
                toml::Value::Integer(_) | toml::Value::Boolean(_) if key == "name" => {
                    return Err(Error::input("name is not text", "put the name in quotes"));
                }
                toml::Value::Array(words) if key == "run-time" => {
                    let word = |value: &toml::Value| {
                        value.as_str().map_or(value.to_string(), str::to_owned)
                    };
                    options.set(&key, &words.iter().map(word).collect::<Vec<_>>().join(","))?;
                }
                other => options.set(&key, &other.to_string())?,
            }
        }
        Ok(options)
    }

    /// The text of a config file that holds every option.
    pub fn to_toml(&self) -> String {
        let mut text = format!("{VERSION_KEY} = {FORMAT_VERSION}\n");
        for (key, value) in self.entries() {
            let value = match value {
                Value::Word(word) => toml::Value::String(word).to_string(),
                other => other.to_string(),
            };
            text += &format!("{key} = {value}\n");
        }
        text
    }

    pub(crate) fn from_file(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let file = std::fs::File::open(path).on_file("read", path)?;
        file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).on_file("read", path)?;
        let options = if bytes.len() as u64 > LARGEST_FILE {
            Err(Error::input("it is over 1 MiB, too large for a config file", EXAMPLE))
        } else {
            // Editors on Windows save UTF-16 with a mark, or comments in a legacy code page.
            Self::from_toml(&encoding_rs::UTF_8.decode(&bytes).0)
        };
        options.map_err(|error| error.within(path.display()))
    }
}

/// The commonest slip is a word with no quotes, which TOML's own message takes for a broken boolean
/// or number. That one gets the line as it should be.
fn syntax_error(text: &str, error: &toml::de::Error) -> Error {
    let start = error.span().map_or(0, |span| span.start);
    let number = text.bytes().take(start).filter(|&byte| byte == b'\n').count();
    let line = text.lines().nth(number).and_then(|line| line.split('#').next()).unwrap_or_default();
    let is_word = |word: &str| {
        word.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-/,.".contains(letter))
            && word.contains(|letter: char| letter.is_ascii_alphabetic())
            && word.parse::<toml::Value>().is_err()
    };
    match line.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
        Some((key, word)) if is_word(word) => {
            let (fault, right) = match word.to_ascii_lowercase().as_str() {
                flag @ ("true" | "false") => ("must be in lower case", flag.to_owned()),
                _ => ("needs quotes", format!("\"{word}\"")),
            };
            Error::input(
                format!("line {}: the word {word} {fault}", number + 1),
                format!("write {key} = {right}"),
            )
        }
        _ => Error::input(error.to_string().trim_end(), EXAMPLE),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_derived_default_is_stored_as_auto_and_read_back() {
        let mut options = Options::new(64);
        options.guard_bits = Some(0);
        options.inverse = true;
        let text = options.to_toml();
        assert!(text.contains("twiddle-width = \"auto\"\nguard-bits = 0\n"), "{text}");
        assert_eq!(Options::from_toml(&text).unwrap(), options);
    }

    #[test]
    fn words_are_read_in_any_case_but_a_name_keeps_its_own() {
        let text =
            "size = 64\nguard-bits = 'AUTO'\nrounding = 'Half-Up'\nindex = 'TRUE'\nname = 'AUTO'";
        let options = Options::from_toml(text).unwrap();
        assert_eq!(
            (options.guard_bits, options.rounding, options.index, options.name.as_deref()),
            (None, crate::Rounding::HalfUp, true, Some("AUTO"))
        );
    }

    #[test]
    fn a_word_without_quotes_gets_its_line_corrected() {
        for (line, right) in [
            ("rounding=truncate", r#"rounding = "truncate""#),
            ("order = bit-reversed  # cheap", r#"order = "bit-reversed""#),
            ("transform = fwft", r#"transform = "fwft""#),
            ("memory = auto", r#"memory = "auto""#),
            ("inverse = True", "inverse = true"),
        ] {
            let error = Options::from_toml(&format!("size = 64\r\n{line}\r\n")).unwrap_err();
            assert!(error.to_string().starts_with("line 2: the word "), "{error}");
            assert_eq!(error.help(), format!("write {right}"));
        }
    }

    #[test]
    fn what_is_not_an_option_is_refused_by_name() {
        for (text, named) in [
            ("sise = 64", "`sise`"),
            ("size = 64.0", "`64.0`"),
            ("size = [64]", "`[64]`"),
            ("[core]\nsize = 64", "`core`"),
            ("inverse = 1", "--inverse"),
            ("name = true", "name"),
            ("format-version = 2", "format-version is 2"),
            ("format-version = '1'", "format-version must be a number"),
            ("size 64", "line 1"),
        ] {
            let message = Options::from_toml(text).unwrap_err().to_string();
            assert!(message.contains(named), "{text}: {message}");
        }
    }
}
