/** A query names a late tag under which older events are not indexed yet, so it would miss them. */
export class TagNotIndexed extends Error {
  override readonly name = 'TagNotIndexed';
  readonly code = 'tag_not_indexed';

  constructor(
    readonly tag: string,
    readonly type: string,
  ) {
    super(
      `Older "${type}" events are not indexed under the tag "${tag}" yet, so this query would miss them. ` +
        'Run the command "tags index", or call LateTags.index().',
    );
  }
}
