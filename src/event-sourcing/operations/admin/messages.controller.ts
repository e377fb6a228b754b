import { applyDecorators, Body, Get, HttpCode, Post, SetMetadata } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiBody, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import type { MessageKind } from '../../bus/message-names.js';
import { MessageRegistry } from '../../bus/message-registry.js';
import { invalid } from '../../kernel/refusals.js';
import { plainJson } from '../../events/plain-json.js';
import { ApiPage, ApiProblems } from '../http/api-responses.js';
import type { Page } from '../http/paging.js';
import { AdminController } from './admin-controller.decorator.js';
import { MessageBody, MessageResultResponse, MessageTypeResponse } from './messages.dto.js';
import { NEEDS_A_TENANT } from './tenant.interceptor.js';

function Sends(kind: MessageKind, operationId: string): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    ApiOperation({ operationId, summary: `Send any ${kind} by its name` }),
    ApiBody({ type: MessageBody }),
    ApiOkResponse({ type: MessageResultResponse }),
    ApiProblems({ 404: [`unknown_${kind}`] }),
  );
}

@AdminController('admin')
@SetMetadata(NEEDS_A_TENANT, true)
export class MessagesController {
  constructor(
    private readonly registry: MessageRegistry,
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('commands')
  @ApiOperation({ operationId: 'listCommands', summary: 'List the commands and their schemas' })
  @ApiPage(MessageTypeResponse)
  listCommands(): Page<MessageTypeResponse> {
    return this.list('command');
  }

  @Get('queries')
  @ApiOperation({ operationId: 'listQueries', summary: 'List the queries and their schemas' })
  @ApiPage(MessageTypeResponse)
  listQueries(): Page<MessageTypeResponse> {
    return this.list('query');
  }

  @Post('commands')
  @Sends('command', 'sendCommand')
  async sendCommand(@Body() body: unknown): Promise<MessageResultResponse> {
    return { result: plainJson(await this.commands.execute(this.create('command', body))) };
  }

  @Post('queries')
  @Sends('query', 'sendQuery')
  async sendQuery(@Body() body: unknown): Promise<MessageResultResponse> {
    return { result: plainJson(await this.queries.execute(this.create('query', body))) };
  }

  private list(wanted: MessageKind): Page<MessageTypeResponse> {
    const all = this.registry.list().filter(({ kind }) => kind === wanted);
    return { items: all.map(({ name, async, schema }) => ({ name, async, schema })), next: null };
  }

  // The payload goes to the registry as it came: a pipe would transform it without knowing its class.
  private create(kind: MessageKind, body: unknown): object {
    const { name, payload, ...rest } = (body ?? {}) as Record<string, unknown>;
    if (typeof name !== 'string') throw invalid('name', 'must be text');
    const [stray] = Object.keys(rest);
    if (stray !== undefined) throw invalid(stray, 'is not a known field: put it in "payload"');
    return this.registry.create(kind, { name, payload });
  }
}
