//! Installing the tool, and depending on the library. Each test compiles the crate anew.

use crate::support::Sandbox;

/// Cargo's options for a build whose speed is not in question. The dependencies are kept between runs.
const QUICK_BUILD: &str = concat!(
    "--config profile.dev.opt-level=0 --config profile.dev.debug=false \
     --config profile.dev.incremental=false \
     --target-dir '",
    env!("CARGO_TARGET_TMPDIR"),
    "/install'"
);

#[test]
#[ignore = "scripts/long install runs it"]
fn a_bench_runs_the_models_and_generates_a_core_without_the_default_features() {
    let sandbox = Sandbox::new();
    let fwft = format!("{{ path = {:?}, default-features = false }}", env!("CARGO_MANIFEST_DIR"));
    sandbox.write(
        "Cargo.toml",
        format!("[package]\nname = 'bench'\nedition = '2024'\n[dependencies]\nfwft = {fwft}\n"),
    );
    sandbox.write(
        "src/main.rs",
        r#"fn main() -> fwft::Result<()> {
            let core = fwft::Core::new(&fwft::Options::new(16))?;
            let mut frame = [fwft::Sample::ZERO; 16];
            core.bit_true_model().transform(&[fwft::Sample::new(100, -7); 16], &mut frame)?;
            assert!(core.files()?.iter().any(|file| file.path == "rtl/fwft16.v"));
            println!("{}", frame[15]);
            Ok(())
        }"#,
    );
    let script = format!("cp \"$PROJECT/Cargo.lock\" .; cargo run --offline {QUICK_BUILD}");
    // DC is all in bin 0 of the DFT, which H spreads evenly.
    assert_eq!(sandbox.shell(&script).passes().out, "100-7i\n");
}

#[test]
#[ignore = "scripts/long install runs it"]
fn it_installs_from_git_and_from_its_package_and_works_from_anywhere() {
    let script = format!(
        r#"mkdir repository; git -C "$PROJECT" ls-files -z --cached --others --exclude-standard | tar -C "$PROJECT" --null --ignore-failed-read -T - -c | tar -x -C repository
        (cd repository; git init -q; git add .; git -c user.name=test -c user.email=test@example.com commit -qm test)
        cargo package --manifest-path repository/Cargo.toml --locked --no-verify --target-dir packaged
        tar xf packaged/package/fwft-*.crate
        install() {{ cargo install --locked --debug {QUICK_BUILD} "$@"; }}
        install --git "file://$PWD/repository" --root from-git
        install --path fwft-*/ --root from-package
        rm -rf repository fwft-*/
        for root in from-git from-package; do (cd $root; bin/fwft generate -n 16; bin/fwft verify fwft16); done"#
    );
    assert_eq!(Sandbox::new().shell(&script).passes().out.matches("fwft16 passed").count(), 2);
}
