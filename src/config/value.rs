//! How an option's value is spelled in flags, config files, sweeps and the manifest.

use std::fmt::{self, Display};

use super::choices::Choice;
use crate::error::{Error, Result};

const AUTO: &str = "auto";

/// An option's value, typed as a config file and the manifest hold it.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
pub(crate) enum Value {
    Number(u64),
    Real(f64),
    Flag(bool),
    Word(String),
}

impl Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Real(real) => real.fmt(formatter),
            Self::Flag(flag) => flag.fmt(formatter),
            Self::Word(word) => word.fmt(formatter),
        }
    }
}

/// The numbers that an option allows, from the least to the most.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Numbers {
    /// For an option that is no number.
    None,
    Whole(u64, u64),
    PowersOfTwo(u64, u64),
}

impl Numbers {
    pub fn contain(self, number: u64) -> bool {
        match self {
            Self::None => false,
            Self::Whole(least, most) => (least..=most).contains(&number),
            Self::PowersOfTwo(least, most) => {
                (least..=most).contains(&number) && number.is_power_of_two()
            }
        }
    }
}

impl Display for Numbers {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Whole(least, most) => write!(formatter, "a whole number from {least} to {most}"),
            Self::PowersOfTwo(least, most) => {
                write!(formatter, "a power of two from {least} to {most}")
            }
        }
    }
}

/// What the command line and the parser know about an option.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only `--help` reads some columns of this table")]
pub(crate) struct Declaration {
    /// The long flag, and the key in a config file and the manifest.
    pub key: &'static str,
    pub short: Option<char>,
    /// What `--help` calls the value. None for a flag that takes none.
    pub value_name: Option<&'static str>,
    pub numbers: Numbers,
    pub doc: &'static str,
    pub default: fn() -> Value,
}

impl Declaration {
    pub(super) fn parse<T: OptionValue>(&self, text: &str) -> Result<T> {
        T::parse(text, self.numbers).ok_or_else(|| {
            Error::input(
                format!("--{} cannot be `{}`", self.key, text.escape_debug()),
                format!("--{} is {}", self.key, T::allowed(self.numbers)),
            )
        })
    }
}

/// A type that an option can have.
pub(super) trait OptionValue: Sized {
    /// None if the option does not allow this text.
    fn parse(text: &str, numbers: Numbers) -> Option<Self>;
    /// What it does allow, to complete "--option is ...".
    fn allowed(numbers: Numbers) -> String;
    fn value(&self) -> Value;
}

macro_rules! whole_number {
    ($($type:ty),+) => {$(
        impl OptionValue for $type {
            fn parse(text: &str, numbers: Numbers) -> Option<Self> {
                text.parse().ok().filter(|&number| numbers.contain(number as u64))
            }

            fn allowed(numbers: Numbers) -> String {
                numbers.to_string()
            }

            fn value(&self) -> Value {
                Value::Number(*self as u64)
            }
        }
    )+};
}
whole_number!(u32, usize);

impl OptionValue for f64 {
    fn parse(text: &str, _: Numbers) -> Option<Self> {
        let (over, under) = text.split_once('/').unwrap_or((text, "1"));
        let ratio = over.trim().parse::<f64>().ok()? / under.trim().parse::<f64>().ok()?;
        (1e-3..=1e9).contains(&ratio).then_some(ratio)
    }

    fn allowed(_: Numbers) -> String {
        "a number from 0.001 to 1e9, such as 8, 2.5 or 100/20".to_owned()
    }

    fn value(&self) -> Value {
        Value::Real(*self)
    }
}

impl OptionValue for bool {
    fn parse(text: &str, _: Numbers) -> Option<Self> {
        text.to_ascii_lowercase().parse().ok()
    }

    fn allowed(_: Numbers) -> String {
        "true or false".to_owned()
    }

    fn value(&self) -> Value {
        Value::Flag(*self)
    }
}

impl<T: Choice> OptionValue for T {
    fn parse(text: &str, _: Numbers) -> Option<Self> {
        T::from_word(text)
    }

    fn allowed(_: Numbers) -> String {
        let words: Vec<_> = T::WORDS.iter().map(|&(word, _)| word).collect();
        format!("one of {}", words.join(", "))
    }

    fn value(&self) -> Value {
        Value::Word(self.word().to_owned())
    }
}

impl OptionValue for String {
    fn parse(text: &str, _: Numbers) -> Option<Self> {
        Some(text.to_owned())
    }

    fn allowed(_: Numbers) -> String {
        "any text".to_owned()
    }

    fn value(&self) -> Value {
        Value::Word(self.clone())
    }
}

/// `None` is spelled `auto`, and leaves the value to be derived from other options.
impl<T: OptionValue> OptionValue for Option<T> {
    fn parse(text: &str, numbers: Numbers) -> Option<Self> {
        // The type has the first say on other spellings, since AUTO is a valid name for a core.
        let given = (text != AUTO).then(|| T::parse(text, numbers)).flatten();
        (given.is_some() || text.eq_ignore_ascii_case(AUTO)).then_some(given)
    }

    fn allowed(numbers: Numbers) -> String {
        format!("{AUTO}, or {}", T::allowed(numbers))
    }

    fn value(&self) -> Value {
        self.as_ref().map_or_else(|| Value::Word(AUTO.to_owned()), T::value)
    }
}
