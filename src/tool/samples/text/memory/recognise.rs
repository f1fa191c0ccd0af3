//! Tells a memory file from a table, and the kinds of memory file from each other.

use super::syntax::Comments;
use super::table::Table;
use super::{coe, intel, mif, readmem};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::quoted;
use crate::tool::samples::options::{FileFormat, ReadOptions};
use crate::tool::samples::source::Request;
use crate::tool::samples::text::split::lines::Head;
use crate::tool::samples::text::words::{
    Word, is_hexadecimal, is_lettered, is_undefined, look_decimal,
};

const SAMPLED_LINES: usize = 4096;

/// The format of a text whose keywords, records or name leave no doubt.
pub(crate) fn declared_format(
    head: &Head,
    named: FileFormat,
    options: &ReadOptions,
) -> Option<FileFormat> {
    match options.format {
        None | Some(FileFormat::Hex) if intel::has_records(head) => Some(FileFormat::Ihex),
        Some(FileFormat::Csv | FileFormat::Hex | FileFormat::Readmemb) => None,
        Some(given) => Some(given),
        None if coe::has_vector(head) => Some(FileFormat::Coe),
        None if mif::has_settings(head) => Some(FileFormat::Mif),
        None if readmem::modelsim_settings(head).is_some() => Some(FileFormat::Hex),
        // Vivado's `.mif` is plain binary words.
        None => Some(named).filter(|named| matches!(named, FileFormat::Coe | FileFormat::Ihex)),
    }
}

/// The format that the digits of any other text suggest, where its name suggests `named`.
pub(crate) fn likely_format(
    head: &Head,
    named: FileFormat,
    request: Request,
) -> Result<FileFormat> {
    let Request { options, port } = request;
    let named = if named == FileFormat::Mif { FileFormat::Csv } else { named };
    let mut comments = Comments::default();
    let code: Vec<String> = head
        .lines
        .iter()
        .take(SAMPLED_LINES)
        .map(|line| comments.strip_verilog(&line.text))
        .collect();
    let table = Table::of(&code, request);
    let separators: &[char] = if table.is_some() { &Table::SEPARATORS } else { &[' ', '\t', ','] };
    let lines: Vec<Vec<&str>> = (code.iter())
        .map(|line| line.split(separators).filter(|token| !token.is_empty()).collect())
        .collect();
    let tokens = || lines.iter().flatten().copied();
    let is_address = |token: &str| {
        token.starts_with('@')
            || token.strip_suffix(':').is_some_and(|index| Word::read(index, 16).is_some())
    };
    let words: Vec<&str> =
        tokens().filter(|token| !is_address(token) && !is_undefined(token)).collect();
    let Some((first, earlier)) = words.first().zip(words.split_last().map(|(_, earlier)| earlier))
    else {
        return Ok(named);
    };
    // One damaged word, or a last one that is cut short, must not turn the file into a table.
    let is_even = earlier.iter().all(|word| word.len() == first.len())
        && words[words.len() - 1].len() <= first.len();
    let same_length =
        is_even && (earlier.len() >= 8 || words.iter().all(|word| word.len() == first.len()));
    let are_words = |base| {
        let is_word = |word: &&&str| Word::read(word, base).is_some();
        is_word(&first) && 10 * words.iter().filter(is_word).count() >= 9 * words.len()
    };
    let has_addresses = tokens().any(|token| token.starts_with('@'));
    if let Some(radix) = options.radix {
        match &table {
            _ if !options.columns.is_empty() && !has_addresses => return Ok(FileFormat::Csv),
            Some(_) if radix.base() == 10 => {}
            // Two columns without a header would pass for a real and an imaginary part.
            Some(table) if table.is_index_and_word() && is_hexadecimal(first) => {
                return Err(table.refusal());
            }
            Some(_) => return Ok(FileFormat::Csv),
            None => {}
        }
        let has_one_word =
            |line: &Vec<&str>| line.iter().filter(|token| !is_address(token)).count() <= 1;
        let is_list = same_length || lines.iter().all(has_one_word);
        let is_memory = has_addresses || radix.base() != 10 && is_list;
        return Ok(if named == FileFormat::Csv && is_memory && are_words(radix.base()) {
            FileFormat::Hex
        } else {
            named
        });
    }

    let ambiguous = |kinds: &str, choices: &str| {
        Err(Error::input(
            format!("words like {} may be {kinds}", quoted(first)),
            format!("give {choices}"),
        ))
    };
    let is_binary =
        first.len() >= 16 && same_length && words.iter().all(|word| Word::read(word, 2).is_some());
    if is_binary && named != FileFormat::Readmemb {
        let has_many_ones = words.iter().any(|word| word.matches('1').count() > 4);
        // A dump of a wide core's output may well be all zeros and ones in hexadecimal.
        let spells_an_output =
            port.is_output && first.len() == port.padded_width.div_ceil(2) as usize;
        return match named {
            FileFormat::Hex if spells_an_output => Ok(named),
            _ if named == FileFormat::Csv || has_many_ones => Ok(FileFormat::Readmemb),
            _ => ambiguous("binary or hexadecimal", "--radix bin, or --radix hex"),
        };
    }
    if named == FileFormat::Csv && !are_words(16) {
        return Ok(named);
    }
    // The header `A,B` does not make the numbers below it hexadecimal. `fff` is a word of -1.
    let is_name = |word: &&str| {
        let is_short = word.len() < 4 && !same_length && !word.starts_with(['f', 'F']);
        is_short && word.chars().all(char::is_alphabetic)
    };
    let header = lines.iter().find(|line| !line.is_empty());
    // Nor does `ADC1,ADC2`, where many numbers follow and none has a letter.
    let heads_decimals = |line: &[&str]| {
        line.iter().all(|word| word.starts_with(char::is_alphabetic))
            && look_decimal(words.iter().copied().skip(line.len()))
    };
    let names = header
        .filter(|line| line.len() > 1 && line.iter().all(is_name) || heads_decimals(line))
        .map_or(0, Vec::len);
    let lettered = words.iter().skip(names).filter(|word| is_lettered(word)).count();
    let is_memory = named != FileFormat::Csv
        || has_addresses
        || first.starts_with("0x")
        || lettered > usize::from(!same_length);
    let is_padded = |word: &&str| word.starts_with('0') && word.contains(|digit| digit != '0');
    match table {
        _ if is_memory && !options.columns.is_empty() && !has_addresses => {
            ambiguous("in more than one base", "--radix hex, bin or dec with --columns")
        }
        Some(table) if options.columns.is_empty() && (is_memory || table.is_padded) => {
            Err(table.refusal())
        }
        _ if named != FileFormat::Csv => Ok(named),
        _ if is_memory => Ok(FileFormat::Hex),
        _ if same_length && first.len() >= 4 && words.iter().any(is_padded) => {
            ambiguous("in more than one base", "--radix with dec, hex, oct or bin")
        }
        _ => Ok(named),
    }
}
