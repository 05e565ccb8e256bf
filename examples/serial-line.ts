// Listens to a Rust device on a line that loses bytes. Needs cargo; the device is test/interop/src/bin/serial-device.rs.
import { spawn } from 'node:child_process';
import { NsonField, string, u16, u32 } from 'nson';
import { postcardCobs } from 'nson/postcard';
import { decodeStream } from 'nson/stream';

class Sample {
  @NsonField(u16) sequence!: number;
  @NsonField(u32) millivolts!: number;
  @NsonField(string) label!: string;
}

// Its output stands in for a serial port, which is a stream of chunks too.
const device = spawn('cargo', ['run', '--quiet', '--bin', 'serial-device'], {
  cwd: new URL('../test/interop/', import.meta.url),
  stdio: ['ignore', 'pipe', 'inherit'],
});

const samples = decodeStream(Sample, device.stdout, {
  format: postcardCobs,
  // No more than this is held while a frame's zero is missing.
  maxBytes: 64,
  onBadFrame: (error) => console.log(`Bad frame: ${error.code} at byte ${error.offset}`),
});

for await (const { sequence, label, millivolts } of samples) console.log(`#${sequence} ${label}: ${millivolts} mV`);
