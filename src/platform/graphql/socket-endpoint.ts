import type { Server } from 'node:http';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { GraphQLSchemaHost } from '@nestjs/graphql';
import type { ExecutionArgs, GraphQLError } from 'graphql';
import type { Context, SubscribePayload } from 'graphql-ws';
import { useServer, type Extra } from 'graphql-ws/use/ws';
import { WebSocketServer, type WebSocket } from 'ws';
import { DomainError, TooLarge } from '../../event-sourcing/index.js';
import { Authenticator } from '../access/authenticator.js';
import { DRAINING } from '../http/http-service.js';
import { MAX_BODY_BYTES } from '../http/json-body.js';
import { BoundedSocket } from './bounded-socket.js';
import { formatError, refusalOf } from './errors.js';
import { SocketCaller } from './socket-caller.js';
import { executeAsCaller, prepareOperation, subscribeAsCaller } from './socket-operation.js';

const MAX_SOCKETS = 5000;
const MAX_OPERATIONS = 100;
const CONFIRM_EVERY_MS = 2000;
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;

type Connection = Context<Record<string, unknown> | undefined, Extra>;

function socketOf({ contextValue }: ExecutionArgs): BoundedSocket {
  return (contextValue as { socket: BoundedSocket }).socket;
}

/** graphql-ws forgets an operation that its client has completed, although its work goes on. */
async function asWorkOf<T>(socket: BoundedSocket, work: () => T | Promise<T>): Promise<T> {
  socket.working++;
  try {
    return await work();
  } finally {
    socket.working--;
  }
}

/** Serves the graphql-ws protocol at /graphql. */
@Injectable()
export class SocketEndpoint implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly sockets = new WebSocketServer<typeof BoundedSocket>({
    noServer: true,
    path: '/graphql',
    maxPayload: MAX_BODY_BYTES,
    WebSocket: BoundedSocket,
  });
  private readonly callers = new WeakMap<WebSocket, SocketCaller>();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly adapterHost: HttpAdapterHost,
    private readonly schemaHost: GraphQLSchemaHost,
    private readonly authenticator: Authenticator,
  ) {}

  onApplicationBootstrap(): void {
    useServer(
      {
        onConnect: (connection) => this.connect(connection),
        onSubscribe: (connection, _id, payload) => this.prepare(connection, payload),
        execute: (args) => asWorkOf(socketOf(args), () => executeAsCaller(args)),
        subscribe: (args) => asWorkOf(socketOf(args), () => subscribeAsCaller(args)),
        onNext: async ({ extra }, _id, _payload, _args, { data, errors }) => {
          await this.callers.get(extra.socket)?.confirm();
          return { data, errors: errors?.map(formatError) };
        },
        onError: (_connection, _id, _payload, errors) => errors.map(formatError),
      },
      this.sockets as unknown as WebSocketServer,
    );
    const server = this.adapterHost.httpAdapter.getHttpServer() as Server;
    server.once(DRAINING, () => this.onModuleDestroy());
    server.on('upgrade', (request, stream, head) => {
      this.sockets.handleUpgrade(request, stream, head, (socket) => {
        if (this.sockets.clients.size <= MAX_SOCKETS) {
          this.sockets.emit('connection', socket, request);
        } else {
          socket.on('error', () => socket.terminate()).dismiss(TRY_AGAIN_LATER, 'unavailable');
        }
      });
    });
    this.confirmLater();
  }

  onModuleDestroy(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.sockets.close();
    for (const socket of this.sockets.clients) socket.dismiss(GOING_AWAY, 'The server is stopping');
  }

  private async connect({ connectionParams = {}, extra }: Connection): Promise<boolean> {
    const given = connectionParams?.authorization ?? connectionParams?.Authorization;
    const authorization = typeof given === 'string' ? given : extra.request.headers.authorization;
    try {
      const principal = await this.authenticator.identifyAndCount(authorization);
      const caller = new SocketCaller(this.authenticator, extra.socket, authorization, principal);
      this.callers.set(extra.socket, caller);
      return true;
    } catch (error) {
      if (!(error instanceof DomainError && error.kind === 'unauthenticated')) {
        extra.socket.close(TRY_AGAIN_LATER, String(formatError(error).extensions?.code));
      }
      return false;
    }
  }

  private async prepare(
    { extra, subscriptions }: Connection,
    payload: SubscribePayload,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    try {
      const socket = extra.socket as BoundedSocket;
      if (Math.max(Object.keys(subscriptions).length, socket.working + 1) > MAX_OPERATIONS) {
        throw new TooLarge(`A connection may run up to ${MAX_OPERATIONS} operations at once.`);
      }
      // graphql-ws takes no operation before `connect` has agreed.
      const caller = this.callers.get(socket) as SocketCaller;
      const principal = await asWorkOf(socket, () => caller.identifyAndCount());
      return prepareOperation(this.schemaHost.schema, payload, principal, socket);
    } catch (error) {
      return [refusalOf(error as Error)];
    }
  }

  /** Ends quiet connections too. Tokens that are checked together share one statement. */
  private confirmLater(): void {
    const confirmAll = async (): Promise<void> => {
      for (const socket of this.sockets.clients) socket.dismissIfStalled();
      const callers = [...this.sockets.clients].flatMap((socket) => this.callers.get(socket) ?? []);
      await Promise.all(callers.map((caller) => caller.confirm()));
      this.timer?.refresh();
    };
    this.timer = setTimeout(() => void confirmAll(), CONFIRM_EVERY_MS).unref();
  }
}
