//! What each frame of a core may choose, and the word that carries its choices.

use super::choices::Transform;
use super::value::{Numbers, OptionValue, Value};
use crate::fields::FieldLayout;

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

impl RunTime {
    pub(crate) fn any(self) -> bool {
        self != Self::default()
    }

    /// The fields of the word on `s_axis_config_tdata`. Those that are not listed are absent.
    pub(crate) fn layout(self) -> FieldLayout {
        let listed = |is_listed: bool, width: u32| if is_listed { width } else { 0 };
        FieldLayout::default()
            .then_on_byte("size", listed(self.size, 5))
            .then_on_byte("prefix", listed(self.prefix, 16))
            .then_on_byte("direction", listed(self.direction, 1))
            .then_on_byte("transform", listed(self.transform, 2))
    }

    pub(crate) fn word_bits(self) -> u32 {
        self.layout().bits().next_multiple_of(8)
    }

    /// The word that asks for `settings`, as far as it has fields for them.
    pub(crate) fn encode(self, settings: FrameSettings) -> u64 {
        self.layout().pack(&[
            ("size", settings.size.ilog2().into()),
            ("prefix", settings.prefix as u64),
            ("direction", (!settings.inverse).into()),
            ("transform", settings.transform.code().into()),
        ])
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
        let layout = self.layout();
        let value = |name| layout.get(name).map(|field| field.of(word) as usize);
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
        let names: Vec<_> = self.layout().fields().map(|field| field.name).collect();
        Value::Word(if names.is_empty() { "none".to_owned() } else { names.join(",") })
    }
}
