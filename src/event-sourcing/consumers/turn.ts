/** How one turn of a consumer ended. `blocked`: another instance has it, or it may not run now. */
export type Turn =
  | { readonly result: 'moved'; readonly position: number; readonly head: number }
  | { readonly result: 'blocked' }
  | { readonly result: 'failed'; readonly error: unknown };
