//! Results go to standard output, everything else to standard error. Neither panics on a closed pipe.

use crate::error::{Result, as_flag, error};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::sync::LazyLock;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// The one progress bar, hidden while there is no long work.
static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Prints a result.
pub(crate) fn say(text: impl Display) -> Result<()> {
    let line = format!("{text}\n");
    BAR.suspend(|| std::io::stdout().write_all(line.as_bytes()))
        .map_err(|cause| error!(Io, "standard output: {cause}"))
}

/// Prints a result while standard output is taken by a file.
pub(crate) fn say_aside(text: impl Display) {
    let _ = BAR.suspend(|| std::io::stderr().write_all(format!("{text}\n").as_bytes()));
}

/// Prints an error, a warning or a note, as one line whatever a file's name holds.
pub(crate) fn tell(kind: &str, text: impl Display) {
    say_aside(format!("{kind}: {text}").replace(char::is_control, "\u{fffd}"));
}

pub(crate) fn warn(path: &Path, text: impl Display) {
    tell("warning", format_args!("{}: {text}", path.display()));
}

/// Prints one of the library's warnings. It is about `input`, unless it names a file itself.
pub(crate) fn warn_of(warning: &texnodal::EncodeWarning, input: &Path) {
    warn(warning.path.as_deref().unwrap_or(input), warning.concern.worded(as_flag));
}

/// Runs `work`. If it takes long and standard error is a terminal, shows `fraction` as a bar meanwhile.
pub(super) fn with_bar<T>(fraction: impl Fn() -> f32 + Send, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (finished, waiting) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            BAR.set_style(
                ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed}")
                    .unwrap_or(ProgressStyle::default_bar()),
            );
            BAR.set_length(1000);
            BAR.reset();
            while waiting.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
                if BAR.is_hidden() {
                    BAR.set_draw_target(ProgressDrawTarget::stderr());
                }
                BAR.set_position((fraction() * 1000.0) as u64);
            }
            BAR.finish_and_clear();
            BAR.set_draw_target(ProgressDrawTarget::hidden());
        });
        let _finished = finished;
        work()
    })
}

/// Rows as columns of text: the first `left` of them aligned left, the others right.
pub(super) fn table(rows: &[Vec<String>], left: usize) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let cell = |(column, text): (usize, &String)| match column < left {
        true => format!("{text:<0$}", width(column)),
        false => format!("{text:>0$}", width(column)),
    };
    let lines = rows
        .iter()
        .map(|row| row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned());
    lines.collect::<Vec<_>>().join("\n")
}

/// A size in the unit that suits it.
pub(crate) fn bytes(count: u64) -> String {
    indicatif::BinaryBytes(count).to_string()
}

/// A positive number to three significant digits. One of 1000 or more keeps all the digits before its point.
pub(crate) fn three_digits(number: f64) -> String {
    // The exponent is read after rounding, which may carry 9.996 to 10.0.
    let exponent = format!("{number:.2e}").split_once('e').and_then(|(_, text)| text.parse::<i32>().ok());
    format!("{number:.0$}", (2 - exponent.unwrap_or(0)).max(0) as usize)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_rate_has_three_significant_digits() {
        let texts = [0.001234, 0.0014, 0.5, 9.996, 123.4, 4567.8].map(super::three_digits);
        assert_eq!(texts, ["0.00123", "0.00140", "0.500", "10.0", "123", "4568"]);
    }
}
