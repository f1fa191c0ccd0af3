//! What the name of a column or a field says about it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Real,
    /// A lone `i`.
    RealOrIndex,
    Imaginary,
    /// An index, a time, a stream's side signal, or a logic analyser's own column.
    Index,
    Handshake(Handshake),
    Data,
    Other,
}

impl Role {
    pub fn is_part(self) -> bool {
        matches!(self, Self::Real | Self::RealOrIndex | Self::Imaginary)
    }

    pub fn is_handshake(self) -> bool {
        matches!(self, Self::Handshake(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Handshake {
    Valid,
    Ready,
    Enable,
    /// It ends a packet, and gates nothing.
    Last,
}

const WORDS: [(Role, &[&str]); 14] = [
    (Role::Handshake(Handshake::Valid), &["valid", "tvalid", "vld"]),
    (Role::Handshake(Handshake::Ready), &["ready", "tready", "rdy"]),
    (Role::Handshake(Handshake::Enable), &["ce"]),
    (Role::Real, &["re", "real", "realteil", "reel", "réel", "inphase", "idata", "xr"]),
    (
        Role::Imaginary,
        &["im", "imag", "imaginary", "imaginaire", "imaginär", "quadrature", "qdata", "xi"],
    ),
    (Role::Imaginary, &["q"]),
    (Role::RealOrIndex, &["i"]),
    (
        Role::Index,
        &[
            "index",
            "idx",
            "n",
            "k",
            "t",
            "time",
            "timestamp",
            "zeit",
            "no",
            "nr",
            "id",
            "row",
            "cycle",
            "unnamed",
            "trigger",
            "buffer",
            "window",
            "date",
            "frame",
        ],
    ),
    (Role::Index, &["event", "config", "status"]),
    // AMD's `s_axis_data_tlast` holds no data, but `last_data` may.
    (Role::Handshake(Handshake::Last), &["tlast"]),
    (Role::Data, &["tdata", "data"]),
    (Role::Handshake(Handshake::Last), &["last"]),
    (Role::Index, &["tuser", "tkeep", "tstrb", "tid", "tdest", "overflow"]),
    (Role::Index, &["first", "sof", "eof", "sop", "eop", "second", "seconds", "bin"]),
];

/// A signal's name without the path before it, or the unit or bit range after it.
pub(crate) fn bare(name: &str) -> &str {
    let name = name.split(['[', '(']).next().unwrap_or_default();
    name.rsplit(['/', '|']).next().unwrap_or_default().trim()
}

/// That name in lower case, with a space where a capital started a word.
fn spaced(name: &str) -> String {
    let mut spaced = String::new();
    for letter in bare(name).chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced.to_lowercase().replace("in-phase", "inphase").replace("in phase", "inphase")
}

/// The words that name a signal's port: `rx` for `rx_tdata`, `rx_i` and `rx_valid` alike.
pub(crate) fn stem_of(name: &str) -> Vec<String> {
    let spaced = spaced(name);
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    // The others mark a port's direction, or the buffer that Vivado put on it.
    let names_a_port = |word: &&str| {
        matches!(role_of(word), Role::Index | Role::Other)
            && !["", "o", "ibuf", "obuf"].contains(word)
    };
    words.filter(names_a_port).map(str::to_owned).collect()
}

/// Whether two names differ only in an I and a Q, as `Iout` and `Qout` do.
pub(crate) fn are_i_and_q(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(str::to_lowercase);
    let differences = one.chars().zip(other.chars()).filter(|(one, other)| one != other);
    one.len() == other.len() && differences.eq([('i', 'q')])
}

pub(crate) fn is_polar(name: &str) -> bool {
    const SHORT: [&str; 6] = ["mag", "abs", "arg", "ph", "phi", "theta"];
    const LONG: [&str; 3] = ["phase", "angle", "magnitude"];
    let is_polar =
        |word: &str| SHORT.contains(&word) || LONG.iter().any(|long| word.starts_with(long));
    spaced(name).split(|letter: char| !letter.is_alphabetic()).any(is_polar)
}

pub(crate) fn role_of(name: &str) -> Role {
    let lower = spaced(name);
    let words: Vec<&str> = lower.split(|letter: char| !letter.is_alphabetic()).collect();
    let found = WORDS.iter().find(|(_, known)| words.iter().any(|word| known.contains(word)));
    match found {
        // `rx_i` and `rx_tdata_q` differ in what their last letter means.
        Some((Role::Imaginary | Role::RealOrIndex, ["q" | "i"])) if words.contains(&"tdata") => {
            Role::Data
        }
        Some(&(role, _)) => role,
        None if words.iter().any(|word| word.starts_with("imagin")) => Role::Imaginary,
        None if matches!(name.trim(), "" | "#")
            || matches!(lower.as_str(), "sample" | "sample #" | "sample number") =>
        {
            Role::Index
        }
        None => Role::Other,
    }
}

/// Whether some names include a real and an imaginary part.
pub(crate) fn name_both_parts(names: &[impl AsRef<str>]) -> bool {
    let has = |wanted: &[Role]| names.iter().any(|name| wanted.contains(&role_of(name.as_ref())));
    has(&[Role::Real, Role::RealOrIndex]) && has(&[Role::Imaginary])
}

/// The width of a bus named like `tdata[31:0]`, or like `tdata[31..0]` in Quartus.
pub(crate) fn bus_width(name: &str) -> Option<u32> {
    let range = name.strip_suffix(']')?.rsplit_once('[')?.1;
    let (high, low) = range.split_once(':').or(range.split_once(".."))?;
    let width = high.parse::<u16>().ok()?.abs_diff(low.parse().ok()?);
    Some(u32::from(width) + 1)
}
