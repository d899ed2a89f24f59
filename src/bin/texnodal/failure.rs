//! How a subcommand ends, which decides the exit status.

use crate::error::Error;
use texnodal::ErrorKind;

/// Why a subcommand ended early.
pub(crate) enum Failure {
    /// The arguments are wrong: exit status 2.
    Usage(Error),
    /// The work failed: exit status 1.
    Failed(Error),
    /// The work failed, and the user has been told.
    Reported,
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

pub(crate) type Outcome = Result<(), Failure>;

/// For errors found before any work: those about arguments are wrong usage.
pub(crate) fn usage(error: impl Into<Error>) -> Failure {
    let error = error.into();
    if error.kind() == ErrorKind::InvalidArgument { Failure::Usage(error) } else { Failure::Failed(error) }
}
