//! External programs, and cleaning up after an interrupt.

mod background;
mod child;
mod cleanup;
mod tool;

pub(crate) use background::Background;
pub(crate) use child::{Ended, Log, Process, run};
pub(crate) use cleanup::clean_up_and_stay_idle;
pub(crate) use tool::Tool;
