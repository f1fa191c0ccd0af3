//! A core seen from outside: what it is, and its ports.

use super::statement::summary;
use crate::config::{Config, Interface};
use crate::fields::FieldLayout;
use crate::hdl::Literal;
use crate::numeric::Format;
use crate::plan::{Plan, SettingsBus, tuser};

#[derive(Debug, serde::Serialize)]
pub(crate) struct Port {
    pub name: &'static str,
    pub direction: &'static str,
    #[serde(rename = "width")]
    pub bits: usize,
    #[serde(skip)]
    pub meaning: &'static str,
    /// Whether it is declared as a vector, even of one bit.
    pub vector: bool,
}

impl Port {
    fn input(name: &'static str, meaning: &'static str) -> Self {
        Self { name, direction: "input", bits: 1, meaning, vector: false }
    }

    fn output(name: &'static str, meaning: &'static str) -> Self {
        Self { direction: "output", ..Self::input(name, meaning) }
    }

    fn of(self, bits: usize) -> Self {
        Self { bits, vector: true, ..self }
    }

    pub fn range(&self) -> String {
        if self.vector { format!("[{}:0]", self.bits - 1) } else { String::new() }
    }
}

/// What every template of a whole core needs.
pub(crate) struct Outline<'a> {
    pub config: &'a Config,
    pub top: String,
    pub summary: String,
    pub latency: usize,
    pub input: Format,
    pub output: Format,
    /// Bits per beat, packed tight.
    pub in_bits: usize,
    pub out_bits: usize,
    /// Bits per component and per beat on the top level's ports.
    pub in_port_width: u32,
    pub out_port_width: u32,
    pub in_port_bits: usize,
    pub out_port_bits: usize,
    /// The fields of `m_axis_tuser`, and its width.
    pub tuser: FieldLayout,
    pub user_bits: u32,
    pub settings: SettingsBus,
    pub tag_words: usize,
    pub input_prefix_beats: usize,
    pub output_prefix_beats: usize,
    pub ports: Vec<Port>,
}

