export { type DecodeStreamOptions, decodeItems, decodeStream } from './decode.js';
export { type EncodeStreamOptions, encodeItems, encodeStream } from './encode.js';
export { DecoderStream, EncoderStream } from './web.js';
