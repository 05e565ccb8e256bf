import { Logger } from '@nestjs/common';
import { loadRules } from '../../host/class-rules.js';
import { encodePayload, type PayloadOptions } from '../payload.js';

/** Until class-transformer has loaded, nothing knows what `@Exclude` hides, so pushed data waits. */
let canHide = false;

/** Lets `push` and `broadcast` send at once from the time that this resolves. */
export async function preparePushing(): Promise<void> {
  await loadRules();
  canHide = true;
}

/** Encodes data without its hidden fields, and hands it to `send`. */
export function pushWith(send: (bytes: Uint8Array) => void, data: unknown, options?: PayloadOptions): void {
  const encodeAndSend = (): void => send(encodePayload(data, options));
  if (canHide) encodeAndSend();
  else
    preparePushing()
      .then(encodeAndSend)
      .catch((error) => new Logger('broadcast').error(error));
}
