pub mod cores;
mod edit;
pub mod explore;
pub mod imports;
pub mod in_place;
pub mod pairs;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const FWFT: &str = env!("CARGO_BIN_EXE_fwft");
pub const COMPACT: &str = "--guard-bits 0 --fraction-bits 0 --interface plain";
pub const STREAM_OPTIONS: &str = "--tlast realign --frame-buffer --user-width 9 --clock-enable";

/// A path in the checkout.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A temporary folder to run commands in.
pub struct Sandbox(tempfile::TempDir);

/// What a command printed, and how it ended.
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
    command: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    /// Replaces `old`, which the file must have in just one place, however either is spaced.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        self.edit_each(name, 1, old, new);
    }

    /// Like [`Self::edit`], for a text that the file must have in `count` places.
    #[track_caller]
    pub fn edit_each(&self, name: &str, count: usize, old: &str, new: &str) {
        match edit::replace(&self.read(name), count, old, new) {
            Ok(edited) => self.write(name, edited),
            Err(lines) => {
                panic!("{name} must have `{old}` {count} times, but has it on lines {lines:?}")
            }
        }
    }

    pub fn write_script(&self, name: &str, body: &str) -> PathBuf {
        // Written by a child, as a file that this process has open for writing cannot be run.
        self.write("draft", format!("#!/usr/bin/env bash\n{body}\n"));
        self.shell(&format!("install -m 755 draft {name} && rm draft")).passes();
        self.path(name)
    }

    pub fn entries(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A command with the binary under test and the checkout's Python tools on PATH. Debian's
    /// Yosys starts faster than YoWASP's, so it is the default here. So is Verilator's own
    /// program, without the Perl script that starts it.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let ours = [Path::new(FWFT).parent().unwrap().to_owned(), project(".venv/bin")];
        let path = std::env::var_os("PATH").unwrap();
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env(
                "PATH",
                std::env::join_paths(ours.into_iter().chain(std::env::split_paths(&path))).unwrap(),
            )
            .env("PROJECT", project(""))
            .env("FWFT_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"))
            .env("FWFT_YOSYS", "yosys")
            .env("FWFT_VERILATOR", "verilator_bin")
            .env("FWFT_CXX", project("tests/cxx"))
            .env("PRECOMPILED", Path::new(env!("CARGO_TARGET_TMPDIR")).join("precompiled"))
            .env("PYTHONDONTWRITEBYTECODE", "1");
        command
    }

    pub fn shell(&self, script: &str) -> Ran {
        Ran::of(self.command("bash").args(["-o", "pipefail", "-ec", script]))
    }

    pub fn fwft(&self, arguments: &str) -> Ran {
        Ran::of(self.command(FWFT).args(shlex::split(arguments).unwrap()))
    }

    /// The JSON of a command that must succeed.
    pub fn json(&self, arguments: &str) -> Value {
        self.fwft(&format!("{arguments} --json")).passes().json()
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let arguments: Vec<_> = command.get_args().collect();
        Self {
            code: output.status.code(),
            out: text(&output.stdout),
            err: text(&output.stderr),
            command: format!("{arguments:?}"),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}\n{}", self.command, self.out, self.err);
        self
    }

    #[track_caller]
    pub fn passes(self) -> Self {
        self.exits(0)
    }

    /// On either stream.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let Self { out, err, command, .. } = &self;
        assert!(
            out.contains(text) || err.contains(text),
            "{command} does not say `{text}`:\n{out}\n{err}"
        );
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|cause| panic!("{cause}: {}", self.out))
    }
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}
