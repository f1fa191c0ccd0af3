//! Steps in a row, with pipeline registers where `--pipeline` asks for them.
//!
//! Each step has rough logic delays, and each level a budget. A register goes in wherever the next
//! step would take a path over the budget.

use std::sync::Arc;

use super::stage::NamedStep;
use crate::steps::parts::{Bus, Paths, Step};
use crate::steps::register::Register;

/// The most logic delay between two registers, for each `--pipeline` level.
const BUDGETS: [u32; 4] = [u32::MAX, 13, 7, 4];

pub(super) struct Chain {
    level: u32,
    lanes: usize,
    /// The steps of the present stage.
    steps: Vec<NamedStep>,
    /// The bits per component at the end of the chain.
    pub width: u32,
    /// The logic delay since the last register.
    path: u32,
    /// The clocks since the start of the chain.
    pub latency: usize,
}

impl Chain {
    pub fn new(level: u32, lanes: usize, width: u32) -> Self {
        Self { level, lanes, steps: Vec::new(), width, path: 0, latency: 0 }
    }

    /// The same chain, with this much logic delay between the last register and its input.
    pub fn after_logic(self, path: u32) -> Self {
        Self { path, ..self }
    }

    /// The bus of a next step that gives components of `out_width` bits.
    pub fn bus(&self, out_width: u32) -> Bus {
        Bus { lanes: self.lanes, in_width: self.width, out_width }
    }

    /// The bus of a next step that keeps the width.
    pub fn same_bus(&self) -> Bus {
        self.bus(self.width)
    }

    pub fn push(&mut self, name: &str, step: impl Step + 'static) {
        // After reset, a twiddle source must fill before the first sample can reach it.
        let lookahead = step.multiplication().map_or(0, |step| step.twiddles.lookahead());
        if self.latency < lookahead {
            let depth = lookahead - self.latency;
            self.push("wait_for_twiddles", Register { bus: self.same_bus(), depth });
        }
        let (Paths::Through(first) | Paths::Cut { before: first, .. }) = step.paths();
        if first > 0 && self.path > 0 && self.path + first > BUDGETS[self.level as usize] {
            self.register();
        }
        self.path = match step.paths() {
            Paths::Through(delay) => self.path + delay,
            Paths::Cut { after, .. } => after,
        };
        self.latency += step.latency().total();
        self.width = step.bus().out_width;
        let mut name = name.to_owned();
        while self.steps.iter().any(|step| step.name == name) {
            name += "_again";
        }
        self.steps.push(NamedStep { name, step: Arc::new(step) });
    }

    /// Adds a register if more than `delay` of logic lies since the last one.
    pub fn register_beyond(&mut self, delay: u32) {
        if self.path > delay {
            self.register();
        }
    }

    fn register(&mut self) {
        let previous = self.steps.last().map_or("input", |step| &step.name);
        self.push(&format!("{previous}_register"), Register { bus: self.same_bus(), depth: 1 });
    }

    /// Ends a stage of arithmetic. At level 0 that is the only place for a register.
    pub fn end_stage(&mut self) -> Vec<NamedStep> {
        if self.level == 0 {
            self.register();
        }
        std::mem::take(&mut self.steps)
    }

    /// Ends the chain with a register after all of its logic, at every level.
    pub fn end_in_register(mut self) -> Vec<NamedStep> {
        self.register_beyond(0);
        self.steps
    }

    /// Ends the chain, so that no output follows from an input in the same clock, and so that what
    /// comes next has time for a multiplexer.
    pub fn end(self) -> Vec<NamedStep> {
        if self.level > 0 { self.end_in_register() } else { self.steps }
    }
}
