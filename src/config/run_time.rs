//! What each frame of a core may choose, and the word that carries its choices.

use super::choices::Transform;
use super::value::{Numbers, OptionValue, Value};

/// Which settings a core takes at run time. By default, none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunTime {
    /// Any power of two from 8 to the core's size.
    pub size: bool,
    /// Forward or inverse.
    pub direction: bool,
    /// Any cyclic prefix below the frame's size.
    pub prefix: bool,
    /// `fwft`, `dft` or `wht`.
    pub transform: bool,
}

/// The settings of one frame. Start from [`Core::settings`](crate::Core::settings).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct FrameSettings {
    /// Points, without the prefix.
    pub size: usize,
    /// Samples that an inverse frame adds and a forward one discards.
    pub prefix: usize,
    /// Whether it is the inverse transform.
    pub inverse: bool,
    /// What is computed.
    pub transform: Transform,
}

impl FrameSettings {
    /// Samples on the input port, with the prefix that a forward frame discards.
    pub fn input_frame(&self) -> usize {
        self.size + if self.inverse { 0 } else { self.prefix }
    }

    /// Samples on the output port, with the prefix that an inverse frame adds.
    pub fn output_frame(&self) -> usize {
        self.size + if self.inverse { self.prefix } else { 0 }
    }

    pub(crate) fn direction(&self) -> &'static str {
        if self.inverse { "inverse" } else { "forward" }
    }

    /// Samples on the time side, which is the port that has the prefix.
    pub(crate) fn time_samples(&self) -> usize {
        self.size + self.prefix
    }
}

/// In the order of their codes in the word.
pub(crate) const TRANSFORMS: [Transform; 3] = [Transform::Fwft, Transform::Dft, Transform::Wht];

impl Transform {
    /// Its code in the word.
    pub(crate) fn code(self) -> u32 {
        TRANSFORMS.iter().take_while(|&&earlier| earlier != self).count() as u32
    }
}

/// Some bits of `s_axis_config_tdata` or of `m_axis_tuser`.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Field {
    #[serde(skip)]
    pub name: &'static str,
    pub lsb: u32,
    pub width: u32,
}

impl Field {
    pub fn end(self) -> u32 {
        self.lsb + self.width
    }

    pub fn mask(self) -> u64 {
        ((1 << self.width) - 1) << self.lsb
    }

    pub fn of(self, word: u64) -> u64 {
        (word & self.mask()) >> self.lsb
    }
}

impl RunTime {
    pub(crate) fn any(self) -> bool {
        self != Self::default()
    }

    /// The fields of the word, lowest first. Each starts on a byte.
    pub(crate) fn fields(self) -> Vec<Field> {
        let all = [
            ("size", 5, self.size),
            ("prefix", 16, self.prefix),
            ("direction", 1, self.direction),
            ("transform", 2, self.transform),
        ];
        let mut fields: Vec<Field> = Vec::new();
        for (name, width, _) in all.into_iter().filter(|&(.., is_listed)| is_listed) {
            let lsb = fields.last().map_or(0, |below| below.end().next_multiple_of(8));
            fields.push(Field { name, lsb, width });
        }
        fields
    }

    pub(crate) fn field(self, name: &str) -> Option<Field> {
        self.fields().into_iter().find(|field| field.name == name)
    }

    pub(crate) fn word_bits(self) -> u32 {
        self.fields().last().map_or(0, |field| field.end().next_multiple_of(8))
    }

    /// The word that asks for `settings`, as far as it has fields for them.
    pub(crate) fn encode(self, settings: FrameSettings) -> u64 {
        let placed = |name, value: u64| self.field(name).map_or(0, |field| value << field.lsb);
        placed("size", settings.size.ilog2().into())
            | placed("prefix", settings.prefix as u64)
            | placed("direction", (!settings.inverse).into())
            | placed("transform", settings.transform.code().into())
    }

    /// The settings that it has fields for, such as "size 64, prefix 16".
    pub(crate) fn describe(self, settings: FrameSettings) -> String {
        let parts = [
            self.size.then(|| format!("size {}", settings.size)),
            self.prefix.then(|| format!("prefix {}", settings.prefix)),
            self.direction.then(|| format!("direction {}", settings.direction())),
            self.transform.then(|| format!("transform {}", settings.transform)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// What a word asks for, with the rest from `fixed`. None if it names no transform.
    pub(crate) fn decode(self, word: u64, fixed: FrameSettings) -> Option<FrameSettings> {
        let value = |name| self.field(name).map(|field| field.of(word) as usize);
        Some(FrameSettings {
            size: value("size").map_or(fixed.size, |bits| 1 << bits),
            prefix: value("prefix").unwrap_or(fixed.prefix),
            inverse: value("direction").map_or(fixed.inverse, |forward| forward == 0),
            transform: value("transform")
                .map_or(Some(fixed.transform), |code| TRANSFORMS.get(code).copied())?,
        })
    }
}

impl OptionValue for RunTime {
    fn parse(text: &str, _: Numbers) -> Option<Self> {
        let mut run_time = Self::default();
        for word in text.to_ascii_lowercase().split(',').map(str::trim) {
            match word {
                "size" => run_time.size = true,
                "direction" => run_time.direction = true,
                "prefix" => run_time.prefix = true,
                "transform" => run_time.transform = true,
                "none" | "" => {}
                _ => return None,
            }
        }
        Some(run_time)
    }

    fn allowed(_: Numbers) -> String {
        "none, or a list of size, direction, prefix and transform, such as size,prefix".to_owned()
    }

    fn value(&self) -> Value {
        let names: Vec<_> = self.fields().iter().map(|field| field.name).collect();
        Value::Word(if names.is_empty() { "none".to_owned() } else { names.join(",") })
    }
}
