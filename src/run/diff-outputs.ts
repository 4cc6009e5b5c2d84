/** What `diff -o` can name. */
import type { Delta } from '../edit/compare/compare.js'
import { differencesIn, pathOf } from '../edit/compare/differences.js'
import { lostMark } from '../edit/losses.js'
import { JSON_FORMAT } from '../loaders/json/format.js'
import { FullDiffText } from '../render/diff/full-text.js'
import { jqFormOfDocuments } from '../render/diff/jq-documents.js'
import { jqFormOf } from '../render/diff/jq-form.js'
import { MarkdownDiff } from '../render/diff/markdown.js'
import { patchOf } from '../render/diff/patch.js'
import { recordsOf } from '../render/diff/records.js'
import { DiffText, type FileHeading } from '../render/diff/text.js'
import type { PrintOptions } from '../printing/options.js'
import { silentReporter } from '../support/reporter.js'
import type { Sink } from '../support/sink.js'
import { dictFromEntries, listOf } from '../tree/built.js'
import { significantSpelling, unmarked } from '../tree/marks.js'
import { formatPath } from '../tree/path.js'
import type { Value } from '../tree/value.js'
import type { Comparison } from './comparison.js'
import { outputOfFormat } from './outputs.js'

export interface DiffPrinter {
  /** `file` names the pair, where there may be several. */
  push(comparison: Comparison, file?: FileHeading): void
  end(): void
}

export interface DiffOutput {
  readonly print: (sink: Sink, options: PrintOptions & { readonly isFull?: boolean }) => DiffPrinter
  /** Whether it can hold the differences of several pairs of files. */
  readonly takesSeveralFiles: boolean
  /** Whether it has a place for what changed beside the data, such as a file's mode. */
  readonly showsRemarks?: boolean
  /** Those of the flags for layout that have an effect on it. */
  readonly layoutFlags: readonly string[]
}

function printJson(value: Value, sink: Sink, options: PrintOptions): void {
  const lost = lostMark(value)
  if (lost !== undefined) options.reporter?.note(`JSON cannot hold ${lost}`)
  const printer = outputOfFormat(JSON_FORMAT).write(sink, options)
  printer.push(value)
  printer.end()
}

/** Warns of the first difference that lies outside the tree, where no patch or expression can reach it. */
function warnIfUnsaid(delta: Delta | undefined, output: string, reporter = silentReporter): void {
  for (const difference of differencesIn(delta)) {
    const { op, old, new: fresh } = difference
    const path = pathOf(difference)
    const isOfOrder = op === 'move' && typeof path.at(-1) === 'string'
    const spelling = op === 'change' ? (significantSpelling(fresh) ?? significantSpelling(old)) : undefined
    const isOfZero = spelling !== undefined && unmarked(old) === unmarked(fresh)
    if (!isOfOrder && !isOfZero) continue
    const what = isOfOrder ? 'a new order of XML elements' : `the zero of ${spelling}`
    return reporter.warn(`-o ${output} cannot express ${what}, at ${formatPath(path)}; -o text shows it`)
  }
}

function printerOf(text: DiffText): DiffPrinter {
  return { push: ({ delta, areDocuments }, file) => text.write(delta, file, areDocuments), end: () => text.end() }
}

export const DIFF_OUTPUTS = {
  text: {
    showsRemarks: true,
    takesSeveralFiles: true,
    layoutFlags: ['path-style', 'width', 'full'],
    print: (sink, options) => printerOf(new (options.isFull ? FullDiffText : DiffText)(sink, options)),
  },
  json: {
    takesSeveralFiles: true,
    layoutFlags: ['path-style', 'compact', 'indent'],
    print(sink, options) {
      const records: Value[] = []
      return {
        push({ delta }, file) {
          for (const record of recordsOf(delta, options.pathStyle)) {
            records.push(dictFromEntries(Object.entries(file === undefined ? record : { file: file.name, ...record })))
          }
        },
        end: () => printJson(listOf(records), sink, options),
      }
    },
  },
  patch: {
    takesSeveralFiles: false,
    layoutFlags: ['compact', 'indent'],
    print: (sink, options) => ({
      push({ delta }) {
        warnIfUnsaid(delta, 'patch', options.reporter)
        printJson(patchOf(delta), sink, options)
      },
      end() {},
    }),
  },
  jq: {
    takesSeveralFiles: false,
    layoutFlags: [],
    print: (sink, { reporter = silentReporter }) => ({
      push({ delta, isOldGathered, options }) {
        warnIfUnsaid(delta, 'jq', reporter)
        sink.write(
          `${delta && isOldGathered ? jqFormOfDocuments(delta, options, reporter) : jqFormOf(delta, reporter)}\n`,
        )
      },
      end() {},
    }),
  },
  markdown: {
    showsRemarks: true,
    takesSeveralFiles: true,
    layoutFlags: ['path-style', 'full'],
    print: (sink, options) => printerOf(new MarkdownDiff(sink, options)),
  },
} satisfies Record<string, DiffOutput>

export type DiffOutputName = keyof typeof DIFF_OUTPUTS
export const DIFF_OUTPUT_NAMES = Object.keys(DIFF_OUTPUTS) as DiffOutputName[]
