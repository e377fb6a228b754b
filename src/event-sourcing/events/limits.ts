/** Size limits of the store. docs/toolkit/events.md states them. */
export const LIMITS = {
  eventsPerAppend: 100_000,
  appendBytes: 64 * 1024 * 1024,
  eventBytes: 256 * 1024,
  metadataLength: 8_192,
  snapshotBytes: 16 * 1024 * 1024,
  depth: 32,
  tagsPerEvent: 100,
  /** With a type name it must fit a B-tree entry (2,704 bytes) at three bytes a character. */
  tagLength: 512,
  correlationIdLength: 200,
  queryItems: 1_000,
  typesPerItem: 200,
  tagsPerItem: 20,
} as const;
