import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { plainToClassFromExist } from 'class-transformer';
import { isISO8601, validateSync } from 'class-validator';
import { messageHandledBy } from '../database/internals/nest-metadata.js';
import { Providers } from '../kernel/discovery.js';
import { fieldErrorsOf } from '../kernel/field-errors.js';
import { DomainError, invalid, InvalidInput } from '../kernel/refusals.js';
import { withDefaults } from '../events/defaults.decorator.js';
import type { JsonObject } from '../events/event-record.js';
import { fieldsToJson } from '../events/json-codec.js';
import { handlerMethodsOf } from './handler-methods.js';
import {
  type MessageClass,
  type MessageKind,
  type MessageType,
  messageTypeOf,
} from './message-names.js';
import { isDateField, rulesOf, schemaOf } from './message-schema.js';

/** A command or query that has a declared name and a handler in this application. */
export interface RegisteredMessage {
  readonly kind: MessageKind;
  readonly name: string;
  readonly messageClass: MessageClass;
  /** Whether the bus queues it. */
  readonly async: boolean;
  /** A JSON Schema of its payload. */
  readonly schema: JsonObject;
}

/** A command or query as data. */
export interface MessageData {
  readonly name: string;
  /** Its fields. Default: none. */
  readonly payload?: unknown;
}

const VALIDATION = {
  forbidUnknownValues: false,
  whitelist: true,
  forbidNonWhitelisted: true,
  validationError: { target: false, value: false },
};
const ZONED_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;

/** The application's commands and queries, by their declared names. */
@Injectable()
export class MessageRegistry {
  private readonly types: Partial<Record<MessageKind, readonly MessageType[]>> = {};

  /** @internal */
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly providers: Providers,
  ) {}

  /** The commands and then the queries, each by name. */
  list(): RegisteredMessage[] {
    return [...this.handled('command'), ...this.handled('query')].map(
      ({ kind, name, messageClass, async }) => ({
        kind,
        name,
        messageClass,
        async,
        schema: schemaOf(messageClass),
      }),
    );
  }

  /**
   * Turns untrusted JSON into a validated message, without calling its constructor. A field that
   * has no class-validator rule is refused. Former names work. Class-transformer's decorators
   * apply, and a `Date` field is read from an ISO 8601 time with a zone. A custom rule is enforced,
   * although the JSON Schema does not show it.
   */
  create(kind: MessageKind, { name, payload = {} }: MessageData): object {
    const type = this.handled(kind).find(({ names }) => names.includes(name));
    if (!type) {
      const message = `No ${kind} with a handler is named "${String(name).slice(0, 200)}".`;
      const known = this.handled(kind).map((one) => one.name);
      throw new DomainError(`unknown_${kind}`, message, { kind: 'not_found', details: { known } });
    }
    const blank = Object.create(type.messageClass.prototype as object) as object;
    const message = plainToClassFromExist(blank, fieldsOf(type.messageClass, payload));
    // The validation would refuse a default of a field that has no rule.
    const errors = validateSync(withDefaults(message, rulesOf(type.messageClass)), VALIDATION);
    if (errors.length > 0) throw new InvalidInput(fieldErrorsOf(errors));
    return withDefaults(message);
  }

  /** @internal For the toolkit. */
  handled(kind: MessageKind): readonly MessageType[] {
    return (this.types[kind] ??= this.discover(kind));
  }

  private discover(kind: MessageKind): MessageType[] {
    const classes = this.discovery.getProviders().map(({ instance, metatype }): unknown => {
      const handlerClass = (instance as object | null)?.constructor ?? metatype;
      return handlerClass && messageHandledBy(handlerClass, kind);
    });
    classes.push(...handlerMethodsOf(this.providers, kind).map((one) => one.messageClass));
    return [...new Set(classes)]
      .flatMap((messageClass) => messageTypeOf(messageClass) ?? [])
      .filter((type) => type.kind === kind)
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}

function fieldsOf(messageClass: MessageClass, payload: unknown): object {
  if (typeof payload !== 'object' || payload === null || Array.isArray(payload)) {
    throw invalid('payload', 'must be an object');
  }
  // Refuses what is nested too deep, before class-transformer recurses into it.
  fieldsToJson(payload);
  const rules = rulesOf(messageClass);
  const unknown = Object.keys(payload).filter((field) => !rules.has(field));
  if (unknown.length > 0) {
    throw new InvalidInput(unknown.map((field) => ({ field, message: 'is not a known field' })));
  }
  return Object.fromEntries(
    Object.entries(payload).map(([field, value]: [string, unknown]) => {
      const isDate = isDateField(messageClass, field, rules.get(field) ?? []);
      if (!isDate || typeof value !== 'string') return [field, value];
      if (ZONED_TIME.test(value) && isISO8601(value, { strict: true })) {
        return [field, new Date(value)];
      }
      throw invalid(field, 'must be an ISO 8601 time with a zone');
    }),
  );
}
