//! Narrows the classes on offer to those that a texture can store, and that are worth their codebooks.

use super::lagrange::{Limit, rough_lambda};
use super::ledger::Ledger;
use super::model::{Book, MOST_BOOKS};

/// Codebooks may take this share of the free bits. In tiled art the best file is little else than its palette.
pub(super) const MOST_BOOK_SHARE: f64 = 0.875;

/// What a sample of a texture's blocks may spend.
#[derive(Clone, Copy)]
pub(super) struct Purse {
    /// The bits that the whole texture has for its codebooks and codes.
    pub free_bits: u64,
    /// The sample's share of the texture's blocks.
    pub share: f64,
}

/// Drops the least useful book again and again, until the rest fit and the texture would be worse without any of them.
///
/// Book `i` is column `i + 1` of the `ledger`, whose first and last columns always stay.
pub(super) fn prune(books: &mut Vec<Book>, ledger: Ledger, purse: Purse) {
    let mut selection =
        Selection::new(ledger, books.iter().map(|book| book.texels.len()).enumerate().collect(), purse);
    while let Some(place) = selection.least_useful() {
        let smaller = selection.without(place);
        if selection.fits() && smaller.distortion > selection.distortion {
            break;
        }
        selection = smaller;
    }
    let mut numbers = 0..;
    books.retain(|_| {
        numbers.next().is_some_and(|number| selection.books.iter().any(|&(kept, _)| kept == number))
    });
}

/// Some of the books, and what the sample makes of them.
struct Selection {
    /// The columns of the other books are struck out.
    ledger: Ledger,
    /// The number and the words of each book.
    books: Vec<(usize, usize)>,
    purse: Purse,
    /// The lambda at which the codes take the bits that the books leave.
    lambda: f32,
    /// The distortion when they take exactly those bits.
    distortion: f64,
}

impl Selection {
    fn new(ledger: Ledger, books: Vec<(usize, usize)>, purse: Purse) -> Self {
        // While there are too many books, those that will be kept are taken to be of the mean size.
        let book_bits = bits_of(&books) * MOST_BOOKS as f64 / books.len().max(MOST_BOOKS) as f64;
        let free_bits = purse.free_bits as f64;
        let code_bits = purse.share * (free_bits - book_bits.min(MOST_BOOK_SHARE * free_bits));
        let lambda = rough_lambda(&ledger, Limit::Bits(code_bits as u64));
        let unspent = code_bits - ledger.totals(ledger.all(), lambda).bits as f64;
        // Each bit that is left over would buy lambda's worth of distortion.
        let distortion =
            ledger.distortion(&ledger.choices(ledger.all(), lambda)) - f64::from(lambda) * unspent;
        Self { ledger, books, purse, lambda, distortion }
    }

    fn fits(&self) -> bool {
        self.books.len() <= MOST_BOOKS
            && bits_of(&self.books) <= MOST_BOOK_SHARE * self.purse.free_bits as f64
    }

    /// The place of the book that saves the least Lagrangian cost beyond that of its own bits.
    fn least_useful(&self) -> Option<usize> {
        let savings = savings(&self.ledger, self.lambda);
        let worth = |place: &usize| {
            let (number, words) = self.books[*place];
            savings[number + 1] - f64::from(self.lambda) * self.purse.share * 32.0 * words as f64
        };
        (0..self.books.len()).min_by(|a, b| worth(a).total_cmp(&worth(b)))
    }

    fn without(&self, place: usize) -> Self {
        let (mut ledger, mut books) = (self.ledger.clone(), self.books.clone());
        ledger.strike_out(books.remove(place).0 + 1);
        Self::new(ledger, books, self.purse)
    }
}

fn bits_of(books: &[(usize, usize)]) -> f64 {
    32.0 * books.iter().map(|&(_, words)| words).sum::<usize>() as f64
}

/// For each class, how much the Lagrangian cost would rise if its blocks had to take their second choice.
fn savings(ledger: &Ledger, lambda: f32) -> Vec<f64> {
    let mut savings = vec![0.0; ledger.bits.len()];
    for block in ledger.all() {
        let (mut best, mut lowest, mut next) = (0, f32::MAX, f32::MAX);
        for class in 0..savings.len() {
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
