//! Keeps what one step of a worker prints, within a limit.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Instant;

use super::expectation::{collapse, cut};
use super::protocol::Verdict;

const NAME_WIDTH: usize = 100;
const REPORT_WIDTH: usize = 10_000;
/// The rackunit checks that one step may run.
const MOST_VERDICTS: usize = 1_000_000;

/// Of several forms in one input, only the last keeps its value.
pub struct Printed {
    pub bytes: Vec<u8>,
    pub verdicts: Vec<Verdict>,
    limit: usize,
    value_start: Option<usize>,
    last_verdict: Instant,
}

impl Printed {
    pub fn new(limit: usize) -> Self {
        let (bytes, verdicts) = Default::default();
        Self { bytes, verdicts, limit, value_start: None, last_verdict: Instant::now() }
    }

    /// Keeps a rackunit check's verdict. The report on a failure counts as output.
    pub fn judged(&mut self, name: &str, place: &str, report: Option<String>) -> io::Result<()> {
        let report = report.map(|report| cut(&report, REPORT_WIDTH));
        let room = self.limit.checked_sub(report.as_ref().map_or(0, String::len));
        let room = room.filter(|_| self.verdicts.len() < MOST_VERDICTS);
        self.limit = room.ok_or(io::ErrorKind::BrokenPipe)?;
        let mut parts = place.rsplitn(3, ':').skip(1);
        let line = parts.next().and_then(|line| line.parse().ok()).unwrap_or(1);
        let (name, file) = (cut(&collapse(name), NAME_WIDTH), parts.next().unwrap_or(place).into());
        let time = std::mem::replace(&mut self.last_verdict, Instant::now()).elapsed();
        self.verdicts.push(Verdict { name, file, line, report, time });
        Ok(())
    }

    /// Hears that the REPL begins an `input` or a `value`.
    pub fn begin(&mut self, heading: &str) {
        if heading == "value" {
            self.value_start = Some(self.bytes.len());
            self.bytes.push(b'\n');
        } else if let Some(start) = self.value_start.take() {
            self.bytes.truncate(start);
        }
    }
}

pub struct Capture(pub Rc<RefCell<Printed>>);

impl Write for Capture {
    /// A closed pipe is the one failure of a port that no handler sees.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut printed = self.0.borrow_mut();
        if printed.bytes.len() + bytes.len() > printed.limit {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        printed.bytes.extend(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
