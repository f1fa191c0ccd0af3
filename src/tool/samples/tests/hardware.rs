//! What simulators, logic analysers and memory editors write.

use super::support::{PORT, all_samples, read, read_with_warnings, reader, refusal};
use crate::tool::samples::Port;

const SAMPLES: [(i64, i64); 4] = [(7, 1792), (-1645, -5344), (-32768, 32767), (0, -1)];
const OUTPUT: Port = Port { width: 22, padded_width: 24, is_output: true, ..PORT };

/// A line for each sample, from its index, its two parts and its packed word.
fn lines(line: impl Fn(usize, i16, i16, u32) -> String) -> String {
    let line = |(index, &(re, im)): (usize, &(i64, i64))| {
        line(index, re as i16, im as i16, u32::from(im as u16) << 16 | u32::from(re as u16)) + "\n"
    };
    SAMPLES.iter().enumerate().map(line).collect()
}

fn all_give_the_samples(cases: &[(&str, String)]) {
    let outcomes = cases.iter().map(|(line, text)| (text, read_with_warnings(line, text)));
    let wrong: Vec<String> = outcomes
        .filter(|(_, outcome)| !matches!(outcome, Ok((samples, warnings)) if samples == &SAMPLES && warnings.is_empty()))
        .map(|(text, outcome)| format!("{text}{outcome:?}"))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

fn intel_record(address: u16, kind: u8, data: &[u8]) -> String {
    let bytes = [&[data.len() as u8][..], &address.to_be_bytes(), &[kind], data].concat();
    let checksum = bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_sub(byte));
    let digits: String =
        bytes.iter().chain([&checksum]).map(|byte| format!("{byte:02X}")).collect();
    format!(":{digits}\n")
}

#[test]
fn memory_files_are_read_in_the_radix_and_order_that_they_state() {
    let modelsim = |settings: &str, body: String| {
        ("a.mem", format!("// instance=/tb/m\n// {settings}\n{body}"))
    };
    let mif = |settings: &str, body: String| {
        ("a.mif", format!("DEPTH = 4; % in\nwords %\n{settings}\nCONTENT\nBEGIN\n{body}END;\n"))
    };
    let words = lines(|_, _, _, word| format!("{word:08x},"));
    let end = intel_record(0, 1, &[]);
    let bytes =
        [0x0700_0007u32, 0xeb20_f993, 0x7fff_8000, 0xffff_0000].map(u32::to_be_bytes).concat();
    all_give_the_samples(&[
        modelsim(
            "format=mti addressradix=h dataradix=s wordsperline=1",
            lines(|at, _, _, word| format!("{:x}: {word:032b}", at + 14)),
        ),
        modelsim(
            "format=mti addressradix=d dataradix=d wordsperline=2",
            lines(|at, re, im, _| format!("{:2}: {re} {im}", 4 + 2 * at)),
        ),
        modelsim(
            "format=mti addressradix=d dataradix=u wordsperline=1",
            lines(|at, _, _, word| format!("{at}: {word}")),
        ),
        modelsim(
            "format=mti addressradix=d dataradix=o wordsperline=1",
            lines(|at, _, _, word| format!("{at}: {word:011o}")),
        ),
        modelsim(
            "format=bin addressradix=h dataradix=b wordsperline=1",
            lines(|at, _, _, word| format!("@{at} {word:032b}")),
        ),
        modelsim(
            "format=mti addressradix=d dataradix=h wordsperline=2",
            "3: ffff0000 7fff8000\n1: eb20f993 07000007\n".into(),
        ),
        mif(
            "WIDTH=32; ADDRESS_RADIX=BIN; DATA_RADIX=BIN;",
            lines(|at, _, _, word| format!("{at:b} : {word:b}; -- a; b")),
        ),
        mif(
            "width = 32; data_radix = dec;",
            lines(|at, _, _, word| format!("{at}:{};", word as i32)),
        ),
        mif("WIDTH=32; DATA_RADIX=UNS;", lines(|at, _, _, word| format!("{at}\t:\t{word};"))),
        mif("WIDTH=32;", "[0..3] : 7000007 FFFF0000;\n1 : EB20F993\n7FFF8000;\n".into()),
        ("a.mif", lines(|_, _, _, word| format!("{word:032b}"))),
        (
            "a.hex",
            intel_record(0, 4, &[0, 1])
                + &intel_record(2, 0, &bytes[8..])
                + &intel_record(0, 0, &bytes[..8])
                + &end,
        ),
        ("a.coe", format!("coefdata =\n{words};\nradix = 16; /* not a block\n")),
        (
            "a.coe",
            format!(
                "memory_initialization_radix=16; memory_initialization_vector=\n{};",
                words.replace(',', ", ;x=1 // #")
            ),
        ),
        ("a.txt --radix oct", lines(|_, _, _, word| format!("{word:011o}"))),
        ("a.txt --radix hex", lines(|at, re, im, _| format!("{at},{re:x},{im:x}"))),
        ("a.txt --radix bin", lines(|_, re, im, _| format!("re={re:016b} im={im:016b}"))),
        ("a.txt --radix unsigned", lines(|_, _, _, word| word.to_string())),
    ]);
}

