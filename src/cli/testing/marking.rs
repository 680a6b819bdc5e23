//! The marking scheme: what each group of checks is worth, and what a sheet has earned of that.

use super::case::Case;
use super::results::{Check, GroupId, Sheet};

pub struct MarkingScheme {
    parts: Vec<Part>,
    /// Without any, each check is worth one point.
    pub has_points: bool,
    /// Whether any group has a name.
    pub has_groups: bool,
}

/// A group, or the checks of a file that come before its first group.
struct Part {
    id: GroupId,
    title: String,
    /// `None` for one point a check, where only a run can tell how many checks there are.
    worth: Option<f64>,
    is_hidden: bool,
    /// Whether the table has a column for it.
    is_listed: bool,
}

/// How one sheet did in one group.
pub struct Mark<'s> {
    pub title: &'s str,
    pub is_hidden: bool,
    pub is_listed: bool,
    pub checks: Vec<&'s Check>,
    pub out_of: f64,
    /// What each check that passed has earned.
    pub share: f64,
}

impl Mark<'_> {
    pub fn passed(&self) -> usize {
        self.checks.iter().filter(|check| check.passed).count()
    }

    pub fn points(&self) -> f64 {
        tidy(self.share * self.passed() as f64)
    }
}

/// Drops the noise that dividing leaves, so that full marks are exactly full.
pub fn tidy(points: f64) -> f64 {
    format!("{points:.12}").parse::<f64>().map_or(points, f64::abs)
}

/// Points as a person reads them: with at most two decimals.
pub fn figure(points: f64) -> String {
    format!("{points:.2}").trim_end_matches('0').trim_end_matches('.').into()
}

/// The points that some marks add up to, and the most that they could.
pub fn total(marks: &[Mark<'_>]) -> [f64; 2] {
    [marks.iter().map(Mark::points).sum(), marks.iter().map(|mark| mark.out_of).sum()].map(tidy)
}

impl MarkingScheme {
    pub fn of(cases: &[Case]) -> Self {
        let groups = || cases.iter().flat_map(|case| &case.directives.groups);
        let has_points = groups().any(|group| group.points.is_some());
        let has_groups = groups().any(|group| group.name.is_some());
        let mut parts = Vec::new();
        for case in cases {
            let file = case.path.display();
            for (index, (group, worth)) in
                case.directives.groups.iter().zip(worths(case, has_points)).enumerate()
            {
                let title = match &group.name {
                    Some(name) if groups().filter(|it| it.name == group.name).count() > 1 => {
                        format!("{file}: {name}")
                    }
                    Some(name) => name.clone(),
                    None => file.to_string(),
                };
                let is_listed = has_groups && (index > 0 || worth.is_some_and(|it| it > 0.0));
                let (id, is_hidden) = ((case.number, index), group.is_hidden);
                parts.push(Part { id, title, worth, is_hidden, is_listed });
            }
        }
        Self { parts, has_points, has_groups }
    }

    /// The titles of the marks that are listed.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().filter(|part| part.is_listed).map(|part| &*part.title)
    }

    pub fn marks<'s>(&'s self, sheet: &'s Sheet) -> Vec<Mark<'s>> {
        let mark = |part: &'s Part| {
            let checks: Vec<_> = sheet.checks.iter().filter(|it| it.group == part.id).collect();
            let out_of = part.worth.unwrap_or(checks.len() as f64);
            // Nobody can say how many checks such a file would have gone on to run.
            let is_void = self.has_points && sheet.stopped_modules.contains(&part.id.0);
            let share = if is_void { 0.0 } else { out_of / checks.len().max(1) as f64 };
            let Part { is_hidden, is_listed, .. } = *part;
            Mark { title: &part.title, is_hidden, is_listed, checks, out_of, share }
        };
        let marks = self.parts.iter().map(mark);
        marks.filter(|it| it.is_listed || it.out_of > 0.0 || !it.checks.is_empty()).collect()
    }
}

/// For each group of a file. The file's own points go to the checks whose group has none.
fn worths(case: &Case, has_points: bool) -> Vec<Option<f64>> {
    let (groups, counts) = (&case.directives.groups, case.checks_in_groups());
    if !has_points {
        return counts.iter().map(|count| (!case.is_module).then_some(*count as f64)).collect();
    }
    let own = |index: usize| groups[index].points.filter(|_| index > 0);
    let sharing: usize =
        (0..groups.len()).filter(|it| own(*it).is_none()).map(|it| counts[it]).sum();
    let each = groups[0].points.unwrap_or(0.0) / sharing.max(1) as f64;
    (0..groups.len()).map(|it| Some(own(it).unwrap_or(tidy(each * counts[it] as f64)))).collect()
}
