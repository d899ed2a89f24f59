//! The direction of imports, read from the source with syn.

use crate::common::root;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module as its path from the crate's root.
type Module = Vec<String>;

/// Each module that is a file, and those that it names.
type Graph = BTreeMap<Module, BTreeSet<Module>>;

/// The library calls the runtime's modules `crate::runtime::NAME`, so one graph holds both under that name.
const RUNTIME: &str = "runtime";

/// The top modules of the runtime and then of the library. Each may import only from the rows above its own.
const LAYERS: &[&[&str]] = &[
    &["runtime::error"],
    &["runtime::simd", "runtime::values"],
    &["runtime::image", "runtime::warning"],
    &["runtime::texture"],
    &["runtime::codec"],
    &["runtime::format"],
    &["runtime::container", "runtime::transcode"],
    &["runtime::drawing"],
    &["runtime::gpu", "runtime::supplied"],
    // The roots only re-export.
    &["runtime"],
    &["container", "files", "options", "progress"],
    &["cluster", "source"],
    &["metrics", "segment"],
    &["codec", "purpose"],
    &["encode", "supplies"],
    &["pipeline"],
    &["compare", "model"],
    &["json"],
    &["project"],
    &[""],
];

/// What differs between versions of wgpu. The files of the device are given these by their parents.
const BY_VERSION: [&str; 4] = ["wgpu", "TEXTURE", "make_bindable", "is_cube_on_gl"];

fn read_modules(file: &Path, module: Module, sources: &mut BTreeMap<Module, String>) {
    let text = std::fs::read_to_string(file).unwrap();
    for item in syn::parse_file(&text).unwrap().items {
        if let syn::Item::Mod(syn::ItemMod { ident, content: None, .. }) = item {
            let plain = file.with_file_name(format!("{ident}.rs"));
            let child = if plain.exists() { plain } else { file.with_file_name(format!("{ident}/mod.rs")) };
            read_modules(&child, [module.clone(), vec![ident.to_string()]].concat(), sources);
        }
    }
    sources.insert(module, text);
}

/// Every path in `tokens`, with a `use` tree's braces multiplied out. Tokens also reach into macros.
fn paths(tokens: TokenStream, prefix: &[String], found: &mut Vec<Vec<String>>) {
    let (mut path, mut colons) = (prefix.to_vec(), 2);
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == ':' => colons += 1,
            // `pub(in crate::codec)` imports nothing, and tests may import what they like.
            TokenTree::Ident(word) if word == "pub" || word == "tests" => {
                tokens.next_if(|next| matches!(next, TokenTree::Group(_)));
            }
            TokenTree::Ident(word) => {
                if std::mem::take(&mut colons) != 2 {
                    found.push(std::mem::replace(&mut path, prefix.to_vec()));
                }
                path.push(word.to_string());
            }
            TokenTree::Group(group) if std::mem::take(&mut colons) == 2 => {
                paths(group.stream(), &std::mem::take(&mut path), found)
            }
            // An exported macro names the items of its own file by their public paths. Those are not imports.
            TokenTree::Group(group) if group.stream().to_string() == "macro_export" => {
                tokens.find(|next| matches!(next, TokenTree::Group(_)));
            }
            TokenTree::Group(group) => paths(group.stream(), &[], found),
            _ => colons = 0,
        }
    }
    found.push(path);
}

fn is_in_runtime(module: &Module) -> bool {
    module.first().is_some_and(|first| first == RUNTIME)
}

fn graph(sources: &BTreeMap<Module, String>) -> Graph {
    let imports = |(module, text): (&Module, &String)| {
        let mut found = Vec::new();
        paths(text.parse().unwrap(), &[], &mut found);
        let target = |path: Vec<String>| {
            let whole = match path.split_first()? {
                (_, []) => return None,
                (first, [name]) if first == "super" && BY_VERSION.contains(&name.as_str()) => return None,
                (first, rest) if first == "crate" => {
                    [&module[..usize::from(is_in_runtime(module))], rest].concat()
                }
                (first, rest) if first == "super" => [module.split_last()?.1, rest].concat(),
                _ => [&module[..], &path].concat(),
            };
            (0..=whole.len())
                .rev()
                .map(|length| whole[..length].to_vec())
                .find(|file| sources.contains_key(file))
        };
        (module.clone(), found.into_iter().filter_map(target).filter(|other| other != module).collect())
    };
    sources.iter().map(imports).collect()
}

