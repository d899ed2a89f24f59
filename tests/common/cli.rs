//! Runs the command in a folder of its own.

#![allow(dead_code, reason = "each test program uses a part")]

use serde_json::Value;
use std::path::PathBuf;
use std::process::{Command, Output};

pub struct Sandbox(pub tempfile::TempDir);

impl Sandbox {
    /// A folder with copies of the assets.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        for name in ["brick", "brick_normal", "flowers", "foliage"] {
            std::fs::copy(crate::common::asset_path(name), sandbox.path(&format!("{name}.png"))).unwrap();
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Reads a file and removes it, so that a later run cannot pass on this one's output.
    pub fn take(&self, name: &str) -> Vec<u8> {
        let bytes = self.read(name);
        std::fs::remove_file(self.path(name)).unwrap();
        bytes
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    /// The command with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_texnodal"));
        command.current_dir(&self.0).args(line.split_whitespace());
        command
    }

    /// Expects success, and returns standard output.
    pub fn ok(&self, line: &str) -> String {
        outcome(&mut self.command(line), 0).0
    }

    pub fn json(&self, line: &str) -> Vec<Value> {
        self.ok(&format!("{line} --json")).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Expects this exit status, and all of `words` on standard error, which it returns.
    pub fn says(&self, line: &str, status: i32, words: &[&str]) -> String {
        let errors = outcome(&mut self.command(line), status).1;
        assert!(words.iter().all(|word| errors.contains(word)), "{line}: expected {words:?} in: {errors}");
        errors
    }
}

/// Expects this exit status, and returns standard output and error.
pub fn outcome(command: &mut Command, expected: i32) -> (String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert_eq!(status.code(), Some(expected), "{command:?}\n{stdout}\n{stderr}");
    (stdout, stderr)
}
