/** The command line, the TUI and the library give one answer. */
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { edit, evaluate, load, toJS } from '../../src/library/index.js'
import { sandbox } from '../support/command.js'
import { exploreHere } from '../support/in-process.js'
import { open } from '../tui/support.js'

const record = fc.record({ n: fc.nat(4), tags: fc.array(fc.constantFrom('a', 'b'), { maxLength: 3 }) })
const file = fc.oneof(
  fc.array(record, { minLength: 1, maxLength: 3 }).map((records) => ({
    format: 'ndjson',
    text: records.map((one) => `${JSON.stringify(one)}\n`).join(''),
    count: records.length,
  })),
  record.map((one) => ({ format: 'json', text: JSON.stringify(one), count: 1 })),
  record.map(({ n, tags }) => ({ format: 'yaml', text: `n: ${n} # count\ntags: [${tags}]\n`, count: 1 })),
)
const cut = fc.constantFrom({}, {}, { limit: '1' }, { offset: '1' }, { tail: '1' }, { limit: '2', offset: '1' })
const otherSteps = fc.record({ where: fc.constant('.n >= 0'), sort: fc.constant('descending') }, { requiredKeys: [] })

test('a query gives the same results', async () => {
  const expression = fc.constantFrom('.', '.tags', '.tags[], .n', '{n}', '_.tags', 'to_entries')
  const property = fc.asyncProperty(file, expression, cut, otherSteps, async (input, expression, cut, others) => {
    const name = `in.${input.format}`
    const files = { [name]: input.text }
    const flags = { expression, ...cut, ...others }
    const { stdout } = await exploreHere(sandbox(files), [name], flags)
    const tui = await open(name, { files, ...flags })
    await tui.press('<Enter>:export $DIR/out.json<Enter>')
    expect(tui.read('out.json')).toBe(stdout)
    tui.loop.stop()

    const loaded = load(input.text, { format: input.format })
    const results = (input.count === 1 ? [loaded] : loaded.items()).flatMap((one) => [...evaluate(expression, one)])
    const uncut = await exploreHere(sandbox(files), [name], { expression, compact: true })
    expect(results.map((result) => `${JSON.stringify(toJS(result))}\n`).join('')).toBe(uncut.stdout)
  })
  await fc.assert(property, { seed: 13, numRuns: 30 })
})

test('an edit gives the same file', async () => {
  const expression = fc.constantFrom('.n += 1', 'del(.tags)', '.tags += ["c"]', '.copy = .tags', '.')
  const property = fc.asyncProperty(file, expression, async ({ format, text }, expression) => {
    const name = `in.${format}`
    const box = sandbox({ [name]: text })
    await exploreHere(box, [name], { 'in-place': true, expression })
    const tui = await open(name, { files: { [name]: text } })
    await tui.press(`:jq ${expression}<Enter>:w<Enter>`)
    tui.loop.stop()
    expect([tui.read(name), edit(text, expression, { format })]).toEqual([box.read(name), box.read(name)])
  })
  await fc.assert(property, { seed: 13, numRuns: 15 })
})
