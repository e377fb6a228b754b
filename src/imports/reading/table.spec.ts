import fc from 'fast-check';
import iconv from 'iconv-lite';
import { guard, unguard } from './formula.js';
import { Table } from './table.js';

const COLUMNS = {
  required: ['student_id', 'name'],
  optional: ['email'],
  aliases: { email: ['email_address'] },
};

async function read(content: string | Buffer, { chunk = 7, encoding = '' } = {}) {
  const bytes = Buffer.from(content);
  const source = async function* () {
    for (let at = 0; at < bytes.length; at += chunk) yield bytes.subarray(at, at + chunk);
  };
  const rows = [];
  const table = await Table.open(source, COLUMNS, encoding || undefined);
  for await (const row of table.rows()) rows.push(row);
  return rows;
}

const PLAIN = 'student_id,name\n007,Zoë\n8,Žana €\n';

describe('a file as people save it', () => {
  it.each<[string, string | Buffer]>([
    ['plain UTF-8', PLAIN],
    ['a byte-order mark', `\ufeff${PLAIN}`],
    ['CRLF', PLAIN.replaceAll('\n', '\r\n')],
    ['CR', PLAIN.replaceAll('\n', '\r')],
    ['mixed line ends, and none at the end', 'student_id,name\r\n007,Zoë\n8,Žana €'],
    ['semicolons', PLAIN.replaceAll(',', ';')],
    ['tabs, with empty cells', 'x\tstudent_id\ty\tname\n\t007\t\tZoë\n\t8\t\t"Žana €"\t\n'],
    ['UTF-16LE', iconv.encode(PLAIN, 'utf-16le', { addBOM: true })],
    ['UTF-16BE', iconv.encode(PLAIN, 'utf-16be', { addBOM: true })],
    ['UTF-16LE with no mark', iconv.encode(PLAIN, 'utf-16le')],
    ['UTF-16BE with no mark', iconv.encode(PLAIN, 'utf-16be')],
    ['Windows-1252', iconv.encode(PLAIN, 'windows-1252')],
    ['decomposed accents', PLAIN.normalize('NFD')],
    ['other case, order and spacing', ' NAME , Student ID\n Zoë , 007\n "Žana €" , 8\n'],
    ['a title', `"Class of 2024; draft\n\nExported, today\n${PLAIN}`],
    ["Excel's sep line", `sep=;\n${PLAIN.replaceAll(',', ';')}`],
    ['empty rows', 'student_id,name\n\n007,Zoë\n  \n,\n8,Žana €\n,,,\n'],
    ['extra columns', 'student_id,note,name,note,\n007,a,Zoë,b,\n8,,Žana €,,\n'],
    ['a repeated header', 'student_id,name\n007,Zoë\n\ufeffstudent_id,name\n8,Žana €\n'],
    ['ids as formulas', 'student_id,name\n="007",Zoë\n"=""8""",Žana €\n'],
    ['a header that wraps', '"Student\nID",name\n007,Zoë\n8,Žana €\n'],
  ])('reads %s', async (_, content) => {
    expect((await read(content)).map((row) => row.values)).toEqual([
      { student_id: '007', name: 'Zoë' },
      { student_id: '8', name: 'Žana €' },
    ]);
  });

  it('numbers a row by the line on which it starts', async () => {
    const rows = await read('Title\r\n\r\nstudent_id,name\r\n1,"A\r\n""B"""\r\n\r\n2,C\r\n');
    expect(rows.map(({ line, values }) => [line, values.name])).toEqual([
      [4, 'A\r\n"B"'],
      [7, 'C'],
    ]);
  });

  it('keeps a quote inside an unquoted cell', async () => {
    const [row] = await read('student_id,name\n1,Ada "Ace" King\n');
    expect(row?.values.name).toBe('Ada "Ace" King');
  });

  it("prefers a column's own name to another name for it", async () => {
    const [alone] = await read('student_id,name,E-mail address\n1,A,x\n');
    const [both] = await read('student_id,name,E-mail address,E-Mail\n1,A,x,y\n');
    expect([alone?.values.email, both?.values.email]).toEqual(['x', 'y']);
  });

  it('marks a row whose cells run past the header', async () => {
    const rows = await read('student_id,name,\n1,King, Ada,\n2,Ada,,,\n');
    expect(rows.map((row) => row.overflows)).toEqual([true, false]);
  });

  it('reads another encoding when told which', async () => {
    const bytes = iconv.encode('student_id,name\n1,Мария\n', 'windows-1251');
    await expect(read(bytes)).rejects.toThrow('--encoding');
    expect((await read(bytes, { encoding: 'windows-1251' }))[0]?.values.name).toBe('Мария');
    await expect(read(bytes, { encoding: 'klingon' })).rejects.toThrow('not a known encoding');
  });
});

describe('a file that cannot be read with certainty', () => {
  it.each<[string, string | Buffer, RegExp]>([
    ['nothing', '\n', /is empty/],
    ['a workbook', 'PK\x03\x04\x14\0', /\.xlsx/],
    ['no header', '1,Ada\n2,Ben\n', /no header.*student_id, name/],
    [
      'a missing column',
      'Title\nstudent_id,surname\n1,A\n',
      /line 2 has no column name.*student_id, surname.*--column name=THEIRS/,
    ],
    [
      'unknown columns',
      'Title, 2024\nNr;Naam\n1;A\n',
      /line 2 has no column student_id or name.*Nr, Naam/,
    ],
    ['a column twice', 'student_id,name,Name\n1,A,B\n', /name twice, in columns 2 and 3/],
    ['an unclosed quote', 'student_id,name\n1,A\n2,"B\n3,C\n', /line 3 has a quote/],
    [
      'a quote that a later row closes',
      'student_id,name\n1,"A\n2,"B"\n3,C\n',
      /line 2 has a quote/,
    ],
    ['an endless cell', `student_id,name\n1,${'x'.repeat(70_000)}\n`, /line 2 is longer/],
    ['endless cells', `student_id,name\n1${','.repeat(200_000)}\n`, /line 2 is longer/],
    [
      'two encodings',
      Buffer.concat([Buffer.from(PLAIN), Buffer.from('9,Zo\xeb\n', 'latin1')]),
      /not UTF-8 throughout/,
    ],
  ])('names the cause for %s', async (_, content, message) => {
    await expect(read(content, { chunk: 4096 })).rejects.toMatchObject({
      code: 'unreadable_file',
      message: expect.stringMatching(message),
    });
  });
});

it('guards every cell that starts like a formula, and gets it back unchanged', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."'=+-@a1") }), (cell) => {
      expect(guard(cell)).not.toMatch(/^[=+\-@]/);
      expect(unguard(guard(cell))).toBe(cell);
    }),
    { seed: 1 },
  );
});
