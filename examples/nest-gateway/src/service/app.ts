import { fileURLToPath } from 'node:url';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { NsonModule } from 'nson/nest';
import { NsonMqttServer } from 'nson/nest/mqtt';
import { NsonWsAdapter } from 'nson/nest/ws';
import { LiveGateway } from './live.gateway.js';
import { ReadingsController } from './readings.controller.js';
import { ReadingsService } from './readings.service.js';

@Module({
  imports: [NsonModule.forRoot()],
  controllers: [ReadingsController],
  providers: [ReadingsService, LiveGateway],
})
class AppModule {}

/** Starts the service on loopback, and gives its URL. */
export async function startService(brokerUrl: string, port: number): Promise<string> {
  const app = await NestFactory.create<NestExpressApplication>(AppModule, { logger: ['error', 'warn'] });
  const readings = app.get(ReadingsService);

  app.connectMicroservice({
    strategy: new NsonMqttServer({ url: brokerUrl, onError: (error) => readings.report(error) }),
  });
  app.useWebSocketAdapter(new NsonWsAdapter(app));
  for (const folder of ['../../public', '../bundle']) {
    app.useStaticAssets(fileURLToPath(new URL(folder, import.meta.url)));
  }

  await app.startAllMicroservices();
  await app.listen(port, '127.0.0.1');
  return app.getUrl();
}
