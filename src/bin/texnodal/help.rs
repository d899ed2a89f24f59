//! The examples with which each page of help opens.

use clap::Command;

/// Clap's own page, but with the examples between the summary and the usage.
const PAGE: &str = "{about}\n\n{before-help}{usage-heading} {usage}\n\n{all-args}{after-help}";

const OF_THE_COMMAND: &[&str] = &[
    "model scene.gltf --target web -o scene.glb",
    "encode art --role auto --target desktop -o built",
    "compare brick.png --report brick.html",
];

fn examples_of(subcommand: &str) -> &'static [&'static str] {
    match subcommand {
        "encode" => &[
            "encode brick.png --role color --target desktop -o brick.ktx2",
            "encode art --role auto --target phone -o built",
            "encode brick.png -f avq --bits 2 --mipmaps -o brick.tnx",
        ],
        "model" => &["model scene.gltf --target web -o scene.glb"],
        "build" => &["build", "build texnodal.toml --target desktop"],
        "decode" => &["decode brick.tnx -o decoded.png"],
        "transcode" => &["transcode brick.tnx -f bc7 -o brick.dds"],
        "info" => &["info brick.tnx"],
        "compare" => {
            &["compare brick.png -f avq:2,bc1,astc --report brick.html", "compare brick.png brick.tnx"]
        }
        "view" => &["view brick.png -f avq:2,bc7"],
        "bench" => &["bench --size 256 -f avq --test bilinear"],
        "shader" => &["shader brick.tnx --name albedo"],
        _ => &[],
    }
}

/// The `command`, with examples for itself and for each of its subcommands.
pub(super) fn with_examples(command: Command) -> Command {
    showing(command, OF_THE_COMMAND).mut_subcommands(|subcommand| {
        let examples = examples_of(subcommand.get_name());
        showing(subcommand, examples)
    })
}

fn showing(command: Command, examples: &[&str]) -> Command {
    let heading = match examples {
        [] => return command,
        [_] => "Example:",
        _ => "Examples:",
    };
    let style = command.get_styles().get_header();
    let lines: String = examples.iter().map(|example| format!("\n  texnodal {example}")).collect();
    let text = format!("{style}{heading}{style:#}{lines}");
    command.help_template(PAGE).before_help(text)
}
