//! Tables of numbers.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::support::{read, read_with_warnings};
use crate::tool::samples::binary::numpy;

#[test]
fn each_way_of_writing_two_samples_gives_them() {
    let cases = [
        ("a.csv", "\u{feff}\"8192\",\"\u{2212}16384\"\r\"0\",\"4096\"\r\x1a"),
        (
            "a.csv",
            "sep=;\nRun 3;;\nRate;20000000\n\nQ (V);time;I (V)\nV;s;V\n-0,5;0;0,25\n;;\n0,125;1;0\n",
        ),
        ("a.csv", "\"0,25\",\"-0,5\"\n\"0\",\"0,125\"\n"),
        ("a.csv", "i,re,im,\n0,8192,-16384,\n1,0,4096,\n"),
        ("a.csv", "im,re,\n-16384,8192,0\n4096,0,1\n"),
        ("a.csv", "sep=,\n8192-16384i\n4096i\n"),
        ("a.csv", ",0\n0,(8192-16384j)\n1,4096j\n"),
        ("a.csv", "date,rx_i,rx_q\n2026-01-02 10:00,8192,-16384\n2026-01-02 10:01,0,4096\n"),
        ("a.csv", "\"re\",\"im\"\n\"1\",8192,-16384\n\"2\",0,4096\n"),
        ("a.csv", "re,im,valid\n8192,-16384,1\n7,7,0\nre,im,valid\n0,4096,1\n"),
        ("a.csv --decimal point", "8,192\t-16,384\n0\t4,096\n"),
        ("a.csv --layout interleaved", "8192\n-16384\n0\n4096\n"),
        ("a.csv --layout planar", "8192 0\n-16384 4096\n"),
        (
            "a.csv --columns out_re,out_im",
            "in_re,in_im,out_re,out_im\n1,1,8192,-16384\n1,1,0,4096\n",
        ),
        ("a.txt", "0,25 -0,5\n0 0,125\n"),
        ("a.txt", "0,25-0,5i\n0+0,125i\n"),
        ("a.txt", "   0.2500 - 0.5000i   0.0000 + 0.1250i\n"),
        ("a.txt", "x = [0.25-0.5i, 0.125i];\n"),
        ("a.txt", "8192|-16384 % first\n0|4096 // second\n"),
        (
            "a.log",
            "VCD info: dumpfile opened\nt=10 re=  8192 im=-16384\nt=20 re=     0 im=  4096\ntb.v:9: $finish called at 30\n",
        ),
        ("a.log", "  0:  8192 -16384\n  1:     0   4096\n"),
        (
            "a.mat",
            "# name: x\n# type: complex matrix\n# rows: 1\n# columns: 2\n (0.25,-0.5) (0,0.125)\n",
        ),
        ("a.mat --variable y", "# name: x\n5\n# name: y\n(0.25,-0.5)\n(0,0.125)\n# name: z\n6\n"),
        ("a.hex", "/* two\nwords */ @10 C000_2000 1000_0000 // done\n"),
        ("a.hex", "2000 c000\n0000 1000\n"),
        ("a.txt --packing real-high", "0x2000c000\n0x00001000\n"),
        (
            "a.mem --format readmemb",
            "11000000000000000010000000000000\n00010000000000000000000000000000\n",
        ),
        ("a.hex", "00002000 ffffc000\n00000000 00001000\n"),
        ("a.csv --layout interleaved", "re,im,n\n8192,-16384,0\n0,4096,1\n"),
        ("a.csv", "i,rx_re,rx_im,valid\n0,8192,-16384,1\n1,7,7,0\n2,0,4096,1\n"),
        ("a.txt", "# name: capture\n# type: IQ\n8192 -16384 #OK!\n0 4096\n"),
        ("a.csv", "Qout,Iout\n-16384,8192\n4096,0\n"),
        ("a.txt", "8192 -16384\n0 4096\n- S i m u l a t i o n   R e p o r t: Verilator\n"),
        ("a.csv --layout interleaved", "valid,re,im\n1,8192,-16384\n0,7,7\n1,0,4096\n"),
        ("a.csv --layout interleaved", "x,x_valid\n8192,1\n-16384,1\n7,0\n0,1\n4096,1\n"),
        ("a.hex --component-bits 16", "10000000c0002000\n"),
        (
            "a.coe",
            "memory_initialization_radix = 10;\nmemory_initialization_vector =\n-1073733632,\n; a comment\n268435456;\n",
        ),
        (
            "a.csv",
            "Sample in Buffer,TRIGGER,q[15:0],i[15:0]\nRadix - UNSIGNED,UNSIGNED,HEX,SIGNED\n0,0,c000,8192\n1,0,1000,0\n",
        ),
        (
            "a.csv --columns m_axis_tdata",
            "Sample in Buffer,u/s_axis_tdata[31:0],u/s_axis_tvalid,u/m_axis_tdata[31:0],u/m_axis_tvalid\n0,1,0,c0002000,1\n1,1,1,5,0\n2,1,0,10000000,1\n",
        ),
    ];
    for (line, text) in cases {
        assert_eq!(
            read(line, text).map_err(|error| error.to_string()),
            Ok(vec![(8192, -16384), (0, 4096)]),
            "{text}"
        );
    }
}

