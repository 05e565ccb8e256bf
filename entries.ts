/** The source of each entry of the package, by its name under `dist/`. The build and the tests both read it. */
export const entries: Record<string, string> = {
  index: 'decorators/index.ts',
  lite: 'decorators/lite.ts',
  json: 'src/json/index.ts',
  validate: 'src/validate/index.ts',
  nest: 'src/nest/index.ts',
  'nest/mapped-types': 'src/nest/mapped-types/index.ts',
  'nest/ws': 'src/nest/messages/ws/index.ts',
  'nest/mqtt': 'src/nest/messages/mqtt/index.ts',
  'nest/tcp': 'src/nest/messages/tcp/index.ts',
  'nest/nats': 'src/nest/messages/nats/index.ts',
  'nest/redis': 'src/nest/messages/redis/index.ts',
  bincode: 'src/formats/bincode/index.ts',
  oct: 'src/formats/oct/index.ts',
  mbon: 'src/formats/mbon/index.ts',
  tbon: 'src/formats/tbon/index.ts',
  stream: 'src/stream/index.ts',
};
