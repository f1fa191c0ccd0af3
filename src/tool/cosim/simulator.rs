//! A simulator as a child process that reads one request per clock and writes one answer.
//!
//! A request holds the core's inputs, and an answer its outputs: see `record.rs`.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use super::record::{Layout, control};
use super::settings::{Build, Settings, SimulatorKind};
use super::{icarus, verilator};
use crate::error::{Error, FileContext, Result};
use crate::folder::scratch::Scratch;
use crate::plan::Plan;
use crate::tool::output::OutputFile;
use crate::tool::process::Process;
use crate::tool::sources::Sources;
use crate::verilog::bench::{Probe, Tap};
use crate::verilog::outline::Outline;

pub(super) struct Simulator {
    pub layout: Layout,
    process: Process,
    requests: Option<Sender<Vec<u8>>>,
    answers: Receiver<Vec<u8>>,
    received: Vec<u8>,
    timeout: Duration,
    /// Files that the simulator writes in its folder, and where they go.
    kept: Vec<(&'static str, OutputFile)>,
    folder: Scratch,
}

impl Simulator {
    pub fn start(
        plan: &Plan,
        sources: &Sources,
        settings: &Settings,
        taps: &[Tap],
    ) -> Result<Self> {
        if settings.coverage.is_some() && settings.simulator != SimulatorKind::Verilator {
            return Err(Error::input(
                "--coverage needs Verilator, but the simulator is Icarus",
                "leave out --simulator or --coverage",
            ));
        }
        let wanted = [("trace.vcd", &settings.trace), ("coverage.dat", &settings.coverage)];
        let kept = wanted.into_iter().filter_map(|(name, path)| {
            Some(OutputFile::create(path.as_ref()?).map(|file| (name, file)))
        });
        let kept = kept.collect::<Result<_>>()?;
        let (folder, probe) = (Scratch::new()?, &Probe { core: &Outline::new(plan), taps });
        let timeout = settings.timeout.unwrap_or_else(|| default_timeout(plan));
        let build = Build { probe, sources, settings, folder: folder.path(), timeout };
        let as_text = settings.simulator == SimulatorKind::Icarus;
        let mut command = if as_text { icarus::build(&build)? } else { verilator::build(&build)? };
        let mut process = Process::start("the simulator", command.current_dir(folder.path()))?;

        let layout = Layout::new(probe);
        let (requests, to_write) = channel::<Vec<u8>>();
        let (to_read, answers) = sync_channel(1024);
        if let (Some(mut input), Some(output)) =
            (process.child.stdin.take(), process.child.stdout.take())
        {
            let encode = move |records: Vec<u8>| {
                if as_text { icarus::encode(&records, layout.request()) } else { records }
            };
            thread::spawn(move || {
                to_write.into_iter().try_for_each(|records| input.write_all(&encode(records)))
            });
            let decoder = |output| {
                Box::new(icarus::Decoder::new(output, layout.answer(), process.log.clone()))
            };
            let mut output: Box<dyn Read + Send> =
                if as_text { decoder(output) } else { Box::new(output) };
            thread::spawn(move || {
                let mut buffer = vec![0; 1 << 16];
                while let Ok(count @ 1..) = output.read(&mut buffer)
                    && to_read.send(buffer[..count].to_vec()).is_ok()
                {}
            });
        }
        Ok(Self {
            layout,
            process,
            requests: Some(requests),
            answers,
            received: Vec::new(),
            timeout,
            kept,
            folder,
        })
    }

    /// Queues requests. If the simulator has died, the next call of `answers` says so.
    pub fn submit(&mut self, mut records: Vec<u8>) {
        if let Some(last) = records.rchunks_exact_mut(self.layout.request()).next() {
            last[0] |= control::FLUSH;
        }
        let _ = self.requests.as_ref().map(|requests| requests.send(records));
    }

    /// The next `length` bytes of answers.
    pub fn answers(&mut self, length: usize) -> Result<Vec<u8>> {
        let mut last_answer = Instant::now();
        while self.received.len() < length {
            match self.answers.recv_timeout(Duration::from_millis(50)) {
                Ok(bytes) => {
                    self.received.extend(bytes);
                    last_answer = Instant::now();
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    let ended = self.process.wait(self.timeout)?;
                    return Err(Error::tool(
                        format!(
                            "the simulator stopped early ({}){}",
                            ended.status,
                            ended.log.tail()
                        ),
                        "look in the Verilog for $finish, $stop or a combinational loop, and check that the simulator is installed properly",
                    ));
                }
            }
            self.process.check_health(last_answer, self.timeout)?;
        }
        let later = self.received.split_off(length);
        Ok(std::mem::replace(&mut self.received, later))
    }

    /// Closes the simulator's input, waits for it to exit, and saves its waveform and coverage.
    pub fn finish(mut self) -> Result<String> {
        let log = self.process.log.clone();
        self.requests = None;
        let started = Instant::now();
        while !matches!(
            self.answers.recv_timeout(Duration::from_millis(50)),
            Err(RecvTimeoutError::Disconnected)
        ) {
            self.process.check_health(started, self.timeout)?;
        }
        self.process.wait(self.timeout)?.expect_success()?;
        self.kept.into_iter().try_for_each(|(name, mut output)| {
            let written = std::fs::File::open(self.folder.path().join(name));
            written
                .and_then(|mut written| std::io::copy(&mut written, &mut output.file))
                .on_file("write", &output.path)?;
            output.keep()
        })?;
        Ok(log.text())
    }
}

/// A minute, and more for cores that take long to compile.
fn default_timeout(plan: &Plan) -> Duration {
    let config = plan.config();
    Duration::from_secs(60 + (2 * config.lanes * plan.stages().count() + config.size / 256) as u64)
}
