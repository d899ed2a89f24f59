//! Narrows the classes on offer to those that a texture can store, and that are worth their codebooks.

use super::ledger::Ledger;
use super::model::{Book, MOST_BOOKS};

/// Drops the least useful book again and again, until the rest fit in `most_words` and each saves more Lagrangian cost
/// than it adds. A word of a book costs `word_lambda`, and a bit of a code costs `lambda`.
pub(super) fn prune(
    books: &mut Vec<Book>,
    ledger: &Ledger,
    lambda: f32,
    word_lambda: f32,
    most_words: usize,
) {
    // Book `i` is column `i + 1` of the ledger, whose first and last columns always stay.
    let mut kept = vec![true; ledger.bits.len()];
    loop {
        let open: Vec<usize> = (0..books.len()).filter(|&book| kept[book + 1]).collect();
        let (savings, words) = (savings(ledger, &kept, lambda), |book: usize| books[book].texels.len());
        let worth = |book: usize| savings[book + 1] - f64::from(word_lambda) * words(book) as f64;
        let fits =
            open.len() <= MOST_BOOKS && open.iter().map(|&book| words(book)).sum::<usize>() <= most_words;
        match open.iter().min_by(|&&a, &&b| worth(a).total_cmp(&worth(b))) {
            Some(&least) if !fits || worth(least) <= 0.0 => kept[least + 1] = false,
            _ => break,
        }
    }
    let mut kept = kept[1..].iter();
    books.retain(|_| kept.next() == Some(&true));
}

/// For each class, how much the Lagrangian cost would rise if its blocks had to take their second choice.
fn savings(ledger: &Ledger, kept: &[bool], lambda: f32) -> Vec<f64> {
    let mut savings = vec![0.0; kept.len()];
    for block in 0..ledger.blocks() {
        let (mut best, mut lowest, mut next) = (0, f32::MAX, f32::MAX);
        for class in (0..kept.len()).filter(|&class| kept[class]) {
            let cost = ledger.cost(block, class, lambda);
            next = next.min(cost.max(lowest));
            if cost < lowest {
                (best, lowest) = (class, cost);
            }
        }
        savings[best] += f64::from(next - lowest);
    }
    savings
}
