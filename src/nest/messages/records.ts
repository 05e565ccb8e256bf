import { MqttRecord, NatsRecord } from '@nestjs/microservices';
import { map } from 'rxjs';
import { interceptFirst } from '../internals.js';
import type { Sending } from './link.js';

/** Parts a record of Nest's builders into its data and how that is to be sent. Any other value is all data. */
export function openRecord(value: unknown): [data: unknown, sending: Sending] {
  if (value instanceof MqttRecord) return [value.data, { mqtt: value.options }];
  if (value instanceof NatsRecord) return [value.data, { headers: value.headers }];
  return [value, {}];
}

/** By the context of each open request: how its latest result is to be sent. */
export const replySendings: WeakMap<object, Sending> = new WeakMap();

let isInstalled = false;

/** Opens each record that answers a request, before it is encoded. Call it after `decodeForHandlers`. Idempotent. */
export function openReturnedRecords(): void {
  if (isInstalled) return;
  isInstalled = true;
  interceptFirst(
    {
      intercept: (call, next) =>
        next.handle().pipe(
          map((result) => {
            const [data, sending] = openRecord(result);
            replySendings.set(call.switchToRpc().getContext(), sending);
            return data;
          }),
        ),
    },
    ([, context]) => replySendings.has(context as object),
  );
}
