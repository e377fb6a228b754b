import { createHash } from 'node:crypto';

/** Random choices that follow from a seed alone. */
export class Dice {
  #throws = 0;

  constructor(private readonly seed: string) {}

  /** A whole number from `least` to `most`. */
  between(least: number, most: number) {
    const digest = createHash('sha256').update(`${this.seed}/${this.#throws++}`).digest();
    return least + (digest.readUInt32BE() % (most - least + 1));
  }

  oneIn(times: number) {
    return this.between(1, times) === 1;
  }

  pick<T>(choices: readonly T[]): T | undefined {
    return choices[this.between(0, Math.max(0, choices.length - 1))];
  }

  /** Each name as often as its count says, shuffled. */
  deck<Name extends string>(counts: Record<Name, number>) {
    return (Object.entries(counts) as [Name, number][])
      .flatMap(([name, count]) => Array<Name>(count).fill(name))
      .map((name) => ({ name, rank: this.between(0, 2 ** 30) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ name }) => name);
  }
}
