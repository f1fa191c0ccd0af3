//! From an array of any shape to a row of samples.

use super::options::Layout;
use super::source::{BATCH_SAMPLES, Batch, Opened, Source, Value};
use crate::error::{Error, Result};

/// An array's dimensions other than those of length 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    lengths: Vec<usize>,
    pub complex: bool,
    /// Whether the first index runs fastest in the file.
    pub column_major: bool,
}

impl Shape {
    /// None if it has more values than any file can.
    pub fn new(lengths: &[usize], complex: bool, column_major: bool) -> Option<Self> {
        lengths.iter().try_fold(64usize, |bytes, &length| bytes.checked_mul(length.max(1)))?;
        let lengths = lengths.iter().copied().filter(|&length| length != 1).collect();
        Some(Self { lengths, complex, column_major })
    }

    pub fn count(&self) -> usize {
        self.lengths.iter().product()
    }

    /// The layout that was asked for, or else the only one that makes sense. Users of MATLAB keep a
    /// frame in a column, and others in a row.
    pub fn layout(&self, given: Option<Layout>, frame: usize, matlab: bool) -> Result<Layout> {
        if let Some(layout) = given {
            if layout.has_parts() && (self.complex || self.count() % 2 == 1) {
                return Err(Error::input(
                    format!("{self} values are no real and imaginary parts"),
                    "give --layout rows or --layout columns",
                ));
            }
            return Ok(layout);
        }
        let [first, .., last] = self.lengths[..] else { return Ok(Layout::Rows) };
        let two_rows = !self.complex && first == 2;
        let holds_frames_in_columns = first.is_multiple_of(frame) && !last.is_multiple_of(frame);
        match (first == frame, last == frame) {
            _ if !self.complex && last == 2 => Ok(Layout::Interleaved),
            (_, false) if two_rows && self.lengths.len() == 2 && last != 2 * frame => {
                Ok(Layout::Planar)
            }
            (false, true) if !two_rows => Ok(Layout::Rows),
            (true, false) if matlab => Ok(Layout::Columns),
            (true, true) if !matlab => Ok(Layout::Rows),
            (false, false) if !matlab && self.complex && !holds_frames_in_columns => {
                Ok(Layout::Rows)
            }
            _ => Err(Error::input(
                format!("its {self} values can be put into frames of {frame} in more than one way"),
                "give --layout with rows, columns, interleaved or planar",
            )),
        }
    }

    /// Whether the file holds the values in the order in which they are wanted.
    pub fn is_in_order(&self, layout: Layout) -> bool {
        let wanted = (layout == Layout::Columns) == self.column_major;
        layout != Layout::Planar && (self.lengths.len() < 2 || wanted)
    }

    /// Where the file has the value that is number `index` in the order of `layout`.
    fn place(&self, mut index: usize, layout: Layout) -> usize {
        if (layout == Layout::Columns) == self.column_major {
            return index;
        }
        let mut place = 0;
        for axis in 0..self.lengths.len() {
            let length =
                self.lengths[if self.column_major { self.lengths.len() - 1 - axis } else { axis }];
            (place, index) = (place * length + index % length, index / length);
        }
        place
    }

    pub fn describe(&self, layout: Layout) -> String {
        let order = match layout {
            Layout::Interleaved => " as pairs of real and imaginary parts",
            Layout::Planar => " as real and then imaginary parts",
            _ if self.lengths.len() < 2 => "",
            Layout::Rows => " row by row",
            Layout::Columns => " column by column",
        };
        format!("{self} values{order}")
    }
}

impl std::fmt::Display for Shape {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let lengths: Vec<String> = self.lengths.iter().map(usize::to_string).collect();
        let size = if lengths.is_empty() { "1".to_owned() } else { lengths.join(" × ") };
        write!(formatter, "{size} {}", if self.complex { "complex" } else { "real" })
    }
}

/// An array in memory.
pub(crate) struct Array {
    pub shape: Shape,
    /// The bits of each code, if its type states them.
    width: Option<u32>,
    /// The value at each place in the file.
    value: Box<dyn Fn(usize) -> Value + Send>,
}

impl Array {
    pub fn new(
        shape: Shape,
        width: Option<u32>,
        value: impl Fn(usize) -> Value + Send + 'static,
    ) -> Self {
        Self { shape, width, value: Box::new(value) }
    }

    /// One complex array from two real ones.
    pub fn with_imaginary(self, im: Self) -> Result<Self> {
        if self.shape != im.shape || self.shape.complex {
            return Err(Error::input(
                format!("{} and {} values are no real and imaginary parts", self.shape, im.shape),
                "give --variable with two real arrays of one shape and order",
            ));
        }
        let (shape, width) = (Shape { complex: true, ..self.shape }, self.width.max(im.width));
        Ok(Self::new(shape, width, move |place| [(self.value)(place)[0], (im.value)(place)[0]]))
    }

    pub fn open(self, layout: Layout, container: &str) -> Opened {
        let description = format!("{container}, {}", self.shape.describe(layout));
        Opened {
            width: self.width,
            is_real: !self.shape.complex && !layout.has_parts(),
            ..Opened::new(Ordered { array: self, layout, next: 0 }, description)
        }
    }
}

/// An array's samples in the order of a layout.
struct Ordered {
    array: Array,
    layout: Layout,
    next: usize,
}

impl Source for Ordered {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        let Array { shape, value, .. } = &self.array;
        let value = |index| value(shape.place(index, self.layout));
        let samples = shape.count() >> u8::from(self.layout.has_parts());
        let end = samples.min(self.next + BATCH_SAMPLES);
        batch.values.extend((self.next..end).map(|sample| match self.layout {
            Layout::Interleaved => [value(2 * sample)[0], value(2 * sample + 1)[0]],
            Layout::Planar => [value(sample)[0], value(samples + sample)[0]],
            Layout::Rows | Layout::Columns => value(sample),
        }));
        self.next = end;
        Ok(())
    }
}
