//! A surface of BC6H blocks, and the part of the shader that is written from the table of modes.

use super::block::decode;
use super::modes::{MODES, Mode, Run};
use crate::codec::bptc;
use crate::image::{HalfTexel, Size, Texel};
use crate::texture::{Layout, Parameter, ParameterWords, Surface, decode_exposed_band};

#[derive(Debug)]
pub struct Bc6h {
    pub is_signed: bool,
}

impl Layout for Bc6h {
    fn parameter_words(&self) -> ParameterWords {
        [self.is_signed.into(), 0, 0, 0]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::Signed(self.is_signed)]
    }

    fn surface_words(&self, size: Size) -> usize {
        4 * size.blocks()
    }

    fn decode_band(&self, surface: &Surface, row: usize, band: &mut [Texel]) {
        decode_exposed_band(self, surface, row, band);
    }

    fn decode_hdr_band(&self, surface: &Surface, row: usize, band: &mut [HalfTexel]) {
        let columns = surface.size.columns();
        for (column, block) in surface.words.as_chunks().0[row * columns..][..columns].iter().enumerate() {
            for (line, texels) in
                band.chunks_mut(surface.size.width).zip(decode(block, self.is_signed).chunks(4))
            {
                line[4 * column..].iter_mut().zip(texels).for_each(|(out, texel)| *out = *texel);
            }
        }
    }

    fn wgsl_constants(&self) -> String {
        format!(
            "const tnx_block_words = 4u;\nconst tnx_signed = {};\n{}\nfn tnx_stored_ends(block: vec4u, mode: u32) -> tnx_Stored {{\n    switch mode {{\n{}        \
             default: {{ return tnx_Stored(vec3u(), vec3u(), vec3u(), vec3u(), 16u, vec3u(16u)); }}\n    }}\n}}\n",
            self.is_signed,
            bptc::wgsl(),
            MODES.iter().map(wgsl_case).collect::<String>(),
        )
    }
}

/// The case of a switch that gathers one mode's endpoints.
fn wgsl_case(Mode { number, precision, widths: [red, green, blue], runs, .. }: &Mode) -> String {
    let value = |end: usize, channel: usize| {
        let own = runs.iter().filter(|run| (run.end, run.channel) == (end, channel) && run.bits > 0);
        own.flat_map(wgsl_terms).reduce(|all, term| format!("{all} | {term}")).unwrap_or("0u".into())
    };
    let end =
        |end: usize| format!("                vec3u({}),\n", [0, 1, 2].map(|c| value(end, c)).join(", "));
    format!(
        "        case {number}u: {{\n            return tnx_Stored(\n{}                {precision}u,\n                \
         vec3u({red}u, {green}u, {blue}u),\n            );\n        }}\n",
        (0..4).map(end).collect::<String>(),
    )
}

/// For each word of the block that has bits of this run, an expression that moves them to their place in the value.
/// These are written out, since a call for each of the modes' runs would be inlined and slow to compile.
fn wgsl_terms(&Run { bits, in_block, in_value, .. }: &Run) -> impl Iterator<Item = String> {
    let end = in_block + bits;
    (in_block / 32..end.div_ceil(32)).map(move |word| {
        let (first, after) = (in_block.max(32 * word), end.min(32 * word + 32));
        let (from, to) = (first % 32, in_value + first - in_block);
        let mask = ((1_u32 << (after - first)) - 1) << to;
        let direction = if from >= to { ">>" } else { "<<" };
        format!("((block[{word}] {direction} {}u) & {mask:#x}u)", from.abs_diff(to))
    })
}
