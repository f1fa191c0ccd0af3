//! A core's datasheet, `NAME.md`.

use std::collections::BTreeSet;

use askama::Template;

use super::manifest::Manifest;
use super::outline::Outline;
use super::overlap::Overlap;
use super::statement::{Statement, allowed, result_name};
use super::vhdl::Package;
use super::{block_diagram, waveform};
use crate::config::{Device, FrameSettings, Transform};
use crate::device::Costs;
use crate::fields::Field;
use crate::plan::{Body, Cost, Plan};

#[derive(Template)]
#[template(path = "datasheet.md", escape = "none")]
pub(super) struct Datasheet<'a> {
    plan: &'a Plan,
    core: &'a Outline<'a>,
    manifest: &'a Manifest,
    block_diagram: Vec<String>,
    waveform: Vec<String>,
    /// None for a pipelined core.
    overlap: Option<Overlap>,
    estimates: Vec<(Device, Cost)>,
    vhdl: Package<'a>,
}

/// Where a component of a sample is in an input beat and in an output beat.
struct Component {
    name: String,
    input: Field,
    output: Field,
}

impl<'a> Datasheet<'a> {
    pub fn new(plan: &'a Plan, core: &'a Outline<'a>, manifest: &'a Manifest) -> Self {
        let (config, own) = (core.config, [core.config.device]);
        let devices = if config.device.fpga().is_none() { Device::TYPICAL } else { &own };
        let estimate = |&device: &Device| Some((device, Cost::estimate(plan, device.fpga()?)));
        let overlap = match &plan.body {
            Body::Pipeline(_) => None,
            Body::Engine(engine) => Some(Overlap::new(plan, engine)),
        };
        Self {
            plan,
            core,
            manifest,
            block_diagram: block_diagram::lines(plan, core),
            waveform: waveform::lines(core),
            overlap,
            estimates: devices.iter().filter_map(estimate).collect(),
            vhdl: Package::new(core),
        }
    }

    /// None for a portable core.
    fn costs(&self) -> Option<&'static Costs> {
        self.core.config.device.fpga().map(|fpga| &fpga.costs)
    }

    fn costs_borrowed_from(&self) -> Option<&'static str> {
        self.costs()?.borrowed_from
    }

    fn counts_logic_cells(&self) -> bool {
        self.costs().is_some_and(|costs| costs.lone_flip_flop_share.is_some())
    }

    fn result_name(&self) -> &'static str {
        result_name(self.core.config)
    }

    /// Whether any frame can have one of these transforms.
    fn computes(&self, transforms: &[Transform]) -> bool {
        let config = self.core.config;
        allowed(config, |frame| frame.transform).iter().any(|own| transforms.contains(own))
    }

    /// Each direction that frames can have, and what such a frame gives.
    fn directions(&self) -> Vec<(&'static str, Statement)> {
        let config = self.core.config;
        let of_direction = |inverse| {
            let frame = FrameSettings { inverse, ..config.settings() };
            (frame.direction(), Statement::new(&self.plan.arithmetic.for_frame(frame)))
        };
        allowed(config, |frame| frame.inverse).into_iter().map(of_direction).collect()
    }

    fn is_natural_order(&self) -> bool {
        self.manifest.order_bits.is_sorted()
    }

    /// Those of the first two lanes and of the last.
    fn components(&self) -> Vec<Component> {
        let (core, last) = (self.core, self.core.config.lanes as u32 - 1);
        let component = |lane: u32, part: u32| {
            let name = ["real", "imaginary"][part as usize];
            let place =
                |pitch: u32, width: u32| Field { name, lsb: (2 * lane + part) * pitch, width };
            Component {
                name: if last == 0 { name.to_owned() } else { format!("lane {lane}, {name}") },
                input: place(core.in_port_width, core.input.width()),
                output: place(core.out_port_width, core.output.width()),
            }
        };
        let lanes = BTreeSet::from([0, last.min(1), last]);
        lanes.into_iter().flat_map(|lane| [component(lane, 0), component(lane, 1)]).collect()
    }

    fn has_padding(&self) -> bool {
        let core = self.core;
        core.in_port_bits > core.in_bits || core.out_port_bits > core.out_bits
    }

    /// What a field of `m_axis_tuser` holds.
    fn result_field(&self, field: &Field) -> &'static str {
        match (field.name, self.manifest.can_overflow) {
            ("overflow", true) => "1 on the last beat of a frame that overflowed, and else 0",
            ("overflow", false) => "always 0, as this core cannot overflow",
            ("index", _) => "the natural index of the beat's first sample",
            ("exponent", _) => {
                "the frame's exponent, in two's complement, on every beat; 0 for a frame of zeros"
            }
            ("user", _) => "the `s_axis_tuser` of the frame's first input beat, on every beat",
            (other, _) => unreachable!("the datasheet must describe the field `{other}`"),
        }
    }

    /// What a field of `s_axis_config_tdata` holds, and its value after reset.
    fn setting_field(&self, field: &Field) -> (String, usize) {
        let config = self.core.config;
        let size_bits = config.size_bits() as usize;
        match field.name {
            "size" => {
                let smallest = allowed(config, |frame| frame.size.ilog2())[0];
                (format!("log2 of the size, from {smallest} to {size_bits}"), size_bits)
            }
            "prefix" => {
                let for_wht = if self.computes(&[Transform::Wht]) { "; 0 for `wht`" } else { "" };
                (format!("the prefix in samples, below the size{for_wht}"), config.cyclic_prefix)
            }
            "direction" => ("1 forward, 0 inverse".into(), usize::from(!config.inverse)),
            "transform" => {
                let coded = |transform: &Transform| format!("{} `{transform}`", transform.code());
                let transforms = allowed(config, |frame| frame.transform);
                let codes: Vec<String> = transforms.iter().map(coded).collect();
                (codes.join(", "), config.transform.code() as usize)
            }
            other => unreachable!("the datasheet must describe the field `{other}`"),
        }
    }
}
