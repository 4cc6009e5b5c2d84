/** Which schema goes with which file name: a catalogue in SchemaStore's form, and the config's own globs. */
import { resolve, sep } from 'node:path'
import { Globs } from '../../sources/walk/globs.js'
import { childOf } from '../../tree/path.js'
import { List, type Value } from '../../tree/value.js'
import { SchemaError } from '../judging/documents.js'
import { isWebAddress } from './settings.js'

/** A path from the top of its drive, with `/` between its parts and none before them. */
function fromTop(path: string): string {
  return resolve(path).split(sep).filter(Boolean).join('/')
}

/** Globs that may start in any folder, so that `.github/workflows/*.yml` holds wherever the command is run. */
export class FilePatterns {
  private globs: Globs | undefined
  /** The plain text at the end of each glob. Testing that first spares compiling a catalogue's thousands. */
  private readonly endings: readonly string[]

  constructor(private readonly patterns: readonly string[]) {
    this.endings = patterns.map((pattern) => /[^*?\]}/]*$/.exec(pattern)![0])
  }

  matches(path: string): boolean {
    if (!this.endings.some((ending) => path.endsWith(ending))) return false
    this.globs ??= new Globs(this.patterns.map((pattern) => pattern.replace(/^(!?)(\.?\/|\*\*\/)?/, '$1**/')))
    return this.globs.choiceOf(fromTop(path)) !== 'excluded'
  }
}

export class Catalog {
  private readonly entries: { readonly patterns: FilePatterns; readonly address: string; readonly weight: number }[] =
    []

  constructor(root: Value, location: string, name: string) {
    const schemas = childOf(root, 'schemas')
    if (!(schemas instanceof List))
      throw new SchemaError(`${name} is no catalogue of schemas: it has no list named "schemas"`)
    for (const entry of schemas.items()) {
      const [url, fileMatch] = [childOf(entry, 'url'), childOf(entry, 'fileMatch')]
      if (typeof url !== 'string' || !(fileMatch instanceof List) || !URL.canParse(url, location)) continue
      const address = new URL(url, location).href
      if (isWebAddress(location) && !isWebAddress(address)) continue
      const patterns = fileMatch.items().filter((pattern) => typeof pattern === 'string')
      const exclusions = patterns.filter((pattern) => pattern.startsWith('!'))
      for (const pattern of patterns.filter((other) => /^[^!]/.test(other)))
        this.entries.push({
          patterns: new FilePatterns([pattern, ...exclusions]),
          address,
          weight: pattern.replace(/[*/]/g, '').length,
        })
    }
  }

  /** Of several globs that match, the one that spells out most of the path wins. */
  addressFor(path: string): string | undefined {
    return this.entries.filter(({ patterns }) => patterns.matches(path)).sort((a, b) => b.weight - a.weight)[0]?.address
  }
}
