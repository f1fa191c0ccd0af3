//! What happens on Ctrl-C, Ctrl-\, a closed terminal or `kill`.

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

const EXIT_INTERRUPTED: i32 = 130;

/// Tools run in process groups of their own, which the terminal's signals do not reach. So on each
/// signal that ends this process, a thread stops them and removes the scratch folders first.
pub(super) fn clean_up_on_signals() {
    // Without a handler an interrupt only leaves more behind, which is no reason to refuse to run.
    let Ok(mut signals) = Signals::new([SIGINT, SIGQUIT, SIGTERM, SIGHUP]) else { return };
    std::thread::spawn(move || {
        if signals.forever().next().is_some() {
            crate::tool::process::clean_up_and_stay_idle();
            std::process::exit(EXIT_INTERRUPTED);
        }
    });
}
