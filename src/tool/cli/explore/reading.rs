//! The options for reading samples, together with how the command line spelled them.

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches};

use crate::tool::samples::ReadOptions;

pub(super) struct Reading {
    pub options: ReadOptions,
    /// The words of each option that was given, such as `["--columns", "i,q"]`, under its name.
    given: Vec<(String, Vec<String>)>,
}

impl Reading {
    /// The words that give another command the same options, apart from those named.
    pub fn words_except(&self, names: &[&str]) -> Vec<String> {
        let kept = self.given.iter().filter(|(name, _)| !names.contains(&name.as_str()));
        kept.flat_map(|(_, words)| words.clone()).collect()
    }
}

/// An option with its value. A value that starts with a dash must be attached to be read as one.
pub(super) fn option_words(name: &str, value: &str) -> Vec<String> {
    if value.starts_with('-') && value != "-" {
        vec![format!("--{name}={value}")]
    } else {
        vec![format!("--{name}"), value.to_owned()]
    }
}

impl Args for Reading {
    fn augment_args(command: Command) -> Command {
        ReadOptions::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        ReadOptions::augment_args_for_update(command)
    }
}

impl FromArgMatches for Reading {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let declared = ReadOptions::augment_args(Command::new("reading"));
        let given = declared.get_arguments().filter_map(|option| {
            let (id, name) = (option.get_id().as_str(), option.get_long()?);
            matches.value_source(id).filter(|&source| source == ValueSource::CommandLine)?;
            let values: Vec<_> = matches.get_raw(id)?.map(|raw| raw.to_string_lossy()).collect();
            let words = if option.get_action().takes_values() {
                option_words(name, &values.join(","))
            } else {
                vec![format!("--{name}")]
            };
            Some((name.to_owned(), words))
        });
        Ok(Self { given: given.collect(), options: ReadOptions::from_arg_matches(matches)? })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
