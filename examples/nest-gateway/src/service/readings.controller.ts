import { Controller, Get } from '@nestjs/common';
import { EventPattern, Payload } from '@nestjs/microservices';
import { Reading } from '../dto.js';
import { ReadingsService } from './readings.service.js';

/** Readings come in over MQTT and go out over HTTP. */
@Controller('readings')
export class ReadingsController {
  constructor(private readonly readings: ReadingsService) {}

  /** Only a message that decodes and passes the validators gets here. */
  @EventPattern('sensors/+/reading')
  receive(@Payload() reading: Reading): void {
    this.readings.add(reading);
  }

  /** The `Accept` header chooses between NSON and JSON. */
  @Get()
  list(): Reading[] {
    return [...this.readings.recent];
  }
}
