export { TnxConversion } from "./conversion.js";
export { TnxError } from "./error.js";
export { parseTnx } from "./file.js";
export { TnxTexture } from "./texture.js";
export type TnxFile = import("./file.js").TnxFile;
export type SamplerOptions = import("./wgsl.js").SamplerOptions;
export type Target = import("./wgsl.js").Target;
export { decoderWgsl, samplerWgsl, transcoderWgsl } from "./wgsl.js";
