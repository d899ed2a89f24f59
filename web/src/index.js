export { TnxConversion } from './conversion.js';
export { TnxError } from './error.js';
export { parseTnx } from './file.js';
export { TnxTexture } from './texture.js';
export { decoderWgsl, samplerWgsl, transcoderWgsl } from './wgsl.js';

/** @typedef {import('./file.js').TnxFile} TnxFile */
/** @typedef {import('./wgsl.js').SamplerOptions} SamplerOptions */
/** @typedef {import('./wgsl.js').Target} Target */
