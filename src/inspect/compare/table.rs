//! Lays a comparison out in 80 columns: each form on a line, over a column for each strategy.

use textwrap::core::display_width;

use super::STRATEGIES;
use crate::base::source::shorten;
use crate::inspect::phrases::{count, counted};

const LABEL_WIDTH: usize = 7;
const CELL_WIDTH: usize = 23;
const GAP: &str = "  ";
const TABLE_WIDTH: usize = LABEL_WIDTH + 3 * CELL_WIDTH + 2 * GAP.len();
const CELL_LINES: usize = 4;
const MARK: &str = "<- differs";
pub const FORM_WIDTH: usize = TABLE_WIDTH - MARK.len() - " ...".len();

#[derive(Default, PartialEq)]
pub enum Ending {
    Answered,
    Defined,
    Failed(String),
    OutOfSteps,
    OutOfTime,
    OutOfMemory,
    Exited(u8),
    /// An earlier form exited.
    #[default]
    NotRun,
}

/// What one form did under one strategy.
#[derive(Default)]
pub struct Outcome {
    /// The start of what it printed.
    pub output: String,
    pub output_hash: u64,
    /// As much of its value as could be printed.
    pub value: String,
    pub ending: Ending,
    pub calls: u64,
}

impl Outcome {
    /// Two runs that never end agree, wherever each was stopped.
    fn agrees_with(&self, other: &Self) -> bool {
        self.ending == other.ending
            && (matches!(self.ending, Ending::OutOfSteps | Ending::OutOfTime)
                || (self.output_hash == other.output_hash && self.value == other.value))
    }

    fn result(&self) -> Vec<String> {
        let ending = match &self.ending {
            Ending::Answered => return wrap(&self.value, CELL_LINES),
            Ending::Defined => "ok".into(),
            Ending::Failed(message) => format!("error: {message}"),
            Ending::OutOfSteps => "out of steps".into(),
            Ending::OutOfTime => "out of time".into(),
            Ending::OutOfMemory => "out of memory".into(),
            Ending::Exited(status) => format!("exit {status}"),
            Ending::NotRun => "not run".into(),
        };
        [wrap(&self.value, CELL_LINES / 2), wrap(&ending, CELL_LINES)].concat()
    }

    fn work(&self) -> Vec<String> {
        match self.ending {
            Ending::NotRun => Vec::new(),
            Ending::OutOfSteps | Ending::OutOfTime => {
                vec![format!("over {}", counted(self.calls, "call"))]
            }
            _ => vec![counted(self.calls, "call")],
        }
    }
}

pub struct Row {
    pub form: String,
    pub outcomes: [Outcome; 3],
}

impl Row {
    fn differs(&self) -> bool {
        !self.outcomes.iter().all(|outcome| outcome.agrees_with(&self.outcomes[0]))
    }

    /// A definition that took no work, such as a procedure's, has nothing to compare.
    fn is_idle(&self) -> bool {
        self.outcomes.iter().all(|outcome| outcome.ending == Ending::Defined && outcome.calls == 0)
    }
}

/// `steps` is the limit that each form had.
pub fn render(rows: &[Row], steps: u64, colour: bool) -> String {
    let paint = |code: &str, text: &str| match colour {
        true => format!("\x1b[{code}m{text}\x1b[0m"),
        false => text.to_owned(),
    };
    let rule = paint("2", &"-".repeat(TABLE_WIDTH));
    let rows: Vec<_> = rows.iter().filter(|row| !row.is_idle()).collect();
    let mut lines = band("", STRATEGIES.map(|strategy| vec![strategy.name().into()]));
    for row in &rows {
        let mut heading = paint("1", &row.form);
        if row.differs() {
            let gap = (TABLE_WIDTH - MARK.len()).saturating_sub(display_width(&row.form));
            heading.extend([" ".repeat(gap), paint("1;33", MARK)]);
        }
        lines.extend([rule.clone(), heading]);
        let outcomes = row.outcomes.each_ref();
        lines.extend(band("output", outcomes.map(|outcome| wrap(&outcome.output, CELL_LINES))));
        lines.extend(band("value", outcomes.map(Outcome::result)));
        lines.extend(band("work", outcomes.map(Outcome::work)));
    }
    let differing = rows.iter().filter(|row| row.differs()).count();
    let forms = counted(rows.len() as u64, "form");
    lines.push(rule);
    lines.push(match differing {
        0 => format!("The strategies agree on {forms}."),
        _ => format!("The strategies differ on {differing} of {forms}."),
    });
    if rows.iter().flat_map(|row| &row.outcomes).any(|it| it.ending == Ending::OutOfSteps) {
        lines.push(format!("Each form may take {} steps (--max-steps).", count(steps)));
    }
    lines.join("\n")
}

/// Three cells side by side. If all are empty, there are no lines.
fn band(label: &str, cells: [Vec<String>; 3]) -> Vec<String> {
    let height = cells.iter().map(Vec::len).max().unwrap_or(0);
    let line = |index: usize| {
        let mut line = format!("{:LABEL_WIDTH$}", if index == 0 { label } else { "" });
        for text in cells.iter().map(|cell| cell.get(index).map_or("", String::as_str)) {
            line.extend([text, &" ".repeat(CELL_WIDTH.saturating_sub(display_width(text))), GAP]);
        }
        line.trim_end().to_owned()
    };
    (0..height).map(line).collect()
}

/// At most `most` lines of a cell's width, with dots if there was more.
fn wrap(text: &str, most: usize) -> Vec<String> {
    if text.is_empty() {
        return Vec::new();
    }
    let text = text.strip_suffix('\n').unwrap_or(text);
    let visible = |c: char| if c.is_control() && c != '\n' { ' ' } else { c };
    let start: String = text.chars().take(CELL_WIDTH * most * 2).map(visible).collect();
    let options =
        textwrap::Options::new(CELL_WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
    let mut lines: Vec<String> =
        textwrap::wrap(&start, options).into_iter().map(Into::into).collect();
    if lines.len() > most {
        lines.truncate(most);
        if let Some(last) = lines.last_mut() {
            *last = shorten(&format!("{last} ..."), CELL_WIDTH - "...".len());
        }
    }
    lines
}
