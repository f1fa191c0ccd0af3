//! A hand-written module of `rtl/`, and an instance of one.

use super::literal::Literal;
use crate::fields::{Field, FieldLayout};

/// A module of `rtl/`, which the binary embeds.
#[derive(Debug)]
pub(crate) struct Module {
    /// Without the `fwft_` that a core's own name replaces.
    pub name: &'static str,
    pub source: &'static str,
    /// The modules that it always instantiates, and those that only some parameters make it do.
    pub submodules: &'static [&'static Module],
    pub optional: &'static [&'static Module],
}

/// Declares `rtl/FOLDER/fwft_NAME.v` and its submodules.
macro_rules! module {
    ($folder:literal / $name:literal $(, $submodule:path)* $(; optional $($optional:path),+)?) => {
        $crate::hdl::Module {
            name: $name,
            source: include_str!(concat!(
                env!("CARGO_MANIFEST_DIR"), "/rtl/", $folder, "/fwft_", $name, ".v"
            )),
            submodules: &[$(&$submodule),*],
            optional: &[$($(&$optional),+)?],
        }
    };
}
pub(crate) use module;

pub(crate) type Parameters = Vec<(String, Literal)>;

/// Verilog parameters, as `NAME: value`.
macro_rules! parameters {
    ($($name:ident: $value:expr),* $(,)?) => {
        vec![$((stringify!($name).to_owned(), $crate::hdl::Literal::from($value))),*]
    };
}
pub(crate) use parameters;

impl FieldLayout {
    /// `NAME_LSB` and `NAME_BITS` for each field, which is 0 bits for an absent one.
    pub fn parameters(&self) -> Parameters {
        let of_field = |field: &Field| {
            let name = field.name.to_uppercase();
            [
                (format!("{name}_LSB"), field.lsb.into()),
                (format!("{name}_BITS"), field.width.into()),
            ]
        };
        self.declared().iter().flat_map(of_field).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub module: &'static Module,
    pub parameters: Parameters,
    /// Whether the module has the ports `clk`, `rst` and `ce`.
    pub clocked: bool,
    /// The optional submodules, at any depth, that these parameters make it instantiate.
    pub taken: Vec<&'static Module>,
}

impl Instance {
    /// Its parameters come in groups, so that steps can share some.
    pub fn clocked(module: &'static Module, groups: impl IntoIterator<Item = Parameters>) -> Self {
        Self {
            module,
            parameters: groups.into_iter().flatten().collect(),
            clocked: true,
            taken: Vec::new(),
        }
    }

    pub fn combinational(
        module: &'static Module,
        groups: impl IntoIterator<Item = Parameters>,
    ) -> Self {
        Self { clocked: false, ..Self::clocked(module, groups) }
    }

    pub fn taking(mut self, modules: impl IntoIterator<Item = &'static Module>) -> Self {
        self.taken.extend(modules);
        self
    }

    /// The length of the longest parameter name, to align them. Every step also gets `SIDE_BITS`.
    pub fn name_width(&self) -> usize {
        self.parameters.iter().map(|(name, _)| name.len()).fold("SIDE_BITS".len(), usize::max)
    }
}
