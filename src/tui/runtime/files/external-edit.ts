/** `E`: a node as text for the user's editor, and what the edited text means. */
import { editingOf } from '../../../loaders/format.js'
import { JSON_FORMAT } from '../../../loaders/json/format.js'
import { indentText } from '../../../printing/options.js'
import { Failure, InputError } from '../../../support/errors.js'
import { silentReporter } from '../../../support/reporter.js'
import { ownTextOf } from '../../../syntax/own-text.js'
import { tryParseJson } from '../../../tree/json/scanner.js'
import { jsonText } from '../../../tree/json/writer.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { markedAtPath, valueAtPath, stepAt, type Path } from '../../../tree/path.js'
import { childAt, isContainer, type Value } from '../../../tree/value.js'
import { withChildren } from '../../../tree/walk.js'
import type { EffectOf, Message, MessageOf, Reread } from '../../effects.js'
import { contentOf, sourceOf, type Model } from '../../model.js'
import { documentsOf } from '../../panes/pane.js'
import { jsonValue, valueText } from '../../typing/typed-value.js'
import { styleOf } from './edited-texts.js'
import { editInEditor } from '../terminal/editor.js'
import type { Screen } from '../terminal/screen.js'
import type { Workspace } from '../workspace.js'

/** Below this depth, what was typed is taken as it is. */
const DEEPEST_GRAFT = 64

interface NodeAsText {
  readonly text: string
  /** For the editor's file, which tells it the syntax. */
  readonly extension: string
  /** Throws a `Failure` for text that means nothing. */
  meaningOf(typed: string): MessageOf<'edited-externally'>['outcome']
}

/** Keeps the old nodes that read the same as JSON, so that their comments, and what JSON cannot spell, survive. */
function grafted(old: MarkedValue | undefined, typed: Value, depth = 0): MarkedValue {
  if (old !== undefined && jsonText(unmarked(old)) === jsonText(typed)) return old
  if (!isContainer(old) || !isContainer(typed) || depth > DEEPEST_GRAFT) return typed
  const graftedAt = (at: number): MarkedValue =>
    grafted(markedAtPath(old, [stepAt(typed, at)]), childAt(typed, at), depth + 1)
  return withChildren(
    typed,
    Array.from({ length: typed.size }, (_, at) => graftedAt(at)),
  )
}

/** Editors end a file with a line break, so one is lent to a string that has none. */
function asRawText(value: string): NodeAsText {
  const isLent = !value.endsWith('\n')
  return {
    text: isLent ? `${value}\n` : value,
    extension: 'txt',
    meaningOf: (typed) => ({ value: isLent ? typed.replace(/\r?\n$/, '') : typed }),
  }
}

function asJson(marked: MarkedValue, model: Model): NodeAsText {
  const value = unmarked(marked)
  const text = isContainer(value) ? jsonText(value, { indent: indentText(model.settings.indent) }) : valueText(value)
  const meaningOf = (typed: string): { value: MarkedValue } => ({
    value: isContainer(value) ? grafted(marked, jsonValue(typed)) : jsonValue(typed),
  })
  return { text: `${text}\n`, extension: JSON_FORMAT.name, meaningOf }
}

/** Undefined if the format cannot give it, or the edits so far cannot be written. */
function asOwnText(
  workspace: Workspace,
  model: Model,
  [document, ...path]: Path,
  json: NodeAsText,
): NodeAsText | undefined {
  // Reading the edited text again is only worth it in a format that has such text.
  const root = documentsOf(model.pane).at(document as number)
  if (isContainer(root) && root.origin.syntax && !root.origin.syntax.body) return undefined
  const { format } = sourceOf(model, document as number) ?? {}
  if (!format || !editingOf(format) || !workspace.canRebase) return undefined
  const content = contentOf(model)
  let now: Reread
  try {
    now = workspace.rebased(content, workspace.editedTexts(content, styleOf(model), silentReporter))
  } catch (error) {
    if (error instanceof Failure) return undefined
    throw error
  }
  const { files, sources } = now.base
  const at = sources.findLastIndex(({ first }) => first <= (document as number))
  const file = files[at]!
  const container = valueAtPath(file.documents[(document as number) - sources[at]!.first]?.value ?? null, path)
  const own = isContainer(container) ? ownTextOf(container, file.text) : undefined
  if (!own) return undefined
  const meaningOf: NodeAsText['meaningOf'] = (typed) => {
    // JSON in place of text that was none is meant as data, and is written in the style of its place.
    if (tryParseJson(typed) !== undefined && tryParseJson(own.text) === undefined) return json.meaningOf(typed)
    const texts = files.map(({ text }) => text).with(at, own.replacedBy(typed))
    const edited = workspace.rebased({ ...content, base: now.base }, texts)
    if (edited.documents.size === 0) throw new InputError('the text holds no document')
    return edited
  }
  return { text: own.text, extension: format.extensions[0] ?? format.name, meaningOf }
}

export function editExternally(
  { path, draft }: EffectOf<'edit-external'>,
  model: Model,
  workspace: Workspace,
  screen: Screen,
): Message {
  const marked = markedAtPath(documentsOf(model.pane), path)!
  const value = unmarked(marked)
  const plain = typeof value === 'string' ? asRawText(value) : asJson(marked, model)
  const node = (isContainer(value) && asOwnText(workspace, model, path, plain)) || plain
  const text = editInEditor(draft ?? node.text, node.extension, screen)
  // As the editor's file holds it, where half of a surrogate pair has no place.
  const isUnchanged = text === node.text.toWellFormed().replace(/^\ufeff/, '')
  try {
    return { kind: 'edited-externally', path, text, outcome: isUnchanged ? { value: marked } : node.meaningOf(text) }
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    return { kind: 'edited-externally', path, text, outcome: { error: error.message } }
  }
}
