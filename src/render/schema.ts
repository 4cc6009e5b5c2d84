/** Column hints from a JSON Schema. */
import { childOf } from '../tree/path.js'
import { Dict, List, type Value } from '../tree/value.js'
import { widthOf } from '../printing/cells.js'
import type { ColumnHint } from '../printing/options.js'
import { bareText } from '../printing/summary.js'

const FORMAT_WIDTHS = new Map(
  Object.entries({
    date: 10,
    time: 18,
    'date-time': 35,
    uuid: 36,
    ipv4: 15,
    ipv6: 45,
    email: 40,
    hostname: 40,
    uri: 60,
  }),
)
const MAX_REFERENCES = 32

function itemsOf(value: Value | undefined): readonly Value[] {
  return value instanceof List ? value.items() : value === undefined ? [] : [value]
}

/** The schema may describe the list or one of its rows. References inside it are followed; others are not fetched. */
export function columnHintsOf(root: Value): Record<string, ColumnHint> {
  /** A schema, then those that it refers to or extends. */
  const layersOf = (schema: Value | undefined): Dict[] => {
    const layers = schema instanceof Dict ? [schema] : []
    for (let at = 0; at < Math.min(layers.length, MAX_REFERENCES); at++) {
      const reference = layers[at]!.get('$ref')
      const steps =
        typeof reference === 'string' && reference.startsWith('#') ? reference.split('/').slice(1) : undefined
      const target = steps
        ?.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
        .reduce<Value | undefined>(childOf, root)
      layers.push(...[target, ...itemsOf(layers[at]!.get('allOf'))].filter((layer) => layer instanceof Dict))
    }
    return layers
  }
  const keyword = (layers: readonly Dict[], name: string): Value | undefined =>
    layers.find((layer) => layer.has(name))?.get(name)
  const top = layersOf(root)
  const row = keyword(top, 'items') === undefined ? top : layersOf(keyword(top, 'items'))
  const required = row.flatMap((layer) => itemsOf(layer.get('required')))
  const properties = row
    .map((layer) => layer.get('properties'))
    .flatMap((dict) => (dict instanceof Dict ? [...dict.entries()] : []))
  const undescribed = required.flatMap((name) => (typeof name === 'string' ? [[name, null] as const] : []))
  return Object.fromEntries(
    [...undescribed, ...properties].map(([name, schema]): [string, ColumnHint] => {
      const layers = layersOf(schema)
      const [title, maxLength, format] = ['title', 'maxLength', 'format'].map((word) => keyword(layers, word))
      const choices = itemsOf(keyword(layers, 'enum')).map((choice) => widthOf(bareText(choice)))
      const caps = [
        maxLength,
        choices.length > 0 && Math.max(...choices),
        typeof format === 'string' && FORMAT_WIDTHS.get(format),
      ]
      const maxWidth = Math.min(...caps.filter((cap) => typeof cap === 'number'))
      const isNumeric = itemsOf(keyword(layers, 'type')).some((type) => type === 'number' || type === 'integer')
      return [
        name,
        {
          ...(typeof title === 'string' && { title }),
          ...(maxWidth < Infinity && { maxWidth }),
          ...(isNumeric && { align: 'right' }),
          ...(keyword(layers, 'deprecated') === true && { hidden: true }),
          ...(required.includes(name) && { required: true }),
        },
      ]
    }),
  )
}
