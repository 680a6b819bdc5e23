//! The other implementations: which are installed, and how each is given a program.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::measure::{Answer, Bench, Entrant, read};
use crate::process;

/// For compiling and for asking a version, neither of which is measured.
const PREPARATION_LIMIT: Duration = Duration::from_secs(300);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Peer {
    LazyRacket,
    Runghc,
    CompiledGhc,
    Guile,
    CompiledGuile,
}

impl Peer {
    pub const ALL: [Self; 5] =
        [Self::LazyRacket, Self::Runghc, Self::CompiledGhc, Self::Guile, Self::CompiledGuile];

    pub fn name(self) -> &'static str {
        match self {
            Self::LazyRacket => "Lazy Racket",
            Self::Runghc => "runghc",
            Self::CompiledGhc => "ghc -O2",
            Self::Guile => "Guile",
            Self::CompiledGuile => "compiled Guile",
        }
    }

    /// Prepares to run a Scheme `program`, or the Haskell twin beside it.
    pub fn entrant(self, bench: &Bench, program: &Path, answer: &Answer) -> Result<Entrant> {
        let twin = program.with_extension("hs");
        let name = program.file_name().context("a program without a name")?;
        let copy = bench.scratch(&format!("{}-{}", self.program(), name.display()));
        let mut command = Command::new(self.program());
        match self {
            Self::LazyRacket => {
                let module = copy.with_extension("rkt");
                fs::write(&module, format!("#lang lazy\n{}", read(program)?))?;
                prepare(Command::new("raco").arg("make").arg(&module))?;
                command.arg(module);
            }
            Self::Runghc => {
                command.arg(twin);
            }
            Self::CompiledGhc => {
                let binary = copy.with_extension("exe");
                command.arg("-O2").arg(twin).arg("-o").arg(&binary);
                prepare(command.arg("-outputdir").arg(copy.with_extension("build")))?;
                command = Command::new(binary);
            }
            Self::Guile => {
                // Even without auto-compilation Guile loads a cached .go file, so hide its cache.
                command.env("XDG_CACHE_HOME", bench.scratch("empty-cache"));
                command.env_remove("GUILE_LOAD_COMPILED_PATH");
                command.arg("--no-auto-compile").arg(program);
            }
            Self::CompiledGuile => {
                // A first run compiles the program into the cache.
                command.env("XDG_CACHE_HOME", bench.scratch("guile-cache"));
                prepare(command.arg("--auto-compile").arg(program))?;
            }
        }
        Ok(Entrant::peer(self.name(), command, answer))
    }

    fn program(self) -> &'static str {
        match self {
            Self::LazyRacket => "racket",
            Self::Runghc => "runghc",
            Self::CompiledGhc => "ghc",
            Self::Guile | Self::CompiledGuile => "guile",
        }
    }

    fn installed_version(self) -> Option<String> {
        let args: &[&str] = match self {
            // A minimal Racket lacks the lazy language, so ask in that language.
            Self::LazyRacket => &["-I", "lazy", "-e", "(display (banner))"],
            Self::Runghc | Self::CompiledGhc | Self::Guile | Self::CompiledGuile => &["--version"],
        };
        let output = prepare(Command::new(self.program()).args(args)).ok()?;
        let mut words = output.split_whitespace();
        let number = words.find(|word| word.contains(|c: char| c.is_ascii_digit()))?;
        Some(number.trim_matches(['v', '.']).to_owned())
    }
}

/// The peers that take part, with their versions.
#[derive(Default)]
pub struct Peers(Vec<(Peer, String)>);

impl Peers {
    pub fn installed() -> Self {
        let probe = |peer: Peer| Some((peer, peer.installed_version()?));
        Self(Peer::ALL.into_iter().filter_map(probe).collect())
    }

    pub fn version(&self, peer: Peer) -> Option<&str> {
        let (_, version) = self.0.iter().find(|(present, _)| *present == peer)?;
        Some(version)
    }

    /// Those of `wanted` that take part.
    pub fn among(&self, wanted: &[Peer]) -> Vec<Peer> {
        let present = |peer: &Peer| self.version(*peer).is_some();
        wanted.iter().copied().filter(present).collect()
    }
}

/// Runs a step that is not measured, and returns what it printed.
fn prepare(command: &mut Command) -> Result<String> {
    let outcome = process::run(command.stdin(Stdio::null()), PREPARATION_LIMIT)
        .with_context(|| format!("running {command:?}"))?;
    let succeeded = outcome.status() == Some(0);
    ensure!(succeeded, "{command:?}: {}", outcome.summary());
    Ok(outcome.stdout)
}
