import { type DynamicModule, type FactoryProvider, Module } from '@nestjs/common';
import { Mistakes } from '../../kernel/mistakes.js';
import { ANY, optionMistakes, type Rules, TEXT, TIMER } from '../../kernel/option-rules.js';
import {
  NATS_OPTIONS,
  NatsClient,
  type NatsInboxOptions,
  type NatsOptions,
} from './nats-client.js';
import { NatsInbox } from './nats-inbox.js';

/** Options of `NatsModule.forRootAsync`. */
export interface NatsAsyncOptions extends Pick<DynamicModule, 'imports'> {
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: (...injected: never[]) => NatsOptions | Promise<NatsOptions>;
}

const RULES: Rules<NatsOptions> = { servers: ANY, connection: ANY, streams: ANY, inboxes: ANY };
const INBOX_RULES: Rules<NatsInboxOptions> = {
  stream: TEXT,
  consumer: TEXT,
  subject: TEXT,
  ackWaitMs: TIMER,
};

/** NATS JetStream, beside `EventSourcingModule`. It needs `@nats-io/jetstream` and `@nats-io/transport-node`. */
@Module({})
export class NatsModule {
  static forRoot(options: NatsOptions): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({ imports, inject = [], useFactory }: NatsAsyncOptions): DynamicModule {
    const checked = async (mistakes: Mistakes, ...injected: never[]): Promise<NatsOptions> => {
      const options = check(await useFactory(...injected));
      mistakes.report(
        ...optionMistakes('NatsModule', options, RULES),
        ...(options.inboxes ?? []).flatMap((one) =>
          optionMistakes('An inbox of NatsModule', one, INBOX_RULES),
        ),
      );
      return options;
    };
    return {
      module: NatsModule,
      global: true,
      imports,
      providers: [
        { provide: NATS_OPTIONS, inject: [Mistakes, ...inject], useFactory: checked },
        NatsClient,
        NatsInbox,
      ],
      exports: [NatsClient],
    };
  }
}

function check(options: NatsOptions): NatsOptions {
  const { servers, streams = {}, inboxes = [] } = options;
  if (!servers?.length) {
    throw new Error("NatsModule needs servers, such as 'nats://127.0.0.1:4222'.");
  }
  const names = inboxes.flatMap(({ stream, consumer }) => [stream, consumer]);
  for (const name of [...Object.keys(streams), ...names]) {
    if (typeof name === 'string' && /^[\w-]{1,200}$/.test(name)) continue;
    throw new Error(
      `The stream or consumer "${name}" of NatsModule must be 1 to 200 letters, digits, "-" and "_".`,
    );
  }
  return options;
}
