//! Grows random phrases from the rules in `grammar.txt` and `sessions.txt`.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::sync::LazyLock;

use fastrand::Rng;

/// The names that a rule's conditions test.
pub type Features = BTreeSet<&'static str>;

/// By sort.
static RULES: LazyLock<HashMap<&str, Vec<Rule>>> = LazyLock::new(|| {
    let mut rules: HashMap<_, Vec<Rule>> = HashMap::new();
    let files = [(include_str!("grammar.txt"), true), (include_str!("sessions.txt"), false)];
    for (text, takes_depth) in files {
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with(';')) {
            let rule = Rule::parse(line);
            let of_sort = rules.entry(rule.sort).or_default();
            let takes_depth = of_sort.first().map_or(takes_depth, |first| first.takes_depth);
            of_sort.push(Rule { takes_depth, ..rule });
        }
    }
    rules
});

struct Rule {
    sort: &'static str,
    weight: usize,
    conditions: Vec<&'static str>,
    opening: &'static str,
    holes: Vec<Hole>,
    /// Whether its sort needs a bound on nesting in order to end.
    takes_depth: bool,
}

struct Hole {
    sort: &'static str,
    switches: Vec<&'static str>,
    text_after: &'static str,
}

impl Rule {
    fn parse(line: &'static str) -> Self {
        let mut fields = line.splitn(4, ' ');
        let mut field = || fields.next().unwrap_or_default();
        let (sort, weight) = (field(), field().parse().expect("a weight"));
        let conditions = field().split(',').filter(|condition| *condition != ".").collect();
        let mut pieces = field().split('$');
        let opening = pieces.next().unwrap_or_default();
        let holes = pieces.map(Hole::parse).collect();
        Self { sort, weight, conditions, opening, holes, takes_depth: true }
    }

    fn is_allowed(&self, features: &Features) -> bool {
        self.conditions.iter().all(|condition| match condition.strip_prefix('!') {
            Some(feature) => !features.contains(feature),
            None => features.contains(condition),
        })
    }

    /// Whether it leads to no expression.
    fn is_leaf(&self) -> bool {
        self.holes.iter().all(|hole| ["Small", "Number", "List"].contains(&hole.sort))
    }
}

impl Hole {
    fn parse(piece: &'static str) -> Self {
        let end = piece.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(piece.len());
        let (sort, rest) = piece.split_at(end);
        match rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            Some((switches, text_after)) => {
                Self { sort, switches: switches.split(',').collect(), text_after }
            }
            None => Self { sort, switches: Vec::new(), text_after: rest },
        }
    }

    fn features_within(&self, outside: &Features) -> Features {
        let mut features = outside.clone();
        for switch in &self.switches {
            match switch.split_at(1) {
                ("+", feature) => features.insert(feature),
                (_, feature) => features.remove(feature),
            };
        }
        features
    }
}

/// A piece of program, and the rules that made it.
#[derive(Clone)]
pub struct Phrase {
    rule: &'static Rule,
    parts: Vec<Phrase>,
}

impl Phrase {
    /// A phrase that nests about `depth` deep at most.
    pub fn random(sort: &str, features: &Features, depth: u32, rng: &mut Rng) -> Self {
        let allowed = || RULES[sort].iter().filter(|rule| rule.is_allowed(features));
        let lots: Vec<&Rule> = allowed()
            .filter(|rule| depth > 0 || !rule.takes_depth || rule.is_leaf())
            .flat_map(|rule| std::iter::repeat_n(rule, rule.weight))
            .collect();
        let rule = rng.choice(lots).or_else(|| allowed().next()).expect("a rule for each sort");
        // A rule that only names another sort adds no nesting.
        let depth = depth.saturating_sub(u32::from(rule.takes_depth && !rule.opening.is_empty()));
        let part =
            |hole: &Hole| Self::random(hole.sort, &hole.features_within(features), depth, rng);
        Self { rule, parts: rule.holes.iter().map(part).collect() }
    }

    /// The phrases that come of putting, in place of one part, something inside it or the
    /// simplest of its sort.
    pub fn simplifications(&self) -> Vec<Self> {
        let mut simpler = Vec::new();
        if !self.rule.is_leaf() && ["N", "L", "Pair", "Test", "Do"].contains(&self.rule.sort) {
            simpler.push(Self::random(self.rule.sort, &Features::new(), 0, &mut Rng::with_seed(0)));
        }
        let first = &RULES[self.rule.sort][0];
        if !first.takes_depth && first.holes.is_empty() && !std::ptr::eq(first, self.rule) {
            simpler.push(Self { rule: first, parts: Vec::new() });
        }
        self.find_inner(self.rule.sort, &mut simpler);
        for (index, part) in self.parts.iter().enumerate() {
            simpler.extend(part.simplifications().into_iter().map(|part| {
                let mut whole = self.clone();
                whole.parts[index] = part;
                whole
            }));
        }
        simpler
    }

    fn find_inner(&self, sort: &str, found: &mut Vec<Self>) {
        for part in &self.parts {
            if part.rule.sort == sort {
                found.push(part.clone());
            } else {
                part.find_inner(sort, found);
            }
        }
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.rule.opening)?;
        let mut parts = self.parts.iter().zip(&self.rule.holes);
        parts.try_for_each(|(part, hole)| write!(formatter, "{part}{}", hole.text_after))
    }
}
