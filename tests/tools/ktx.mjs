// Prints what ktx-parse reads from a KTX2 file.
import { readFileSync } from 'node:fs';
import { read } from 'ktx-parse';

const file = read(readFileSync(process.argv[2]));
const [descriptor] = file.dataFormatDescriptor;
console.log(JSON.stringify({
  vkFormat: file.vkFormat,
  model: descriptor.colorModel,
  transfer: descriptor.transferFunction,
  flags: descriptor.flags,
  channels: descriptor.samples.map(sample => sample.channelType),
  layers: file.layerCount,
  faces: file.faceCount,
  scheme: file.supercompressionScheme,
  levels: file.levels.map(level => file.supercompressionScheme ? level.uncompressedByteLength : level.levelData.length),
}));
