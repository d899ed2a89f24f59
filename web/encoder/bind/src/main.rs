//! Usage: `texnodal-bind MODULE.wasm FOLDER`

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, module, folder] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: texnodal-bind MODULE.wasm FOLDER".into());
    };
    let mut glue = Bindgen::new();
    glue.input_path(module).out_name("texnodal").web(true)?.typescript(true).remove_name_section(true);
    // After a trap, the module's memory is in no known state, so encoder.js starts it afresh.
    glue.reset_state_function(true);
    Ok(glue.generate(folder)?)
}
