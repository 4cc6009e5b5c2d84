/** Telling YAML by its content. */
import { isSentenceWithColon } from '../detection/prose.js'
import { FIT, type Fit, type Sample } from '../detection/sample.js'
import { YAML_ENTRY } from '../detection/yaml-entry.js'

const YAML_MARKER = /^(---(\s|$)|%YAML |%TAG )/
/** A YAML mapping in flow style, with a bare first key. */
const FLOW_MAPPING = /^\{\s*[a-z_][\w.-]*:\s/i
const MAY_BE_FLOW_MAPPING = /^\{\s*([a-z_][\w.-]*:?)?$/i
const FLOW_LIST = /^\[\s*(?!(true|false|null|none|nan|infinity|undefined)\b)[a-z][^\]]*,[^]*\]\s*$/i

export function recogniseYaml({ text, lines, firstLine, isComplete }: Sample): Fit {
  const opening = text.trimStart()
  if (!isComplete && MAY_BE_FLOW_MAPPING.test(opening)) return FIT.needsMore
  if (FLOW_MAPPING.test(opening)) return FIT.unmistakable
  if (firstLine === undefined) return lines.length > 0 ? FIT.plausible : FIT.none
  if (YAML_MARKER.test(firstLine)) return FIT.unmistakable
  const opensWithEntry = YAML_ENTRY.test(firstLine)
  if (opensWithEntry && lines.some((line) => YAML_MARKER.test(line))) return FIT.hasRecords
  if (/^\s*\[/.test(firstLine)) {
    const isFlowList = FLOW_LIST.test(text.trim()) && !/^\s*\[[^\]]*\] +\S/.test(firstLine)
    // `[name]` is a TOML header before it is a list, and has no comma.
    return isFlowList && !/^\s*\[\[?[^,]*\]\s*(#.*)?$/.test(firstLine) ? FIT.likely : FIT.none
  }
  // A template is taken too, since the reader has the best words for it.
  const isTemplate = firstLine.trimStart().startsWith('{{')
  return (opensWithEntry && !isSentenceWithColon(lines)) || isTemplate ? FIT.plausible : FIT.none
}
