//! A cursor over the top-level forms of one source, which holds no loose values between reads.

use std::rc::Rc;

use crate::fault::Fault;
use crate::heap::{Pause, Root};
use crate::reader::Reader;
use crate::source::{Source, Span};

#[derive(Clone)]
pub struct Form {
    pub datum: Root,
    pub span: Span,
}

#[derive(Clone)]
pub struct Forms {
    source: Rc<Source>,
    position: usize,
    pub fold_case: bool,
}

impl Forms {
    pub(super) fn new(source: Rc<Source>) -> Self {
        Self { source, position: 0, fold_case: false }
    }
}

impl Iterator for Forms {
    type Item = Result<Form, Fault>;

    /// After a stray closing bracket it goes on. After any other error it cannot know where the
    /// next form starts, and ends.
    fn next(&mut self) -> Option<Self::Item> {
        let text = self.source.text.get(self.position..)?;
        let base = self.source.start + self.position as u32;
        let mut reader = Reader::new(text, base, self.fold_case);
        let pause = Pause::new();
        let read = reader.read(pause.heap());
        let stray = text.trim_start().starts_with([')', ']']);
        self.position += if read.is_ok() || stray { reader.position() } else { text.len() };
        self.fold_case = reader.fold_case();
        read.map(|found| found.map(|(datum, span)| Form { datum: Root::new(datum), span }))
            .transpose()
    }
}
