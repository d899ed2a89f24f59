export function crc32(parts: Uint8Array[]): number;
