//! The list of tests, for each version of wgpu.

use crate::{
    astc, command, conversions, decoding, device, encoding, failures, filters, hdr, needs, quad, sampling,
    tests, transcoding,
};

pub fn run() {
    let missing = device::adapter().is_none().then(|| "no GPU adapter: see scripts/test".into());
    let tests = tests![
        decoding::every_variant_decodes_as_its_twin_at_odd_sizes,
        decoding::random_payloads_decode_as_their_twins,
        decoding::a_level_larger_than_one_piece_reads_back_whole,
        decoding::one_level_decodes_into_the_callers_texture,
        decoding::random_bc_blocks_agree_with_the_devices_decoder,
        decoding::a_level_of_the_callers_texture_is_checked,
        decoding::the_async_forms_read_the_same,
        decoding::a_device_without_astc_gets_the_cpus_decode,
        conversions::every_level_draws_rightly_at_any_width,
        conversions::each_shape_binds_as_what_it_is,
        conversions::a_conversion_spreads_over_submissions,
        conversions::a_level_of_several_bands_is_whole,
        conversions::a_level_decodes_into_any_level_and_layer_of_the_callers_texture,
        failures::limits_and_missing_features_are_errors_that_name_the_way_out,
        failures::a_lost_device_is_an_error,
        failures::a_refused_pipeline_is_an_error_each_time,
        failures::the_best_form_gets_by_without_a_refused_transcoder,
        failures::a_refused_texture_or_buffer_is_an_error,
        failures::a_cube_reads_back_rightly_or_not_at_all,
        sampling::explicit_levels_agree_with_the_devices_sampler,
        sampling::avq_filters_across_cells_and_seams_at_every_size,
        sampling::derivatives_and_anisotropy_agree_with_the_devices_sampler,
        sampling::one_pipeline_serves_textures_of_any_size_and_two_formats,
        filters::the_mean_of_stochastic_samples_converges_to_the_exact_filter,
        filters::wild_derivatives_end_in_a_bounded_number_of_taps,
        filters::a_specialized_sampler_draws_the_same,
        filters::a_cube_agrees_with_the_devices_cube_sampler,
        filters::a_vertex_shader_reads_a_height_map,
        quad::it_is_better_than_stochastic_at_every_scale,
        quad::edges_are_like_any_other_place,
        quad::levels_fade_into_each_other_and_layers_stay_apart,
        quad::coordinates_that_stand_still_or_are_far_away_are_sampled_rightly,
        transcoding::every_kind_of_block_transcodes_as_its_twin,
        transcoding::our_formats_transcode_as_their_twins_at_odd_sizes,
        transcoding::the_best_form_is_native_blocks_or_else_plain_texels,
        transcoding::one_call_draws_any_format_at_any_size,
        transcoding::the_command_writes_the_same_file_on_either_device,
        encoding::a_render_target_gets_the_blocks_of_the_transcoder,
        encoding::bc1_is_nearly_as_good_as_the_transcoders,
        encoding::mips_are_means_in_linear_light,
        encoding::half_floats_become_bc6h,
        encoding::arrays_and_depth_are_encoded_and_other_textures_are_refused,
        hdr::half_floats_decode_as_their_twins,
        hdr::the_sampler_and_the_native_texture_give_the_same_light,
        hdr::the_command_decodes_and_times_half_floats,
        command::decode_and_compare_use_the_gpu,
        command::bench_measures_every_test_beside_its_baseline,
    ];
    let mut trials = needs::trials("gpu", missing, tests);
    let missing =
        device::adapter_with_astc().is_none().then(|| "no adapter has ASTC: Mesa's OpenGL does".into());
    let tests = tests![
        astc::the_devices_sampler_draws_our_files,
        encoding::a_device_with_astc_draws_what_it_has_encoded,
        astc::basis_formats_are_drawn_as_the_device_can,
        astc::the_devices_sampler_draws_the_transcoders_blocks
    ];
    trials.extend(needs::trials("astc", missing, tests));
    needs::run(trials)
}
