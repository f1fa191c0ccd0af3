//! The options of a core that no curve of a link depends on.

/// Why the option of this long name cannot change a link's result, if it cannot.
pub(crate) fn why_ignored(key: &str) -> Option<&'static str> {
    match key {
        "inverse" => Some("a link has a core for each direction"),
        "run-time" => Some("every frame of a link has the settings after reset"),
        "order" | "lanes" | "pipeline" | "multipliers" | "last-twiddle" | "dsp-width"
        | "memory" | "interface" | "index" | "name" | "single-file" | "timescale"
        | "architecture" | "butterfly" | "buffers" | "clocks-per-sample" | "device" | "tlast"
        | "frame-buffer" | "user-width" | "clock-enable" => {
            Some("a link depends only on the options that change the cores' bits")
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Config;
    use crate::tool::link::{Channel, Link, Simulation};
    use crate::tool::no_effect::tests::variations;

    #[test]
    fn an_option_is_called_ignored_just_if_no_value_of_it_changes_the_result() {
        let outcome = |config: &Config| {
            let link = Link {
                core: config.to_toml(),
                modulation: Default::default(),
                channel: Channel::new(None, Some("0:0,1:-3"), 20.0).unwrap(),
                equaliser: Default::default(),
                ebn0_db: vec![10.0],
                // So loud that the cores overflow.
                back_off_db: 3.0,
                frames: 4,
                papr_frames: 1,
                chunks: 1,
                seed: 1,
            };
            Some(format!("{:?}", Simulation::new(&link).ok()?.job(0).unwrap()))
        };
        let base = Config::parse("size=16 width=8 guard-bits=0");
        for (key, configs) in variations(&base) {
            let is_same = |config| outcome(config).is_none_or(|own| Some(own) == outcome(&base));
            assert_eq!(why_ignored(key).is_some(), configs.iter().all(is_same), "{key}");
        }
    }
}
