import { describe, expect, test } from 'vitest'
import { loadText } from '../../src/loaders/input.js'
import { edit } from '../../src/library/index.js'
import { readsBackAround } from '../../src/loaders/csv/writing/read-back.js'
import { spliceCsv } from '../../src/loaders/csv/writing/splice.js'
import { compileQuery } from '../../src/query/compile.js'
import { editedDocuments } from '../../src/run/edit-file.js'
import { examples } from './support.js'

describe('only the bytes of what changed change', () => {
  examples('csv', [
    ['quotes and spellings', '.[0].c = "z"', 'a,b,c\r\n"007",1.50,«x→z»\r\n\r\n008,2,y'],
    ['a sep= line and a decimal comma', '.[0].p *= 2', 'sep=;\nid;p\n1;«4,75→9,5»\n2;1,00\n'],
    ['a title above the header', '.[1].b = 5', 'Report\n\na,b\n1,2\n3,«4→5»\n'],
    ['a space after each separator', '.[0].b = "z"', 'a, b\n1, «x→z»\n2, y\n'],
    ['sorted rows', 'sort_by(.a)', 'a,b\n«2,"x"\n→»1,y\n«→2,"x"\n»'],
    ['a renamed column', 'map({a, z: .b})', 'a,«b→z»\n1,"x"\n'],
    ['swapped columns', 'map({b, a})', '«a,b→b,a»\n«1.0,"x"→"x",1.0»\n'],
    ['a formula gets no guard', '.[0].b = "=A1"', 'a,b\n1,«x→=A1»\n'],
  ])
})

describe('new text follows the old', () => {
  examples('csv', [
    ['a row among quoted ones', '. + [{a: "y", b: 2}]', '"a","b"\n"x","1"\n«→"y","2"\n»'],
    ['a row with a missing cell', '. + [{a: "y"}]', 'a,b\nx,1«→\ny,»'],
    ['a column that one row has', '.[1].c = 3', 'a,b«→,c»\nx,1«→,»\ny,2«→,3»\n'],
    ['the case of a boolean', '.[0].b |= not', 'a,b\nx,«TRUE→FALSE»\n'],
    ['the first row under a header', '. + [{c: 3, a: 1}]', 'a,b,c\n«→1,,3\n»'],
    ['the header outlasts the rows', '[]', 'a,b\n«x,1\n→»'],
  ])
  examples('tsv', [['a tab in a cell', '.[0].a = "p\\tq"', 'a\tb\n«x→"p\tq"»\t1\n']])
})

describe('an edit writes in the dialect that the file was read in', () => {
  const loose = { looseNumbers: true }
  test.each([
    ['backslashes', {}, '.[1].b = "\\"q\\" \\\\"', 'a,b\n1,"x \\"y\\", z"\n2,«w→"\\"q\\" \\\\"»\n'],
    ['quotes as text', { noQuotes: true }, '.[0].b = "\\"q"', 'a,b\n"x,«y→"q»\n'],
    ['stray quotes in TSV', { format: 'tsv' }, '.[1].a = 5', 'a\tb\n1\t"x\n«2→5»\ty\n3\tz"\n'],
    ['one column with commas', {}, '.[0].a = "Kim, Bo"', 'a\n«Doe→Kim, Bo»\nLee, Ann\n'],
    ['null markers', { nulls: ['\\N'] }, '.[0].b = null | .[1].b = 2', 'a,b\nx,«1→\\N»\ny,«\\N→2»\n'],
    ['padding', { trim: true }, '.[0] = {a: "oak", b: 10}', 'a    ,    b\n«x    ,    1→oak  ,   10»\n'],
    ['a footer', { skipFooter: 1 }, '. + [{a: "y", b: 2}]', 'a,b\nx,1\n«→y,2\n»\nTotal,1\n'],
    ['thousands that appear', loose, '.[1].b += 100', 'a,b\nx,"$1,250.50"\ny,«$980.25→"$1,080.25"»\n'],
    ['brackets for a loss', loose, '.[0].b = -2', 'a,b\nx,«$5.00→($2.00)»\ny,($3.50)\n'],
    ['a loss that turns', loose, '.[0].b = 0.1 + 0.2', 'a,b\nx,«(3.50)→0.30»\n'],
    ['a currency behind', loose, '.[0].b *= 1000', 'a;b\nx;«12,50→12 500,00» €\ny;1 250,50 €\n'],
    ['points for thousands', loose, '.[0].c += 1', 'a;b;c\nx;4,75;«1.200→1.201»\ny;1,5;950\n'],
    ['a new row of amounts', loose, '. + [{a: "y", b: 7}]', 'a,b\nx,$5.00\n«→y,$7.00\n»'],
    ['a row beside a doubtful one', {}, '.[1].c = 9', 'a,b,c\n1,"x "y", z",3\n2,w,«4→9»\n'],
  ])('%s', (_, options, expression, marked) => {
    const [before, after] = ['$1', '$2'].map((side) => marked.replace(/«([^→]*)→([^»]*)»/g, side))
    expect(edit(before, expression, { format: 'csv', ...options })).toBe(after)
  })
})