#[test]
fn a_column_of_reals_and_pairs_that_look_like_one_are_told_apart() {
    assert_eq!(read("a.csv", "0,25\n-0,5\n0\n").unwrap(), [(8192, 0), (-16384, 0), (0, 0)]);
    assert_eq!(read("a.csv", "0,1000\n0,0\n").unwrap(), [(0, 1000), (0, 0)]);
    assert_eq!(read("a.csv", "1,2\n3,4\n").unwrap(), [(1, 2), (3, 4)]);
    assert_eq!(read("a.csv --decimal point", "1,5\n").unwrap(), [(1, 5)]);
    assert_eq!(read("a.csv", "1 2 3 4\n5 6 7 8\n").unwrap()[4], (5, 0));
    assert_eq!(read("a.csv --columns 1,2", "0,1\n0.5,0\n0,0\n0,0\n0,0\n").unwrap()[0], (0, 32767));
    assert_eq!(read("a.cu8", [0, 255]).unwrap(), [(-128, 127)]);
}

#[test]
fn what_cannot_be_read_for_sure_is_refused_with_the_reason() {
    let huge_npy = numpy::header(1 << 40).unwrap();
    let matrix = |rows: usize, columns: usize| ("1+2i,".repeat(columns) + "\n").repeat(rows);
    // The first two are larger than the start of a file that decides how it is read.
    let (wide, wider, tall) = (matrix(4, 80_000), matrix(4, 220_000), matrix(8, 2));
    let square = format!("# name: x\n{}", matrix(4, 4));
    let cases: &[(&str, &[u8], &str)] = &[
        ("a.csv", b"1,5\n", "--decimal"),
        ("a.csv", b"1,792;12\n5;-3,001\n", "thousands"),
        ("a.csv", b"", "no samples"),
        ("a.csv", b"5,-6\n#N/A,1\n", "line 2"),
        ("a.csv", b"5,-6\n7\n", "line 2"),
        ("a.csv", b"5,-6\n,7\n", "missing"),
        ("a.csv", b"x x\n5 -6\n7 8\n", "line 1"),
        ("a.csv", b"5,oops\n7,-8\n9,-1\n", "line 1"),
        ("a.csv", b"about 5,-6\n7,-8\n9,-1\n", "line 1"),
        ("a.csv", b"magnitude,phase\n5,1\n6,2\n", "polar"),
        ("a.csv", b"1i,5\n2i,5i\n3i,5\n4i,5\n", "--layout columns"),
        ("a.txt", b"00000010\n00000020\n", "--radix"),
        ("a.hex", b"00000001\n@5\n00000002\n", "address"),
        ("a.hex", b"00000001\nxxxxxxxx\n", "line 2"),
        ("a.hex", b"0001\n0002\n", "--layout"),
        ("a.sc16", &[1, 2, 3, 4, 5], "1 bytes into a sample"),
        ("a.npy", &huge_npy, "shorter than its header says"),
        ("a.csv --component-bits 8", b"Sample in Buffer,tdata[9999:0]\n0,1\n", "625 samples"),
        ("a.csv", b"5,-6\n######,7\n", "line 2"),
        ("a.csv", b"5,-6\n#NULL!,7\n", "line 2"),
        ("a.txt", b"xxxx xxxx\n5 -6\n7 8\n", "line 1"),
        ("a.txt", b"1 2 3 4\n5 6 7\n8 9 1 2\n", "line 3: the row before has 3 cells"),
        ("a.csv", b"magnitudes,phases\n5,1\n6,2\n", "polar"),
        ("a.csv", b"5|-6\n#N/A|1\n7|8\n", "line 2"),
        ("a.csv", b"abs,arg\n5,1\n6,2\n", "polar"),
        ("a.csv", b"tx,rx\n1i,5\n2i,5i\n", "several signals"),
        ("a.csv", wide.as_bytes(), "--layout columns"),
        ("a.csv", wider.as_bytes(), "--layout columns"),
        ("a.csv", tall.as_bytes(), "--layout columns"),
        ("a.mat", square.as_bytes(), "--layout columns"),
        ("a.mat", b"# name: x\n# type: double_range\n0 30 10\n", "save -v7"),
        ("a.hex", b"00000005 00000006\n00000007 00000008\n", "--layout interleaved"),
        ("a.hex", b"00005\nffff9\n", "--layout rows"),
        ("a.csv", b"Sample in Buffer,adc[15:0]\n0,fc18\n", "--layout rows"),
        ("a.csv", b"rx_re,rx_im,rx_valid,fft_ready\n5,6,1,1\n", "--handshakes"),
        ("a.sc16 --columns 2,1", &[1, 2, 3, 4], "--columns has no meaning"),
        ("a.xlsx", b"PK\x03\x04", "zip"),
    ];
    for &(line, content, reason) in cases {
        let error = read(line, content).expect_err(&String::from_utf8_lossy(content));
        assert!(format!("{error} {}", error.help()).contains(reason), "{error}; {}", error.help());
    }
}

