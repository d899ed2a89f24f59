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
  constructor(kind, message) {
    super(message);
    this.name = 'TnxError';
    this.kind = kind;
  }
}

/** @type {(holds: unknown, kind: ErrorKind, message: string) => asserts holds} */
export const ensure = (holds, kind, message) => {
  if (!holds) throw new TnxError(kind, message);
};
