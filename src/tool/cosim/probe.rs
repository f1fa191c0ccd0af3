//! What co-simulation adds to a core's probe: taps on its stages, and a top level for Icarus.

use askama::Template;

use crate::verilog::bench::{Probe, Tap};
use crate::verilog::file::render;
use crate::verilog::outline::Outline;
use crate::verilog::rename::avoiding;

impl Tap {
    /// The port `port` of the datapath, or of the instance of a stage in it.
    pub fn new(core: &Outline, stage: Option<&str>, port: &str, bits: usize) -> Self {
        let datapath = core.is_axis().then(|| "u_core".to_owned());
        let instances = datapath.into_iter().chain(stage.map(|stage| format!("u_{stage}")));
        let mut names: Vec<String> = instances.chain([port.to_owned()]).collect();
        names[0] = avoiding(&core.top, &core.top, names[0].clone());
        Self { path: format!("u_core.{}", names.join(".")), bits }
    }
}

#[derive(Template)]
#[template(path = "icarus.v", escape = "none")]
struct IcarusTop<'a> {
    core: &'a Outline<'a>,
    out_bits: usize,
}

/// The module `TOP_icarus`, which runs the probe from its standard input.
pub(crate) fn icarus_top(probe: &Probe) -> String {
    render(&IcarusTop { core: probe.core, out_bits: probe.out_bits() })
}
