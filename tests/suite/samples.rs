//! `fwft run` on users' files.

use crate::support::{Sandbox, project};

fn with_forms() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .shell("cp \"$PROJECT\"/tests/forms/* .; fwft run -n 16 clean.csv -o expected.sc32")
        .passes();
    sandbox
}

fn reads_as_clean(sandbox: &Sandbox, input: &str) {
    let ran = sandbox
        .shell(&format!("fwft run -n 16 {input} -o out.sc32; cmp out.sc32 expected.sc32"))
        .passes();
    assert!(ran.err.starts_with("note: reading") && ran.err.lines().count() == 1, "{}", ran.err);
}

#[test]
fn every_form_of_the_same_samples_gives_the_same_output() {
    let sandbox = with_forms();
    let forms: Vec<_> = project("tests/forms").read_dir().unwrap().flatten().collect();
    assert_eq!(forms.len(), 19);
    forms.iter().for_each(|form| reads_as_clean(&sandbox, form.file_name().to_str().unwrap()));
}

/// Each row has arguments, the file whose result they must give, and a pattern of a message that
/// is right too.
#[test]
fn no_pitfall_gives_wrong_samples_in_silence() {
    let sandbox = Sandbox::new();
    sandbox.shell("cp -r \"$PROJECT\"/tests/forms \"$PROJECT\"/tests/pitfalls .").passes();
    let cases = sandbox.read("pitfalls/cases.tsv");
    assert_eq!(cases.lines().count(), 58);
    for case in cases.lines().skip(1) {
        let [arguments, expected, pattern] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let width = if arguments.ends_with("-w 24") { "-w 24" } else { "" };
        let script = format!(
            "cd pitfalls; status=0; fwft run -n 16 {arguments} --output-format sc32 > got 2> said || status=$?; cat said >&2
            [[ $status == 0 || $status == 2 ]] || exit 1
            if [[ $status == 0 && -n '{expected}' ]] && fwft run -n 16 {width} '{expected}' --output-format sc32 | cmp - got; then exit 0; fi
            [[ -n '{pattern}' ]] && sed '/^note:/d; s/{name}//g' said | grep -E -e '{pattern}'",
            name = arguments.split(' ').next().unwrap()
        );
        sandbox.shell(&script).passes();
    }
}

