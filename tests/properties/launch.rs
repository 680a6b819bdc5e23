//! Runs the command through pipes. For a short program, the files and the measuring of
//! `support::process` cost more than the run itself.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// A guard against hangs that no step limit sees.
const TIME_LIMIT: Duration = Duration::from_secs(180);

pub struct Finished {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

pub fn launch(arguments: &[&str], input: &str) -> Finished {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leval"));
    // Clearing a huge page takes a fifth of a short run.
    command.args(arguments).env("MIMALLOC_ALLOW_THP", "0");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("leval to start");
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else { panic!("no pipes") };
    let (is_running, has_ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let stdout = scope.spawn(|| read(stdout));
        let stderr = scope.spawn(|| {
            let _until_the_pipe_closes = is_running;
            read(stderr)
        });
        // If leval has crashed before it has read this, its status says so.
        let _ = stdin.write_all(input.as_bytes());
        drop(stdin);
        if has_ended.recv_timeout(TIME_LIMIT) == Err(RecvTimeoutError::Timeout) {
            child.kill().expect("leval to stop");
        }
        let status = child.wait().expect("leval to end");
        Finished { status, stdout: stdout.join().unwrap(), stderr: stderr.join().unwrap() }
    })
}

fn read(pipe: impl Read) -> String {
    io::read_to_string(pipe).expect("output in UTF-8")
}

impl Finished {
    /// How it ended and the end of its standard error, for a failure message.
    pub fn summary(&self) -> String {
        let start = self.stderr.floor_char_boundary(self.stderr.len().saturating_sub(2000));
        format!("{}\n{}", self.status, &self.stderr[start..])
    }
}
