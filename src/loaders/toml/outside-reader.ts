/** A save is also read by smol-toml, which can find a rule that our writer and our reader both get wrong. */
import type { Patch } from '../../edit/text/pieces.js'
import { ByteWindow } from '../../sources/byte-window.js'
import { reasonOf } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { silentReporter } from '../../support/reporter.js'
import { numberText, toDouble } from '../../tree/number.js'
import { formatPath, type Path } from '../../tree/path.js'
import { Dict, isNumber, List, type Value } from '../../tree/value.js'
import { MORE, type LoadedFile } from '../loader.js'
import type { NewText } from '../saving/new-text.js'
import { loadToml } from './load.js'

const smolToml = lazyModule<typeof import('smol-toml')>('smol-toml')

/** Of a larger file in which only values change, only those values are read. */
const LARGEST_ALWAYS_WHOLE = 64 * 1024
/** smol-toml builds every value, in many times the size of the text. */
const LARGEST_READ = 4 * 1024 * 1024

export function tomlOutsideFault(file: LoadedFile, edited: NewText): string | undefined {
  const { patches } = edited
  if (patches && file.text.length > LARGEST_ALWAYS_WHOLE) {
    const asPairs = (valueOf: (patch: Patch) => Buffer): Buffer =>
      Buffer.concat(patches.flatMap((patch, at) => [Buffer.from(`\nchange-${at + 1} = `), valueOf(patch)]))
    if (patches.reduce((sum, { bytes }) => sum + bytes.length, 0) > LARGEST_READ / 16) return undefined
    return newFault(
      file,
      () => asPairs(({ start, end }) => file.text.subarray(start, end)),
      asPairs(({ bytes }) => bytes),
    )
  }
  return file.text.length > LARGEST_READ ? undefined : newFault(file, () => file.text, edited.text)
}

/** A fault counts only if the two readers agree on the old text, since ours takes some that is not quite TOML. */
function newFault(file: LoadedFile, oldText: () => Buffer, newText: Buffer): string | undefined {
  const fault = disagreement(file, newText)
  return fault !== undefined && disagreement(file, oldText()) === undefined ? fault : undefined
}

function disagreement({ context }: LoadedFile, text: Buffer): string | undefined {
  let theirs: unknown
  try {
    theirs = smolToml().parse(text.toString(), { integersAsBigInt: 'asNeeded' })
  } catch (error) {
    return `another reader, smol-toml, would refuse it (${reasonOf(error).split('\n', 1)[0]})`
  }
  const [documents] = loadToml(ByteWindow.of(text, context.name), { ...context, reporter: silentReporter })
  const path = documents && documents !== MORE ? differingPath(documents[0]!.value, theirs) : []
  return path && `another reader, smol-toml, would read ${formatPath(path)} as something else`
}

function differingPath(ours: Value, theirs: unknown): Path | undefined {
  if (!(ours instanceof Dict || ours instanceof List)) return isSameScalar(ours, theirs) ? undefined : []
  const isSameKind = typeof theirs === 'object' && theirs !== null && Array.isArray(theirs) === ours instanceof List
  if (!isSameKind || Object.keys(theirs).length !== ours.size) return []
  for (const [step, child] of ours instanceof Dict ? ours.entries() : ours.items().entries()) {
    const path = differingPath(child, (theirs as Record<string, unknown>)[step])
    if (path) return [step, ...path]
  }
  return undefined
}

function isSameScalar(ours: Value, theirs: unknown): boolean {
  if (isNumber(ours)) {
    if (typeof theirs === 'bigint') return numberText(ours) === String(theirs)
    return toDouble(ours) === theirs || Object.is(toDouble(ours), theirs)
  }
  if (typeof ours !== 'string') return ours === theirs
  // Our dates are their own text.
  if (theirs instanceof Date) return new (smolToml().TomlDate)(ours).getTime() === theirs.getTime()
  // TOML lets a reader keep or drop the carriage returns of a multi-line string's line ends.
  return typeof theirs === 'string' && ours.replaceAll('\r\n', '\n') === theirs.replaceAll('\r\n', '\n')
}
