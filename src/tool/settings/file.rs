//! The file of `--settings`: CSV with a header of field names, and a row for each frame.

use super::cycle::SettingsCycle;
use crate::config::FrameSettings;
use crate::config::Options;
use crate::config::choices::{Choice, Transform};
use crate::error::{Error, Result};

const FIELDS: [&str; 4] = ["size", "prefix", "direction", "transform"];
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
const EXAMPLE: &str = "a settings file has a header such as size,prefix,direction, and then a row \
                       for each frame, such as 2048,160,inverse";

/// The cells of a line, without its comment or any empty cells at its end. No field or value has a
/// separator or a quote in it, so every dialect of CSV can be read alike.
fn cells(line: &str) -> Vec<&str> {
    // A spreadsheet's `#N/A` is a missing value, and must not pass for a comment.
    let is_comment = |&(at, _): &(usize, &str)| {
        let rest = &line[at + 1..];
        let cell = rest.split(SEPARATORS).next().unwrap_or_default();
        !rest.starts_with("N/A") && (cell.contains(' ') || !cell.ends_with(['!', '?']))
    };
    let line = &line[..line.match_indices('#').find(is_comment).map_or(line.len(), |(at, _)| at)];
    let is_padding = |letter: char| letter.is_whitespace() || "\"'\u{feff}\x1a".contains(letter);
    let mut cells: Vec<&str> = match SEPARATORS.into_iter().rfind(|&mark| line.contains(mark)) {
        Some(separator) => line.split(separator).collect(),
        None => line.split_whitespace().collect(),
    };
    cells.iter_mut().for_each(|cell| *cell = cell.trim_matches(is_padding));
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// The field that a header's cell names.
fn field_of(name: &str) -> Option<&'static str> {
    let name = name.to_ascii_lowercase();
    let name =
        name.strip_prefix("cyclic").map_or(&*name, |rest| rest.trim_matches(['-', '_', ' ']));
    FIELDS.into_iter().find(|field| *field == name)
}

/// The field in each column. None for a first column with no name, in which pandas numbers the rows.
fn header(core: &Options, names: &[&str]) -> Result<Vec<Option<&'static str>>> {
    let mut fields = Vec::new();
    for &name in names {
        let field = field_of(name);
        let (fault, help) = match field {
            None if name.is_empty() && fields.is_empty() => {
                fields.push(None);
                continue;
            }
            None => (
                format!("`{}` is no field", name.escape_debug()),
                format!("the fields are {}", FIELDS.join(", ")),
            ),
            Some(field) if core.run_time.layout().get(field).is_none() => (
                format!("this core's {field} is not set at run time"),
                format!("remove that column, or generate the core with {field} in its --run-time"),
            ),
            Some(_) if fields.contains(&field) => {
                (format!("{name} is named twice"), "give each field one column".to_owned())
            }
            Some(_) => {
                fields.push(field);
                continue;
            }
        };
        return Err(Error::input(fault, help));
    }
    Ok(fields)
}

/// A count of samples, which a spreadsheet may have saved as `64.0`. More zeros than two might be
/// a group of thousands.
fn samples(text: &str) -> Option<usize> {
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros));
    whole.unwrap_or(text).parse().ok()
}

fn set(settings: &mut FrameSettings, field: &str, text: &str) -> Result<()> {
    let refuse = |allowed: &str| {
        let fault = match text {
            "" => format!("the {field} is missing"),
            _ => format!("the {field} cannot be `{}`", text.escape_debug()),
        };
        Error::input(fault, format!("the {field} is {allowed}"))
    };
    match field {
        "size" => settings.size = samples(text).ok_or_else(|| refuse("in points, such as 64"))?,
        "prefix" => {
            settings.prefix = samples(text).ok_or_else(|| refuse("in samples, such as 16"))?;
        }
        "direction" => {
            settings.inverse = match text.to_ascii_lowercase().as_str() {
                "forward" => false,
                "inverse" => true,
                _ => return Err(refuse("forward or inverse")),
            }
        }
        _ => {
            settings.transform =
                Transform::from_word(text).ok_or_else(|| refuse("fwft, dft or wht"))?;
        }
    }
    Ok(())
}

fn row(core: &Options, fields: &[Option<&str>], cells: &[&str]) -> Result<FrameSettings> {
    if cells.len() > fields.len() {
        let fault = format!("it has {} values, and the header {}", cells.len(), fields.len());
        return Err(Error::input(fault, "give one value for each field in the header"));
    }
    let mut settings = core.settings();
    for (column, field) in fields.iter().enumerate() {
        let text = cells.get(column).copied().unwrap_or_default();
        field.map_or(Ok(()), |field| set(&mut settings, field, text))?;
    }
    core.check_settings(settings).map(|()| settings)
}

