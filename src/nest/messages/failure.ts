import type { Logger } from '@nestjs/common';
import type { NsonError } from '../../errors/error.js';

/** An error as it travels, in the shape of Nest's own. */
export type Failure = { status: 'error'; message: string; code?: string; path?: string };

/** Told of an error, and of the pattern, topic or connection that it came from. */
export type OnError = (error: unknown, source: string) => void;

/** Stands for an error that the peer may not see. */
export const INTERNAL_FAILURE: Failure = { status: 'error', message: 'Internal server error' };

/** What the peer learns of its own mistake. */
export function failureOf({ message, code, path }: NsonError): Failure {
  return { status: 'error', message, code, path };
}

const LONGEST_LOG_LINE = 1000;

/** Reports without ever throwing. A peer chooses topics and keys, so the log gets them quoted. */
export function reporter(logger: Logger, onError?: OnError): OnError {
  const log: OnError = (error, source) => {
    const message = (error as Error | undefined)?.message ?? error;
    const text = typeof message === 'string' ? message : 'an error without a message';
    logger.error(JSON.stringify(`${source}: ${text}`.slice(0, LONGEST_LOG_LINE)));
  };
  if (!onError) return log;
  return async (error, source) => {
    try {
      await onError(error, source);
    } catch (thrown) {
      log(thrown, 'onError');
    }
  };
}
