import { type DynamicModule, type FactoryProvider, Module } from '@nestjs/common';
import { Mistakes } from '../../kernel/mistakes.js';
import { ANY, BOOLEAN, optionMistakes, rule, type Rules, TEXT } from '../../kernel/option-rules.js';
import { BullMqQueues } from './bullmq-queues.js';
import { BullMqTransport } from './bullmq-transport.js';
import { BULLMQ_OPTIONS, type BullMqOptions } from './options.js';

/** Options of `BullMqModule.forRootAsync`. */
export interface BullMqAsyncOptions extends Pick<DynamicModule, 'imports'> {
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: (...injected: never[]) => BullMqOptions | Promise<BullMqOptions>;
}

const RULES: Rules<BullMqOptions> = {
  url: ANY,
  prefix: TEXT,
  commandQueue: rule('a name or false', (value) => value === false || TEXT.accepts(value)),
  inboxQueues: ANY,
  worker: BOOLEAN,
  concurrency: ANY,
};

/** Queues in Redis, beside `EventSourcingModule`. It needs the packages `bullmq` and `ioredis`. */
@Module({})
export class BullMqModule {
  static forRoot(options: BullMqOptions): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({ imports, inject = [], useFactory }: BullMqAsyncOptions): DynamicModule {
    const checked = async (mistakes: Mistakes, ...injected: never[]): Promise<BullMqOptions> => {
      const options = check(await useFactory(...injected));
      mistakes.report(...optionMistakes('BullMqModule', options, RULES));
      return options;
    };
    return {
      module: BullMqModule,
      global: true,
      imports,
      providers: [
        { provide: BULLMQ_OPTIONS, inject: [Mistakes, ...inject], useFactory: checked },
        BullMqQueues,
        BullMqTransport,
      ],
      exports: [BullMqQueues],
    };
  }
}

export function checkQueueName(name: string): void {
  if (typeof name !== 'string' || !/^[^:]+$/.test(name))
    throw new Error(`The queue name "${name}" is empty or holds a colon.`);
}

function check(options: BullMqOptions): BullMqOptions {
  const { url, commandQueue, inboxQueues = [], concurrency = 1 } = options;
  if (!/^rediss?:\/\/./.test(url)) {
    throw new Error('The url of BullMqModule must start with redis:// or rediss://.');
  }
  if (!Number.isSafeInteger(concurrency) || concurrency < 1) {
    throw new Error(`The option concurrency must be a positive integer, not ${concurrency}.`);
  }
  if (typeof commandQueue === 'string') checkQueueName(commandQueue);
  inboxQueues.forEach(checkQueueName);
  return options;
}
