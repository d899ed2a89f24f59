//! Real files, and readers and windows that we did not write. The corpus is in `TEXNODAL_CORPUS`, or else in
//! `../shared/corpus`; `.ci/run` installs the tools.

#[path = "../common/cli.rs"]
mod cli;
#[path = "../common/mod.rs"]
mod common;
mod examples;
mod files;
#[path = "../common/gltf.rs"]
mod gltf;
mod hdr;
mod manual;
#[path = "../common/needs.rs"]
mod needs;
#[path = "../common/project.rs"]
mod project;
mod purposes;
mod quality;
mod rate_control;
mod sources;
mod tools;
mod windows;

use std::path::PathBuf;
use std::process::Command;

fn corpus() -> PathBuf {
    std::env::var_os("TEXNODAL_CORPUS").map_or(common::root().join("../shared/corpus"), PathBuf::from)
}

/// The files of one of the corpus's folders, in order.
fn files_in(folder: &str) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        corpus().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{folder} is empty");
    paths
}

fn script(program: &str, name: &str) -> Command {
    let mut command = Command::new(program);
    command.arg(common::root().join("tests/tools").join(name));
    command
}

fn main() {
    let no_corpus = (!corpus().is_dir()).then(|| "no corpus: set TEXNODAL_CORPUS".to_owned());
    let probe = "python3 -c 'import PIL' && test -d tests/tools/node_modules && for tool in node chromium Xvfb xdotool astcenc ninja; do command -v $tool || exit 1; done";
    let has_tools = Command::new("sh")
        .current_dir(common::root())
        .args(["-c", probe])
        .output()
        .is_ok_and(|output| output.status.success());
    let no_tools =
        (!has_tools).then(|| "no Pillow, Node, Chromium, Xvfb, astcenc or Ninja: see .ci/run".to_owned());
    let on_the_corpus = tests![
        files::textures_from_other_tools_match_their_pictures,
        files::faulty_inputs_give_their_expected_pictures,
        files::faulty_inputs_open_or_say_why_not,
        files::other_formats_are_refused_by_name,
        files::files_of_basis_universal_decode_as_it_does,
        files::our_ktx2_descriptors_match_other_tools,
        hdr::bc6h_keeps_up_with_ispc,
        hdr::hdr_textures_from_other_tools_open,
        purposes::each_grade_is_a_quality_on_every_target,
        purposes::the_helmet_is_a_smaller_download_on_the_web,
        quality::astc_keeps_up_with_astcenc,
        quality::astc_gives_grey_its_partitions,
        quality::transcoding_loses_little,
        quality::transcoding_keeps_art,
        quality::avq_is_better_than_astc_at_its_size,
        quality::the_targets_hold_on_the_photos,
        quality::bc7_and_nvq_keep_up_with_their_peers_on_the_textures,
        sources::floats_mips_and_faces_give_their_expected_values,
        sources::a_mask_and_a_height_keep_their_values,
        rate_control::auto_reaches_its_target_in_mips_sprites_and_layers,
        rate_control::a_ramp_is_small_and_a_small_texture_is_good,
        rate_control::more_bits_give_leaves_more_quality,
        rate_control::bricks_keep_their_normals_and_their_moss,
    ];
    let with_tools = tests![
        examples::the_model_example_draws_every_way_like_the_original,
        examples::the_model_example_answers_its_keys,
        manual::the_commands_of_the_manual_run,
        manual::each_page_of_help_opens_with_examples_that_run,
        manual::the_links_of_the_manual_lead_somewhere,
        purposes::ninja_builds_the_same_files,
        tools::astcenc_reads_our_files_and_we_read_its,
        tools::pillow_reads_our_dds,
        tools::ktx_parse_reads_our_ktx2,
        windows::the_viewer_exposes_an_hdr_image,
        windows::the_viewer_has_the_figure_of_encode,
        windows::the_viewer_tests_alpha_over_a_backdrop,
        windows::the_viewer_unpacks_and_lights_normals,
        windows::the_viewer_picks_rdo,
        windows::the_viewer_answers_keys_and_the_mouse,
    ];
    let mut trials = needs::trials("corpus", no_corpus.clone(), on_the_corpus);
    trials.extend(needs::trials("tools", no_tools.clone(), with_tools));
    trials.extend(needs::trials("corpus", no_corpus.or(no_tools), tests![tools::images_load_as_in_pillow]));
    needs::run(trials)
}