const JOINED = 'a,b,c\n1,"x,7\n2,y,8\n3,z",9\n4,w,1\n'

test.each([
  [{}, '.[0].c = 0', JOINED, 'line 2 has quotes that join 3 lines'],
  [{}, 'del(.[0])', JOINED, 'line 2 has quotes that join 3 lines'],
  [{}, 'map(.d = 1)', 'a,b,c\n2,w,4\n1,"x "y", z",3\n', 'line 3 has a quote out of place'],
  [{ noQuotes: true }, '.[0].a = "x,y"', 'a,b\n1,2\n', 'where quotes are text'],
  [{ nulls: ['n/a'] }, '.[0].a = "n/a"', 'a,b\n1,2\n', 'would read as null'],
  [{}, 'map(.b = 1)', 'a\nDoe\nLee, Ann\n', 'a second column'],
])('with %j, %s is refused', (options, expression, text, cause) => {
  expect(() => edit(text, expression, { format: 'csv', ...options })).toThrow(cause)
})

test('--escape settles that quotes over several lines are meant', () => {
  expect(edit(JOINED, '.[0].c = 0', { format: 'csv', escape: '"' })).toBe(JOINED.replace('9', '0'))
})

describe('in a large table', () => {
  const rows = Array.from({ length: 20_000 }, (_, at) => `${at},"name, ${at}"\n`)
  const text = `id,name\n${rows.join('')}`
  const file = loadText(text, { format: 'csv' })
  const spliced = (expression) =>
    spliceCsv(file, editedDocuments([file.documents[0].value], { steps: { expression: compileQuery(expression) } }), {})

  test.each(['.[0].id = 7', '.[9000, 9005].name = "x"', 'del(.[500])', '. + [{id: 1}]', '.[-1].id = 1'])(
    'only the rows around %s are read back',
    (expression) => {
      const { text: patch, expected } = spliced(expression)
      expect(patch.bytes.length).toBeLessThan(200)
      expect(readsBackAround(file, expected, [patch])).toBe(true)
    },
  )

  test('a wrong patch does not pass', () => {
    const { text: patch, expected } = spliced('.[9000, 9002].name = "x"')
    const reworded = (from, to) => ({ ...patch, bytes: Buffer.from(patch.bytes.toString().replace(from, to)) })
    const wrong = [
      reworded('"x"', '"y"'),
      reworded('9001,', '9007,'),
      reworded(/\n$/, ''),
      reworded(/$/, '1,z\n'),
      { ...patch, start: patch.start - rows[8999].length },
      { ...patch, end: patch.end + rows[9003].length },
    ]
    expect(wrong.map((other) => readsBackAround(file, expected, [other]))).toEqual(wrong.map(() => false))
  })
})
