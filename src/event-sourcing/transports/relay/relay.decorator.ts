import { Injectable } from '@nestjs/common';
import { DURABLE_RULES, type DurableMark, type DurableOptions } from '../../bus/delivery.js';
import { type EventSelector, selectEvents } from '../../bus/event-selection.js';
import type { DurableConsumer, DurableContext } from '../../consumers/durable/durable-consumer.js';
import { impersonal } from '../../events/event-codec.js';
import { storedNamesOf } from '../../events/event-query.js';
import { noteMistakes } from '../../kernel/mistakes.js';
import { ANY, BOOLEAN, optionMistakes, type Rules, TEXT } from '../../kernel/option-rules.js';
import type { Providers } from '../../kernel/discovery.js';
import { type CloudEvent, cloudEventOf } from './cloud-event.js';

/** Hands events to another system. */
export interface EventProducer {
  /** Resolves once the other system has the event. If it throws, the event is tried again. */
  produce(event: CloudEvent, context: DurableContext): Promise<void>;
}

/** Options of `@Relay`. */
export interface RelayOptions extends DurableOptions {
  /** The events that leave the application: classes, and patterns for their names. `[/./]` is all. */
  readonly events: readonly EventSelector[];
  /** The CloudEvents `source`: a URI reference that names this application. */
  readonly source: string;
  /** Send personal fields, which no erasure can call back. Default: false, so their fallbacks are sent. */
  readonly personal?: boolean;
}

type RelayMark = RelayOptions & DurableMark;

const RELAY = Symbol('rollbook.relay');
const RULES: Rules<RelayOptions> = {
  ...DURABLE_RULES,
  events: ANY,
  source: TEXT,
  personal: BOOLEAN,
};

/** Makes an {@link EventProducer} a durable consumer: it gets each chosen event at least once, in order. */
export function Relay(
  name: string,
  options: RelayOptions,
): (producerClass: new (...args: never[]) => EventProducer) => void {
  if (!options?.events?.length || !options.source) {
    throw new Error(`The relay "${name}" needs a source and at least one event class.`);
  }
  return (producerClass) => {
    noteMistakes(optionMistakes(`@Relay('${name}')`, options, RULES), producerClass);
    Injectable()(producerClass);
    Reflect.defineMetadata(RELAY, { ...options, name }, producerClass);
  };
}

export function relaysIn(providers: Providers): DurableConsumer[] {
  const marked = providers.marked<RelayMark, EventProducer>(RELAY);
  return marked.map(({ instance, mark }) => relayOf(instance, mark));
}

function relayOf(producer: EventProducer, mark: RelayMark): DurableConsumer {
  return {
    id: mark.name,
    name: mark.name,
    kind: 'handler',
    types: storedNamesOf(selectEvents(`The relay "${mark.name}"`, mark.events)),
    options: mark,
    handle: async (context) => {
      const record = mark.personal ? context.record : impersonal(context.record);
      await producer.produce(cloudEventOf(record, mark.source), { ...context, record });
      return [];
    },
  };
}
