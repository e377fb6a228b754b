import { IdSource } from '../../kernel/id-source.js';

const APPLICATION = '00000000';

function idOf(series: string, count: number): string {
  return `${series}-0000-4000-8000-${String(count).padStart(12, '0')}`;
}

/** The id that the injected `IdSource` gives at its nth call in a play, counting from 1. */
export function testId(nth: number): string {
  return idOf(APPLICATION, nth);
}

export class PredictableIds extends IdSource {
  private count = 0;

  constructor(private series = APPLICATION) {
    super();
  }

  next(): string {
    return idOf(this.series, ++this.count);
  }

  restart(series = APPLICATION): void {
    this.series = series;
    this.count = 0;
  }
}
