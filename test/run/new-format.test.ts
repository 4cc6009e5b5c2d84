/** A format is one record: these two are registered here, and nothing else knows of them. */
import { describe, expect, test } from 'vitest'
import { edit, load, render, toJS } from '../../src/library/index.js'
import { registerFormat } from '../../src/loaders/formats.js'
import { wholeInput } from '../../src/loaders/loader.js'
import { FIT } from '../../src/loaders/detection/sample.js'
import { eachResult } from '../../src/printing/printer.js'
import { fromJS } from '../../src/tree/convert.js'
import { sandbox } from '../support/command.js'
import { exploreHere } from '../support/in-process.js'
import { open } from '../tui/support.js'

function* linesOf(window) {
  return (yield* wholeInput(window)).toString().trimEnd().split('\n')
}

registerFormat({
  name: 'words',
  title: 'a word list',
  extensions: ['words'],
  *read(window) {
    yield [{ value: fromJS(yield* linesOf(window)), line: 1 }]
  },
  editing: { refusal: 'it is generated' },
})

const arrowText = (value) => Array.from(value.entries(), ([key, field]) => `${key} -> ${field}\n`).join('')

registerFormat({
  name: 'arrows',
  title: 'Arrows',
  extensions: ['arrows'],
  recognise: ({ lines }) => (lines[0]?.includes(' -> ') ? FIT.unmistakable : FIT.none),
  *read(window) {
    const pairs = (yield* linesOf(window)).map((line) => line.split(' -> '))
    yield [{ value: fromJS(Object.fromEntries(pairs)), line: 1 }]
  },
  write: (sink) => eachResult((result) => sink.write(arrowText(result))),
  editing: { splice: (_file, [result]) => ({ text: Buffer.from(arrowText(result)) }) },
})

const FILES = { 'a.words': 'oak\nelm\n', 'a.arrows': 'from -> here\nto -> there\n', unnamed: 'x -> y\n' }

describe('a read-only format', () => {
  test('is printed', async () => {
    expect(await exploreHere(sandbox(FILES), ['a.words'], { compact: true })).toMatchObject({
      stdout: '["oak","elm"]\n',
    })
  })

  test('is refused by --in-place and by the library, for its own reason', async () => {
    const box = sandbox(FILES)
    const { status, stderr } = await exploreHere(box, ['a.words'], { 'in-place': true, expression: '.[0] = "ash"' })
    expect([status, box.read('a.words')]).toEqual([1, FILES['a.words']])
    expect(stderr).toContain('it is generated')
    expect(() => edit('oak\n', '.[0] = "ash"', { format: 'words' })).toThrow('it is generated')
    expect(toJS(load('oak\n', { format: 'words' }))).toEqual(['oak'])
  })

  test('takes no edit in the TUI, and is exported as JSON, but not under its own extension', async () => {
    const tui = await open('a.words', { files: FILES })
    await tui.press('jd')
    expect(tui.frame()).toContain('it is generated')
    await tui.press(':export $DIR/out.words<Enter>')
    expect(() => tui.read('out.words')).toThrow()
    await tui.press(':export $DIR/out<Enter>')
    expect(tui.read('out')).toBe('"oak"\n')
  })
})

describe('an editable format', () => {
  test('is recognised, and is an output', async () => {
    const printed = await exploreHere(sandbox(FILES), ['unnamed'], { expression: '.x = "z"', output: 'arrows' })
    expect(printed).toMatchObject({ status: 0, stdout: 'x -> z\n' })
    expect(render({ a: 'b' }, { format: 'arrows' })).toBe('a -> b\n')
  })

  test('is edited by --in-place and by the library, and read back first', async () => {
    const box = sandbox(FILES)
    await exploreHere(box, ['a.arrows'], { 'in-place': true, expression: '.to = "home"' })
    expect(box.read('a.arrows')).toBe('from -> here\nto -> home\n')
    expect(edit('a -> b\n', '.a = "c"', { format: 'arrows' })).toBe('a -> c\n')
    expect(() => edit('a -> b\n', '.a = 1', { format: 'arrows' })).toThrow('.a would read back as "1"')
  })

  test('is saved and exported by the TUI', async () => {
    const tui = await open('a.arrows', { files: FILES })
    await tui.press(':export $DIR/out.arrows<Enter>')
    await tui.press('jd:w<Enter>')
    expect([tui.read('a.arrows'), tui.read('out.arrows')]).toEqual(['to -> there\n', FILES['a.arrows']])
  })
})
