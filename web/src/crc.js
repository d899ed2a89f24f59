const TABLE = new Uint32Array(256).map((_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte >>> 1 ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

/**
 * The CRC-32, as in zlib, of some parts in turn.
 * @type {(parts: Uint8Array[]) => number}
 */
export function crc32(parts) {
  let crc = ~0;
  for (const part of parts) {
    for (let at = 0; at < part.length; at++) crc = crc >>> 8 ^ TABLE[(crc ^ part[at]) & 255];
  }
  return ~crc >>> 0;
}
