//! Keeps the core's own name from clashing with an identifier inside its Verilog.
//!
//! Verilator complains if the top module has the name of one of its signals or instances, or of a
//! variable in any function. In a module where that would happen, the inner identifier gives way
//! and gets a trailing underscore. `config/name.rs` refuses the top level's ports as names, and no
//! function hides a port of its own module, so no port is ever renamed.

/// A dot, a quote, a dollar or a backtick counts as part of the word that follows it, so that
/// `.row`, `1'b0`, `$stop` and directives never look like a name.
fn is_separator(letter: char) -> bool {
    !letter.is_ascii_alphanumeric() && !"_.'$`".contains(letter)
}

/// A line's code, and its comment.
fn split_comment(line: &str) -> (&str, &str) {
    line.split_at(line.find("//").unwrap_or(line.len()))
}

fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    split_comment(line).0.split(is_separator).filter(|word| !word.is_empty())
}

/// Whether a function in the module has a variable or a name of its own that is `name`.
fn function_declares(name: &str, source: &str) -> bool {
    let (header, body) = source.split_once("\n);").unwrap_or(("", source));
    let mut in_function = false;
    let mentions = body.lines().flat_map(words).any(|word| {
        in_function = word == "function" || (in_function && word != "endfunction");
        in_function && word == name
    });
    mentions && header.lines().flat_map(words).all(|word| word != name)
}

/// The source of `module`, in a core whose top module is `top`.
pub(crate) fn avoiding(top: &str, module: &str, source: String) -> String {
    if module != top && !function_declares(top, &source) {
        return source;
    }
    let mut renamed = String::new();
    for line in source.split_inclusive('\n') {
        let keeps_names = line.starts_with("module ") || line.starts_with('`');
        let (code, comment) = if keeps_names { ("", line) } else { split_comment(line) };
        for piece in code.split_inclusive(is_separator) {
            let (word, separator) = piece.split_at(piece.find(is_separator).unwrap_or(piece.len()));
            renamed.extend([word, if word == top { "_" } else { "" }, separator]);
        }
        renamed.push_str(comment);
    }
    renamed
}
