//! Ctrl-C, which must leave no partial file behind.

/// The status by which shells know a program that was interrupted: 128 and the number of the signal.
const INTERRUPTED: i32 = 130;

/// From now on, Ctrl-C removes the files that are still being written, and then ends the program.
pub(crate) fn clean_up_on_interrupt() {
    // This fails if the signal is ignored, as it is for a job in the background. It should then stay ignored.
    let _ = ctrlc::try_set_handler(|| {
        texnodal::abandon_saves();
        std::process::exit(INTERRUPTED);
    });
}