#[test]
fn transcripts_lose_their_prefixes_and_messages() {
    all_give_the_samples(&[
        (
            "a.log",
            format!(
                "# vsim -c tb\n# Loading work.tb\n# reading data\n{}# Errors: 0, Warnings: 0\n",
                lines(|_, re, im, _| format!("# {re},{im}"))
            ),
        ),
        ("a.log", lines(|_, re, im, _| format!("# KERNEL: {re} {im}"))),
        ("a.log", lines(|_, _, _, word| format!("# {word:08x}"))),
        ("a.log", lines(|at, _, _, word| format!("# {at}0 ns: tdata={word:08x}"))),
        ("a.log", lines(|at, re, im, _| format!("# out[{at}] = {re} + {im}j"))),
        ("a.log", lines(|at, re, im, _| format!("# t={at}0 im = {im:6} re = {re:6}"))),
        ("a.log", lines(|_, re, im, _| format!("# y = {re} {im}"))),
        ("a.log", lines(|_, re, im, _| format!("# imag {im} real {re}"))),
        ("a.log", lines(|at, re, im, _| format!("# sample {at}: {re},{im}"))),
        ("a.log", lines(|_, re, im, _| format!("\x1b[1;32mINFO:\x1b[0m {re} {im}"))),
        (
            "a.log",
            lines(|at, re, im, _| format!("UVM_INFO tb.sv(12) @ {at}00: env [OUT] {re} {im}")),
        ),
        ("a.log", lines(|at, re, im, _| format!("tb.vhd:40:5:@{at}0ns:(report note): {re} {im}"))),
        (
            "a.log",
            lines(|at, re, im, _| {
                format!("# ** Note: {re} {im}\n#    Time: {at}0 ns  Iteration: 0  Instance: /tb")
            }),
        ),
        ("a.log", format!("# im re\n{}", lines(|_, re, im, _| format!("# {im} {re}")))),
        (
            "a.log",
            format!(
                "xcelium> run\n{}Simulation complete via $finish(1) at time 9 NS + 0\nxcelium> exit\n",
                lines(|_, re, im, _| format!("{re} {im}"))
            ),
        ),
    ]);
    let (samples, warnings) =
        read_with_warnings("a.log", lines(|_, re, im, _| format!("# {re} {im}\n# frame done")))
            .unwrap();
    assert!(samples == SAMPLES && warnings.contains("line 2: `# frame done`"), "{warnings}");
}

