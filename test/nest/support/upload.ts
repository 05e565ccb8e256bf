import 'reflect-metadata';
import { Type } from 'class-transformer';
import { Allow, Max, ValidateBy, ValidateNested } from 'class-validator';
import { array, binary, map, NsonField, string, typedArray, u8, u64 } from 'nson';

export const checks = { count: 0 };

export class Part {
  @NsonField(u8) @Max(100) level = 1;
}

/** Holds each kind of value that class-transformer damages. */
export class Upload {
  @NsonField(u64) @Allow() id = 2n ** 60n;
  @NsonField(binary) @Allow() bytes = Uint8Array.of(1, 2, 3);
  @NsonField(typedArray(Float32Array)) @Allow() samples = Float32Array.of(0.5);
  @NsonField(map(string, u8)) @Allow() counts = new Map([['a', 1]]);
  @NsonField(array(Part)) @ValidateNested() @Type(() => Part) parts = [new Part()];
  @NsonField(u8)
  @ValidateBy({ name: 'counted', validator: { validate: () => ++checks.count > 0 } })
  @Max(10)
  rank = 1;
}

export const upload = (fields = {}) => Object.assign(new Upload(), fields);
export const part = (level) => Object.assign(new Part(), { level });