/// Of some crates, each given by its root's file and the module that it stands for.
fn graph_of(crates: &[(&str, &[&str])]) -> Graph {
    let mut sources = BTreeMap::new();
    for (file, module) in crates {
        read_modules(&root().join(file), module_of(module), &mut sources);
    }
    graph(&sources)
}

fn module_of(path: &[&str]) -> Module {
    path.iter().map(|&name| name.to_owned()).collect()
}

fn libraries() -> Graph {
    graph_of(&[("runtime/src/lib.rs", &[RUNTIME]), ("src/lib.rs", &[])])
}

/// The modules that lie on a circle of imports, or lead to one.
fn entangled(mut graph: Graph) -> Vec<String> {
    loop {
        let before: BTreeSet<Module> = graph.keys().cloned().collect();
        graph.retain(|_, imports| !imports.is_disjoint(&before));
        if graph.len() == before.len() {
            return before.iter().map(|module| module.join("::")).collect();
        }
    }
}

#[test]
fn no_files_import_each_other() {
    assert_eq!(entangled(libraries()), [""; 0]);
    assert_eq!(entangled(graph_of(&[("src/bin/texnodal/main.rs", &[])])), [""; 0]);
}

#[test]
fn the_libraries_import_only_from_lower_layers() {
    let top = |module: &Module| module[..module.len().min(1 + usize::from(is_in_runtime(module)))].join("::");
    let layer = |module: &Module| LAYERS.iter().position(|layer| layer.contains(&&*top(module))).unwrap();
    let graph = libraries();
    for importer in [&["codec", "bc7", "fit"][..], &[RUNTIME, "codec", "avq", "decode"]] {
        assert!(graph[&module_of(importer)].contains(&module_of(&[RUNTIME, "simd"])), "{importer:?}");
    }
    for (module, imports) in &graph {
        for other in imports.iter().filter(|other| top(other) != top(module)) {
            assert!(layer(other) < layer(module), "{module:?} imports {other:?}");
        }
    }
}

#[test]
fn clients_use_no_hidden_part_of_the_runtime() {
    for client in
        ["src/bin/texnodal/main.rs", "examples/cube/main.rs", "examples/model/main.rs", "bevy/src/lib.rs"]
    {
        let mut sources = BTreeMap::new();
        read_modules(&root().join(client), Vec::new(), &mut sources);
        for (module, text) in sources {
            let mut found = Vec::new();
            paths(text.parse().unwrap(), &[], &mut found);
            assert!(!found.concat().contains(&"internal".into()), "{module:?} of {client}");
        }
    }
}

#[test]
fn the_runtime_depends_on_no_image_loader_and_no_encoder() {
    let tree = std::process::Command::new(env!("CARGO"))
        .args(
            "tree --locked --package texnodal-runtime --all-features --edges normal --prefix none".split(' '),
        )
        .current_dir(root())
        .output()
        .unwrap();
    let tree = String::from_utf8(tree.stdout).unwrap();
    let crates: BTreeSet<&str> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(crates.contains("ktx2") && crates.contains("wgpu"), "{tree}");
    for heavy in
        ["texnodal", "image", "png", "exr", "tiff", "moxcms", "fast_image_resize", "mzstd", "tempfile"]
    {
        assert!(!crates.contains(heavy), "{heavy}");
    }
}

#[test]
fn a_circle_is_found_in_trees_and_in_macros() {
    let circle = |a: &str, b: &str| {
        let sources = [(vec![], ""), (vec!["a".into()], a), (vec!["b".into()], b)];
        entangled(graph(&sources.into_iter().map(|(module, text)| (module, text.into())).collect()))
    };
    assert_eq!(circle("use crate::{b::{X, Y}, Z};", "fn f() { m!(super::a::g()); }"), ["a", "b"]);
    assert_eq!(circle("use crate::b::X;", "/// [`crate::a`]\npub(in crate::a) fn f() {}"), [""; 0]);
}
