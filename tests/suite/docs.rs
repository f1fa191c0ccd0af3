//! The README's commands and the worked example, run as they are written.

use std::fmt::Write;

use crate::support::{Sandbox, project};

/// The text below a heading of a page, up to the next heading.
fn section(page: &str, heading: &str) -> String {
    let text = std::fs::read_to_string(project(page)).unwrap();
    let (_, rest) = text.split_once(&format!("# {heading}\n")).expect(heading);
    rest.split("\n#").next().unwrap().to_owned()
}

fn commands(section: &str) -> Vec<&str> {
    section.lines().filter(|line| line.starts_with("    fwft ")).collect()
}

#[test]
fn the_readme_leads_from_a_sample_rate_to_a_checked_core() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "capture.py",
        "import numpy as np
np.random.default_rng(1).normal(0, 4600, 4000).astype('<i2').tofile('capture.sc16')",
    );
    let section = section("README.md", "From a sample rate to a checked core").replace("\\\n", "");
    // The last command, `synth`, is too slow for `cargo quick`, and has tests of its own.
    let chain = &commands(&section)[..5];
    let ran = sandbox.shell(&format!("python capture.py\n{}", chain.join("\n"))).passes();
    // `explore` names the next two commands itself.
    ran.says(chain[1].trim()).says(chain[2].trim()).says("OUTPUT matches the model");
}

const RECIPES: &str = r#"
import json, subprocess
from pathlib import Path
import numpy as np

def manifest(folder):
    (path,) = Path(folder).glob("[!.]*.json")
    return json.loads(path.read_text())

def run(folder, frames):
    np.save("in.npy", np.round(frames).ravel())
    subprocess.run(["fwft", "run", folder, "in.npy", "--units", "codes", "-o", "out.npy"], check=True)
    return np.load("out.npy").reshape(len(frames), -1)

def hadamard(size):
    return np.array([[(-1) ** (row & column).bit_count() for column in range(size)] for row in range(size)])

def with_prefix(frames):
    return np.hstack([frames[:, -16:], frames])

def qpsk(*shape):
    return 3000 * (random.choice([-1, 1], shape) + 1j * random.choice([-1, 1], shape))

random = np.random.default_rng(1)
for first, second in ("rx_dft", "rx_wht"), ("tx_wht", "tx_dft"):
    assert manifest(first)["output_width"] == manifest(second)["input_width"]

# A multipath receiver recovers the symbols that numpy sent.
symbols, taps = qpsk(8, 64), [1, 0.3j, 0, 0, -0.2]
sent = with_prefix(np.fft.ifft(symbols @ hadamard(64))).ravel()
received = np.convolve(sent, taps)[: sent.size].reshape(8, 80)
bit_reversed = [int(f"{position:06b}"[::-1], 2) for position in range(64)]
equalised = run("rx_dft", received) / np.fft.fft(taps, 64)[bit_reversed]
assert abs(run("rx_wht", equalised) - symbols).max() < 4

# A transmitter spreads its symbols over 48 subcarriers, and leaves pilots and nulls alone.
symbols, pilots = qpsk(8 * 3, 16), [-21, -7, 7, 21]
data = [k for k in range(-26, 27) if k not in [0, *pilots]]
def mapped(spread):
    spectrum = np.zeros((8, 64), complex)
    spectrum[:, data], spectrum[:, pilots] = spread.reshape(8, 48), 3000
    return spectrum
expected = with_prefix(8 * np.fft.ifft(mapped(symbols @ hadamard(16) / 4)))
assert abs(run("tx_dft", mapped(run("tx_wht", symbols))) - expected).max() < 2
"#;

#[test]
fn the_readmes_recipes_with_two_cores_agree_with_numpy() {
    let sandbox = Sandbox::new();
    let section = section("README.md", "Where the fused core does not apply");
    sandbox.write("recipes.py", RECIPES);
    sandbox.shell(&format!("{}\npython recipes.py", commands(&section).join("\n"))).passes();
}

