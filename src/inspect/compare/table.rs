//! Lays a comparison out in up to 80 columns: each form on a line, over a column for each strategy.

use textwrap::core::display_width;

use super::STRATEGIES;
use crate::base::source::shorten;
use crate::inspect::phrases::{count, counted};

const LABEL_WIDTH: usize = 7;
const CELL_WIDTH: usize = 23;
const NARROWEST_CELL: usize = 7;
const GAP: &str = "  ";
const TABLE_WIDTH: usize = LABEL_WIDTH + 3 * CELL_WIDTH + 2 * GAP.len();
const CELL_LINES: usize = 4;
const MARK: &str = "<- differs";
pub const FORM_WIDTH: usize = TABLE_WIDTH - MARK.len() - " ...".len();

/// A form that has forced this many of the library's thunks has walked one of its lists.
const LIBRARY_LIST: u64 = 4;
const HIDDEN_DIFFERENCE: &str = "The library's lists compute each element once, even by name, which \
    hides the difference from lazy. Define the list yourself to see it.";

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
    pub library_thunks: u64,
}

impl Outcome {
    fn agrees_with(&self, other: &Self) -> bool {
        self.ending == other.ending
            && self.output_hash == other.output_hash
            && self.value == other.value
    }

    fn reached_a_limit(&self) -> bool {
        matches!(self.ending, Ending::OutOfSteps | Ending::OutOfTime | Ending::OutOfMemory)
    }

    fn result(&self, width: usize) -> Vec<String> {
        let ending = match &self.ending {
            Ending::Answered => return wrap(&self.value, width, CELL_LINES),
            Ending::Defined => "ok".into(),
            Ending::Failed(message) => format!("error: {message}"),
            Ending::OutOfSteps => "out of steps".into(),
            Ending::OutOfTime => "out of time".into(),
            Ending::OutOfMemory => "out of memory".into(),
            Ending::Exited(status) => format!("exit {status}"),
            Ending::NotRun => "not run".into(),
        };
        [wrap(&self.value, width, CELL_LINES / 2), wrap(&ending, width, CELL_LINES)].concat()
    }

    fn work(&self) -> String {
        match self.ending {
            Ending::NotRun => String::new(),
            Ending::OutOfSteps | Ending::OutOfTime => {
                format!("over {}", counted(self.calls, "call"))
            }
            _ => counted(self.calls, "call"),
        }
    }
}

pub struct Row {
    pub form: String,
    pub outcomes: [Outcome; 3],
}

impl Row {
    /// Runs that were all stopped show nothing about how they would have ended.
    fn is_undecided(&self) -> bool {
        self.outcomes.iter().all(Outcome::reached_a_limit)
    }

    fn differs(&self) -> bool {
        !self.is_undecided()
            && !self.outcomes.iter().all(|outcome| outcome.agrees_with(&self.outcomes[0]))
    }

    fn hides_a_difference(&self) -> bool {
        let [_, lazy, by_name] = &self.outcomes;
        lazy.ending == Ending::Answered
            && by_name.agrees_with(lazy)
            && by_name.library_thunks >= LIBRARY_LIST
            && by_name.calls <= lazy.calls + lazy.calls / 10
    }

    /// A definition that took no work, such as a procedure's, has nothing to compare.
    fn is_idle(&self) -> bool {
        self.outcomes.iter().all(|outcome| outcome.ending == Ending::Defined && outcome.calls == 0)
    }
}

