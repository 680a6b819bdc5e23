//! Turns Ctrl-C into a flag that the evaluator looks at.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::console::INTERRUPTED;

/// How long the evaluator has to notice. It cannot while it waits for input, or inside one huge
/// multiplication.
const PATIENCE: Duration = Duration::from_millis(500);

/// Unless `keep_alive`, a Ctrl-C that goes unnoticed ends the process.
pub fn listen(flag: Arc<AtomicBool>, keep_alive: bool) {
    // Without a handler Ctrl-C still ends the process, so a failure here is no reason to stop.
    let _ = ctrlc::set_handler(move || {
        flag.store(true, Ordering::Relaxed);
        if !keep_alive {
            std::thread::sleep(PATIENCE);
            if flag.load(Ordering::Relaxed) {
                std::process::exit(INTERRUPTED.into());
            }
        }
    });
}
