const nest = ['@nestjs/common', '@nestjs/core', 'reflect-metadata', 'rxjs'];
const microservices = [...nest, '@nestjs/microservices'];

/** What the manual tells the user of each entry to install. */
export const peers = {
  nson: [],
  'nson/lite': [],
  'nson/bincode': [],
  'nson/oct': [],
  'nson/mbon': [],
  'nson/tbon': [],
  'nson/postcard': [],
  'nson/std': [],
  'nson/stream': [],
  'nson/json': [],
  'nson/fetch': [],
  'nson/standard-schema': [],
  'nson/validate': ['class-validator'],
  'nson/nest': nest,
  'nson/nest/mapped-types': [...nest, '@nestjs/mapped-types', 'class-transformer'],
  'nson/nest/ws': [...nest, '@nestjs/websockets', '@nestjs/platform-ws'],
  'nson/nest/socket.io': [...nest, '@nestjs/websockets', '@nestjs/platform-socket.io'],
  'nson/nest/tcp': microservices,
  'nson/nest/mqtt': [...microservices, 'mqtt'],
  'nson/nest/nats': [...microservices, '@nats-io/transport-node'],
  'nson/nest/redis': [...microservices, 'ioredis'],
};
