//! Prints the table of `tests/quality.tsv`.

#[path = "../../common/mod.rs"]
mod common;

fn main() {
    print!("{}", common::table::table());
}
