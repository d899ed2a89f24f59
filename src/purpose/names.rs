//! [`Role`], [`Target`] and [`Grade`].

use crate::runtime::values::choices;

choices! {
    /// What a texture holds. It decides the colour space, the treatment of alpha and the mips.
    Role, "role" {
        /// Colour in sRGB, with any alpha as opacity.
        Color = "color",
        /// Colour for an alpha test. Each mip keeps the share of texels that pass the test.
        Cutout = "cutout",
        /// Unit vectors.
        Normal = "normal",
        /// Independent linear channels, such as occlusion, roughness and metalness.
        Data = "data",
        /// One linear channel, which is taken from red.
        Mask = "mask",
        /// Sprites, text and pixel art. They stay near-exact, are never resampled, and have no mips.
        Ui = "ui",
    }
}

choices! {
    /// Where a texture will be drawn. It decides the format and the container.
    Target, "target" {
        /// `avq` in a `.tnx` file, for any wgpu or WebGPU device through our runtime.
        Tnx = "tnx",
        /// BC in a KTX2 file, for engines on desktops.
        Desktop = "desktop",
        /// ASTC in a KTX2 file, for engines on phones and Apple GPUs.
        Phone = "phone",
        /// UASTC or ETC1S in a KTX2 file, for glTF viewers, three.js and Babylon.js.
        Web = "web",
    }
}

choices! {
    /// How good a texture must look. It is a quality and not a size, so a flat map is tiny at every grade.
    #[derive(Default)]
    Grade, "grade" {
        /// The loss can be seen beside the source.
        Small = "small",
        /// The loss can be seen when the texture is magnified.
        #[default]
        Medium = "medium",
        /// The loss is hard to find.
        High = "high",
    }
}
