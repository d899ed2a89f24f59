
// What the command has put in the page, and the helpers that every part uses.
'use strict';

/**
 * How a picture's errors are found: against which texels, in how many channels, and what its alpha means.
 * @typedef {{reference: number, channels: number, alpha: string}} Scored
 */
/**
 * The source or a row, on the stage. `texels` is a place in the list of those. The source is not `scored`.
 * @typedef {{label: string, texels: number, premultiplied: boolean, srgb: boolean, scored?: Scored}} Picture
 */
/** @typedef {{width: number, height: number, depth: number, base: ?number, data: string}} PackedTexels */
/**
 * A line of `compare --json`.
 * @typedef {{variant: string, group: number, [figure: string]: any}} Row
 */
/** @typedef {{title: string, caption: string, image: string}} Figure */
/**
 * @typedef {object} Data
 * @property {string} name The image in the pictures.
 * @property {?string} folder The folder over which the rows are means.
 * @property {Row[]} rows
 * @property {string[]} groups What each group of rows was scored on.
 * @property {string[][]} table The heading, and then the cells of each row.
 * @property {string[]} notes
 * @property {string[]} failures
 * @property {Picture[]} pictures
 * @property {PackedTexels[]} texels
 * @property {Figure[]} figures
 */

/** @type {(id: string) => any} */
const $ = id => document.getElementById(id);

/** @type {Data} */
const data = JSON.parse($('data').textContent);

/**
 * Adds an element. Names of files only ever become text nodes.
 * @type {(parent: Element, name: string, attributes?: Record<string, string | number>, text?: string) => any}
 */
function append(parent, name, attributes = {}, text = '') {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return element;
}

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
