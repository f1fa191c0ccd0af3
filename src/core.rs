//! The library's entry point.

use std::path::Path;

use crate::config::{FrameSettings, Options};
use crate::error::Result;
use crate::float::reference::FloatModel;
use crate::folder::{options_in, write_folder};
use crate::model::{AxisModel, BitTrueModel, PlainModel};
use crate::plan::{Plan, resolve};
use crate::verilog::{self, File, Manifest};

impl Options {
    /// Reads a config file, or the options of the core in a generated folder.
    pub fn open(path: &Path) -> Result<Self> {
        if path.is_dir() { options_in(path) } else { Self::from_file(path) }
    }
}

/// A core whose options are valid and whose hardware is planned.
#[derive(Clone, Debug)]
pub struct Core {
    plan: Plan,
}

impl Core {
    /// Checks the options and plans the core.
    pub fn new(options: &Options) -> Result<Self> {
        Ok(Self { plan: Plan::new(&resolve(options)?) })
    }

    /// The options that it was made from, with the choices that `clocks_per_sample` made.
    pub fn options(&self) -> &Options {
        self.plan.config()
    }

    /// The settings of every frame, or with [`Options::run_time`] those after reset.
    pub fn settings(&self) -> FrameSettings {
        self.plan.config().settings()
    }

    /// A core with these settings built in, whose models give the bits of a frame that has them.
    ///
    /// ```
    /// let mut options = fwft::Options::new(1024);
    /// options.set("run-time", "size,prefix")?;
    /// let core = fwft::Core::new(&options)?;
    /// let mut settings = core.settings();
    /// (settings.size, settings.prefix) = (64, 16);
    /// let frame = core.with_settings(settings)?;
    /// assert_eq!((frame.input_frame(), frame.output_width()), (80, core.output_width()));
    /// assert_eq!(core.config_word(settings)?, 16 << 8 | 6);
    /// # Ok::<(), fwft::Error>(())
    /// ```
    pub fn with_settings(&self, settings: FrameSettings) -> Result<Self> {
        self.plan.config().check_settings(settings)?;
        Ok(Self { plan: Plan::of(self.plan.arithmetic.for_frame(settings)) })
    }

    /// The word on `s_axis_config_tdata` that asks for these settings.
    pub fn config_word(&self, settings: FrameSettings) -> Result<u64> {
        self.plan.config().check_settings(settings)?;
        Ok(self.plan.config().run_time.encode(settings))
    }

    /// The name of the top module.
    pub fn top(&self) -> String {
        self.plan.config().top()
    }

    /// Samples per input frame, with the prefix that a forward core discards.
    pub fn input_frame(&self) -> usize {
        self.plan.config().input_frame()
    }

    /// Samples per output frame, with the prefix that an inverse core adds.
    pub fn output_frame(&self) -> usize {
        self.plan.config().output_frame()
    }

    /// Bits per output component.
    pub fn output_width(&self) -> u32 {
        self.plan.arithmetic.output.width()
    }

    /// Output codes are about this many times the transform of the input codes.
    pub fn gain(&self) -> f64 {
        self.plan.arithmetic.gain()
    }

    /// The clocks from the edge that takes a frame's first beat to the edge that can take its first
    /// output, with no stall.
    pub fn latency(&self) -> usize {
        self.plan.latency()
    }

    /// The clocks from one frame to the next, with input always on offer and output always taken.
    pub fn frame_clocks(&self) -> usize {
        self.plan.frame_clocks(self.settings())
    }

    /// The core's order. With `[2, 0, 1]`, bits 0, 1 and 2 of a sample's position in the stream are
    /// bits 2, 0 and 1 of its index, so the stream holds y0, y4, y1, y5, y2, y6, y3, y7.
    pub fn order_bits(&self) -> Vec<u32> {
        self.plan.config().order_bits()
    }

    /// A proven bound, in output LSBs, on the error of a component in a frame that did not overflow.
    /// With block floating point, it bounds the error of the codes times 2^exponent.
    pub fn error_bound(&self) -> f64 {
        self.plan.arithmetic.full_scale_error_bound()
    }

    /// The exact transform, in floating point.
    pub fn float_model(&self) -> FloatModel {
        FloatModel::new(self.plan.config(), self.gain())
    }

    /// The core's arithmetic, bit for bit.
    pub fn bit_true_model(&self) -> BitTrueModel {
        BitTrueModel::new(&self.plan.arithmetic)
    }

    /// The core clock by clock, as it is with [`Interface::Axis`](crate::Interface::Axis).
    pub fn axis_model(&self) -> AxisModel {
        AxisModel::new(&self.plan)
    }

    /// The core clock by clock, as it is with [`Interface::Plain`](crate::Interface::Plain), and as
    /// it is behind the AXI4-Stream ports.
    pub fn plain_model(&self) -> PlainModel {
        PlainModel::new(&self.plan)
    }

    /// The manifest as JSON, with the keys that `fwft info --json` prints.
    pub fn manifest(&self) -> String {
        serde_json::json!(Manifest::new(&self.plan)).to_string()
    }

    /// The files that `fwft generate` writes.
    pub fn files(&self) -> Result<Vec<File>> {
        verilog::files(&self.plan)
    }

    /// Writes those files into a folder, as `fwft generate` does without `--force`.
    pub fn generate(&self, folder: &Path) -> Result<()> {
        write_folder(folder, &self.files()?, false).map(drop)
    }

    /// The same with `--force`: it also replaces files that were edited, or that fwft did not write.
    pub fn overwrite(&self, folder: &Path) -> Result<()> {
        write_folder(folder, &self.files()?, true).map(drop)
    }
}
