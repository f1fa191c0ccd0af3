//! The options that settle how a file is read.

use std::path::PathBuf;

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum FileFormat {
    #[value(alias = "text", alias = "txt", alias = "ila")]
    Csv,
    Npy,
    Npz,
    Mat,
    Sigmf,
    Wav,
    #[value(alias = "readmemh")]
    Hex,
    Readmemb,
    Coe,
    Mif,
    #[value(alias = "intel-hex")]
    Ihex,
    #[value(alias = "cs8", alias = "ci8")]
    Sc8,
    Cu8,
    #[value(alias = "cs16", alias = "ci16")]
    Sc16,
    #[value(alias = "cs32", alias = "ci32")]
    Sc32,
    #[value(alias = "fc32", alias = "cfile")]
    Cf32,
    #[value(alias = "fc64")]
    Cf64,
    S8,
    S16,
    S32,
    F32,
    F64,
}

impl FileFormat {
    pub(super) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Units {
    /// The core's integers
    Codes,
    /// Codes over 2^(width - 1)
    #[value(alias = "fractions")]
    Fraction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Layout {
    /// Each value is a sample, row by row
    #[value(alias = "real")]
    Rows,
    /// Each value is a sample, column by column
    Columns,
    /// Real and imaginary parts alternate
    #[value(alias = "pairs")]
    Interleaved,
    /// All real parts come first, then all imaginary ones
    Planar,
}

impl Layout {
    /// Whether each value is one part of a sample.
    pub(super) fn has_parts(self) -> bool {
        matches!(self, Self::Interleaved | Self::Planar)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Packing {
    /// As in tdata
    #[default]
    RealLow,
    RealHigh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Radix {
    #[value(alias = "binary")]
    Bin,
    #[value(alias = "octal")]
    Oct,
    /// Decimal, with a minus sign on negative values
    #[value(alias = "decimal", alias = "signed")]
    Dec,
    #[value(alias = "hexadecimal")]
    Hex,
    /// Two's complement printed as an unsigned decimal
    Unsigned,
}

impl Radix {
    pub(super) fn base(self) -> u32 {
        match self {
            Self::Bin => 2,
            Self::Oct => 8,
            Self::Dec | Self::Unsigned => 10,
            Self::Hex => 16,
        }
    }
}

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading samples")]
#[group(requires = "input")]
pub(crate) struct ReadOptions {
    /// The input's format, whatever its name and content suggest
    #[arg(long, value_enum)]
    pub format: Option<FileFormat>,
    /// What the values are [default: codes if the first 65,536 samples are all integers]
    #[arg(long, value_enum)]
    pub units: Option<Units>,
    /// Multiply each value by this first
    #[arg(long, value_name = "X", value_parser = scale, allow_hyphen_values = true)]
    pub scale: Option<f64>,
    /// Limit values that are out of range, and count them
    #[arg(long)]
    pub clip: bool,
    /// The columns to read, by name or by number from 1: real and imaginary, or one alone
    #[arg(long, value_name = "RE,IM", value_delimiter = ',')]
    pub columns: Vec<String>,
    /// The columns that are 1 in each row to keep, or none [default: the samples' valid and ready]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub handshakes: Vec<String>,
    /// How a table or array of values becomes samples
    #[arg(long, value_enum)]
    pub layout: Option<Layout>,
    /// The decimal mark of a text file
    #[arg(long, value_enum)]
    pub decimal: Option<Decimal>,
    /// The array to read from a MAT, Octave or .npz file, such as rx.iq; or two as RE,IM
    #[arg(long, value_name = "NAME")]
    pub variable: Option<String>,
    /// Where the real part is in a packed word [default: real-low]
    #[arg(long, value_enum)]
    pub packing: Option<Packing>,
    /// The bits of a real or imaginary part, in hexadecimal, binary or unsigned words, or in an
    /// array of packed words
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u32).range(2..=64))]
    pub component_bits: Option<u32>,
    /// The base of a text file's numbers, where the file does not state it
    #[arg(long, value_enum)]
    pub radix: Option<Radix>,
    /// A second file, which holds the imaginary parts
    #[arg(long, value_name = "FILE")]
    pub imag: Option<PathBuf>,
    /// The length of a raw file's header
    #[arg(long, value_name = "N")]
    pub skip_bytes: Option<u64>,
    /// The lines at the start of a text file that are not to be read
    #[arg(long, value_name = "N")]
    pub skip_lines: Option<u64>,
    /// The channel of a WAV or SigMF recording, or two real ones as I and Q, counting from 1
    #[arg(long, value_name = "K|I,Q", value_delimiter = ',', value_parser = clap::value_parser!(u16).range(1..))]
    pub channels: Vec<u16>,
}

fn scale(text: &str) -> Result<f64, &'static str> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let ratio = numerator.parse::<f64>().and_then(|top| Ok(top / denominator.parse::<f64>()?));
    ratio
        .ok()
        .filter(|x| x.is_normal())
        .ok_or("expected a number other than 0, such as 0.25 or 1/16")
}
