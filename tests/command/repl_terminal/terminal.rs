//! Runs `leval` on a pseudo-terminal, and shows what a user would see there.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

/// A guard against hangs, far above what any test needs.
const TIME_LIMIT: Duration = Duration::from_secs(120);
const ROWS: u16 = 40;
const COLUMNS: u16 = 80;

pub const LEVAL: &str = env!("CARGO_BIN_EXE_leval");

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keys: Sender<Vec<u8>>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    /// Every byte that has been shown, control sequences included.
    pub raw: Vec<u8>,
    /// The length of `raw` when keys were last pressed.
    mark: usize,
    master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    /// `home` is also the working folder.
    pub fn start(home: &Path, command_line: &[&str], variables: &[(&str, &str)]) -> Self {
        let size = PtySize { rows: ROWS, cols: COLUMNS, ..PtySize::default() };
        let pty = native_pty_system().openpty(size).unwrap();
        let mut command = CommandBuilder::from_argv(command_line.iter().map(Into::into).collect());
        command.env_clear();
        command.cwd(home);
        command.env("HOME", home);
        command.env("TERM", "xterm");
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let child = pty.slave.spawn_command(command).unwrap();

        // A thread each way, as a long paste is echoed while it is still being sent.
        let (keys, pressed) = mpsc::channel::<Vec<u8>>();
        let mut writer = pty.master.take_writer().unwrap();
        thread::spawn(move || pressed.iter().try_for_each(|keys| writer.write_all(&keys)));
        let (shown, output) = mpsc::sync_channel(16);
        let mut reader = pty.master.try_clone_reader().unwrap();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer)
                && shown.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        let emulator = vt100::Parser::new(ROWS.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0);
        Self { child, keys, output, emulator, raw: Vec::new(), mark: 0, master: pty.master }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    /// The terminal driver's settings, such as whether it echoes.
    pub fn mode(&self) -> String {
        format!("{:?}", self.master.get_termios().unwrap().local_flags)
    }

    /// The screen's lines, without trailing blanks.
    pub fn text(&self) -> String {
        let rows = self.screen().rows(0, COLUMNS).map(|row| row.trim_end().to_owned());
        rows.collect::<Vec<_>>().join("\n").trim_end().into()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.mark = self.raw.len();
        self.keys.send(keys.into()).unwrap();
        self
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.press(&format!("\x1b[200~{text}\x1b[201~"))
    }

    /// Takes in more output. Says whether there was any.
    #[track_caller]
    fn advance(&mut self, deadline: Instant, wanted: &str) -> bool {
        let received = self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()));
        assert!(Instant::now() < deadline, "still waiting for {wanted:?} on:\n{}", self.text());
        received.iter().for_each(|bytes| self.emulator.process(bytes));
        received.map(|bytes| self.raw.extend(bytes)).is_ok()
    }

    #[track_caller]
    pub fn wait_until(&mut self, wanted: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + TIME_LIMIT;
        while !holds(self) {
            assert!(self.advance(deadline, wanted), "ended before {wanted:?}:\n{}", self.text());
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, part: &str) -> &mut Self {
        self.wait_until(part, |terminal| terminal.text().contains(part))
    }

    /// Waits for new output that leaves `end` last on the screen.
    #[track_caller]
    pub fn wait_for_end(&mut self, end: &str) -> &mut Self {
        self.wait_until(end, |it| it.raw.len() > it.mark && it.text().ends_with(end))
    }

    /// Waits until `reply` and a prompt end the screen, and the editor has the keyboard.
    #[track_caller]
    pub fn wait_for_reply(&mut self, reply: &str) -> &mut Self {
        self.wait_until(reply, |it| {
            let text = it.text().replace("M-Eval", "L-Eval");
            let before = text.strip_suffix(";;; L-Eval input:").map(str::trim_end);
            let fresh =
                String::from_utf8_lossy(&it.raw[it.mark.max(it.raw.len().saturating_sub(999))..]);
            it.screen().bracketed_paste()
                && fresh.contains("Eval input:")
                && before.is_some_and(|before| before.ends_with(reply))
        })
    }

    /// Sends Enter in the same write: a key that comes between two reads is echoed by the driver.
    #[track_caller]
    pub fn exchange(&mut self, keys: &str, reply: &str) -> &mut Self {
        self.press(&format!("{keys}\r")).wait_for_reply(reply)
    }

    #[track_caller]
    pub fn exit_status(&mut self) -> u32 {
        self.ending().exit_code()
    }

    #[track_caller]
    pub fn ending(&mut self) -> ExitStatus {
        let deadline = Instant::now() + TIME_LIMIT;
        while self.advance(deadline, "the end") {}
        self.child.wait().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
