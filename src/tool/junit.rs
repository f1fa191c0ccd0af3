//! A command's checks as JUnit XML, which CI servers display.

use std::time::Duration;

use askama::Template;

/// One check and its result.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub name: &'static str,
    pub passed: bool,
    /// What was found, whether it passed or failed.
    pub detail: String,
}

/// The checks of one command on one core. The suite is named `fwft COMMAND TOP`.
#[derive(Template)]
#[template(path = "junit.xml")]
pub(crate) struct Suite<'a> {
    /// Such as `verify`.
    pub command: &'a str,
    /// The core's top module.
    pub top: &'a str,
    pub cases: &'a [Case],
    pub time: Duration,
    /// The command line that runs the checks again.
    pub repeat: &'a str,
}

impl Suite<'_> {
    pub fn to_xml(&self) -> String {
        // XML cannot hold these characters, even escaped.
        let is_forbidden = |letter: char| {
            letter.is_control() && letter != '\n' || matches!(letter, '\u{fffe}' | '\u{ffff}')
        };
        format!("{self}\n").replace(is_forbidden, "\u{fffd}")
    }

    fn failures(&self) -> usize {
        self.cases.iter().filter(|case| !case.passed).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_suite_is_named_after_command_and_core_and_any_text_stays_text() {
        let cases = [
            Case { name: "first", passed: true, detail: "fine".to_owned() },
            Case { name: "second", passed: false, detail: "<\"\u{1b}".to_owned() },
        ];
        let suite = Suite {
            command: "compare",
            top: "rx",
            cases: &cases,
            time: Duration::ZERO,
            repeat: "&",
        };
        let xml = suite.to_xml();
        assert!(xml.contains(r#"name="fwft compare rx" tests="2" failures="1""#), "{xml}");
        assert!(xml.contains("message=\"&#60;&#34;\u{fffd}\">To repeat: &#38;<"), "{xml}");
    }
}
