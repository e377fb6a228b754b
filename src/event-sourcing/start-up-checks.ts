import { Injectable } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { handlerMistakes } from './bus/handler-mistakes.js';
import { assertMessageNamesAreUnique } from './bus/message-names.js';
import type { DurableConsumer } from './consumers/durable/durable-consumer.js';
import { PROJECTOR } from './consumers/projectors/projector.decorator.js';
import { eventsHandledBy, sagaPropertiesOf } from './database/internals/nest-metadata.js';
import { Model } from './decisions/models/model.js';
import { assertEventNamesAreUnique, eventTypeNamed } from './events/event-types.js';
import { OnMethods } from './events/on.decorator.js';
import { notedTagUses, PossibleTags } from './events/possible-tags.js';
import { type Found, Providers } from './kernel/discovery.js';
import { isNoted, Mistakes, notedMistakes } from './kernel/mistakes.js';
import { ResolvedOptions } from './kernel/options.js';

const KEY_OPTIONS = [
  ['parkBy', 'parks'],
  ['partitionBy', 'partitions'],
] as const;

/** Looks over an application's declarations, before the toolkit touches its database. */
@Injectable()
export class StartUpChecks {
  constructor(
    private readonly modules: ModulesContainer,
    private readonly providers: Providers,
    private readonly options: ResolvedOptions,
    private readonly tags: PossibleTags,
    private readonly mistakes: Mistakes,
  ) {}

  checkDeclarations(): void {
    assertEventNamesAreUnique();
    assertMessageNamesAreUnique();
    this.assertOneToolkit();
    const providers = this.providers.all();
    this.mistakes.report(
      ...this.options.mistakes,
      ...notedMistakes(providers.map(({ type }) => type)),
      ...this.tags.mistakesIn(notedTagUses()),
      ...handlerMistakes(this.providers),
      ...providers.flatMap(idleOnMethods),
      ...listedTwice(providers),
    );
  }

  checkDurables(durables: readonly DurableConsumer[]): void {
    for (const { name, types, options } of durables) {
      const events = types.flatMap((type) => eventTypeNamed(type) ?? []);
      for (const [option, verb] of KEY_OPTIONS) {
        const tag = options[option];
        if (typeof tag !== 'string') continue;
        if (events.length === 0 || events.some((type) => this.tags.mayHave(type, tag))) continue;
        this.mistakes.report(
          `The consumer "${name}" ${verb} by the tag "${tag}", which none of its events has, so no event waits for an earlier one. ` +
            `Give ${option} the name of a tag, not of a field, or a function.`,
        );
      }
      if ((options.concurrency ?? 1) > 1 && !options.partitionBy) {
        this.mistakes.report(
          `The consumer "${name}" has a concurrency but no partitionBy, so it handles one event at a time. Give partitionBy the tag whose events must stay in order.`,
        );
      }
    }
  }

  private assertOneToolkit(): void {
    const modules = [...this.modules.values()];
    if (modules.filter(({ providers }) => providers.has(StartUpChecks)).length > 1) {
      throw new Error(
        'EventSourcingModule.forRoot or forRootAsync is imported more than once. ' +
          'Keep the one in the root module: it is global, so no other module needs to import it.',
      );
    }
    if (modules.filter(({ metatype }) => metatype === CqrsModule).length > 1) {
      throw new Error(
        'CqrsModule is imported beside EventSourcingModule, which makes a second set of buses with no middleware. ' +
          'Remove CqrsModule from every "imports": EventSourcingModule provides the buses to all modules.',
      );
    }
  }
}

function idleOnMethods({ type, instance }: Found): string[] {
  if (instance instanceof Model || Reflect.hasMetadata(PROJECTOR, type)) return [];
  if (new OnMethods(type.prototype as object).isEmpty) return [];
  return [`The @On methods of ${type.name} never run. Add @Projector('some-name') to the class.`];
}

/** Nest makes an instance for each module that lists a class, and each of them would run. */
function listedTwice(providers: readonly Found[]): string[] {
  const listed = providers
    .filter(({ type, token }) => token === type)
    .map(({ type }) => type)
    .filter((type) => isNoted(type) || eventsHandledBy(type) || sagaPropertiesOf(type).length > 0);
  return listed
    .filter((type, index) => listed.indexOf(type) !== index)
    .map(({ name }) => `${name} is a provider of two modules, so it runs twice. List it in one.`);
}
