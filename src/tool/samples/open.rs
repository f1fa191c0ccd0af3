//! Tells a file's format, and starts its reader.

use std::borrow::Cow;
use std::path::Path;

use super::binary::packed::unpack_words;
use super::binary::sigmf::Recording;
use super::binary::stream::Stream;
use super::bytes::{Input, Progress, damaged, peek, skip};
use super::formats::{FORMATS, Reading};
use super::options::FileFormat;
use super::source::{BATCH_SAMPLES, Batch, Opened, Remarks, Request, Source};
use super::text::Text;
use crate::error::{Error, Result};

const HEAD_BYTES: u64 = 4096;

/// Containers that we do not read: their first bytes, what they are, and the remedy.
const FOREIGN: [(&[u8], &str, &str); 4] = [
    (b"PK\x03\x04", "a zip archive, as .xlsx is", "unpack it, or save the sheet as CSV"),
    (
        b"\x1f\x8b\x08",
        "compressed with gzip",
        "unpack it, or pipe it in: zcat FILE | fwft run ... -",
    ),
    (b"\x89HDF\r\n", "an HDF5 file", "save the array as .npy, or with MATLAB's save -v7"),
    (b"Octave-1-", "in Octave's own binary format", "save it with save -v7"),
];

pub(crate) fn name_of(path: &Path) -> Cow<'_, str> {
    if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy() }
}

/// Opens a file, and the one that `--imag` names. Errors and remarks name their file.
pub(crate) fn open_files(path: &Path, request: Request, progress: &mut Progress) -> Result<Opened> {
    let Some(second) = &request.options.imag else { return open_file(path, request, progress) };
    if second == path {
        return Err(Error::input(
            format!("{} is given for both the real and the imaginary parts", name_of(path)),
            "give --imag with a second file, or leave it out",
        ));
    }
    let mut re = open_file(path, request, progress)?;
    let mut im = open_file(second, request, &mut Progress::default())?;
    let names = [path, second].map(|path| name_of(path).into_owned());
    if re.units.zip(im.units).is_some_and(|(re, im)| re != im) {
        return Err(Error::input(
            format!("one of {} and {} holds codes, and the other fractions", names[0], names[1]),
            "write both parts in the same format",
        ));
    }
    re.remarks.take(&mut im.remarks, "");
    Ok(Opened {
        description: format!(
            "{}, with imaginary parts from {} as {}",
            re.description, names[1], im.description
        ),
        source: Box::new(TwoFiles {
            sources: [re.source, im.source],
            waiting: Default::default(),
            names,
            samples: 0,
        }),
        width: re.width.max(im.width),
        is_real: false,
        ..re
    })
}

fn open_file(path: &Path, request: Request, progress: &mut Progress) -> Result<Opened> {
    let name = name_of(path).into_owned();
    // An error in opening a file names that file already.
    let opened = if request.options.format_of(path) == Some(FileFormat::Sigmf) {
        let recording = Recording::describing(path)?;
        let input = progress.open(&recording.data)?;
        (request.options.refuse_for(FileFormat::Sigmf))
            .and_then(|()| recording.open(input, progress.total, request))
    } else {
        open(progress.open(path)?, FileFormat::of_name(path), request)
    };
    let mut opened = opened.map_err(|error| error.within(&name))?;
    let mut remarks = Remarks::default();
    remarks.take(&mut opened.remarks, &format!("{name}: "));
    Ok(Opened { source: Box::new(Named { name, source: opened.source }), remarks, ..opened })
}

/// Opens a stream whose name suggests the format `named`.
pub(crate) fn open(
    mut input: Input,
    named: Option<FileFormat>,
    request: Request,
) -> Result<Opened> {
    let options = request.options;
    let header = options.skip_bytes.unwrap_or(0);
    let skipped = skip(&mut input, header)?;
    if skipped < header {
        let fault = format!("it has {skipped} bytes, and --skip-bytes is {header}");
        return Err(Error::input(fault, "give the length of the file's header"));
    }
    let (head, input) = peek(input, HEAD_BYTES)?;
    let format = options.format.map_or_else(|| recognise(&head, named), Ok)?;
    match format.reading() {
        Reading::Text => {
            let text = Text::new(input, format, request)?;
            options.refuse_for(text.format)?;
            text.open(request)
        }
        Reading::Container(_, open) => {
            options.refuse_for(format)?;
            unpack_words(open(input, request)?, request)
        }
        Reading::Raw(element, complex) => {
            options.refuse_for(format)?;
            let kind = if complex { "" } else { ", real samples" };
            let description = format!("raw {}{kind}", format.name());
            let opened = Stream::new(input, element, complex, None).into_raw(description);
            let is_real = !complex && opened.width.is_some();
            unpack_words(Opened { is_real, ..opened }, request)
        }
        Reading::Sigmf => Err(damaged("a SigMF recording is two files, not a stream")),
    }
}