#[test]
fn analysers_exports_are_read_in_the_radix_that_they_state_or_show() {
    let ila =
        |body: String| ("a.csv", format!("Sample in Buffer,re[15:0],im[15:0],data_lost\n{body}"));
    let groups = "Groups:\nre[15..0] =, re[15], unsigned\nim[15..0] =, im[15], bin\n\nData:\n";
    let legend = "Signal Legend:\nKey Signal Name\n0 = u|valid\n1 = u|im\n2 = u|re\nData Table:\nSignals-> 0 1 2\n\nsample\n\n";
    all_give_the_samples(&[
        ila(lines(|at, re, im, _| format!("{at},{re},{im},0"))),
        ila(lines(|at, re, im, _| format!("{at},{re:04x},{im:04x},0"))),
        ila(lines(|at, re, im, _| format!("{at},{re:06o},{im:06o},0"))),
        // The columns that count samples were deleted, and with them the label `Radix`.
        (
            "a.csv",
            "re[15:0],im[15:0]\nHEX,BINARY\n".to_owned()
                + &lines(|_, re, im, _| format!("{re:04x},{im:016b}")),
        ),
        (
            "a.csv",
            format!(
                "{groups}time unit: ns, u|clk, re[15..0], re[15], im[15..0], im[15], \n0, X, X, X, X, X, \n{}9, X, X, X, X, X, \n",
                lines(|at, re, im, _| [0, 1]
                    .map(|clock| format!("{at}, {clock}, {}, 0, {im:016b}, 0, ", re as u16))
                    .join("\n"))
            ),
        ),
        (
            "a.txt",
            format!(
                "{legend}-9 0 0005h 0005h\n{}",
                lines(|at, re, im, _| format!("{at} 1 {im:04X}h {re:04X}h"))
            ),
        ),
        (
            "a.csv",
            format!(
                "Fs,1e6\nN,4\nType,IQ data\nY,\n{}",
                lines(|_, re, im, _| format!("{re},{im}"))
            ),
        ),
    ]);
}

#[test]
fn a_file_that_is_cut_short_or_at_odds_with_itself_is_refused() {
    let mif = |body: &str| format!("WIDTH=32;DEPTH=4;\nCONTENT BEGIN\n{body}");
    let end = intel_record(0, 1, &[]);
    let word = |address| intel_record(address, 0, &[1, 2, 3, 4]);
    for (line, text, reason) in [
        ("a.mif", mif("0:1;\n1:2"), "cut short"),
        ("a.mif", mif("[2..4]:1;END;"), "DEPTH of 4"),
        ("a.mif", mif("0:100000000;END;"), "WIDTH is 32"),
        ("a.mif", "WIDTH=32;DEPTH=99999999;CONTENT BEGIN".into(), "1 to 4194304"),
        ("a.hex", word(0) + &word(1), "cut short"),
        ("a.hex", word(0) + &word(1).replace("0304", "0305") + &end, "checksum"),
        ("a.hex", word(0) + &word(1) + &word(3) + &end, "no gap"),
        ("a.hex", word(0) + &word(4) + &end, "objcopy"),
        ("a.txt", "07000007\neb20f993\n7fff8000\nffff0".into(), "cut short"),
        (
            "a.csv",
            "Sample in Buffer,re[15:0],im[15:0]\n0,0007,0700\n1,f993,eb20\n2,8000,7f".into(),
            "cut short",
        ),
        ("a.csv", "Sample in Buffer,re[15:0],im[15:0]\n0,2048,2160\n".into(), "--radix"),
        ("a.csv --radix dec", "re[15:0],im[15:0]\nHEX,HEX\n0100,0200\n".into(), "base 16"),
        ("a.coe --radix dec", "radix=16;\ncoefdata=1,2;".into(), "base 16"),
        ("a.coe", "radix=16;\ncoefdata=07000007;\neb20f993".into(), "follows the end"),
        ("a.log", lines(|_, re, im, _| format!("# IN: {re} {im}\n# OUT: {im} {re}")), "grep"),
        ("a.csv", "n/a,5\n70,80\n90,10\n".into(), "line 1: `n/a` is no number"),
        ("a.txt", "re=x im=x\nre=5 im=6\n".into(), "undefined"),
    ] {
        let said = refusal(PORT, line, &text);
        assert!(said.contains(reason), "{text}\n{said}");
    }
    for (line, text, warning) in [
        ("a.mif", mif("1:10002;END;"), "3 of its 4 addresses"),
        ("a.coe", "radix=16;coefdata=07000007,".into(), "cut short"),
        ("a.coe", "coefdata=117440519;".into(), "no radix"),
        ("a.csv", "0.25,1.5e-01\n".repeat(9) + "0.25,0.5e-0", "cut short"),
        ("a.csv", "oops,5\n70,80\n90,10\n".into(), "taken for a title"),
        ("a.csv", ",70\n,80\n".into(), "empty"),
    ] {
        let warnings = read_with_warnings(line, &text).unwrap().1;
        assert!(warnings.contains(warning), "{text}\n{warnings}");
    }
}

