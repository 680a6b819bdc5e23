//! What an ordinary run would do with the thunks that pile up at each line.

/// A line's thunks are first looked at when this many wait, and again at so many times as many.
const LEAST_WAITING: u64 = 1000;
const GROWTH: u64 = 8;
/// A look costs in step with the heap, so the next waits for a new thunk for every so many bytes.
const BYTES_PER_THUNK: usize = 256;

#[derive(Default)]
pub struct Piles {
    pub is_look_due: bool,
    thunks_until_look: usize,
    lines: Vec<Line>,
}

#[derive(Default, Clone, Copy)]
struct Line {
    waiting_at_last_look: u64,
    /// How many of its thunks have been met in piles that would be cleared, and in others.
    cleared: u64,
    stuck: u64,
}

impl Piles {
    /// `waiting` of that line's thunks now wait.
    pub fn note_new_thunk(&mut self, line: usize, waiting: u64) {
        self.lines.resize(self.lines.len().max(line + 1), Line::default());
        self.thunks_until_look = self.thunks_until_look.saturating_sub(1);
        let last = &mut self.lines[line].waiting_at_last_look;
        if self.thunks_until_look == 0 && waiting >= LEAST_WAITING.max(*last * GROWTH) {
            (*last, self.is_look_due) = (waiting, true);
        }
    }

    pub fn note_look(&mut self, heap_bytes: usize) {
        (self.is_look_due, self.thunks_until_look) = (false, heap_bytes / BYTES_PER_THUNK);
    }

    pub fn count(&mut self, line: usize, would_be_cleared: bool) {
        let Line { cleared, stuck, .. } = &mut self.lines[line];
        *if would_be_cleared { cleared } else { stuck } += 1;
    }

    pub fn remark(&self, line: usize, place: &str) -> Option<String> {
        let Line { cleared, stuck, .. } = self.lines[line];
        (cleared + stuck > 0).then(|| match cleared > stuck {
            true => format!(
                "leval clears the pile at {place} by itself. It was kept only to be counted."
            ),
            false => format!("leval cannot clear the pile at {place}."),
        })
    }
}
