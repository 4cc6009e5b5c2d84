/** The view of the data inside a string: opening it, editing through it, and keeping it true to the string. */
import { UsageError } from '../../support/errors.js'
import { listOf } from '../../tree/built.js'
import type { MarkedValue } from '../../tree/marks.js'
import { formatPath, valueAtPath } from '../../tree/path.js'
import { setIn } from '../../tree/update.js'
import { isContainer, type List } from '../../tree/value.js'
import type { Effect } from '../effects.js'
import { activePane, activePaneName, say, type Model } from '../model.js'
import { outdatedBelow } from '../panes/arrangement.js'
import { documentsOf, paneOf, withDocuments, type Pane } from '../panes/pane.js'
import { selectedRow } from '../panes/table.js'
import type { Layer, OverlayOf } from '../state/open-state.js'
import { pathText } from '../state/paths.js'
import { withValue } from '../state/revisions.js'
import { decode, decodeAgain } from './decode.js'

type DecodedView = OverlayOf<'decoded'>

/** The decoded view that keys go to, if there is one. */
export function decodedView({ overlay }: Model): DecodedView | undefined {
  return overlay?.kind === 'decoded' ? overlay : undefined
}

/** The selected string, decoded over what is on the screen. Undefined if it is only text. */
export function withSelectionDecoded(model: Model, comment: readonly string[]): Model | undefined {
  const { value: text, path } = selectedRow(activePane(model))
  const decoding = typeof text === 'string' ? decode(text) : undefined
  if (typeof text !== 'string' || !decoding) return undefined
  const outer = decodedView(model)
  const overlay: DecodedView = {
    kind: 'decoded',
    layers: [...(outer?.layers ?? []), { path, text, decoding }],
    isOfDocument: outer?.isOfDocument ?? activePaneName(model) === 'document',
    pane: paneOf(listOf([decoding.value])),
    comment,
    scroll: 0,
  }
  return { ...model, overlay }
}

/** `.body, as JSON › .token, as JWT` */
export function decodedTitle({ settings }: Model, { layers }: DecodedView): string {
  return layers.map(({ path, decoding }) => `${pathText(path, settings.pathStyle)}, as ${decoding.name}`).join(' › ')
}

/** The jq filters that lead from the outermost string to the selected node. */
export function filtersToSelection({ layers, pane }: DecodedView): string[] {
  const innerPaths = [...layers.slice(1).map(({ path }) => path), selectedRow(pane).path]
  return layers.flatMap(({ decoding }, at) => {
    const [, ...path] = innerPaths[at]!
    return path.length > 0 ? [decoding.filter, formatPath(path)] : [decoding.filter]
  })
}

/** The model that an edit sees inside a string: the decoded data is the only document, and belongs to no file. */
export function insideString(model: Model): Model {
  const view = decodedView(model)
  if (!view) return model
  const { pane } = view
  const setup = { ...model.setup, steps: {}, firstQuery: undefined }
  const ofNoFile = { sources: [], base: undefined, dropped: [], copies: [], bookmarks: new Map(), query: undefined }
  return { ...model, ...ofNoFile, setup, pane, overlay: undefined, groups: undefined }
}

/** The other effects work on the text of the file, where the decoded data has no place. */
const EFFECTS_INSIDE: readonly Effect['kind'][] = ['transform', 'edit-cells', 'edit-external', 'remember', 'cancel']

/** Makes a change to the document; or in a decoded view, to the decoded data, which is then encoded back into its string. */
export function throughStrings(model: Model, change: (model: Model) => Model): Model {
  const view = decodedView(model)
  if (!view?.isOfDocument) return change(model)
  const inner = change(insideString(model))
  const isOutOfPlace = inner.effects.slice(model.effects.length).some(({ kind }) => !EFFECTS_INSIDE.includes(kind))
  if (isOutOfPlace || inner.overlay || documentsOf(inner.pane).size !== 1)
    throw new UsageError('this cannot be done inside a string; Esc returns to the document')
  const { message, effects, running, draft, pane, history } = inner
  const prompt = inner.prompt && { ...inner.prompt, isInString: true }
  // The comments of a node that was cut here are in no file.
  const register = inner.register === model.register ? model.register : { ...inner.register!, original: undefined }
  const next = { ...model, message, effects, running, draft, history, prompt, register, overlay: { ...view, pane } }
  if (documentsOf(pane) === documentsOf(view.pane)) return next
  const text = encoded(view.layers, documentsOf(pane).markedAt(0))
  if (text === view.layers[0]!.text) return say({ ...next, overlay: view }, 'nothing changed')
  return withValue(next, view.layers[0]!.path, text)
}

/** The outermost string, with new data in the innermost. */
function encoded(layers: readonly Layer[], innermost: MarkedValue): string {
  const text = layers.at(-1)!.decoding.encode(innermost)
  const outer = layers.at(-2)
  if (!outer) return text
  return encoded(layers.slice(0, -1), setIn(outer.decoding.value, layers.at(-1)!.path.slice(1), text))
}

function withData(pane: Pane, documents: List): Pane {
  const { arrangement } = pane.top
  const narrowings = outdatedBelow(arrangement.narrowings, [], (path) => isContainer(valueAtPath(documents, path)))
  return withDocuments(pane, documents, { ...arrangement, narrowings })
}

/** After an edit, an undo or a reload, the view shows what its string holds now. It closes if that is no data. */
export function followingString(model: Model): Model {
  const view = decodedView(model)
  let documents = documentsOf(model.pane)
  if (!view?.isOfDocument || valueAtPath(documents, view.layers[0]!.path) === view.layers[0]!.text) return model
  const layers: Layer[] = []
  for (const { path, decoding: old } of view.layers) {
    const text = valueAtPath(documents, path)
    const decoding = typeof text === 'string' ? decodeAgain(text, old) : undefined
    if (typeof text !== 'string' || !decoding)
      return { ...model, overlay: undefined, prompt: model.prompt?.isInString ? undefined : model.prompt }
    layers.push({ path, text, decoding })
    documents = listOf([decoding.value])
  }
  return { ...model, overlay: { ...view, layers, pane: withData(view.pane, documents) } }
}
