//! How the open tools synthesise for a device, and how their cells are counted.

/// The name and the text of our simulation model of a primitive that Yosys has none for.
pub(crate) type Model = (&'static str, &'static str);

#[derive(Debug)]
pub(crate) struct Synthesis {
    /// What the help of `--target` calls it.
    pub title: &'static str,
    /// What a report calls the part.
    pub part: &'static str,
    /// Yosys's script, without `-top`.
    pub command: &'static str,
    /// The script reads no attribute of a RAM or a ROM, so the flow must obey them for it.
    pub ignores_memory_attributes: bool,
    /// Yosys commands that tidy the netlist before it is written.
    pub finish: &'static [&'static str],
    /// A version of Yosys whose netlists are wrong, and what completes "Yosys VERSION ...".
    pub faulty_yosys: Option<(&'static str, &'static str)>,
    pub cells: CellTypes,
    pub simulation: Simulation,
    /// None if the flow stops after Yosys.
    pub chip: Option<Chip>,
}

/// Prefixes of cell types, each with how many of a resource one such cell takes.
pub(crate) type Weights = &'static [(&'static str, u64)];

/// What counts as each resource. A cell takes the weight of the first prefix that it matches.
#[derive(Debug)]
pub(crate) struct CellTypes {
    /// LUT memory counts as the LUTs that it occupies.
    pub luts: Weights,
    pub flip_flops: Weights,
    pub dsps: Weights,
    pub block_rams: Weights,
    /// None if latches are no cells of their own.
    pub latches: Option<Weights>,
    /// How the types start of the cells that take none of those: buffers, constants, and the carry
    /// logic and multiplexers beside the LUTs.
    pub free: &'static [&'static str],
}

/// What `synth --verify` needs to run a netlist.
#[derive(Debug)]
pub(crate) struct Simulation {
    /// The Yosys command that reads its models of the cells.
    pub read_models: &'static str,
    /// They take the places of Yosys's.
    pub own_models: &'static [Model],
    pub unmodelled: Option<Unmodelled>,
}

/// The cells that neither Yosys nor we have a model of.
#[derive(Debug)]
pub(crate) struct Unmodelled {
    /// How their types start.
    pub cells: &'static [&'static str],
    /// What a user can do about a netlist that has one.
    pub remedy: &'static str,
}

/// A chip that nextpnr places.
#[derive(Debug)]
pub(crate) struct Chip {
    /// What messages call its nextpnr.
    pub placer: &'static str,
    /// The environment variable that overrides the search for that on `PATH`.
    pub variable: &'static str,
    /// Its usual names, in order of preference.
    pub programs: &'static [&'static str],
    /// The command that installs it.
    pub install: &'static str,
    pub arguments: &'static [&'static str],
    pub pins: usize,
    /// nextpnr's name for the resource that holds a LUT.
    pub logic: &'static str,
}
