//! Tells a JavaScript function of an encode's progress, from within the encode.

use js_sys::Function;
use std::cell::RefCell;
use texnodal::Progress;
use wasm_bindgen::JsValue;

/// The function hears of progress in steps of at least this, since each call out of the module takes time.
const LEAST_STEP: f32 = 0.01;

thread_local! {
    /// The function, and the fraction that it last heard. They are kept here since the library's watcher must be `Send`, which
    /// no JavaScript value is. The module has only one thread.
    static LISTENER: RefCell<Option<(Function, f32)>> = const { RefCell::new(None) };
}

/// Runs `work`, and cancels it if `tell` returns anything but true.
pub(crate) fn telling<T>(tell: Function, work: impl FnOnce(&Progress) -> T) -> T {
    LISTENER.set(Some((tell, 0.0)));
    let result = work(&Progress::watched(report));
    LISTENER.set(None);
    result
}

fn report(progress: &Progress) {
    let Some((tell, mut told)) = LISTENER.take() else { return };
    let fraction = progress.fraction();
    if fraction >= told + LEAST_STEP {
        told = fraction;
        if tell.call1(&JsValue::NULL, &fraction.into()) != Ok(JsValue::TRUE) {
            progress.cancel();
            return;
        }
    }
    LISTENER.set(Some((tell, told)));
}
