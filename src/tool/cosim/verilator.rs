//! Builds a core into a program with Verilator, make and a C++ compiler.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::cache::Cache;
use super::record::Layout;
use super::settings::Build;
use crate::error::{Error, FileContext, Result};
use crate::folder::hash::sha256;
use crate::tool::process::{Tool, run};
use crate::verilog::file::render;

const VERILATOR: Tool = Tool {
    title: "Verilator",
    variable: "FWFT_VERILATOR",
    programs: &["verilator"],
    install: "apt install verilator",
};
const MAKE: Tool = Tool {
    title: "make",
    variable: "FWFT_MAKE",
    programs: &["make", "gmake"],
    install: "apt install make",
};
const COMPILER: Tool = Tool {
    title: "the C++ compiler",
    variable: "FWFT_CXX",
    programs: &["g++", "clang++", "c++"],
    install: "apt install g++",
};

const OLDEST_MAJOR: u32 = 5;
const HARNESS: &str = include_str!("../../../sim/harness.cpp");
const MAKEFILE: &str = include_str!("../../../sim/Makefile");
const PROGRAM: &str = "simulator";
const RUNTIME: &str = "runtime.o";

/// Builds the simulator, and returns the command that runs it with random initial state.
pub(super) fn build(build: &Build) -> Result<Command> {
    let (mut verilator, mut make, compiler) =
        (VERILATOR.command()?, MAKE.command()?, COMPILER.find()?);
    let Build { probe, folder, timeout, settings, .. } = *build;
    check_version(&VERILATOR.ask(&["--version"], timeout)?)?;

    let top = format!("{}_probe", probe.core.top);
    let sources = build.sources.clone().with(&top, render(probe));
    verilator
        .current_dir(folder)
        .args([
            "--cc",
            "--prefix",
            "Vcore",
            "--Mdir",
            "obj",
            "--top-module",
            &top,
            "-Wno-fatal",
            "-Wno-lint",
            "-Wno-style",
        ])
        .args([
            "--x-assign",
            "unique",
            "--x-initial",
            "unique",
            "--no-timing",
            "--output-split-cfuncs",
            "500",
        ])
        // Expanding wide buses word by word doubles the C++ of a core with many lanes.
        .args(["--expand-limit", "4"])
        .arg("-DFWFT_ASSERTIONS")
        .args(settings.trace.is_some().then_some("--trace"))
        .args(settings.coverage.is_some().then_some("--coverage-line"))
        .args(sources.copy_to(folder)?);
    let open_log = |path: &PathBuf| {
        fs::File::options().create(true).append(true).open(path).on_file("write", path)
    };
    let log = || settings.build_log.as_ref().map(open_log).transpose();
    run(VERILATOR.title, &mut verilator, timeout, log()?)?
        .expect_accepted(build.sources.from_folder, "%Error")?;

    let include = headers(build)?;
    let variables = [
        format!("TRACE={}", u8::from(settings.trace.is_some())),
        format!("COVERAGE={}", u8::from(settings.coverage.is_some())),
        format!("SHORT_RUN={}", u8::from(settings.is_short_run)),
        format!("IN_BYTES={}", Layout::new(probe).in_bytes),
        format!("USER_BYTES={}", Layout::new(probe).user_bytes),
        format!("OUT_BYTES={}", Layout::new(probe).out_bytes),
    ];
    let compiler_version = COMPILER.ask(&["--version"], timeout)?.concat();
    let runtime_key =
        sha256([MAKEFILE, &variables[..2].concat(), &compiler_version, &hash_of_code(&include)?]);
    let program_key =
        sha256([HARNESS, &runtime_key, &variables.concat(), &hash_of_code(&folder.join("obj"))?]);

    let (cache, program) = (Cache::open(), folder.join(PROGRAM));
    if cache.restore(&program_key, &program).is_none() {
        let had_runtime = cache.restore(&runtime_key, &folder.join(RUNTIME)).is_some();
        fs::write(folder.join("harness.cpp"), HARNESS).on_file("write in", folder)?;
        fs::write(folder.join("Makefile"), MAKEFILE).on_file("write in", folder)?;
        link(&include, &folder.join("include")).on_file("write in", folder)?;
        // The shell expands the compiler's path within quotes, so that make never parses the path.
        make.current_dir(folder)
            .env("FWFT_CXX", compiler)
            .env_remove("MAKEFLAGS")
            .env_remove("MAKEFILES");
        make.args(["-s", "-j3", "CXX=\"$$FWFT_CXX\""]).args(variables);
        run("building the simulator with make", &mut make, timeout, log()?)?.expect_success()?;
        cache.store(&program_key, &program);
        if !had_runtime {
            cache.store(&runtime_key, &folder.join(RUNTIME));
        }
    }
    #[cfg(unix)]
    fs::set_permissions(&program, std::os::unix::fs::PermissionsExt::from_mode(0o700)).map_err(
        |cause| {
            Error::tool(
                format!("make built no simulator: {cause}"),
                "check make and the C++ compiler",
            )
        },
    )?;

    let mut command = Command::new(program);
    // Verilator takes seeds from 1 to 2^31 - 1.
    command.args([
        "+verilator+rand+reset+2".to_owned(),
        format!("+verilator+seed+{}", settings.seed % 0x7fff_ffff + 1),
    ]);
    Ok(command)
}

