//! Where the rewriting steps go, and how they look there.

use std::rc::Rc;

use super::{Reduction, Rewrite};
use crate::inspect::Screen;
use crate::runtime::Runtime;

#[derive(Clone, Copy, PartialEq)]
pub enum Outlet {
    /// Standard error, so that the program's output is unchanged.
    Errors,
    /// As the answer to a command of the REPL.
    Output,
}

pub struct Rewriting {
    pub reduction: Reduction,
    /// `None` if only the page shows the steps.
    outlet: Option<Outlet>,
    screen: Rc<Screen>,
    colour: bool,
    has_shown: bool,
}

impl Rewriting {
    pub fn new(outlet: Option<Outlet>, screen: Rc<Screen>, colour: bool) -> Self {
        Self { reduction: Reduction::default(), outlet, screen, colour, has_shown: false }
    }

    /// The same, with nothing known of any session.
    pub fn restarted(&self) -> Self {
        Self::new(self.outlet, self.screen.clone(), self.colour)
    }

    pub fn has_outlet(&self) -> bool {
        self.outlet.is_some()
    }

    /// Writes out the steps that have come since the last call, and gives them.
    pub fn show(&mut self, runtime: &Runtime) -> Vec<Rewrite> {
        let fresh = std::mem::take(&mut self.reduction.fresh);
        // What cannot be written fails the program's own next write or flush.
        for rewrite in &fresh {
            let gap = if std::mem::replace(&mut self.has_shown, true) && rewrite.is_first {
                "\n"
            } else {
                ""
            };
            let (line, system) = (gap.to_owned() + &self.line(rewrite), &runtime.system);
            match self.outlet {
                Some(Outlet::Errors) => _ = self.screen.say(system, &line),
                Some(Outlet::Output) => {
                    let start = if system.output.borrow().at_line_start() { "" } else { "\n" };
                    _ = system.write(&system.output, |port| {
                        port.write_str(&[start, &line, "\n"].concat())
                    });
                }
                None => {}
            }
        }
        // Printing a lazy list takes steps too, which would cut the printed list into pieces.
        if self.outlet == Some(Outlet::Errors) {
            self.screen.hold_output(&runtime.system, self.reduction.awaits_printing());
        }
        fresh
    }

    /// A remark is a comment, so that the line can be given back to leval as it is.
    fn line(&self, Rewrite { pieces, remark, .. }: &Rewrite) -> String {
        let paint = |code: &str, text: &str| match self.colour && !code.is_empty() {
            true => format!("\x1b[{code}m{text}\x1b[0m"),
            false => text.to_owned(),
        };
        let painted = pieces.iter().zip(["", "1;4;33"].iter().cycle());
        let mut line: String = painted.map(|(piece, code)| paint(code, piece)).collect();
        if !remark.is_empty() {
            line.extend([
                if line.is_empty() { "" } else { "    " },
                &paint("2", &format!("; {remark}")),
            ]);
        }
        line
    }
}
