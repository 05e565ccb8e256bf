/** Where a value stands. Its row takes in the bytes from `start`, which may begin with a key. */
export interface Place {
  readonly start: number;
  /** Where the key ends; `start` if there is none. */
  readonly keyEnd: number;
  readonly depth: number;
  readonly label: string;
  /** The declared type, where that says more than the type on the wire. */
  readonly type?: string;
}

/** One line of the listing. Its texts are safe to print. */
export interface Row extends Place {
  readonly end: number;
  readonly type: string;
  readonly value: string;
  /** Inside a frame: the bytes to show in place of the input's, and the offset of the first. */
  readonly unpacked?: { readonly bytes: Uint8Array; readonly start: number };
  /** What sort of value it is, which decides its colour. */
  readonly tone: 'text' | 'data' | 'note';
}

/** Rows, made as they are asked for. A `Fault` ends them where the input is broken. */
export type Rows = Generator<Row, void>;
