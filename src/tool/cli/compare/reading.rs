//! The reading options: as in `run` for INPUT, and once more as `--output-NAME` for OUTPUT.
//!
//! The second set is derived from the definition of [`ReadOptions`], so a new one needs no edit here.

use std::ffi::OsString;
use std::path::Path;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use crate::error::{Error, Result};
use crate::tool::samples::ReadOptions;

/// A bench most often writes words the way it reads them, so these apply to both files.
const SHARED: [&str; 2] = ["packing", "radix"];
/// These describe a file as a whole, so they apply to both if INPUT and OUTPUT are one file.
const SHARED_IN_ONE_FILE: [&str; 4] = ["format", "decimal", "skip-bytes", "skip-lines"];

/// What the command line says of one reading option, as the words that would give it to `run`.
#[derive(Clone, Debug)]
struct Given {
    name: String,
    for_input: Vec<OsString>,
    for_output: Vec<OsString>,
}

#[derive(Clone, Debug)]
pub(super) struct Reading {
    input: ReadOptions,
    given: Vec<Given>,
}

/// A command with only the reading options, and the argument `input` that they require.
fn reading_command() -> Command {
    ReadOptions::augment_args(Command::new("compare").no_binary_name(true).arg(Arg::new("input")))
}

fn reading_options() -> Vec<(String, Arg)> {
    let named = |option: &Arg| Some((option.get_long()?.to_owned(), option.clone()));
    reading_command().get_arguments().filter_map(named).collect()
}

/// Whether the options or the name say that a file is not text.
fn is_binary(options: &ReadOptions, path: &Path) -> bool {
    options.format_of(path).is_some_and(|format| !format.is_text())
}

impl Args for Reading {
    fn augment_args(command: Command) -> Command {
        let for_output = |(name, option): (String, Arg)| {
            let default =
                if SHARED.contains(&name.as_str()) { " [default: as for INPUT]" } else { "" };
            let flag = Arg::new(format!("output-{name}"))
                .long(format!("output-{name}"))
                .help(format!("Like --{name}, for OUTPUT{default}"))
                .action(option.get_action().clone());
            if !option.get_action().takes_values() {
                return flag;
            }
            flag.value_parser(option.get_value_parser().clone())
                .value_names(option.get_value_names().unwrap_or_default().to_vec())
                .value_delimiter(option.get_value_delimiter())
                .allow_negative_numbers(option.is_allow_negative_numbers_set())
                .hide_possible_values(true)
        };
        let options = reading_options().into_iter().map(for_output);
        ReadOptions::augment_args(command).next_help_heading("Reading OUTPUT").args(options)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Reading {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |(name, option): (String, Arg)| {
            let words = |id: &str| {
                let values = matches.get_raw(id).into_iter().flatten();
                let word = |value| {
                    let mut word = OsString::from(format!("--{name}"));
                    if option.get_action().takes_values() {
                        word.extend(["=".as_ref(), value]);
                    }
                    word
                };
                let is_given = matches.value_source(id) == Some(ValueSource::CommandLine);
                values.filter(|_| is_given).map(word).collect()
            };
            let (for_input, for_output) =
                (words(option.get_id().as_str()), words(&format!("output-{name}")));
            Given { name, for_input, for_output }
        };
        let given = reading_options().into_iter().map(given).collect();
        Ok(Self { input: ReadOptions::from_arg_matches(matches)?, given })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Reading {
    /// The options for INPUT and for OUTPUT.
    pub fn options(&self, input: &Path, output: &Path) -> Result<(ReadOptions, ReadOptions)> {
        let inherited = |names: &[&str]| {
            self.parse(self.given.iter().flat_map(|given| {
                let inherits = given.for_output.is_empty() && names.contains(&given.name.as_str());
                if inherits { given.for_input.clone() } else { given.for_output.clone() }
            }))
        };
        let in_one_file: &[&str] = if input == output { &SHARED_IN_ONE_FILE } else { &[] };
        let mut for_input = self.input.clone();
        let mut for_output = inherited(&[&SHARED, in_one_file].concat())?;
        // A binary file has no radix, so beside one --radix is meant for the other file alone.
        if inherited(&[])?.radix.is_none() {
            if is_binary(&for_output, output) {
                for_output.radix = None;
            } else if is_binary(&for_input, input) {
                for_input.radix = None;
            }
        }
        Ok((for_input, for_output))
    }

    fn parse(&self, words: impl Iterator<Item = OsString>) -> Result<ReadOptions> {
        let matches = reading_command().try_get_matches_from(words.chain(["OUTPUT".into()]));
        matches.and_then(|matches| ReadOptions::from_arg_matches(&matches)).map_err(|error| {
            let text = self.respell(&error.to_string());
            let cause = text.lines().next().unwrap_or_default().trim_start_matches("error: ");
            Error::input(cause, "`fwft compare --help` lists the options for reading OUTPUT")
        })
    }

    /// A reader's remark on OUTPUT, with each reading option spelled as it is for that file.
    pub fn respell(&self, text: &str) -> String {
        let is_in_word = |letter: char| letter.is_alphanumeric() || "-_./".contains(letter);
        let respelled = |piece: &str| {
            let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
            match word.strip_prefix("--") {
                Some(name) if self.given.iter().any(|given| given.name == name) => {
                    piece.replacen("--", "--output-", 1)
                }
                _ => piece.to_owned(),
            }
        };
        text.split_inclusive(|letter| !is_in_word(letter)).map(respelled).collect()
    }

    pub fn respell_error(&self, error: &Error) -> Error {
        Error::input(self.respell(&error.to_string()), self.respell(error.help()))
    }
}
