import { Injectable, Logger } from '@nestjs/common';
import { NsonError } from 'nson';
import { Subject } from 'rxjs';
import { Reading, Rejection } from '../dto.js';

const KEPT_READINGS = 600;
const LONGEST_REASON = 200;

/** Keeps the latest readings, and announces each message that is accepted or dropped. */
@Injectable()
export class ReadingsService {
  readonly recent: Reading[] = [];
  readonly accepted = new Subject<Reading>();
  readonly rejected = new Subject<Rejection>();
  readonly #logger = new Logger('Readings');

  add(reading: Reading): void {
    if (this.recent.push(reading) > KEPT_READINGS) this.recent.shift();
    this.accepted.next(reading);
  }

  /** Takes the transport's errors. An NsonError is a bad message; others are failures of the connection. */
  report(error: unknown): void {
    if (!(error instanceof NsonError)) {
      this.#logger.error(error);
      return;
    }
    const reason = error.message.slice(0, LONGEST_REASON);
    // The reason may hold a sender's text, so the terminal gets it quoted.
    this.#logger.warn(`Dropped a message: ${JSON.stringify(reason)}`);
    this.rejected.next(Object.assign(new Rejection(), { at: new Date(), code: error.code, reason }));
  }
}
