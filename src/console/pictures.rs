//! Shows a picture that is the value of a top-level form.

use std::cell::RefCell;

use super::Console;
use crate::datum::picture::Picture;
use crate::fault::Fault;
use crate::heap::Root;
use crate::inspect::Stream;

impl Console {
    /// Says whether the value is a picture, and there is someone to see it.
    pub(super) fn show_picture(&self, value: &Root) -> Result<bool, Fault> {
        value.with(|_, value| {
            let streams = &self.screen.streams;
            let picture = value.as_native::<RefCell<Picture>>().filter(|_| streams.is_watched());
            let Some(picture) = picture.map(RefCell::borrow) else { return Ok(false) };
            self.session.fresh_line()?;
            self.session.runtime.system.flush_output()?;
            if !streams.draw(&picture) {
                let text = picture.braille(streams.columns(), self.has_colour(Stream::Output));
                self.session.write(&text)?;
            }
            Ok(true)
        })
    }
}
