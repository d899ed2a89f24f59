//! `fxc FILE ENTRY PROFILE FLAGS` compiles HLSL with `d3dcompiler_47.dll`, as wgpu does, and prints what it says.

use std::ffi::{CString, c_char, c_void};
use std::process::ExitCode;
use std::ptr::{null, null_mut};

/// An `ID3DBlob`, which starts with a pointer to its methods.
#[repr(C)]
struct Blob(&'static BlobMethods);

#[repr(C)]
struct BlobMethods {
    of_every_interface: [usize; 3],
    get_buffer_pointer: unsafe extern "system" fn(*mut Blob) -> *const u8,
    get_buffer_size: unsafe extern "system" fn(*mut Blob) -> usize,
}

#[link(name = "d3dcompiler_47")]
unsafe extern "system" {
    fn D3DCompile(
        source: *const u8,
        length: usize,
        name: *const c_char,
        defines: *const c_void,
        include: *const c_void,
        entry: *const c_char,
        profile: *const c_char,
        flags: u32,
        effect_flags: u32,
        code: *mut *mut Blob,
        messages: *mut *mut Blob,
    ) -> i32;
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, entry, profile, flags] = &arguments[..] else {
        return Err("usage: fxc FILE ENTRY PROFILE FLAGS".into());
    };
    let (source, flags) = (std::fs::read(file)?, flags.parse()?);
    let (entry, profile) = (CString::new(&**entry)?, CString::new(&**profile)?);
    let (mut code, mut messages) = (null_mut(), null_mut::<Blob>());
    // SAFETY: every pointer is to a local that outlives the call, and those that are null are optional. The library has
    // no interface but this one of C's.
    let status = unsafe {
        let (text, length, entry, profile) =
            (source.as_ptr(), source.len(), entry.as_ptr(), profile.as_ptr());
        D3DCompile(text, length, null(), null(), null(), entry, profile, flags, 0, &mut code, &mut messages)
    };
    if !messages.is_null() {
        // SAFETY: the blob is never released, and it owns as many bytes as it reports.
        let text = unsafe {
            let methods = (*messages).0;
            std::slice::from_raw_parts(
                (methods.get_buffer_pointer)(messages),
                (methods.get_buffer_size)(messages),
            )
        };
        eprintln!("{}", String::from_utf8_lossy(text));
    }
    Ok(if status < 0 { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