/// `steps` is the limit that each form had.
pub fn render(rows: &[Row], steps: u64, colour: bool, columns: usize) -> String {
    let room = columns.saturating_sub(LABEL_WIDTH + 2 * GAP.len());
    let width = (room / 3).clamp(NARROWEST_CELL, CELL_WIDTH);
    let whole = LABEL_WIDTH + 3 * width + 2 * GAP.len();
    let band = |label, cells| band(label, cells, width);
    let sentence = |text: &str| textwrap::wrap(text, whole).join("\n");
    let paint = |code: &str, text: &str| match colour {
        true => format!("\x1b[{code}m{text}\x1b[0m"),
        false => text.to_owned(),
    };
    let rule = paint("2", &"-".repeat(whole));
    let rows: Vec<_> = rows.iter().filter(|row| !row.is_idle()).collect();
    if rows.is_empty() {
        return sentence("There is nothing to compare: add an expression, such as a call.");
    }
    let mut lines = band("", STRATEGIES.map(|strategy| vec![strategy.name().into()]));
    for row in &rows {
        let form = shorten(&row.form, whole - MARK.len() - " ...".len());
        let mut heading = paint("1", &form);
        if row.differs() {
            let gap = (whole - MARK.len()).saturating_sub(display_width(&form));
            heading.extend([" ".repeat(gap), paint("1;33", MARK)]);
        }
        lines.extend([rule.clone(), heading]);
        let outcomes = row.outcomes.each_ref();
        lines.extend(band(
            "output",
            outcomes.map(|outcome| wrap(&outcome.output, width, CELL_LINES)),
        ));
        lines.extend(band("value", outcomes.map(|it| it.result(width))));
        lines.extend(band("work", outcomes.map(|it| wrap(&it.work(), width, CELL_LINES))));
        if row.hides_a_difference() {
            let note = textwrap::wrap(HIDDEN_DIFFERENCE, whole - LABEL_WIDTH).into_iter();
            let labels = std::iter::once("note").chain(std::iter::repeat(""));
            lines.extend(
                labels.zip(note).map(|(label, line)| format!("{label:LABEL_WIDTH$}{line}")),
            );
        }
    }
    lines.push(rule);
    lines.extend(conclusion(&rows).iter().map(|text| sentence(text)));
    if rows.iter().flat_map(|row| &row.outcomes).any(|it| it.ending == Ending::OutOfSteps) {
        lines.push(sentence(&format!("Each form may take {} steps (--max-steps).", count(steps))));
    }
    lines.join("\n")
}

fn conclusion(rows: &[&Row]) -> Vec<String> {
    let differing = rows.iter().filter(|row| row.differs()).count();
    let undecided = rows.iter().filter(|row| row.is_undecided()).count();
    let forms = counted(rows.len() as u64, "form");
    let verdict = match (differing, rows.len() - undecided) {
        (0, 0) => None,
        (0, _) if undecided == 0 => Some(format!("The strategies agree on {forms}.")),
        (0, alike) => Some(format!("The results are the same on {alike} of {forms}.")),
        _ => Some(format!("The strategies differ on {differing} of {forms}.")),
    };
    let doubt = format!("No strategy finished {undecided} of {forms}, so there leval cannot tell.");
    verdict.into_iter().chain((undecided > 0).then_some(doubt)).collect()
}

/// Three cells side by side. If all are empty, there are no lines.
fn band(label: &str, cells: [Vec<String>; 3], width: usize) -> Vec<String> {
    let height = cells.iter().map(Vec::len).max().unwrap_or(0);
    let line = |index: usize| {
        let mut line = format!("{:LABEL_WIDTH$}", if index == 0 { label } else { "" });
        for text in cells.iter().map(|cell| cell.get(index).map_or("", String::as_str)) {
            line.extend([text, &" ".repeat(width.saturating_sub(display_width(text))), GAP]);
        }
        line.trim_end().to_owned()
    };
    (0..height).map(line).collect()
}

/// At most `most` lines of a cell's width, with dots if there was more.
fn wrap(text: &str, width: usize, most: usize) -> Vec<String> {
    if text.is_empty() {
        return Vec::new();
    }
    let text = text.strip_suffix('\n').unwrap_or(text);
    let visible = |c: char| if c.is_control() && c != '\n' { ' ' } else { c };
    let start: String = text.chars().take(width * most * 2).map(visible).collect();
    let options =
        textwrap::Options::new(width).word_splitter(textwrap::WordSplitter::NoHyphenation);
    let mut lines: Vec<String> =
        textwrap::wrap(&start, options).into_iter().map(Into::into).collect();
    if lines.len() > most {
        lines.truncate(most);
        if let Some(last) = lines.last_mut() {
            *last = shorten(&format!("{last} ..."), width - "...".len());
        }
    }
    lines
}