#[test]
fn an_ila_export_keeps_the_rows_of_its_own_handshakes() {
    let rows = ["1,1,1", "0,1,1", "1,0,1", "1,1,0"];
    for (line, names, kept) in [
        ("a.csv", "u/s_tdata[31:0],u/s_tvalid,s_tready,tlast", &[0, 3][..]),
        ("a.csv", "in_data[31:0],in_valid,ready,busy", &[0, 3]),
        ("a.csv", "in_data[31:0],in_valid,out_valid,ce", &[0, 2]),
        ("a.csv", "s_data_i[31:0],s_valid_i,s_ready_o,busy", &[0, 3]),
        ("a.csv", "rx_data[31:0],sample_valid,locked,busy", &[0, 2, 3]),
        ("a.csv", "i_data[31:0],i_valid,o_valid,busy", &[0, 2, 3]),
        ("a.csv", "s_tdata_1[31:0],s_tvalid,s_tready_2,m_tready", &[0, 3]),
        ("a.csv", "s_tdata[31:0],s_tvalid,busy,m_tready", &[0, 2, 3]),
        ("a.csv", "data_in[31:0],valid_in,ready_out,busy", &[0, 3]),
        ("a.csv", "data[31:0],valid,ready,out_valid", &[0, 3]),
        ("a.csv", "din[31:0],din_valid,busy,tlast", &[0, 2, 3]),
        ("a.csv --columns din", "din[31:0],din_valid,busy,tlast", &[0, 2, 3]),
        ("a.csv", "a_data[31:0],a_valid,b_valid,b_ready", &[0, 2, 3]),
        ("a.csv --handshakes b_ready,go", "a_data[31:0],a_valid,go,b_ready", &[0, 1]),
        ("a.csv --handshakes none", "a_data[31:0],a_valid,go,b_ready", &[0, 1, 2, 3]),
    ] {
        let body = rows.iter().zip(0..).map(|(flags, row)| format!("{row},{row},{flags}\n"));
        let text = format!("Sample in Buffer,{names}\n{}", body.collect::<String>());
        let found: Vec<i64> = read(line, text).unwrap().iter().map(|sample| sample.0).collect();
        assert_eq!(found, kept, "{names}");
    }
}

