//! Draws the pictures of `docs/algorithms.md`, in `docs/drawings`.

mod hardware;
mod own;
mod sheet;

fn main() -> std::io::Result<()> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/drawings");
    std::fs::create_dir_all(&folder)?;
    let drawings = [
        ("cd", own::cd()),
        ("vq", own::vq()),
        ("nvq", own::nvq()),
        ("avq", own::avq()),
        ("bc1", hardware::bc1()),
        ("bc7", hardware::bc7()),
        ("bc6h", hardware::bc6h()),
        ("astc", hardware::astc()),
    ];
    drawings.into_iter().try_for_each(|(name, svg)| std::fs::write(folder.join(format!("{name}.svg")), svg))
}
