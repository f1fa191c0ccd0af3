//! Picks the samples from a file of named arrays.

use crate::error::{Error, Result};
use crate::tool::samples::array::{Array, Shape};
use crate::tool::samples::bytes::{listed, named};
use crate::tool::samples::source::{Opened, Request};

/// A numeric array in a file.
pub(crate) struct Variable<T> {
    /// As `--variable` takes it, such as `rx.iq`.
    pub name: String,
    pub shape: Shape,
    /// Whether it is inside a struct or a cell.
    pub is_nested: bool,
    /// Where its values are.
    pub content: T,
}

/// What a file holds.
pub(crate) struct Variables<T> {
    pub arrays: Vec<Variable<T>>,
    /// The name and kind of each thing that may hold samples, but that we cannot read.
    pub unreadable: Vec<(String, String)>,
    /// How to save such a thing so that we can.
    pub remedy: &'static str,
    pub is_matlab: bool,
}

impl<T> Variables<T> {
    pub fn open(
        mut self,
        container: &str,
        request: Request,
        mut load: impl FnMut(Shape, T) -> Result<Array>,
    ) -> Result<Opened> {
        let wanted = request.options.variable.as_deref();
        let mut take = |place: usize, all: &mut Self| {
            let Variable { name, shape, content, .. } = all.arrays.remove(place);
            load(shape, content).map(|array| (named(&name), array))
        };
        let (name, array) = match wanted.map(|names| (names, names.split_once(','))) {
            Some((_, Some((re, im)))) => {
                let (re_name, re) = take(self.find(re)?, &mut self)?;
                let (im_name, im) = take(self.find(im)?, &mut self)?;
                (format!("{re_name} + j·{im_name}"), re.with_imaginary(im)?)
            }
            Some((name, None)) => take(self.find(name)?, &mut self)?,
            None => take(self.only_candidate(request.port.frame)?, &mut self)?,
        };
        let layout =
            array.shape.layout(request.options.layout, request.port.frame, self.is_matlab)?;
        let mut opened = array.open(layout, &format!("{container}, variable {name}"));
        if wanted.is_none() && !self.arrays.is_empty() {
            let others = listed(self.arrays.iter().map(|other| named(&other.name)));
            opened.description += &format!(", and not {others}");
        }
        if wanted.is_none() && !self.unreadable.is_empty() {
            opened.remarks.warn(format!(
                "{name} was taken for the samples, but {}",
                self.describe_unreadable()
            ));
        }
        Ok(opened)
    }

    fn describe_unreadable(&self) -> String {
        let things = self.unreadable.iter().map(|(name, kind)| format!("{} ({kind})", named(name)));
        format!("fwft cannot read {}", listed(things))
    }

    fn find(&self, wanted: &str) -> Result<usize> {
        let is_inside = |name: &str| {
            name.strip_prefix(wanted).is_some_and(|rest| rest.starts_with(['.', '{', '(']))
        };
        let places = || 0..self.arrays.len();
        let mut inside = places().filter(|&place| {
            is_inside(&self.arrays[place].name) && self.arrays[place].shape.count() > 1
        });
        (places().find(|&place| self.arrays[place].name == wanted))
            .or_else(|| inside.next().filter(|_| inside.next().is_none()))
            .ok_or_else(|| self.ask(&format!("it has no numeric array {}", named(wanted))))
    }

    /// The one array that can be the samples.
    fn only_candidate(&self, frame: usize) -> Result<usize> {
        let is_alone = self.arrays.len() == 1;
        let candidates =
            (0..).zip(&self.arrays).filter(|(_, array)| is_alone || array.shape.count() > 1);
        let (nested, top): (Vec<_>, Vec<_>) = candidates.partition(|(_, array)| array.is_nested);
        let fills_a_frame = |array: &Variable<T>| array.shape.count() >= frame;
        // A struct of settings may hold short vectors, or a time axis for complex samples.
        let outranks = |array: &Variable<T>, other: &Variable<T>| {
            fills_a_frame(array)
                && (!fills_a_frame(other) || array.shape.complex && !other.shape.complex)
        };
        match (&top[..], &nested[..]) {
            (&[(place, array)], _) | ([], &[(place, array)])
                if nested
                    .iter()
                    .all(|&(other, inner)| other == place || outranks(array, inner))
                    && (self.unreadable.is_empty() || fills_a_frame(array)) =>
            {
                Ok(place)
            }
            _ if self.arrays.is_empty() => Err(self.ask("it holds no numeric array")),
            _ => Err(self.ask("it holds several variables")),
        }
    }

    fn ask(&self, fault: &str) -> Error {
        let mut arrays: Vec<&Variable<T>> = self.arrays.iter().collect();
        arrays.sort_by_key(|array| std::cmp::Reverse((array.shape.complex, array.shape.count())));
        let choices = listed(arrays.iter().map(|array| {
            let name = array.name.escape_debug().to_string();
            format!("{} ({})", shlex::try_quote(&name).unwrap_or_default(), array.shape)
        }));
        let choose = format!("give --variable with one of {choices}, or with two as RE,IM");
        match (self.unreadable.is_empty(), arrays.is_empty()) {
            (true, false) => Error::input(fault, choose),
            (true, true) => Error::input(fault, self.remedy),
            (false, no_arrays) => Error::input(
                format!("{fault}, and {}", self.describe_unreadable()),
                if no_arrays {
                    self.remedy.to_owned()
                } else {
                    format!("{}; or {choose}", self.remedy)
                },
            ),
        }
    }
}
