//! Waits for work that cannot be stopped halfway, such as one huge multiplication.
//!
//! The work runs on a thread of its own. To give up is to leave that thread to finish unheard.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::clock::Instant;
use super::stop_check::{self, Occasion};

const POLL: Duration = Duration::from_millis(20);

static WORKING: AtomicUsize = AtomicUsize::new(0);

pub struct Interruptible {
    pub interrupt: Arc<AtomicBool>,
    pub deadline: Option<Instant>,
}

impl Interruptible {
    pub fn must_stop(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The result of `work`, unless an interrupt or the deadline comes first.
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl Fn() -> T + Send + Sync + 'static,
    ) -> Option<T> {
        stop_check::run(Occasion::LongWork);
        if self.must_stop() {
            return None;
        }
        let (work, (sender, receiver)) = (Arc::new(work), mpsc::channel());
        let shared = work.clone();
        let started = thread::Builder::new().spawn(move || {
            WORKING.fetch_add(1, Ordering::Relaxed);
            let result = shared();
            WORKING.fetch_sub(1, Ordering::Relaxed);
            let _ = sender.send(result);
        });
        while started.is_ok() {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return Some(result),
                Err(RecvTimeoutError::Timeout) if self.must_stop() => return None,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        // There may be no threads, as in a browser.
        Some(work())
    }
}

/// Whether some thread of this process is still at such work.
pub fn is_any_work_under_way() -> bool {
    WORKING.load(Ordering::Relaxed) > 0
}
