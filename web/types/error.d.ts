/**
 * The last four come only from the encoder.
 * @typedef {'malformed' | 'unsupported' | 'invalid-argument' | 'device' | 'too-large' | 'alpha-loss' | 'target-missed' | 'aborted'} ErrorKind
 */
/** A file that cannot be read, an argument that does not apply, or a device that lacks something. */
export class TnxError extends Error {
    /**
     * @param {ErrorKind} kind
     * @param {string} message
     */
    constructor(kind: ErrorKind, message: string);
    kind: ErrorKind;
}
/** @type {(holds: unknown, kind: ErrorKind, message: string) => asserts holds} */
export const ensure: (holds: unknown, kind: ErrorKind, message: string) => asserts holds;
/**
 * The last four come only from the encoder.
 */
export type ErrorKind = "malformed" | "unsupported" | "invalid-argument" | "device" | "too-large" | "alpha-loss" | "target-missed" | "aborted";
