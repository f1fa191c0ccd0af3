//! The options whose value is one of a few words.

pub use crate::device::Device;

/// An option's value that is spelled as one of a few words.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(word))
            .map(|&(_, value)| value)
    }

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, value)| *value == self).map_or("", |&(word, _)| word)
    }
}

macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* #[serde(rename = $word)] $variant,)+
        }

        impl Choice for $name {
            const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant),)+];
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(Choice::word(*self))
            }
        }
    };
}

choice! {
    /// What a core computes. F is the DFT matrix, H the Hadamard matrix, and n = log2 N.
    Transform {
        /// H·F / N.
        Fwft = "fwft",
        /// F / 2^⌈n/2⌉.
        Dft = "dft",
        /// H / 2^⌊n/2⌋.
        Wht = "wht",
    }
}

choice! {
    /// The order of a forward core's output, or of an inverse core's input.
    Order {
        /// By rising index.
        Natural = "natural",
        /// With the index's base-4 digits reversed, as in the paper's matrix.
        DigitReversed = "digit-reversed",
        /// With the index's bits reversed.
        BitReversed = "bit-reversed",
        /// The cheapest one, which depends on the transform and the size alone.
        Native = "native",
    }
}

choice! {
    /// How a stage drops low bits.
    Rounding {
        /// To the nearest code, and ties to the even one.
        Convergent = "convergent",
        /// To the nearest code, and ties upwards.
        HalfUp = "half-up",
        /// Downwards.
        Truncate = "truncate",
    }
}

choice! {
    /// What becomes of a value that does not fit. Its frame is flagged either way.
    Overflow {
        /// It becomes the nearest code.
        Saturate = "saturate",
        /// It loses its top bits.
        Wrap = "wrap",
    }
}

choice! {
    /// What the twiddle step with only 16th roots of unity is built from.
    LastTwiddle {
        /// Multipliers, like the other steps.
        Multipliers = "multipliers",
        /// Shifts and additions, which trades DSP blocks for logic.
        Constants = "constants",
    }
}

choice! {
    /// What a core's storage is built from.
    Memory {
        /// RAMs, whose kind the synthesis tool picks.
        Auto = "auto",
        /// Block RAMs.
        Block = "block",
        /// Delay lines in LUT memory.
        Distributed = "distributed",
        /// Delay lines in flip-flops, with no RAM.
        Registers = "registers",
    }
}

choice! {
    /// How a core is built.
    Architecture {
        /// A stage of hardware for each pass, so that every clock can take a beat.
        Pipelined = "pipelined",
        /// One butterfly that goes over a RAM once for each pass: smaller, and slower.
        InPlace = "in-place",
    }
}

choice! {
    /// The butterfly of an in-place core.
    Butterfly {
        /// One sample per clock, with one complex multiplier.
        Serial = "serial",
        /// A whole radix-4 butterfly per clock, with three.
        Parallel = "parallel",
    }
}

choice! {
    /// How a core keeps its values within its words.
    Scaling {
        /// The binary point stays put.
        Fixed = "fixed",
        /// Block floating point: each frame is scaled to fill the words, and comes with an exponent.
        Block = "block",
    }
}

choice! {
    /// A core's ports.
    Interface {
        /// AXI4-Stream, with back-pressure.
        Axis = "axis",
        /// A valid flag and a clock enable.
        Plain = "plain",
    }
}

choice! {
    /// What a core does about a wrong `s_axis_tlast`. It pulses an event either way.
    Tlast {
        /// Nothing: it counts beats itself.
        Ignore = "ignore",
        /// It pads a short packet with zeros, and drops the rest of a long one.
        Realign = "realign",
    }
}

impl Choice for Device {
    const WORDS: &'static [(&'static str, Self)] = Self::NAMED;
}
