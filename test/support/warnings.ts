import { jest } from '@jest/globals';
import { Logger } from '@nestjs/common';

/** The list of all that Nest's loggers warn of during the enclosing suite. */
export function useWarnings() {
  const warnings: string[] = [];
  let spy: { mockRestore(): void };
  beforeAll(() => {
    spy = jest.spyOn(Logger.prototype, 'warn').mockImplementation((message) => {
      warnings.push(String(message));
    });
  });
  afterAll(() => spy.mockRestore());
  return warnings;
}
