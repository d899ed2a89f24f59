//! Names every public item of each release, with the signature and traits that it had then.
//!
//! A release adds a module for what is new in it. A module is never edited afterwards: if one stops compiling or
//! passing, a program of some user has broken too.

#![cfg(test)]

mod first_release;
mod second_release;
mod third_release;
