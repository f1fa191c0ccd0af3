//! The cores and levels that a sweep covers.

use serde::{Deserialize, Serialize};

use crate::config::{Config, Device, Options};
use crate::error::{Error, Result};
use crate::tool::sweep::numbers;

const MOST_POINTS: usize = 200_000;
/// Options that cannot be swept, as one value may have commas in it.
const SINGLE_VALUED: [&str; 2] = ["name", "run-time"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Space {
    /// The options that all points share, as a config file.
    #[serde(deserialize_with = "crate::tool::sweep::stored_core")]
    core: String,
    pub axes: Vec<Axis>,
    /// Empty for a file at its own level.
    pub levels_dbfs: Vec<f64>,
}

/// An option that takes several values.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Axis {
    pub option: String,
    pub values: Vec<String>,
}

impl Axis {
    pub(super) fn new(option: &str, values: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            option: option.to_owned(),
            values: values.into_iter().map(|value| value.to_string()).collect(),
        }
    }

    fn parse(option: &str, text: &str) -> Result<Self> {
        if SINGLE_VALUED.contains(&option) {
            return Ok(Self::new(option, [text]));
        }
        let mut values: Vec<String> = Vec::new();
        for item in text.split(',').map(str::trim) {
            if !item.contains("..") {
                values.push(item.to_owned());
                continue;
            }
            let mut range = numbers(option, item, MOST_POINTS)?;
            if matches!(option, "size" | "lanes") {
                if item.contains(':') {
                    return Err(Error::input(
                        format!("--{option} {item}: a range of powers of two takes no step"),
                        "leave it out, or give a list such as 16,64,256",
                    ));
                }
                range.retain(|&value| value.fract() == 0.0 && (value as u64).is_power_of_two());
            }
            if range.is_empty() {
                let fault = format!("--{option} {item}: the range is empty, with 0 points");
                return Err(Error::input(fault, "include a power of two"));
            }
            values.extend(range.iter().map(f64::to_string));
        }
        let mut seen = std::collections::HashSet::new();
        values.retain(|value| seen.insert(value.clone()));
        Ok(Self::new(option, values))
    }

    /// The values that a sweep with no list, range or target gives to a word length.
    fn around(option: &str, config: &Options) -> Self {
        let width = config.width;
        match option {
            "width" => Self::new(
                option,
                (width.saturating_sub(8)..=width + 4)
                    .step_by(2)
                    .filter(|bits| (4..=32).contains(bits)),
            ),
            "twiddle-width" => Self::new(
                option,
                (width.saturating_sub(6)..=width + 4)
                    .step_by(2)
                    .filter(|bits| (4..=34).contains(bits)),
            ),
            _ => Self::new(option, 0..=4),
        }
    }
}

impl Space {
    /// `given` holds each flag's value, list or range. If there is no list or range, and no search
    /// will choose the word lengths, the space has some word lengths around those of `base`.
    pub fn new(
        mut base: Options,
        given: &[(&str, &str)],
        levels_dbfs: Vec<f64>,
        is_searched: bool,
    ) -> Result<Self> {
        let axes = given.iter().map(|(option, text)| Axis::parse(option, text));
        let mut axes = axes.collect::<Result<Vec<_>>>()?;
        let lengths = axes.iter().map(|axis| axis.values.len() as f64);
        let count = lengths.product::<f64>() * levels_dbfs.len().max(1) as f64;
        if count > MOST_POINTS as f64 {
            return Err(Error::input(
                format!("the ranges make {count} points"),
                format!("narrow them to at most {MOST_POINTS}, or give steps, as in 8..20:2"),
            ));
        }
        for Axis { option, values } in &axes {
            values.iter().rev().try_for_each(|value| base.set(option, value))?;
        }
        if !is_searched && count == 1.0 && !given.iter().any(|(_, text)| text.contains("..")) {
            let free = ["width", "twiddle-width", "fraction-bits"].into_iter();
            let free = free.filter(|option| given.iter().all(|(fixed, _)| fixed != option));
            axes.extend(free.map(|option| Axis::around(option, &base)));
        }
        axes.retain(|axis| axis.values.len() > 1);
        let space = Self { core: base.to_toml(), axes, levels_dbfs };
        (0..space.count()).try_for_each(|number| space.options(&base, number).map(drop))?;
        Ok(space)
    }

    pub fn count(&self) -> usize {
        let lengths = self.axes.iter().map(|axis| axis.values.len());
        lengths.fold(self.levels_dbfs.len().max(1), usize::saturating_mul).max(1)
    }

    /// A point's core and level. As `number` counts up, the level changes fastest, and then
    /// the last option. What `--clocks-per-sample` picks is left open, as it follows the word lengths.
    pub fn point(&self, number: usize) -> Result<(Config, Option<f64>)> {
        Ok((self.options(&Options::from_toml(&self.core)?, number)?, self.level(number)))
    }

    /// Every point in turn.
    pub fn points(&self) -> Result<impl Iterator<Item = Result<(Config, Option<f64>)>>> {
        let base = Options::from_toml(&self.core)?;
        let point = move |number| Ok((self.options(&base, number)?, self.level(number)));
        Ok((0..self.count()).map(point))
    }

    fn level(&self, number: usize) -> Option<f64> {
        self.levels_dbfs.get(number % self.levels_dbfs.len().max(1)).copied()
    }

    fn options(&self, base: &Options, number: usize) -> Result<Config> {
        let (mut options, mut rest) = (base.clone(), number / self.levels_dbfs.len().max(1));
        for Axis { option, values } in self.axes.iter().rev().filter(|axis| !axis.values.is_empty())
        {
            options.set(option, &values[rest % values.len()])?;
            rest /= values.len();
        }
        Config::new(&options)
    }

    /// Each `--device` that its cores have.
    pub fn devices(&self) -> Result<Vec<Device>> {
        let mut options = Options::from_toml(&self.core)?;
        let Some(axis) = self.axis("device") else { return Ok(vec![options.device]) };
        let parse = |value: &String| options.set("device", value).map(|()| options.device);
        axis.values.iter().map(parse).collect()
    }

    pub fn axis(&self, option: &str) -> Option<&Axis> {
        self.axes.iter().find(|axis| axis.option == option)
    }
}