impl SettingsCycle {
    /// Reads the text of a settings file. A field with no column keeps its value after reset.
    pub fn parse(text: &str, core: &Options) -> Result<Self> {
        let text = text.replace("\r\n", "\n");
        let lines = (1..).zip(text.split(['\n', '\r']).map(cells));
        let mut lines = lines.filter(|(_, cells)| !cells.is_empty());
        let on_line = |number: usize| move |error: Error| error.within(format!("line {number}"));

        // A title may come before the header, but a row may not.
        let is_value =
            |cell: &&str| FIELDS.iter().any(|field| set(&mut core.settings(), field, cell).is_ok());
        let is_header = |cells: &[&str]| {
            let named = cells.iter().filter(|cell| field_of(cell).is_some()).count();
            named > 0 && 2 * named + 1 >= cells.len()
        };
        let (number, names) =
            match lines.find(|(_, cells)| is_header(cells) || cells.iter().all(is_value)) {
                Some((number, names)) if is_header(&names) => (number, names),
                Some((number, _)) => {
                    let fault = "no header that names the fields comes before this row";
                    return Err(on_line(number)(Error::input(fault, EXAMPLE)));
                }
                None => return Err(Error::input("it has no header of field names", EXAMPLE)),
            };
        let fields = header(core, &names).map_err(on_line(number))?;
        let rows = lines
            .filter(|(_, cells)| *cells != names)
            .map(|(number, cells)| row(core, &fields, &cells).map_err(on_line(number)))
            .collect::<Result<Vec<_>>>()?;
        if rows.is_empty() {
            return Err(Error::input("it has no row after its header", EXAMPLE));
        }
        Ok(Self::new(rows))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Config;

    fn parse(text: &str) -> Result<Vec<(usize, usize, bool)>> {
        let core = Config::parse("size=64 cyclic-prefix=4 run-time=size,prefix,direction");
        let cycle = SettingsCycle::parse(text, &core)?;
        Ok(cycle.rows().iter().map(|row| (row.size, row.prefix, row.inverse)).collect())
    }

    #[test]
    fn every_way_to_save_a_table_gives_the_same_settings() {
        for text in [
            "size,prefix,direction\n64,16,inverse\n8,0,forward",
            "\u{feff}Direction; Size; Cyclic prefix;\r\nINVERSE;64,0;16;\r\n;;;\r\nforward;8;0;\r\n",
            "A slot\rsep=,\r\"size\",\"prefix\",\"direction\"\r\"64\",16,inverse\r8,0,forward\r",
            "# a slot\nsize prefix direction\n64  16 inverse  # long\n\n8 0 forward\n",
            ",size,prefix,direction\n0,64.0,16.0,inverse\n1,8.0,0.0,forward\n",
            "size\tprefix\tdirection\n64\t16\tinverse\nsize\tprefix\tdirection\n8\t0\tforward\n",
        ] {
            assert_eq!(parse(text).unwrap(), [(64, 16, true), (8, 0, false)], "{text}");
        }
        assert_eq!(parse("size\n16").unwrap(), [(16, 4, false)]);
    }

    #[test]
    fn a_fault_is_refused_with_its_line() {
        for (text, message) in [
            ("", "no header"),
            ("64,16\nsize,prefix\n", "line 1: no header"),
            ("size\n", "no row"),
            ("size,prefx\n64,3", "line 1: `prefx` is no field"),
            ("\nsize,transform\n64,fwft", "line 2: this core's transform is not set at run time"),
            ("size,size\n64,64", "line 1: size is named twice"),
            ("size\r\n64\r\n\r\n48", "line 4: a frame's size cannot be 48"),
            ("size\n128", "line 2: a frame's size cannot be 128"),
            ("size\n0", "line 2: a frame's size cannot be 0"),
            ("size\n8.000", "line 2: the size cannot be `8.000`"),
            ("size\n#N/A\n8", "line 2: the size cannot be `#N/A`"),
            ("size,prefix\n#DIV/0!,1\n8,1", "line 2: the size cannot be `#DIV/0!`"),
            ("size,prefix\n16,16", "line 2: a frame's prefix, 16, is not below"),
            ("size,prefix\n16,-1", "line 2: the prefix cannot be `-1`"),
            ("size,prefix\n16", "line 2: the prefix is missing"),
            ("size,prefix\n16,1,2", "line 2: it has 3 values"),
            ("direction\n1", "line 2: the direction cannot be `1`"),
        ] {
            let error = parse(text).unwrap_err().to_string();
            assert!(error.contains(message), "{text}: {error}");
        }
    }
}
