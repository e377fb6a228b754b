import { Injectable } from '@nestjs/common';
import { PossibleTags } from '../events/possible-tags.js';
import { Mistakes } from '../kernel/mistakes.js';
import type { FoldStates } from '../store/writer/write.js';
import { warnOfCopies } from './copied-fallbacks.js';
import type { FoldDefinition } from './fold-definition.js';
import { type BoundFold, definitionOf } from './fold.js';

/** Finds the mistakes in folds that show only when they are used. */
@Injectable()
export class FoldChecks {
  /** Start-up has not seen a fold that was defined after it. */
  private readonly seen = new WeakSet<FoldDefinition>();

  constructor(
    private readonly mistakes: Mistakes,
    private readonly tags: PossibleTags,
  ) {}

  /** Call it once the folds have their states, and before anyone gets those. */
  checkFolded(folds: readonly BoundFold[]): void {
    for (const bound of folds) {
      const definition = definitionOf(bound);
      if (!definition) continue;
      definition.initial.assertUnchanged();
      if (definition.mistake) this.mistakes.report(definition.mistake);
      if (this.seen.has(definition)) continue;
      this.mistakes.report(...this.tags.mistakesIn(definition.tagUses));
      this.seen.add(definition);
    }
  }

  checkDecided(folds: readonly BoundFold[], states: FoldStates, events: readonly object[]): void {
    for (const bound of folds) {
      const fallbacks = definitionOf(bound)?.following.fallbacks;
      if (!fallbacks?.length) continue;
      const state = states.stateOf(bound);
      if (state !== bound.initial) warnOfCopies(this.mistakes, fallbacks, state, events);
    }
  }
}
