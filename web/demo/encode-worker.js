// Encodes one file for encode.js, off the page's thread.

import { encode, picture } from '../src/encoder.js';

/** @typedef {Awaited<ReturnType<typeof picture>>} Picture */
/** @typedef {Pick<import('../src/encoder.js').Texture, 'description' | 'report' | 'warnings' | 'extension'>} Facts */
/** @typedef {Facts & {bytes: Uint8Array<ArrayBuffer>, picture: Picture}} Result */
/** @typedef {{source: Picture} | {fraction: number} | {result: Result} | {error: string}} Message */

/** @type {(message: Message) => void} */
const send = message => postMessage(message);

/** @type {(event: MessageEvent<{file: File, options: Record<string, string>}>) => Promise<void>} */
globalThis.onmessage = async ({ data: { file, options } }) => {
  try {
    send({ source: await picture(file) });
    const texture = await encode(file, { ...options, onProgress: fraction => send({ fraction }) }), bytes = texture.toBytes();
    send({ result: { ...texture, bytes, picture: await picture(bytes) } });
  } catch (error) {
    send({ error: /** @type {Error} */ (error).message });
  }
};
