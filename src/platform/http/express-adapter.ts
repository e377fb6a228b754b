import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import { ExpressAdapter } from '@nestjs/platform-express';
import type { Express, Request, Response } from 'express';

/**
 * Has Node create each request and response with Express's prototype. Express would otherwise
 * replace the prototypes of both on arrival, after which V8 builds new hidden classes for every
 * request, and each use of the two objects, in Node's code too, misses its inline cache.
 */
export class PrototypeKeepingAdapter extends ExpressAdapter {
  override initHttpServer(): void {
    const express = this.getInstance<Express>();
    class ExpressRequest extends IncomingMessage {}
    class ExpressResponse extends ServerResponse<ExpressRequest> {}
    express.request = Object.setPrototypeOf(ExpressRequest.prototype, express.request) as Request;
    express.response = Object.setPrototypeOf(
      ExpressResponse.prototype,
      express.response,
    ) as Response;
    this.httpServer = createServer(
      { IncomingMessage: ExpressRequest, ServerResponse: ExpressResponse as typeof ServerResponse },
      express,
    );
  }
}
