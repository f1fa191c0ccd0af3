//! A ROM's rows as the initial contents of an ECP5's block RAMs, which `fwft_block_ram` lays out.

/// Some bits of every row of a ROM, which one instance holds.
pub(super) struct Slice<T> {
    pub lsb: usize,
    pub bits: usize,
    pub contents: Vec<T>,
}

/// A block has 64 `INITVAL` parameters of so many bits.
const LINE_BITS: usize = 320;
const LINES: usize = 64;

/// The bits per word of the widest shape that has so many words.
fn block_width(words: usize) -> usize {
    if words > 2048 { 16384 / words } else { 9 * 2048 / words.max(512) }
}

/// For each block, the terms of a Verilog concatenation that gives its `INITVAL` parameters.
/// `rows` has fields of `width` bits, lowest first.
pub(super) fn contents(rows: &[Vec<i64>], width: u32) -> Vec<Slice<String>> {
    let (width, block_width) = (width as usize, block_width(rows.len()));
    let row_bits = rows[0].len() * width;
    let mut blocks = vec![vec![0u8; LINES * LINE_BITS / 4]; row_bits.div_ceil(block_width)];
    for (word, fields) in rows.iter().enumerate() {
        for bit in (0..row_bits).filter(|bit| fields[bit / width] >> (bit % width) & 1 == 1) {
            // A shape narrower than 9 bits skips every ninth bit, and each 18 bits take up 20.
            let dense = word * block_width + bit % block_width;
            let position = dense + if block_width < 9 { dense / 8 } else { 0 };
            let position = position + position / 18 * 2;
            blocks[bit / block_width][position / 4] |= 1 << (position % 4);
        }
    }
    let slice = |(lsb, digits): (usize, &Vec<u8>)| Slice {
        lsb,
        bits: block_width.min(row_bits - lsb),
        contents: terms(digits),
    };
    (0..).step_by(block_width).zip(&blocks).map(slice).collect()
}

/// A line of hexadecimal for each parameter, with the empty ones at the top taken together.
fn terms(digits: &[u8]) -> Vec<String> {
    let is_empty = |line: &&[u8]| line.iter().all(|&digit| digit == 0);
    let lines = || digits.chunks(LINE_BITS / 4).rev();
    let empty = lines().take_while(is_empty).count();
    let text =
        |line: &[u8]| line.iter().rev().map(|digit| format!("{digit:x}")).collect::<String>();
    let used = lines().skip(empty).map(|line| format!("{LINE_BITS}'h{}", text(line)));
    (empty > 0).then(|| format!("{}'d0", empty * LINE_BITS)).into_iter().chain(used).collect()
}
