//! What the page's editors ask of leval, so that they agree with the terminal's.

use std::collections::HashMap;

use super::Name;
use crate::base::source;
use crate::console::repl::commands::COMMANDS;
pub use crate::console::repl::entry::is_complete;
pub use crate::console::repl::indent::after as indentation;
use crate::dialect::Dialect;
use crate::runtime::Runtime;
use crate::session::help;

/// The text of a file that has been opened, or why it is no program.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    source::decode(bytes).map_err(|error| error.to_string())
}

/// The name of the strategy that a program runs under if none is chosen.
pub fn own_strategy(program: &str) -> &'static str {
    let dialect = source::language_line(program).and_then(|(name, _)| Dialect::named(name));
    dialect.map(|it| it.strategy).unwrap_or_default().name()
}

pub fn names(runtime: &Runtime) -> Vec<Name> {
    let entries = help::topics(runtime).into_iter().flat_map(|topic| topic.entries);
    let mut entries: HashMap<_, _> = entries.map(|entry| (entry.name, entry)).collect();
    for own in runtime.compiler.user_definitions() {
        entries.remove(&*own);
    }
    let visible = runtime.compiler.visible_names().into_iter().map(|name| {
        let entry = entries.remove(&*name);
        let (signature, help) = entry.map(|it| (it.signature, it.description)).unwrap_or_default();
        Name { name, signature, help }
    });
    let commands = COMMANDS.iter().map(|command| Name {
        name: command.name().into(),
        signature: command.usage.into(),
        help: command.help.into(),
    });
    visible.chain(commands).collect()
}
