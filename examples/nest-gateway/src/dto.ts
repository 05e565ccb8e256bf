// The sensors, the service and the page all import these.
import { IsNotEmpty, Max, Min } from 'class-validator';
import { array, bounded, fixed, i16, NsonField, string, timestamp, u16, variant } from 'nson';

/** What a sensor publishes. */
export class Reading {
  @NsonField(bounded(string, 64)) @IsNotEmpty() device!: string;
  @NsonField(timestamp('ms')) at!: Date;
  @NsonField(fixed(i16, 100)) @Min(-40) @Max(85) celsius!: number;
  @NsonField(fixed(u16, 10)) @Max(100) humidity!: number;
}

/** Why the service dropped a message. */
export class Rejection {
  @NsonField(timestamp('ms')) at!: Date;
  @NsonField(string) code!: string;
  @NsonField(string) reason!: string;
}

/** A WebSocket frame is the map `{ event, data }`, which is an adjacently tagged enum. */
export const Frame = variant(
  { history: array(Reading), reading: Reading, rejection: Rejection },
  { tag: 'event', content: 'data' },
);
