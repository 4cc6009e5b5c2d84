/** `--split`: each result into the file that an expression names for it. Nothing is written until all of it can be. */
import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { ABSENT, checkWritable, stampOf, writeSafely } from '../../edit/write.js'
import { compileQuery } from '../../query/compile.js'
import { nodeOf, unplaced } from '../../query/places/placed.js'
import type { Query, QueryHost } from '../../query/query.js'
import { OutputError, reasonOf, RunError } from '../../support/errors.js'
import { counted } from '../../support/words.js'
import { withEntryComments } from '../../syntax/source-comments.js'
import { withComments } from '../../tree/built.js'
import { jsonPrefix } from '../../tree/json/writer.js'
import { marksOf, type MarkedValue } from '../../tree/marks.js'
import { isContainer, type Value } from '../../tree/value.js'
import type { Request } from '../options/request.js'
import { uninterrupted } from '../uninterrupted.js'
import { splitRefusal, targetOf } from './target.js'
import { splitBytes, type SplitResult } from './text.js'

const SHOWN_LENGTH = 40

export interface Splitter {
  add(result: SplitResult, host: QueryHost): void
  /** The new files are no more readable than the `originals`. */
  write(originals: readonly string[]): Promise<void>
}

export function splitterOf(expression: string, request: Request): Splitter {
  const queryAt = namingQuery(expression, request)
  const targets = new Map<string, string>()
  const files = new Map<string, { name: string; results: SplitResult[] }>()
  let count = 0
  return {
    add(given, host) {
      const result = { ...given, marked: withOwnComments(given.marked) }
      const name = nameOf(result.marked, queryAt(count++), host)
      if (!targets.has(name)) targets.set(name, targetOf(name))
      const target = targets.get(name)!
      if (!files.get(target)?.results.push(result)) files.set(target, { name, results: [result] })
    },
    async write(originals) {
      const ready = Array.from(files, ([target, { name, results }]) => {
        const stamp = stampOf(target)
        if (stamp !== ABSENT && !request.flags.force) throw splitRefusal(name, 'exists', '--force overwrites it')
        checkWritable(target)
        for (let folder = dirname(target); folder !== '.'; folder = dirname(folder))
          if (files.has(folder)) throw splitRefusal(folder, 'is named both as a file and as a folder')
        return { target, stamp, bytes: splitBytes(name, results, request) }
      })
      for (const { target, stamp, bytes } of ready) {
        makeFolder(dirname(target))
        await uninterrupted(() => writeSafely(target, bytes, stamp, originals))
      }
      request.console.note(
        count === 0
          ? 'there is no result, so nothing was written'
          : `wrote ${counted(count, 'result')} to ${counted(files.size, 'file')}`,
      )
    },
  }
}

/** A placed result as a plain one. A part of a document takes along the comments of its entry, which stand outside it. */
function withOwnComments(result: MarkedValue): MarkedValue {
  const node = nodeOf(result)
  const step = node?.path.at(-1)
  const plain = unplaced(result)
  if (step === undefined) return plain
  const { above, beside } = marksOf(withEntryComments(plain, node!.entry))?.comments ?? {}
  // The comment on the first line of an item is that of its first entry too.
  const isInside = typeof step === 'number' && isContainer(plain)
  return (above ?? beside) === undefined ? plain : withComments(plain, { above, beside: isInside ? undefined : beside })
}

/** Gives the query for the result at an index. As in yq, `$index` is that index, unless the user has defined it. */
function namingQuery(expression: string, { compile }: Request): (index: number) => Query {
  const { variables = new Map<string, MarkedValue>() } = compile
  const compiledAt = (index: number): Query =>
    compileQuery(expression, { ...compile, variables: new Map([['index', index], ...variables]) })
  const first = compiledAt(0)
  return (first.language === 'jq' ? /\$index\b/ : /(?<!\.)\bindex\b/).test(expression) ? compiledAt : () => first
}

function nameOf(result: MarkedValue, query: Query, host: QueryHost): string {
  const names: Value[] = []
  query.run(result, (name) => void names.push(name), host)
  const [name = null] = names
  if (names.length === 1 && typeof name === 'string') return name
  const given = names.length === 1 ? jsonPrefix(name, SHOWN_LENGTH) : counted(names.length, 'result')
  throw new RunError(`--split needs one string as the file's name, and its expression gives ${given}`, {
    hint: `as in: --split '"out/\\(.name).yaml"'`,
  })
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true })
  } catch (error) {
    throw new OutputError(`cannot make the folder ${path}: ${reasonOf(error)}`, { cause: error })
  }
}