/// Each column of a section's table, with its heading first.
fn columns(section: &str) -> Vec<Vec<&str>> {
    let rows = section.lines().filter(|line| line.starts_with("| "));
    let rows: Vec<Vec<_>> =
        rows.map(|row| row.trim_matches('|').split('|').map(str::trim).collect()).collect();
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

#[test]
fn the_worked_example_has_the_values_on_the_cores_wires() {
    let page = |heading| section("docs/example.md", heading);
    let tables = [
        ("stage1", page("Stage 1: reorder and F4")),
        ("stage1", page("Stage 1: twiddle, H4 and rounding")),
        ("stage2", page("Stage 2: the trivial stage")),
    ];
    let input: Vec<_> =
        columns(&tables[0].1)[1][1..].iter().map(|code| format!("16'd{code}")).collect();
    let mut bench = format!(
        "module bench;
           reg clk = 0, rst = 1;
           reg [255:0] frame = {{{}}};
           integer clock = 0;
           fwft16 core (.clk(clk), .rst(rst), .ce(1'b1), .in_valid(clock < 16), .in_data(frame[255:240]));
           initial begin #3 rst = 0; #100 $finish; end
           always #1 clk = !clk;
           always @(negedge clk) if (core.out_valid) $display(\"out %0d\", clock);
           always @(posedge clk) if (!rst) begin clock <= clock + 1; frame <= frame << 16; end\n",
        input.join(", ")
    );
    let mut expected = Vec::new();
    for (stage, table) in &tables {
        for column in columns(table).into_iter().filter(|column| column[0].starts_with('`')) {
            let step = format!("core.u_{stage}.{}", column[0].trim_matches('`'));
            let half = format!("$bits({step}_data) / 2");
            let parts =
                format!("$signed({step}_data[0+:{half}]), $signed({step}_data[{half}+:{half}])");
            let show = format!("$display(\"{step} %0d+%0dj\", {parts})");
            writeln!(bench, "always @(negedge clk) if ({step}_side[0]) {show};").unwrap();
            expected.push((step + " ", column[1..].join(" ").replace('−', "-")));
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("bench.v", bench + "endmodule\n");
    let generate = commands(&page("A 16-point example")).concat();
    let script = format!("{generate}; iverilog -o bench bench.v fwft16/rtl/*.v; vvp -n bench");
    let out = sandbox.shell(&script).passes().out.replace("+-", "-").replace("+0j", "");
    assert_eq!(expected.len(), 9);
    for (step, values) in expected {
        let found: Vec<_> = out.lines().filter_map(|line| line.strip_prefix(&step)).collect();
        assert_eq!(found.join(" "), values, "{step}");
    }
    assert_eq!(out.lines().find(|line| line.starts_with("out ")), Some("out 32"));
}

#[test]
fn the_worked_in_place_program_is_that_of_the_generated_core() {
    let (sandbox, page) = (Sandbox::new(), project("docs/in-place.md"));
    let page = std::fs::read_to_string(page).unwrap();
    let manifest = sandbox.json("generate -n 32 --butterfly serial --name dut");
    assert!(page.contains(&format!("the latency is {}.", manifest["latency"])));
    let engine = sandbox.read("dut/rtl/dut_engine.v");
    let diagram: Vec<&str> = engine.lines().filter(|line| line.contains("AAAA")).collect();
    assert!(diagram.len() == 3 && diagram.iter().all(|line| page.contains(&line[5..])));
    assert!(engine.contains(".READ_DELAY       (0)") && engine.contains("_LATENCY(17)"));

    let table = sandbox.read("dut/rtl/dut_passes.v");
    let rows: Vec<_> = table.lines().filter_map(|line| line.split_once(": fields = {")).collect();
    assert_eq!(rows.len(), 3);
    for (_, row) in rows {
        let (fields, remark) = row.split_once("};  // ").unwrap();
        let value =
            |field: &str| u32::from_str_radix(field.split_once('h').unwrap().1, 16).unwrap();
        let fields: Vec<u32> = fields.split(", ").map(value).collect();
        let [_, _, wait, _, _, _, odd_only, low] = fields[..] else { panic!("{row}") };
        let start = format!("| {} | {low} |", remark.split([':', ',']).next().unwrap());
        let end = format!("| {wait} | {} |", 1 + (32 >> odd_only) + wait);
        assert!(page.lines().any(|line| line.starts_with(&start) && line.ends_with(&end)), "{row}");
    }
}