#[test]
fn the_commands_that_messages_name_make_a_dump_readable() {
    let sandbox = with_forms();
    sandbox
        .shell("cp \"$PROJECT\"/tests/pitfalls/{stream.vcd,float_words_*,clean.expected.csv} .")
        .passes();
    let doubles = "import numpy as np; x = np.loadtxt('clean.expected.csv', delimiter=',') / 32768
for side, name in enumerate(['re', 'im']):
    np.savetxt(f'double_words_{name}.txt', x[:, side].view('u8'), '0x%016X')";
    sandbox.write("doubles.py", doubles);
    sandbox.shell("python doubles.py; fwft run -n 16 clean.expected.csv -o expected.sc32").passes();
    for kind in ["float", "double"] {
        let said = sandbox
            .fwft(&format!("run -n 16 {kind}_words_re.txt --imag {kind}_words_im.txt"))
            .exits(2)
            .err;
        let command = &said[said.find("perl").unwrap()..said.find(" FILE").unwrap()];
        sandbox
            .shell(&format!(
                "for part in re im; do {command} {kind}_words_$part.txt > $part.txt; done"
            ))
            .passes();
        reads_as_clean(&sandbox, "re.txt --imag im.txt");
    }

    let said = sandbox.fwft("run -n 16 stream.vcd").exits(2).says("VCD").err;
    let statement = said.split('`').nth(1).unwrap();
    let bench = format!(
        "module bench;
           reg [31:0] words [0:31], tdata; reg tvalid, tready = 1; integer file, clock;
           initial begin
             $readmemh(\"readmemh.hex\", words); file = $fopen(\"beats.txt\");
             for (clock = 0; clock < 64; clock = clock + 1) begin
               tvalid = clock % 2; tdata = words[clock / 2]; {statement}
             end
           end
         endmodule"
    );
    sandbox.write("bench.v", bench);
    sandbox
        .shell("iverilog bench.v; vvp a.out; fwft run -n 16 clean.csv -o expected.sc32")
        .passes();
    reads_as_clean(&sandbox, "beats.txt");
}

#[test]
fn every_command_skips_lines_and_follows_tlast() {
    let sandbox = Sandbox::new();
    let prepare =
        "cd \"$PROJECT\"/tests/pitfalls; (echo 24; cat short_packets.csv) > \"$OLDPWD\"/in.csv
        (echo 32; fwft run -n 16 packets.expected.csv) > \"$OLDPWD\"/out.csv";
    sandbox.shell(prepare).passes();
    let core = "-n 16 --tlast realign --skip-lines 1";
    sandbox.fwft(&format!("compare {core} in.csv out.csv")).exits(2).says("--output-skip-lines 1");
    for command in [
        "compare in.csv out.csv --output-skip-lines 1",
        "verify --input in.csv",
        "explore -w 16 --input in.csv",
    ] {
        sandbox.fwft(&format!("{command} {core}")).passes().says("2 short packets");
    }
    sandbox.fwft("run -n 16 --skip-lines 1 in.csv").passes().says("--tlast realign");

    // An output's tlast is held against the size of each frame.
    sandbox.write("sizes.csv", "size\n16\n8\n");
    let core = "-n 16 --run-time size --settings sizes.csv --skip-lines 1";
    let dump = |lasts: &str| {
        format!(
            "fwft run {core} in.csv | awk 'NR == 1 {{ print \"re,im,tlast\" }}
                {{ print $0 \",\" ({lasts}) }}' > out.csv
            fwft compare {core} in.csv out.csv 2>&1 | grep -c 'out.csv: tlast' || true"
        )
    };
    assert_eq!(sandbox.shell(&dump("NR == 16 || NR == 24")).passes().out, "0\n");
    assert_eq!(sandbox.shell(&dump("NR == 15 || NR == 24")).passes().out, "1\n");
}

#[test]
fn parts_and_channels_come_together_from_files_of_any_kind() {
    let sandbox = with_forms();
    let save = "import json, numpy as np; x = np.loadtxt('clean.csv', delimiter=',').astype('<i2')
x[:, 0].tofile('i.s16'); np.save('q.npy', x[:, 1]); np.savetxt('q.hex', x[:, 1].astype('u2'), '%04x')
np.savetxt('loud.txt', [5, 40000] + [0] * 30, '%d')
np.save('short.npy', x[:31, 1]); both = np.c_[-x, x]
open('a.dat', 'wb').write(b'abc' + both[:5].tobytes() + b'defgh' + both[5:].tobytes() + b'i')
top = {'core:datatype': 'ci16_le', 'core:num_channels': 2, 'core:dataset': 'a.dat', 'core:trailing_bytes': 1}
captures = [{'core:sample_start': at, 'core:header_bytes': size} for at, size in ((0, 3), (5, 5))]
json.dump({'global': top, 'captures': captures}, open('a.sigmf-meta', 'w'))";
    sandbox.write("save.py", save);
    sandbox.shell("python save.py").passes();
    for input in ["i.s16 --imag q.npy", "i.s16 --imag q.hex", "a.sigmf-meta --channels 2"] {
        reads_as_clean(&sandbox, input);
    }
    for (input, fault) in [
        ("i.s16 --imag short.npy", "short.npy ends after 31 values"),
        ("i.s16 --imag clean.csv", "clean.csv holds complex samples"),
        ("i.s16 --imag loud.txt", "loud.txt: line 2: 40000 is out of the range"),
        ("i.s16 --imag missing.csv", "error: cannot read missing.csv"),
        ("a.sigmf-meta", "--channels with one from 1 to 2"),
        ("a.sigmf-meta --channels 2 -o a.dat --output-format sc32", "also an input"),
    ] {
        sandbox.fwft(&format!("run -n 16 {input}")).exits(2).says(fault);
    }
}

#[test]
fn what_numpy_and_scipy_write_is_read_in_every_type_order_and_layout() {
    let sandbox = with_forms();
    sandbox.shell("mkdir made; python \"$PROJECT/tests/write_arrays.py\" clean.csv made").passes();
    let made = sandbox.entries("made");
    assert!(made.len() > 35);
    made.iter().for_each(|name| reads_as_clean(&sandbox, &format!("made/{name}")));
}

#[test]
fn an_ambiguous_file_names_the_option_that_settles_it() {
    let sandbox = with_forms();
    let save = "import numpy as np, scipy.io; x = np.loadtxt('clean.csv', delimiter=',') @ [1, 1j]
scipy.io.savemat('two.mat', {'rx': x, 'tx': -x}); np.save('tall.npy', x.reshape(2, 16).T)
np.save('wide.npy', [x.real, x.imag]); scipy.io.savemat('parts.mat', {'I': x.real, 'Q': x.imag})
scipy.io.savemat('struct.mat', {'capture': {'x': x}, 'taps': [1, 2, 3]})
scipy.io.savemat('cells.mat', {'c': np.array([-x, {'x': x}, 'title'], dtype=object)})
scipy.io.savemat('structs.mat', {'s': np.array([(-x,), (x,)], dtype=[('x', object)])})
np.savez_compressed('several.npz', tx=-x, rx=x, i=x.real, q=x.imag)";
    let prepare = format!(
        "python -c \"{save}\"; cp uhd.sc16 capture.dat; paste -d, clean.csv clean.csv > four.csv"
    );
    sandbox.shell(&prepare).passes();
    for (file, option) in [
        ("capture.dat", "--format sc16"),
        ("two.mat", "--variable rx"),
        ("parts.mat", "--variable I,Q"),
        ("struct.mat", "--variable capture.x"),
        ("cells.mat", "--variable 'c{2}.x'"),
        ("structs.mat", "--variable 's(2).x'"),
        ("several.npz", "--variable rx"),
        ("several.npz", "--variable i,q"),
        ("tall.npy", "--layout columns"),
        ("wide.npy", "--layout planar"),
        ("four.csv", "--columns 3,4"),
    ] {
        sandbox.fwft(&format!("run -n 16 {file}")).exits(2).says(option.split(' ').next().unwrap());
        reads_as_clean(&sandbox, &format!("{file} {option}"));
    }
}

#[test]
fn a_bad_value_names_its_line_and_leaves_the_output_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("out.csv", "mine");
    for (row, finding) in [
        ("40000,0", "--clip"),
        ("5,oops", "`oops` is no number"),
        ("nan,0", "no number"),
        ("0.5,0", "--units codes|fraction"),
    ] {
        sandbox.write("in.csv", format!("re,im\n{}{row}\n", "100,-200\n".repeat(70_000)));
        sandbox.fwft("run -n 4 in.csv -o out.csv").exits(2).says("line 70002").says(finding);
        assert_eq!(sandbox.read("out.csv"), "mine");
        assert_eq!(sandbox.entries("."), ["in.csv", "out.csv"]);
    }
    sandbox.fwft("run -n 4 in.csv -o in.csv").exits(2).says("also an input");
}

#[test]
fn it_says_what_it_clipped_padded_or_found_too_small() {
    let run = |text: &str, options: &str| {
        Sandbox::new().shell(&format!("printf -- '{text}' | fwft run -n 4 - {options}")).passes()
    };
    assert!(
        run("40000,-40000\\n", "--clip")
            .says("clipped 2 values")
            .says("padded with 3 zeros")
            .out
            .starts_with("32767,-32768\n")
    );
    run("1+1j\\n-1+1j\\n", "").says("--units fraction");
    assert!(run("1.0,-0.5\\n", "").out.starts_with("0.999969482421875,-0.5\n0,0\n"));
    assert!(run("32767,-1600\\n", "-w 12 --scale 1/16").out.starts_with("2047,-100\n"));
    assert_eq!(
        run("300,-4\\n", "--engine float --json").json()["samples"][0],
        serde_json::json!([300.0, -4.0])
    );
}

#[test]
fn every_output_format_holds_the_same_values() {
    let sandbox = with_forms();
    let script = "for name in a.csv a.npy a.sc32 a.cf32 a.cf64 a.hex a.sigmf-data; do fwft run -n 16 clean.csv -o $name; done
        cat uhd.sc16 | fwft run -n 16 --format sc16 - --output-format npy | cmp - a.npy
        fwft run -n 16 gnuradio.cf32 > fractions.csv";
    sandbox.shell(script).passes();
    sandbox.write(
        "check.py",
        "
import json, numpy as np
codes = np.loadtxt('a.csv', delimiter=',').ravel()
assert np.abs(codes).max() > 32768 / 2 and len(codes) == 64
words = [int(line, 16).to_bytes(6, 'little') for line in open('a.hex')]
assert json.load(open('a.sigmf-meta'))['global']['core:datatype'] == 'ci32_le'
for values in (
    np.load('a.npy').view(float), np.fromfile('a.sc32', '<i4'), np.fromfile('a.sigmf-data', '<i4'),
    np.fromfile('a.cf32', '<f4') * 32768, np.fromfile('a.cf64', '<f8') * 32768,
    np.loadtxt('fractions.csv', delimiter=',').ravel() * 32768,
    [int.from_bytes(word[at:at + 3], 'little', signed=True) for word in words for at in (0, 3)],
):
    assert np.array_equal(values, codes)
",
    );
    sandbox.shell("python check.py").passes();
    sandbox
        .fwft("run -n 16 clean.csv --output-width 22 -o a.sc16")
        .exits(2)
        .says("--output-width")
        .says("sc32");
    assert!(!sandbox.path("a.sc16").exists());
}

#[test]
fn what_run_writes_reads_back_exactly_as_a_dump_of_the_output() {
    let sandbox = with_forms();
    for (core, formats) in [
        ("-n 16", "csv npy hex sc32 cf32 cf64 sigmf-data"),
        ("-n 16 --interface plain --output-width 13", "csv hex sc16"),
        ("-n 16 -w 32 --guard-bits 16 --fraction-bits 8 --output-width 56", "csv hex"),
    ] {
        let script = format!(
            "for input in clean.csv gnuradio.cf32; do for format in {formats}; do
                fwft run {core} $input -o out.$format; fwft compare {core} $input out.$format
            done; done"
        );
        sandbox.shell(&script).passes();
    }
}

#[test]
fn long_captures_stream_in_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "peak.py",
        "import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss < 60_000",
    );
    // As codes in memory, each of these would take over 64 MB.
    for (source, format) in [
        ("head -c 32M /dev/zero", "sc16"),
        ("yes 100,-200 | head -n 4M", "csv"),
        ("yes 100-200i, | head -n 4M | tr -d '\\n'", "csv"),
    ] {
        let script = format!(
            "python peak.py fwft run -n 1024 - --format {format} -o /dev/null --output-format sc32 < <({source})"
        );
        sandbox.shell(&script).passes();
    }
    assert_eq!(
        sandbox.shell("fwft run -n 4 - < <(yes 100,-200) | head -n 1").passes().out,
        "100,-200\n"
    );
}

#[test]
fn every_command_names_the_scale_that_fits_a_wider_capture() {
    let sandbox = with_forms();
    sandbox.fwft("run -n 16 -w 12 uhd.sc16 --scale 1/16 -o dump.csv").passes();
    for command in [
        "run -n 16 -w 12 uhd.sc16",
        "verify -n 16 -w 12 --input uhd.sc16",
        "compare -n 16 -w 12 uhd.sc16 dump.csv",
        "explore -n 16 -w 12 --input uhd.sc16",
    ] {
        sandbox.fwft(command).exits(2).says("--scale 1/16");
        sandbox.fwft(&format!("{command} --scale 1/16")).passes();
    }
}