/// The content decides, and then the name.
fn recognise(head: &[u8], named: Option<FileFormat>) -> Result<FileFormat> {
    let has_header = |reading| matches!(reading, Reading::Container(test, _) if test(head));
    if let Some(row) = FORMATS.iter().find(|row| has_header(row.reading)) {
        return Ok(row.format);
    }
    let is_numerals = |byte: &u8| b"0123456789+-.,; \t\r\n".contains(byte);
    let foreign = FOREIGN.iter().find(|(magic, ..)| head.starts_with(magic));
    match (named.map(|format| (format, format.reading())), foreign) {
        (Some((raw, Reading::Raw(..))), _) if head.len() >= 16 && head.iter().all(is_numerals) => {
            Err(Error::input(
                format!("its name says raw {}, but it reads as text", raw.name()),
                format!("give --format csv, or --format {}", raw.name()),
            ))
        }
        (Some((raw, Reading::Raw(..))), _) => Ok(raw),
        (Some((format, Reading::Text)), _) if Text::starts(head) => Ok(format),
        // Octave saves text by default, whatever the name.
        _ if Text::starts(head) => Ok(FileFormat::Csv),
        (Some((FileFormat::Npz, _)), _) => Ok(FileFormat::Npz),
        (_, Some((_, what, help))) => Err(Error::input(format!("it is {what}"), help)),
        (Some((format, Reading::Container(..))), _) => Ok(format),
        _ => Err(Error::input(
            "it is binary, and neither its name nor its content tells the type of its numbers",
            "give --format with sc8, cu8, sc16, sc32, cf32 or cf64 for I and Q, or with s8, s16, \
             s32, f32 or f64 for real samples; --skip-bytes passes over a header",
        )),
    }
}

/// Puts a file's name before its reader's errors and remarks.
struct Named {
    name: String,
    source: Box<dyn Source>,
}

impl Source for Named {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        let earlier = std::mem::take(&mut batch.remarks);
        let outcome = self.source.read(batch);
        let mut fresh = std::mem::replace(&mut batch.remarks, earlier);
        batch.remarks.take(&mut fresh, &format!("{}: ", self.name));
        outcome.map_err(|error| error.within(&self.name))
    }
}

/// Real parts from one file, and imaginary parts from another.
struct TwoFiles {
    sources: [Box<dyn Source>; 2],
    waiting: [Batch; 2],
    names: [String; 2],
    samples: usize,
}

impl Source for TwoFiles {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        for ((source, waiting), name) in
            self.sources.iter_mut().zip(&mut self.waiting).zip(&self.names)
        {
            source.fill(waiting, BATCH_SAMPLES)?;
            batch.remarks.take(&mut waiting.remarks, "");
            if waiting.as_values().iter().any(|[_, im]| im.nearest != 0.0) {
                return Err(Error::input(
                    format!("{name} holds complex samples, where --imag needs real ones"),
                    "leave out --imag, or pick one part with --columns, --channels or --format",
                ));
            }
        }
        let [re, im] = &mut self.waiting;
        let count = re.len().min(im.len());
        if count == 0 && re.len() != im.len() {
            let (short, long) =
                (&self.names[usize::from(re.len() > 0)], &self.names[usize::from(im.len() > 0)]);
            return Err(Error::input(
                format!("{short} ends after {} values, and {long} has more", self.samples),
                "give two files of the same length",
            ));
        }
        let pairs = re.values.drain(..count).zip(im.values.drain(..count));
        batch.values.extend(pairs.map(|([re, _], [im, _])| [re, im]));
        let [re_lines, im_lines] = [&mut re.lines, &mut im.lines].map(|lines| {
            lines.resize(lines.len().max(count), [0; 2]);
            lines.drain(..count)
        });
        batch.lines.extend(re_lines.zip(im_lines).map(|([re, _], [im, _])| [re, im]));
        batch.lasts.extend(re.lasts.drain(..count.min(re.lasts.len())));
        im.lasts.clear();
        self.samples += count;
        Ok(())
    }
}
