//! Child processes, with a timeout and a bounded log. None outlives fwft.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::cleanup::{kill_group, process_groups};
use crate::error::{Error, Result};

const KEPT_BYTES: usize = 64 << 10;
const FLOOD_BYTES: usize = 256 << 20;
const SHOWN_LINES: usize = 20;
const SHOWN_COLUMNS: usize = 300;

/// The last `KEPT_BYTES` that a process has printed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log(Arc<Mutex<Printed>>);

#[derive(Debug, Default)]
struct Printed {
    end: VecDeque<u8>,
    total: usize,
    copy: Option<File>,
}

impl Log {
    fn printed(&self) -> MutexGuard<'_, Printed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(self.printed().end.make_contiguous()).into_owned()
    }

    fn is_flooded(&self) -> bool {
        self.printed().total > FLOOD_BYTES
    }

    /// Its last lines, indented, to follow a message.
    pub fn tail(&self) -> String {
        let text = self.text();
        let lines: Vec<&str> = text.lines().collect();
        let shown = lines[lines.len().saturating_sub(SHOWN_LINES)..].iter().map(|line| {
            let printable =
                line.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
            format!("\n    {}", printable.take(SHOWN_COLUMNS).collect::<String>())
        });
        if lines.is_empty() {
            "; it printed nothing".to_owned()
        } else {
            format!("; its log ends:{}", shown.collect::<String>())
        }
    }
}

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut printed = self.printed();
        printed.total += bytes.len();
        printed.end.extend(bytes);
        let excess = printed.end.len().saturating_sub(KEPT_BYTES);
        printed.end.drain(..excess);
        if let Some(copy) = &mut printed.copy {
            copy.write_all(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A running program. Dropping it kills it and everything that it started.
#[derive(Debug)]
pub(crate) struct Process {
    title: String,
    pub child: Child,
    pub log: Log,
    loggers: Vec<JoinHandle<()>>,
}

/// A program that has exited without being killed by fwft.
#[derive(Debug)]
pub(crate) struct Ended {
    title: String,
    pub status: ExitStatus,
    pub log: Log,
}

impl Ended {
    pub fn expect_success(self) -> Result<Log> {
        if self.status.success() { Ok(self.log) } else { Err(self.failure()) }
    }

    /// Like [`Self::expect_success`], for a tool that reads Verilog. If the user may have edited the
    /// files, a log line with `error_marker` and a file name is a failed check, not a broken tool.
    pub fn expect_accepted(self, may_be_edited: bool, error_marker: &str) -> Result<()> {
        let names_a_file = |line: &str| line.contains(error_marker) && line.contains(".v:");
        if may_be_edited && !self.status.success() && self.log.text().lines().any(names_a_file) {
            return Err(Error::check(
                format!("{} does not accept the Verilog{}", self.title, self.log.tail()),
                "correct the files, or write them again with `fwft generate --force`",
            ));
        }
        self.expect_success().map(drop)
    }

    pub fn failure(&self) -> Error {
        Error::tool(
            format!("{} failed ({}){}", self.title, self.status, self.log.tail()),
            "check that it is installed properly, and has enough memory and disk space",
        )
    }
}

impl Process {
    /// Starts a program with pipes for its input and output. Its standard error is logged.
    pub fn start(title: &str, command: &mut Command) -> Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut groups = process_groups();
        let mut child = command.spawn().map_err(|cause| {
            Error::tool(
                format!("cannot start {title}: {cause}"),
                "check that it is installed properly",
            )
        })?;
        groups.push(child.id());
        let errors = child.stderr.take();
        let mut process =
            Self { title: title.to_owned(), child, log: Log::default(), loggers: Vec::new() };
        process.log_from(errors);
        Ok(process)
    }

    fn log_from(&mut self, stream: Option<impl Read + Send + 'static>) {
        let mut log = self.log.clone();
        self.loggers.extend(
            stream.map(|mut stream| thread::spawn(move || drop(io::copy(&mut stream, &mut log)))),
        );
    }

    /// An error if the program has flooded its log, or the wait has exceeded `timeout`.
    pub fn check_health(&self, waiting_since: Instant, timeout: Duration) -> Result<()> {
        let (fault, help) = if self.log.is_flooded() {
            (
                format!("flooded its output with over {} MiB", FLOOD_BYTES >> 20),
                "look for a $display that runs on every clock, or a warning that repeats",
            )
        } else if waiting_since.elapsed() > timeout {
            (
                format!("did not answer within {} s", timeout.as_secs()),
                "if it is only slow, raise --timeout",
            )
        } else {
            return Ok(());
        };
        Err(Error::tool(format!("{} {fault}{}", self.title, self.log.tail()), help))
    }

    pub fn wait(&mut self, timeout: Duration) -> Result<Ended> {
        let started = Instant::now();
        let status = loop {
            match self.child.try_wait() {
                Ok(Some(status)) => break status,
                Ok(None) => self.check_health(started, timeout)?,
                Err(cause) => {
                    return Err(Error::tool(
                        format!("cannot wait for {}: {cause}", self.title),
                        "try again",
                    ));
                }
            }
            thread::sleep(
                (started.elapsed() / 50).clamp(Duration::from_millis(1), Duration::from_millis(50)),
            );
        };
        // A grandchild that is still running would keep the log's pipe open.
        kill_group(self.child.id());
        let ended = Instant::now();
        while self.loggers.iter().any(|logger| !logger.is_finished())
            && ended.elapsed() < Duration::from_secs(2)
        {
            thread::sleep(Duration::from_millis(1));
        }
        Ok(Ended { title: self.title.clone(), status, log: self.log.clone() })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let mut groups = process_groups();
        kill_group(self.child.id());
        let _ = self.child.kill().and_then(|()| self.child.wait());
        groups.retain(|&group| group != self.child.id());
    }
}

/// Runs a program to its end with no input, and logs its output. `copy` gets the full log.
pub(crate) fn run(
    title: &str,
    command: &mut Command,
    timeout: Duration,
    copy: Option<File>,
) -> Result<Ended> {
    let mut process = Process::start(title, command)?;
    if let Some(mut copy) = copy {
        let mut printed = process.log.printed();
        let _ = copy.write_all(printed.end.make_contiguous());
        printed.copy = Some(copy);
    }
    drop(process.child.stdin.take());
    let output = process.child.stdout.take();
    process.log_from(output);
    process.wait(timeout)
}
