//! What a run-time core does with each kind of frame, as the manifest and the datasheet list it.

use serde::Serialize;

use super::statement::Statement;
use crate::config::{FrameSettings, Transform};
use crate::plan::Plan;

/// The result and the clocks of frames with some run-time settings.
#[derive(Debug, Serialize)]
pub(crate) struct SettingsTiming {
    pub transform: Transform,
    pub inverse: bool,
    pub size: usize,
    pub prefix: usize,
    pub latency: usize,
    pub frame_clocks: usize,
    #[serde(flatten)]
    pub statement: Statement,
}

impl SettingsTiming {
    /// For each kind of frame. If the prefix is set at run time, with none and with an eighth of
    /// the size.
    pub fn list(plan: &Plan) -> Vec<Self> {
        let config = plan.config();
        if !config.run_time.any() {
            return Vec::new();
        }
        let prefixes = |kind: FrameSettings| {
            let with_prefix = FrameSettings { prefix: kind.size.div_ceil(8), ..kind };
            let varies = config.run_time.prefix && config.check_settings(with_prefix).is_ok();
            [kind].into_iter().chain(varies.then_some(with_prefix))
        };
        let timing = |settings: FrameSettings| Self {
            transform: settings.transform,
            inverse: settings.inverse,
            size: settings.size,
            prefix: settings.prefix,
            latency: plan.latency_of(settings),
            frame_clocks: plan.frame_clocks(settings),
            statement: Statement::new(&plan.arithmetic.for_frame(settings)),
        };
        config.frame_kinds().into_iter().flat_map(prefixes).map(timing).collect()
    }
}
