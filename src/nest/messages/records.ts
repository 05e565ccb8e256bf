import { MqttRecord, NatsRecord } from '@nestjs/microservices';
import type { Sending } from './link.js';

/** Parts a record of Nest's builders into its data and how that is to be sent. Any other value is all data. */
export function openRecord(value: unknown): [data: unknown, sending: Sending] {
  if (value instanceof MqttRecord) return [value.data, { mqtt: value.options }];
  if (value instanceof NatsRecord) return [value.data, { headers: value.headers }];
  return [value, {}];
}