/// Refuses a Verilator that lacks the options and the runtime API used here.
fn check_version(printed: &[String]) -> Result<()> {
    // Such as "Verilator 4.038 2020-07-11 rev v4.036-114". A build that gives no number is tried.
    let version =
        printed.iter().find_map(|line| line.strip_prefix("Verilator ")?.split(' ').next());
    let major = |version: &str| version.split('.').next()?.parse::<u32>().ok();
    match version.filter(|version| major(version).is_some_and(|major| major < OLDEST_MAJOR)) {
        None => Ok(()),
        Some(version) => Err(Error::tool(
            format!(
                "fwft needs Verilator {OLDEST_MAJOR} or later, but {} is version {version}",
                VERILATOR.find()?.display()
            ),
            "apt has Verilator 5 from Debian 12 and Ubuntu 24.04 on. On older systems, run \
             `micromamba create -p ~/verilator -c conda-forge verilator` and set \
             FWFT_VERILATOR=~/verilator/bin/verilator, or use --simulator icarus",
        )),
    }
}

/// The folder of Verilator's runtime library.
fn headers(build: &Build) -> Result<PathBuf> {
    let answer = VERILATOR.ask(&["--getenv", "VERILATOR_ROOT"], build.timeout)?;
    let mut folders = answer.iter().map(|line| Path::new(line).join("include"));
    folders.find(|folder| folder.join("verilated.cpp").is_file()).ok_or_else(|| {
        Error::tool(
            format!(
                "Verilator's runtime library (include/verilated.cpp) is not in its root folder, {}",
                answer.join(" ")
            ),
            "reinstall Verilator, or correct VERILATOR_ROOT",
        )
    })
}

/// The hash of the names and contents of the C++ files in a folder.
fn hash_of_code(folder: &Path) -> Result<String> {
    let broken = |cause| {
        Error::tool(
            format!("cannot read Verilator's C++ in {}: {cause}", folder.display()),
            "reinstall Verilator",
        )
    };
    let paths = fs::read_dir(folder).map_err(broken)?.flatten().map(|entry| entry.path());
    let mut paths: Vec<PathBuf> = paths
        .filter(|path| path.extension().is_some_and(|found| found == "cpp" || found == "h"))
        .collect();
    paths.sort();
    let hash = |path: &PathBuf| {
        Ok(sha256([
            path.file_name().unwrap_or_default().as_encoded_bytes(),
            &fs::read(path).map_err(broken)?,
        ]))
    };
    Ok(sha256(paths.iter().map(hash).collect::<Result<Vec<_>>>()?))
}

#[cfg(unix)]
fn link(target: &Path, name: &Path) -> std::io::Result<()> {
    std::os::unix::fs::symlink(target, name)
}

#[cfg(windows)]
fn link(target: &Path, name: &Path) -> std::io::Result<()> {
    std::os::windows::fs::symlink_dir(target, name)
}
