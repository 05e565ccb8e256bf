import { type OnGatewayConnection, type OnGatewayInit, WebSocketGateway } from '@nestjs/websockets';
import { broadcast, push, type WsClient } from 'nson/nest/ws';
import type { WebSocketServer } from 'ws';
import { ReadingsService } from './readings.service.js';

/** Sends each page the history, and then all that happens, as binary frames. */
@WebSocketGateway({ path: '/live' })
export class LiveGateway implements OnGatewayInit, OnGatewayConnection {
  constructor(private readonly readings: ReadingsService) {}

  afterInit(server: WebSocketServer): void {
    this.readings.accepted.subscribe((reading) => broadcast(server, 'reading', reading));
    this.readings.rejected.subscribe((rejection) => broadcast(server, 'rejection', rejection));
  }

  handleConnection(client: WsClient): void {
    push(client, 'history', this.readings.recent);
  }
}
