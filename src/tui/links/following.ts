/** `gd`, and the jumps that lead from one file to another. */
import { dirname, isAbsolute, join, resolve } from 'node:path'
import { UsageError } from '../../support/errors.js'
import type { Path } from '../../tree/path.js'
import { resolvePath } from '../../tree/path-parser.js'
import type { Visit } from '../effects.js'
import { activePane, ask, complain, currentSource, isInDocument, type Model } from '../model.js'
import { documentsOf } from '../panes/pane.js'
import { selectedRow } from '../panes/table.js'
import type { Jump } from '../state/jumps.js'
import { checkMayOpen } from '../actions/files.js'
import { goTo, withJumpNoted } from '../actions/moving.js'
import { linkAt, pathOfNamed, percentDecoded, stepsOfFragment } from './link.js'

const HAS_SCHEME = /^[a-z][a-z\d+.-]+:|^\/\//i

/** Goes to a fragment of the schema at `base`, or as near to it as exists. */
function goToFragment(model: Model, base: Path, fragment: string): Model {
  const root = resolvePath(documentsOf(activePane(model)), base).value
  const steps = stepsOfFragment(root, fragment)
  const { path, found } = resolvePath(root, steps ?? [])
  const there = goTo(model, [...base, ...path])
  return steps && found ? there : complain(there, `#${fragment} was not found; this is the nearest ancestor`)
}

/** Reads other files in the place of the open ones. The jumps go along, and name the files that they are in. */
function leaveFor(model: Model, files: readonly string[], target: Visit['target']): Model {
  checkMayOpen(model, { force: false }, 'e')
  if (model.sources.some(({ isFile }) => !isFile))
    throw new UsageError(`there would be no way back to an input that is no file; :e ${files[0]} opens that one`)
  const open = model.sources.map(({ name }) => name)
  const placed = (jumps: readonly Jump[]): Jump[] =>
    jumps.map(({ path, files: own = open }) => (own.join('\0') === files.join('\0') ? { path } : { path, files: own }))
  const jumps = { back: placed(model.jumps.back), forward: placed(model.jumps.forward) }
  return ask(model, { kind: 'open', job: 'loading', visit: { files, target, jumps } })
}

/** The files of a visit have been opened. */
export function visited(model: Model, { target, jumps }: Visit): Model {
  const next = { ...model, jumps }
  if (documentsOf(model.pane).size === 0) return next
  return typeof target === 'string' ? goToFragment(next, [0], target) : goTo(next, target)
}

export function followLink(model: Model): Model {
  const row = selectedRow(activePane(model))
  const link = linkAt(row)
  if (!link) return complain(model, 'there is no $ref or alias here')
  if (!isInDocument(model) && !model.overlay) return complain(model, 'this is not the document; Esc returns to it')
  const noted = withJumpNoted(model)
  const document = row.path[0] as number
  if ('path' in link) return goTo(noted, [document, ...link.path])
  const [address = '', fragment = ''] = link.reference.split(/#(.*)/s)
  const base = address === '' ? [] : pathOfNamed(row.lineage()[0]!.value, address)
  if (base) return goToFragment(noted, [document, ...base], fragment)
  if (HAS_SCHEME.test(address)) return complain(model, `${address} is an address, and only files are followed`)
  const name = percentDecoded(address)
  const source = currentSource(model)
  const file = isAbsolute(name) || !source?.isFile ? name : join(dirname(source.name), name)
  const open =
    isInDocument(model) && model.sources.find((other) => other.isFile && resolve(other.name) === resolve(file))
  if (!open) return { ...leaveFor(noted, [file], fragment), jumps: model.jumps }
  const first = (model.base ?? model).sources[model.sources.indexOf(open)]!.first
  return goToFragment(noted, [first - model.dropped.filter((number) => number < first).length], fragment)
}

export function jump(model: Model, from: 'back' | 'forward', to: 'back' | 'forward'): Model {
  const { jumps } = model
  const target = jumps[from].at(-1)
  if (!target || !isInDocument(model)) return complain(model, `there is no jump to go ${from} to`)
  const here = { path: selectedRow(model.pane).path }
  const moved = { ...model, jumps: { ...jumps, [from]: jumps[from].slice(0, -1), [to]: [...jumps[to], here] } }
  // The jumps stay as they are until the files have been read.
  return target.files ? { ...leaveFor(moved, target.files, target.path), jumps } : goTo(moved, target.path)
}
