//! Names every public item of each release, with the signature and traits that it had then.
//!
//! A release adds a module for what is new in it. A module is never edited afterwards: if one stops compiling or
//! passing, a program of some user has broken too.
//!
//! The folder `clients` does the same for the command, Bevy, Python and JavaScript. Each of those files is run with the tests
//! of its own client.

#![cfg(test)]

mod first_release;
mod second_release;
mod third_release;