impl<'a> Outline<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let (config, input, output) =
            (plan.config(), plan.arithmetic.input, plan.arithmetic.output);
        let (in_port_width, out_port_width) = plan.port_widths();
        let beat_bits = |width: u32| 2 * config.lanes * width as usize;
        let tuser = tuser(config);
        let mut outline = Self {
            config,
            top: config.top(),
            summary: summary(config),
            latency: plan.latency(),
            input,
            output,
            in_bits: beat_bits(input.width()),
            out_bits: beat_bits(output.width()),
            in_port_width,
            out_port_width,
            in_port_bits: beat_bits(in_port_width),
            out_port_bits: beat_bits(out_port_width),
            user_bits: tuser.bits(),
            tuser,
            settings: plan.settings_bus(),
            tag_words: plan.tag_words(),
            input_prefix_beats: config.input_prefix() / config.lanes,
            output_prefix_beats: config.output_prefix() / config.lanes,
            ports: Vec::new(),
        };
        outline.ports =
            if outline.is_axis() { outline.axis_ports() } else { outline.plain_ports() };
        outline
    }

    /// The names of the ports that carry the input's and the output's samples.
    pub fn data_ports(&self) -> [&'static str; 2] {
        if self.is_axis() { ["s_axis_tdata", "m_axis_tdata"] } else { ["in_data", "out_data"] }
    }

    /// The width of `s_axis_config_tdata`, or 0 if there is no such port.
    pub fn word_bits(&self) -> usize {
        self.config.run_time.word_bits() as usize
    }

    pub fn multipliers_may_need_enable(&self) -> bool {
        self.config.device.profile().multipliers_may_need_enable()
    }

    /// The width of the probe's `in_data`, which is {tag, word, beat}.
    pub fn probe_in_bits(&self) -> usize {
        self.stimulus_bits() + self.word_bits()
    }

    /// The width of the bench's stimulus, which is {tag, beat}.
    pub fn stimulus_bits(&self) -> usize {
        self.in_port_bits + self.config.user_width as usize
    }

    /// The settings bus after reset.
    pub fn first_settings(&self) -> Literal {
        Literal::word(self.settings.layout.bits(), self.settings.pack(self.config.settings()))
    }

    pub fn first_minus_prefix(&self) -> Literal {
        let bus = &self.settings;
        Literal::word(bus.count_bits + 1, bus.minus_prefix(self.config.settings()))
    }

    pub fn run_time_bits(&self) -> Literal {
        Literal::word(self.settings.layout.bits(), self.settings.run_time_bits(self.config))
    }

    pub fn is_axis(&self) -> bool {
        self.config.interface == Interface::Axis
    }

    fn axis_ports(&self) -> Vec<Port> {
        let user = if self.config.has_block_scaling() || self.config.user_width > 0 {
            "the fields below"
        } else if self.config.index {
            "bit 0 is high on the last beat of a frame that overflowed; the bits above are the natural index of the beat's first sample"
        } else {
            "high on the last beat of a frame that overflowed"
        };
        let last = if self.config.realigns() {
            "the beat ends a packet; a short one is padded with zeros, and a long one is cut"
        } else {
            "the beat ends a frame; the core only checks this, for the two events"
        };
        let mut ports = vec![
            Port::input("aclk", "the clock"),
            Port::input("aresetn", "synchronous reset, active low"),
            Port::input("s_axis_tdata", "an input beat").of(self.in_port_bits),
            Port::input("s_axis_tvalid", "the source offers a beat"),
            Port::output("s_axis_tready", "the core can take a beat"),
            Port::input("s_axis_tlast", last),
            Port::output("m_axis_tdata", "an output beat").of(self.out_port_bits),
            Port::output("m_axis_tvalid", "the core offers a beat"),
            Port::input("m_axis_tready", "the sink can take a beat"),
            Port::output("m_axis_tlast", "the beat ends a frame"),
            Port::output("m_axis_tuser", user).of(self.user_bits as usize),
            Port::output(
                "event_tlast_missing",
                "a one-clock pulse: `s_axis_tlast` was low on a frame's last beat",
            ),
            Port::output(
                "event_tlast_unexpected",
                "a one-clock pulse: `s_axis_tlast` was high on a beat that is not a frame's last",
            ),
        ];
        if self.config.run_time.any() {
            ports.extend([
                Port::input("s_axis_config_tdata", "a word of settings").of(self.word_bits()),
                Port::input("s_axis_config_tvalid", "the source offers a word"),
                Port::output(
                    "s_axis_config_tready",
                    "low from a word until a frame has started with it",
                ),
                Port::output(
                    "event_config_error",
                    "a one-clock pulse: a word could not be obeyed, and has changed nothing",
                ),
            ]);
        }
        if self.config.user_width > 0 {
            let tag = Port::input("s_axis_tuser", "a frame's tag, taken with its first beat");
            ports.push(tag.of(self.config.user_width as usize));
        }
        if self.config.clock_enable {
            let meaning = "clock enable: while it is low, only a reset has any effect";
            ports.push(Port::input("aclken", meaning));
        }
        ports
    }

    pub fn plain_ports(&self) -> Vec<Port> {
        let index = Port::output("out_index", "the natural index of the beat's first sample");
        let valid = match self.config.frame_buffer {
            true => "`in_data` holds a beat",
            false => "high for all beats of a frame",
        };
        let mut ports = vec![
            Port::input("clk", "the clock"),
            Port::input("rst", "synchronous reset, active high, whatever `ce` is"),
            Port::input("ce", "clock enable"),
            Port::input("in_valid", valid),
            Port::input("in_data", "an input beat").of(self.in_bits),
            Port::output("out_valid", "`out_data` holds a beat"),
            Port::output("out_data", "an output beat").of(self.out_bits),
            Port::output("out_last", "the beat ends a frame"),
            Port::output("out_overflow", "high with `out_last` if the frame overflowed"),
        ];
        ports.extend(self.config.index.then(|| index.of(self.config.size_bits() as usize)));
        let exponent = Port::output("out_exponent", "the frame's exponent");
        ports.extend(self.tuser.get("exponent").map(|field| exponent.of(field.width as usize)));
        ports
    }

    /// What the engine needs of the shell, beside the plain ports.
    pub fn engine_ports(&self) -> Vec<Port> {
        let bus = &self.settings;
        vec![
            Port::input("clken", "the core's clock enable; `ce` is that of the output alone"),
            Port::input("take", "the input port takes a beat"),
            Port::input("started", "it has taken a beat of this frame before"),
            Port::input("frame_ends", "it takes a frame's last beat"),
            Port::input("position", "of the next beat to take; negative in a prefix")
                .of(bus.count_bits as usize + 1),
            Port::input("settings", "of the frame that is coming in")
                .of(bus.layout.bits() as usize),
            Port::input("settings_change", "the settings port accepts a word"),
            Port::output("next_ready", "the input port is to be ready on the next clock"),
        ]
    }
}
