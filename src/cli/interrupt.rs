//! Turns Ctrl-C into a flag that the evaluator looks at.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::console::INTERRUPTED;

/// How long the evaluator has to notice. It cannot while it waits for input, or inside one huge
/// multiplication.
const PATIENCE: Duration = Duration::from_millis(500);

static LAST_ACT: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

/// Sets what to do first, should an unnoticed Ctrl-C end the process.
pub fn before_exit(act: impl Fn() + Send + Sync + 'static) {
    LAST_ACT.get_or_init(|| Box::new(act));
}

/// Unless `keep_alive`, a Ctrl-C that goes unnoticed ends the process.
pub fn listen(flag: Arc<AtomicBool>, keep_alive: bool) {
    // Without a handler Ctrl-C still ends the process, so a failure here is no reason to stop.
    let _ = ctrlc::set_handler(move || {
        flag.store(true, Ordering::Relaxed);
        if !keep_alive {
            std::thread::sleep(PATIENCE);
            if flag.load(Ordering::Relaxed) {
                LAST_ACT.get().inspect(|act| act());
                std::process::exit(INTERRUPTED.into());
            }
        }
    });
}