#[test]
fn a_dump_of_the_output_may_start_and_end_undefined() {
    for (line, undefined, defined) in [
        ("a.hex", "xxxxxxxxxxxx\n", "e00000000005\n"),
        ("a.hex", "0000Xz 000000\n", "000005 200000\n"),
        ("a.txt", "x x\n", "5 -2097152\n"),
        ("a.txt", "t=0 re=x im=z\n", "t=1 re=5 im=-2097152\n"),
        ("a.txt", "#      x      x\n", "# 5 -2097152\n"),
    ] {
        let text = undefined.repeat(2) + &defined.repeat(4) + undefined;
        let mut dump = reader(OUTPUT, line, &text).unwrap();
        assert_eq!(all_samples(&mut dump).unwrap(), [(5, -2097152); 4], "{text}");
        assert!(dump.notes()[0].contains("skipped 2 undefined"), "{text}");
        assert!(refusal(OUTPUT, line, text + defined).contains("line 7: a sample is undefined"));
    }
}

#[test]
fn codes_of_64_bits_stay_exact() {
    let port = Port { width: 64, padded_width: 64, fraction_width: 32, ..OUTPUT };
    for (line, text) in [
        ("a.csv", "9223372036854775807,-9007199254740993\n"),
        (
            "a.csv",
            "4294967295.9999999995343387126922607421875,-4194304.0000000004656612873077392578125\n",
        ),
        ("a.hex", "ffdfffffffffffff7fffffffffffffff\n"),
        ("a.txt --radix unsigned", "9223372036854775807 18437736874454810623\n"),
    ] {
        let samples = all_samples(&mut reader(port, line, text).unwrap()).unwrap();
        assert_eq!(samples, [(i64::MAX, -(1 << 53) - 1)], "{text}");
    }
}

#[test]
fn the_remedy_for_values_out_of_range_fits_the_whole_file() {
    let narrow = Port { width: 12, fraction_width: 12, ..PORT };
    let late_peak = format!("3000,-5\n{}-16384,7\n", "1,1\n".repeat(70_000));
    let unsigned = "7 65000\n63891 60192\n62808 1792\n9 64000\n";
    for (line, content, remedy) in [
        ("a.csv", late_peak.as_bytes(), "--scale 1/8"),
        ("a.csv", b"-16390,0\n", "--scale 1/16"),
        ("a.csv --scale 0.3", b"-8000,0\n", "--scale 1/4"),
        ("a.csv --scale -1", b"-2048,0\n", "--scale -1/2"),
        ("a.csv", b"0.5,-4.25\n", "--scale 1/8"),
        ("a.sc16", &[0, 9, 0, 0], "--scale 1/16"),
        ("a.hex", b"f0000900\n", "--scale 1/16"),
        ("a.txt", unsigned.as_bytes(), "--radix unsigned --component-bits 16 --scale 1/16"),
    ] {
        let said = refusal(narrow, line, content);
        let named = said.split_once("give ").unwrap().1.strip_prefix(remedy);
        assert!(named.is_some_and(|rest| !rest.starts_with(char::is_numeric)), "{said}");
        let pasted = format!("{} {remedy}", line.split(' ').next().unwrap());
        all_samples(&mut reader(narrow, &pasted, content).unwrap()).unwrap();
    }
    assert!(!refusal(PORT, "a.txt", unsigned).contains("--clip"));
    assert_eq!(read("a.txt --radix unsigned", unsigned).unwrap()[1], SAMPLES[1]);
    let wide = reader(Port { width: 18, padded_width: 24, ..PORT }, "a.txt", unsigned).unwrap();
    assert!(wide.warnings()[0].contains("--radix unsigned --component-bits 16"));
}
