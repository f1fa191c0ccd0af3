//! What an interrupt must not leave behind: child processes and scratch folders.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::Result;
use crate::folder::scratch::{Scratch, hold_interrupts, scratch_folders};

static PROCESS_GROUPS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// Those of the children that run at this moment.
pub(super) fn process_groups() -> MutexGuard<'static, Vec<u32>> {
    PROCESS_GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops all children and removes all scratch folders. The caller must then exit: the locks
/// stay held, so that no other thread can start a child or create a folder in the meantime.
pub(crate) fn clean_up_and_stay_idle() {
    std::mem::forget(hold_interrupts());
    let (groups, folders) = (process_groups(), scratch_folders());
    groups.iter().for_each(|&group| kill_group(group));
    for folder in folders.iter() {
        // A dying child may still add a file while the first attempt runs.
        let _ = std::fs::remove_dir_all(folder).or_else(|_| std::fs::remove_dir_all(folder));
    }
    std::mem::forget((groups, folders));
}

/// Kills a child process and every process that it started.
pub(super) fn kill_group(_leader: u32) {
    #[cfg(unix)]
    if let Some(leader) = rustix::process::Pid::from_raw(_leader as i32) {
        // An error means that the group has ended already.
        let _ = rustix::process::kill_process_group(leader, rustix::process::Signal::KILL);
    }
}

impl Scratch {
    /// In the system's folder for temporary files, for a child to work in.
    pub fn new() -> Result<Self> {
        Self::within(&std::env::temp_dir())
    }
}
