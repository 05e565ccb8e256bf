// One worker process of the queue group. It tells its parent the count of each sample that it handles.
import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventPattern, Payload } from '@nestjs/microservices';
import { NsonBody } from 'nson/nest';
import { NsonNatsServer } from 'nson/nest/nats';
import { Sample } from '../nest/support/messages.js';

@Controller()
class Jobs {
  @EventPattern('jobs.*')
  @NsonBody(Sample)
  work(@Payload() job: Sample) {
    process.send(Number(job.count));
  }
}

@Module({ controllers: [Jobs] })
class Worker {}

const strategy = new NsonNatsServer({ url: process.argv[2], queue: 'workers' });
const app = await NestFactory.createMicroservice(Worker, { strategy, logger: ['error'] });
await app.listen();
process.once('disconnect', () => process.exit());
process.once('message', () => app.close().then(() => process.send('closed')));
process.send('ready');
