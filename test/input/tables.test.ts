import fc from 'fast-check'
import { expect, test } from 'vitest'
import { toJS } from '../../src/tree/convert.js'
import { sandbox } from '../support/command.js'
import { read } from './read.js'

const table = (text, options = {}) => read(text, { format: 'csv', ...options })
const column = (text, name, options) => toJS(table(text, options).values[0]).map((row) => row[name])

test.each([
  ['backslashes', 'a,b\n1,"x \\"y\\", C:\\temp"\n', ['x "y", C:\\temp'], /line 2.*--escape/],
  ['a backslash that ends a cell', 'b,a\n"C:\\",1\n', ['C:\\'], /^$/],
  ['backslashes of both kinds', 'a,b\n1,"x \\"y\\" z"\n2,"C:\\"\n', ['"x \\"y\\" z"', 'C:\\'], /line 2 .*--escape/],
  ['stray quotes in TSV', 'a\tb\n1\t"x\n2\ty\n3\tz"\n', ['"x', 'y', 'z"'], /line 2 would join.*--no-quotes/],
  ['a TSV cell of several lines', 'a\tb\n1\t"x\ny\tz\nw"\n', ['x\ny\tz\nw'], /^[^\n]*separator[^\n]*$/],
  ['stray quotes in CSV', 'a,b\n1,"x\n2,y\n3,z"\n', ['x\n2,y\n3,z'], /line 2 .*join 3 lines.*--no-quotes/],
  ['a row of empty cells', 'a,b\n1,2\n,\n3,4\n', [2, 4], /1 row of empty cells, from line 3 .*--strict/],
  ['rows of empty cells at the end', 'a,b\n1,2\n\n3,4\n,\n,\n', [2, 4], /^$/],
  ['an empty cell in the only column', 'b\nx\n""\n\ny\n', ['x', '', 'y'], /^$/],
  ['an address', 'a,b\nAnn,"1 Main St\nAlbany, NY"\n', ['1 Main St\nAlbany, NY'], /^$/],
  ['quotes inside quotes', 'a,b\n1,"x "y", z"\n', ['"x "y"'], /line 2 has a quote out of place/],
  ['commas under one name', 'b\nLee, Ann\nDoe\nKim,Bo\n', ['Lee, Ann', 'Doe', 'Kim,Bo'], /line 2.*--delimiter/],
  ['a comma in every cell of one column', 'b\nLee, Ann\nKim, Bo\n', ['Lee, Ann', 'Kim, Bo'], /one name/],
  ['a title over numbers and a footer', 'Stock\na,b\nx,1\ny,2\nend\n', [1, 2, null], /title row.*line 2/],
  ['amounts', 'a,b\nx,$1250.50\ny,n/a\n', ['$1250.50', 'n/a'], /line 2 \(see --loose-numbers and --null/],
  ['a late amount', `b\n${'1\n'.repeat(1500)}(2)\n`, [...Array(1500).fill('1'), '(2)'], /--loose-numbers/],
  ['points beside decimal commas', 'a;b\n4,75;1.200\n', ['1.200'], /"1.200" on line 2.*--loose-numbers/],
  ['commas beside decimal points', 'a;b\n4.75;1,200\n', ['1,200'], /"1,200" on line 2.*--loose-numbers/],
  ['a total of numbers', 'a,b\nx,1\nTotal,1\n', [1, 1], /line 3 looks like a total.*--skip-footer/],
  ['a total', 'a,b\n1,1\n2,2\n3,Total\n', ['1', '2', 'Total'], /--skip-footer/],
])('%s', (_, text, cells, note) => {
  expect(column(text, 'b')).toEqual(cells)
  expect(table(text).remarks).toMatch(note)
})

test.each([
  [true, '02.03.2031;Tea;-3,50\n03.03.2031;Bus;-5,00\n'],
  [true, 'ann@example.com,Ann\nbo@example.com,Bo\n'],
  [true, 'Ann,Oslo\nBo,Oslo\nCy,Lyon\n'],
  [true, 'A-102,Tea\nA-7,Rye\n'],
  [false, 'country,2019,2020\nPeru,12.5,13\n'],
  [false, 'id,q1,q2\n1,4,5\n'],
  [false, 'name,town\nAnn,Oslo\nname,town\nBo,Lyon\n'],
])('a note on the header is %s for %j', (isNoted, text) => {
  expect(table(text).remarks.includes('line 1 looks like a record')).toBe(isNoted)
})

test.each([
  ['"1,250.50"\n"12,34,567"\n$12.50\n($3.50)\n-$4\n5.00-', [1250.5, 1234567, 12.5, -3.5, -4, -5]],
  ['"1.250,50"\n"1 250,50"\n"12,50 €"\n1.200', [1250.5, 1250.5, 12.5, 1200]],
  ["CHF 1'250.50", [1250.5]],
  ['$5\n€5', ['$5', '€5']],
  ['"1,250.50"\n"1.250,50"', ['1,250.50', '1.250,50']],
  ['+44\n007', ['+44', '007']],
])('loose numbers in %j', (cells, values) => {
  expect(column(`b\n${cells}\n`, 'b', { looseNumbers: true })).toEqual(values)
})

test('one column settles the convention for the others, and a guess is said', () => {
  expect(table('a,b\n"1,200","4,75"\n', { looseNumbers: true })).toMatchObject({
    json: '[{"a":1.200,"b":4.75}]',
    remarks: '',
  })
  expect(table('a\n"1,200"\n', { looseNumbers: true })).toMatchObject({
    json: '[{"a":1200}]',
    remarks: expect.stringContaining('no cell proves'),
  })
})

test('the last of many columns of amounts still has a note that names the flag', () => {
  const text = `a,b,c,d,e,f\n${'1,1,1,1,1,$1\n'.repeat(2)}x1,x1,x1,x1,x1,$2\n`
  expect(table(text).remarks.split('\n').at(-1)).toContain('--loose-numbers')
})

test('the config can turn loose numbers on, and the flag off again', () => {
  const { run } = sandbox({ 'a.csv': 'a\n$5\n', 'b.json': '1', 'c.yaml': 'input: {loose_numbers: true}' })
  const words = ['--config-file', 'c.yaml', 'a.csv', 'b.json', '-c']
  expect(run(words)).toMatchObject({ stdout: '[{"a":5}]\n1\n', stderr: '' })
  expect(run([...words, '--no-loose-numbers']).stdout).toBe('[{"a":"$5"}]\n1\n')
})

test('a delimiter may be an escape, and one that has no table to split is mentioned', () => {
  const { run } = sandbox()
  expect(run(['-c', '--delimiter', '\\u001f'], { stdin: 'a\x1fb\n1\x1f2\n' }).stdout).toBe('[{"a":1,"b":2}]\n')
  expect(read('Title: x\na;b\n1;2\n', { delimiter: ';' }).json).toBe('[{"a":1,"b":2}]')
  expect(read('a: 1\n', { delimiter: ';' }).json).toBe('{"a":1}')
  expect(run(['-o', 'csv', '--delimiter', ','], { stdin: '[{"a":1,"b":2}]\n' })).toMatchObject({
    stdout: 'a,b\n1,2\n',
    stderr: expect.stringContaining('--output-delimiter'),
  })
})

const QUOTINGS = {
  doubled: { options: { escape: '"' }, quote: (text) => `"${text.replaceAll('"', '""')}"` },
  backslash: { options: { escape: '\\' }, quote: (text) => `"${text.replace(/["\\]/g, '\\$&')}"` },
  none: { options: { noQuotes: true } },
}
const WORDS = ['oak', 'é', ' ', '"', '"', '\\', ',', ';', '|', '\t', '\n', '36"']

const dialects = fc.record({
  separator: fc.constantFrom(',', ';', '\t', '|'),
  quoting: fc.constantFrom(...Object.keys(QUOTINGS)),
  quotesAll: fc.boolean(),
  eol: fc.constantFrom('\n', '\r\n', '\r'),
  title: fc.constantFrom('', '', 'Stock list\n\n', '# by me\n'),
  isEnded: fc.boolean(),
})
const texts = fc.array(fc.constantFrom(...WORDS), { maxLength: 3 }).map((words) => `${words.join('')}x`)
const wrapped = fc.oneof(
  texts,
  texts.map((text) => `${text}"`),
)

test('a table in any dialect is read whole with its flags, and without them whole or with a word on the cause', () => {
  let guessedWhole = 0
  const isRead = ({ separator, quoting, quotesAll, eol, title, isEnded }, cells) => {
    const { options, quote } = QUOTINGS[quoting]
    const holdable = (text) => (quote ? text : text.replaceAll(separator, '').replaceAll('\n', ''))
    const rows = cells.map(([item, note], id) => ({ id, item: holdable(item), note: holdable(note) }))
    const written = (text) =>
      quote && (quotesAll || /["\n]/.test(text) || text.includes(separator)) ? quote(text) : text
    const lines = [['id', 'item', 'note'], ...rows.map(Object.values)].map((row) =>
      row.map(String).map(written).join(separator),
    )
    const text = title.replaceAll('\n', eol) + lines.join(eol) + (isEnded ? eol : '')
    const format = separator === '\t' ? 'tsv' : 'csv'
    expect(toJS(read(text, { format, delimiter: separator, ...options }).values[0]), text).toEqual(rows)

    let reading
    try {
      reading = read(text, { format })
    } catch (error) {
      return void expect([error.message, error.place.line > 0], text).toEqual([expect.stringContaining('quote'), true])
    }
    const got = toJS(reading.values[0])
    // `"x"` and `"a\\b"` are valid in more than one dialect, so those marks may differ. Nothing else may.
    const unmarked = (records) =>
      JSON.stringify(records, (_, cell) => (typeof cell === 'string' ? cell.replace(/["\\]/g, '') : cell))
    if (quoting === 'doubled' ? JSON.stringify(got) === JSON.stringify(rows) : unmarked(got) === unmarked(rows))
      guessedWhole++
    else expect(reading.remarks, text).toMatch(/line \d+.*--(no-quotes|escape|trim|strict|skip-footer)/)
  }
  const cells = fc.array(fc.tuple(wrapped, wrapped), { minLength: 2, maxLength: 6 })
  fc.assert(fc.property(dialects, cells, isRead), { seed: 16, numRuns: 2000 })
  expect(guessedWhole).toBeGreaterThan(1700)
})

test('a header with a cell that --null names is noted as a record', () => {
  expect(table('Ann,n/a\nBob,40\nCy,3\n', { nulls: ['n/a'] }).remarks).toMatch(/line 1 looks like a record/)
})
