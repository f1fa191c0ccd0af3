//! What a reader must know of a core.

use crate::plan::Plan;

/// The port of a core whose samples a file holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    pub width: u32,
    /// How a user makes room for input values that are out of range.
    pub width_remedy: &'static str,
    /// The width that fractions are rounded to.
    pub fraction_width: u32,
    /// The bits of a component with its padding.
    pub padded_width: u32,
    pub lanes: usize,
    /// Samples per frame.
    pub frame: usize,
    /// Whether this is the core's output, which a dump may start with undefined words.
    pub is_output: bool,
    /// Whether it makes a frame of each packet, as `--tlast realign` does.
    pub realigns: bool,
}

impl Port {
    pub fn of(plan: &Plan) -> Self {
        let config = plan.config();
        let (padded_width, frame) = (plan.port_widths().0, config.input_frame());
        let (width, lanes) = (config.width, config.lanes);
        let (width_remedy, fraction_width) = ("use a core with a larger --width", width);
        let (is_output, realigns) = (false, config.realigns());
        Self {
            width,
            width_remedy,
            fraction_width,
            padded_width,
            lanes,
            frame,
            is_output,
            realigns,
        }
    }

    /// The core's output. Fractions are of the input's full scale, so they may exceed 1.
    pub fn output_of(plan: &Plan) -> Self {
        Self {
            width: plan.arithmetic.output.width(),
            padded_width: plan.port_widths().1,
            frame: plan.config().output_frame(),
            is_output: true,
            realigns: false,
            ..Self::of(plan)
        }
    }
}
