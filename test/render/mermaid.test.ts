import fc from 'fast-check'
import { JSDOM } from 'jsdom'
import { expect, test } from 'vitest'
import { renderText } from '../../src/run/outputs.js'
import { fromJS } from '../../src/tree/convert.js'
import { hostileText, runs, tree } from '../tree/arbitraries.js'

// Mermaid looks for a window as it loads.
const { window } = new JSDOM('')
Object.assign(globalThis, { window, document: window.document })
const { default: mermaid } = await import('mermaid')

/** Each line after the first must become one node, with one edge to it unless it is the root. */
async function expectOneNodeForEachLine(chart: string): Promise<void> {
  await mermaid.parse(chart)
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(chart)
  const nodes = chart.trimEnd().split('\n').length - 1
  expect([db.getVertices().size, db.getEdges().length]).toEqual([nodes, nodes - 1])
}

test('Mermaid parses the chart of any data', async () => {
  await fc.assert(
    fc.asyncProperty(tree, hostileText, (value, title) =>
      expectOneNodeForEachLine(renderText([value], 'mermaid', { title, treeExpandArrays: true })),
    ),
    runs(100),
  )
})

test('syntax in the data stays text', async () => {
  const texts = ['"] --> x["', '%%{init: {}}%%', '`**a**`', '<img src=x>', 'style a fill:#f00;', 'direction LR', '']
  const chart = renderText([fromJS(Object.fromEntries(texts.map((text) => [text, text])))], 'mermaid', {})
  expect(chart).not.toContain('<img')
  await expectOneNodeForEachLine(chart)
})

test('a chart too large for Mermaid is cut, with a mark', async () => {
  const chart = renderText([fromJS(Array(600).fill({ a: 1 }))], 'mermaid', { mermaidDirection: 'LR' })
  expect(chart).toMatch(/^flowchart LR\n[^]*… \d+ more/)
  await expectOneNodeForEachLine(chart)
})
