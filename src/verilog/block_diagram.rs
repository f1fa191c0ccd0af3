//! The datasheet's block diagram: boxes from top to bottom, with the format on each arrow.

use super::outline::Outline;
use crate::numeric::Format;
use crate::plan::{Body, Engine, Plan, Stage};

/// The clock that the output queue adds.
const QUEUE_CLOCKS: usize = 1;

struct Block {
    title: String,
    timing: String,
    result: Format,
    /// What reads this block and writes back to it.
    beside: Option<Loop>,
}

struct Loop {
    title: String,
    timing: String,
    passes: String,
}

impl Block {
    fn new(title: impl Into<String>, clocks: usize, result: Format) -> Self {
        Self { title: title.into(), timing: count(clocks, "clock", "s"), result, beside: None }
    }

    fn of(stage: &Stage) -> Self {
        Self::new(format!("{}: {}", stage.name, stage.summary), stage.latency(), stage.output)
    }
}

fn count(number: usize, noun: &str, plural: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { plural })
}

/// The clocks of these blocks add up to the core's latency.
fn pipelined(plan: &Plan, core: &Outline) -> Vec<Block> {
    let stages = plan.stages().map(Block::of);
    if !core.is_axis() {
        return stages.collect();
    }
    let config = core.config;
    // The output starts at the prefix, which can be a few beats into the rotated frame.
    let after = QUEUE_CLOCKS + (config.rotation() - config.output_prefix()) / config.lanes;
    let before = core.latency - plan.datapath_latency() - after;
    let discards = if core.input_prefix_beats > 0 { ", which discards the prefix" } else { "" };
    let input = Block::new(format!("AXI4-Stream input{discards}"), before, core.input);
    let output = Block::new("AXI4-Stream output", after, core.output);
    [input].into_iter().chain(stages).chain([output]).collect()
}

fn in_place(plan: &Plan, core: &Outline, engine: &Engine) -> Vec<Block> {
    let (config, [butterfly, output]) = (core.config, [&engine.butterfly, &plan.output]);
    let buffers = Block {
        title: format!("{} of {} samples", count(engine.buffers, "buffer", "s"), config.size),
        timing: format!("{} clocks to load", config.input_frame()),
        result: engine.word,
        beside: Some(Loop {
            title: format!("{} {}", config.butterfly(), butterfly.name),
            timing: count(butterfly.latency(), "clock", "s"),
            passes: count(engine.program(config.settings()).rows.len(), "pass", "es"),
        }),
    };
    vec![buffers, Block::new(&output.name, output.latency(), output.output)]
}

/// The four lines of a box with room for `width` characters.
fn framed(title: &str, timing: &str, width: usize) -> [String; 4] {
    let rule = "─".repeat(width + 2);
    [
        format!("┌{rule}┐"),
        format!("│ {title:width$} │"),
        format!("│ {timing:width$} │"),
        format!("└{rule}┘"),
    ]
}

impl Loop {
    /// What continues the four lines of its block.
    fn lines(&self, word: Format) -> [String; 4] {
        let shaft = "─".repeat(12);
        let arrows =
            [word.to_string(), format!("{shaft}>"), format!("<{shaft}"), self.passes.clone()];
        let own = framed(&self.title, &self.timing, self.title.len().max(self.timing.len()));
        [0, 1, 2, 3].map(|line| format!("{:^15}{}", arrows[line], own[line]))
    }
}

pub(super) fn lines(plan: &Plan, core: &Outline) -> Vec<String> {
    let blocks = match &plan.body {
        Body::Engine(engine) => in_place(plan, core, engine),
        Body::Pipeline(_) => pipelined(plan, core),
    };
    let width = blocks.iter().map(|block| block.title.len().max(block.timing.len())).max();
    let arrow =
        |format: Format| [format!("    │ {format}, {} bits", format.width()), "    v".to_owned()];
    let [input, output] = core.data_ports();
    let mut lines = vec![input.to_owned()];
    lines.extend(arrow(core.input));
    for block in &blocks {
        let own = framed(&block.title, &block.timing, width.unwrap_or(0));
        let beside = block.beside.as_ref().map(|beside| beside.lines(block.result));
        lines
            .extend(own.into_iter().zip(beside.unwrap_or_default()).map(|(own, more)| own + &more));
        lines.extend(arrow(block.result));
    }
    lines.push(output.to_owned());
    lines
}