#[test]
fn a_probe_that_is_one_number_is_not_split_into_parts() {
    for (line, name, radix, word) in [
        ("a.csv", "adc_data[15:0]", "SIGNED", "-1000"),
        ("a.csv --columns adc_i", "adc_i[15:0]", "HEX", "fc18"),
        ("a.csv --layout rows", "adc[15:0]", "HEX", "fc18"),
        ("a.csv --component-bits 16", "adc[15:0]", "HEX", "fc18"),
    ] {
        let text = format!("Sample in Buffer,{name}\nRadix - UNSIGNED,{radix}\n0,{word}\n");
        assert_eq!(read(line, text).unwrap(), [(-1000, 0)], "{line}");
    }
}

#[test]
fn a_reading_that_may_be_wrong_comes_with_a_warning() {
    let indexed: String = (0..8).map(|row| format!("{row},{}\n", 100 * row * row - 900)).collect();
    for (text, first, warning) in [
        ("0,1\n0.25,0.5\n0,0\n0,0\n0,0\n", (8192, 16384), "taken for the columns' numbers"),
        ("0\n(70+80j)\n0j\n0j\n0j\n", (70, 80), "taken for the columns' numbers"),
        ("0,1\n70,-80\n0,0\n0,0\n0,0\n", (0, 1), "line 1 was read as samples"),
        ("0,1\n0.25,0.5\n0,0\n0,0\n", (0, 32767), ""),
        ("re,im\n70,80\n,\n0,0\n0,0\n0,0\n", (70, 80), "from line 3 on"),
        ("re,im\n70,80\n\n0,0\n0,0\n0,0\n,\n", (70, 80), ""),
        ("dv,re,im\n1,70,80\n0,0,0\n1,0,0\n0,0,0\n", (70, 80), "if `dv` marks"),
        (&format!("x,y\n{indexed}"), (0, -900), "--columns 2"),
        ("0,1,2,3\n4,5,60,7\n", (0, 0), ""),
        (&indexed, (0, -900), "--columns 2"),
        (&format!("Second,Volt\n{indexed}"), (-900, 0), ""),
        ("1e-6,0\n0,0\n0,0\n0,0\n", (0, 0), "below one LSB"),
    ] {
        let (samples, warnings) = read_with_warnings("a.csv", text).unwrap();
        assert_eq!(samples[0], first, "{text}");
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{text}{warnings}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_samples_come_back_from_any_dialect(
        mut samples in prop::collection::vec((-32768..32768i64, -32768..32768i64), 2..40),
        separator in prop::sample::select(vec![",", ", ", ";", "\t", "  ", "|"]),
        ending in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        (fractions, literals, header, wide) in any::<(bool, bool, bool, bool)>(),
        repeats in prop::sample::select(vec![1, 1, 1, 1, 1, 1, 1, 1500]),
    ) {
        samples[0] = (-3, -5);
        let samples = samples.repeat(repeats);
        let number = |code: i64| {
            let text = if fractions { (code as f64 / 32768.0).to_string() } else { code.to_string() };
            if separator == ";" { text.replace('.', ",") } else { text }
        };
        let row = |&(re, im): &(i64, i64)| match literals {
            true => format!("{}+{}i{separator}", number(re), number(im)),
            false => format!("{}{separator}{}{ending}", number(re), number(im)),
        };
        let title = if header && !literals { format!("Real{separator}Imag{ending}") } else { String::new() };
        let text = title + &samples.iter().map(row).collect::<String>();
        let bytes = if wide { text.encode_utf16().flat_map(u16::to_be_bytes).collect() } else { text.into_bytes() };
        prop_assert!(read("a.txt", bytes).map_err(|error| TestCaseError::fail(error.to_string()))? == samples);
    }
}
