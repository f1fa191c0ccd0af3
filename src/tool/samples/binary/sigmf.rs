//! SigMF: a raw file, and its description in JSON beside it.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::stream::Stream;
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{Input, Progress, damaged, quoted, read_up_to};
use crate::tool::samples::element::{Element, Kind};
use crate::tool::samples::source::{Opened, Request};

const EXTENSIONS: [&str; 2] = ["sigmf-data", "sigmf-meta"];

/// The data file and the metadata file of a recording, from either name or from their stem.
pub(crate) fn paths(path: &Path) -> Result<[PathBuf; 2]> {
    let extension = path.extension().map(|found| found.to_ascii_lowercase());
    if path == Path::new("-") || extension.as_ref().is_some_and(|found| found == "sigmf") {
        return Err(Error::input(
            "SigMF is read and written as two files, not as an archive or a pipe",
            "name NAME.sigmf-meta or NAME.sigmf-data; `tar xf` unpacks an archive",
        ));
    }
    let is_named = extension.is_some_and(|found| EXTENSIONS.iter().any(|known| found == *known));
    let stem = if is_named { path.with_extension("") } else { path.to_owned() };
    Ok(EXTENSIONS.map(|extension| stem.with_added_extension(extension)))
}

pub(crate) fn metadata(element: Element) -> String {
    let letter = if element.kind == Kind::Float { 'f' } else { 'i' };
    let global = json!({
        "core:datatype": format!("c{letter}{}_le", 8 * element.bytes),
        "core:version": "1.2.0",
        "core:recorder": "fwft",
    });
    let captures = json!([{ "core:sample_start": 0 }]);
    format!("{:#}\n", json!({ "global": global, "captures": captures, "annotations": [] }))
}

/// A recording whose metadata has been read.
pub(crate) struct Recording {
    pub data: PathBuf,
    metadata: Value,
}

impl Recording {
    /// The recording that `path` is the data, the metadata or the stem of.
    pub fn describing(path: &Path) -> Result<Self> {
        let [data, meta] = paths(path)?;
        let text = read_up_to(&mut Progress::default().open(&meta)?, u64::MAX);
        let metadata = text.and_then(|text| {
            serde_json::from_str::<Value>(&encoding_rs::UTF_8.decode(&text).0)
                .map_err(|cause| damaged(format!("it is no JSON: {cause}")))
        });
        let metadata = metadata.map_err(|error| error.within(meta.display()))?;
        let dataset = metadata["global"]["core:dataset"]
            .as_str()
            .and_then(|name| Path::new(name).file_name());
        Ok(Self { data: dataset.map_or(data, |name| meta.with_file_name(name)), metadata })
    }

    /// Its files, as far as they are known.
    pub fn files(path: &Path) -> Vec<PathBuf> {
        let dataset = Self::describing(path).map(|recording| recording.data);
        paths(path).into_iter().flatten().chain(dataset).collect()
    }

    /// Reads the data file, which has `total` bytes if it is no pipe.
    pub fn open(&self, input: Input, total: Option<u64>, request: Request) -> Result<Opened> {
        let global = &self.metadata["global"];
        let datatype = global["core:datatype"].as_str().unwrap_or_default();
        let (element, complex) = number_type(datatype).ok_or_else(|| {
            Error::input(
                format!("its core:datatype is {}", quoted(datatype)),
                "use one such as ci16_le or cf32_le",
            )
        })?;
        let channels = count(&global["core:num_channels"], 1)?;
        let sample_bytes = channels.saturating_mul((element.bytes as u64) << u8::from(complex));
        let headers = self.headers(sample_bytes)?;
        let trailer = count(&global["core:trailing_bytes"], 0)?;
        let framing = headers.iter().fold(trailer, |sum, &(_, bytes)| sum.saturating_add(bytes));
        let length = total.map(|total| total.saturating_sub(framing));
        if length.zip(headers.back()).is_some_and(|(length, &(start, _))| start > length) {
            return Err(damaged("its last capture starts after the end of its data"));
        }
        let samples = Box::new(WithoutHeaders { input, headers, position: 0 });
        let mut stream = Stream::new(samples, element, complex, length);
        let parts = stream.pick_channels(channels, &request.options.channels)?;
        Ok(stream.into_raw(format!("SigMF, {datatype}, {parts}")))
    }

    /// For each capture that has a header: the bytes of samples before it, and its own.
    fn headers(&self, sample_bytes: u64) -> Result<VecDeque<(u64, u64)>> {
        let captures = self.metadata["captures"].as_array().map_or(&[][..], Vec::as_slice);
        let start = |capture: &Value| count(&capture["core:sample_start"], 0);
        // Some recorders count samples from `core:offset`, and others from the start of the file.
        let offset = count(&self.metadata["global"]["core:offset"], 0)?;
        let origin = captures.first().map_or(Ok(0), start)?;
        let origin = if origin >= offset { offset } else { 0 };
        let mut headers = VecDeque::new();
        for (index, capture) in captures.iter().enumerate() {
            let samples = if index == 0 { 0 } else { start(capture)?.saturating_sub(origin) };
            let header =
                (samples.saturating_mul(sample_bytes), count(&capture["core:header_bytes"], 0)?);
            if header.1 > 0 && headers.back().is_some_and(|&(before, _)| before > header.0) {
                return Err(damaged("its captures are not in the order of core:sample_start"));
            }
            headers.extend((header.1 > 0).then_some(header));
        }
        Ok(headers)
    }
}

/// A count that is there but is no count must not pass for its default.
fn count(value: &Value, default: u64) -> Result<u64> {
    match value {
        Value::Null => Ok(default),
        _ => value.as_u64().ok_or_else(|| damaged(format!("its metadata has {value} for a count"))),
    }
}

/// A data file without the headers of its captures.
struct WithoutHeaders {
    input: Input,
    headers: VecDeque<(u64, u64)>,
    /// The bytes of samples so far.
    position: u64,
}

impl Read for WithoutHeaders {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some((_, bytes)) = self.headers.pop_front_if(|(start, _)| *start == self.position)
        {
            io::copy(&mut (&mut self.input).take(bytes), &mut io::sink())?;
        }
        let room = self.headers.front().map_or(u64::MAX, |(start, _)| start - self.position);
        let count = (&mut self.input).take(room).read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

fn number_type(datatype: &str) -> Option<(Element, bool)> {
    let (number, order) = datatype.split_once('_').unwrap_or((datatype, ""));
    let kind = match number.get(..2)? {
        "ci" | "ri" => Kind::Signed,
        "cu" | "ru" => Kind::Offset,
        "cf" | "rf" => Kind::Float,
        _ => return None,
    };
    let bytes = ["8", "16", "32", "64"].iter().position(|&bits| bits == &number[2..])?;
    (matches!(order, "le" | "be") || order.is_empty() && bytes == 0).then_some(())?;
    Some((Element::new(kind, 1 << bytes, order == "be")?, number.starts_with('c')))
}
