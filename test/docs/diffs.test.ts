import { blocksOf, filesAfter } from '../../scripts/docs/blocks.js';

describe('a diff in a page', () => {
  const apply = (diff: string, file: string) => {
    const text = ['```diff', '// src/a.ts', diff, '```'].join('\n');
    return filesAfter(blocksOf({ name: 'page.md', text }), () => file).get('src/a.ts');
  };

  it('changes the lines that it shows', () => {
    expect(apply(' a\n+b\n@@\n-c\n+$&', 'a\nc\n')).toBe('a\nb\n$&\n');
  });

  it.each([
    ['0 places', 'aa\n'],
    ['2 places', 'a\nc\na\n'],
  ])('is refused when it fits %s', (places, file) => {
    expect(() => apply(' a\n+b', file)).toThrow(`page.md:2: this fits ${places} in src/a.ts`);
  });
});
