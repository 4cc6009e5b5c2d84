import { FIT, type Fit, type Sample } from '../detection/sample.js'

/** The names of the files in which a string is always text. */
export const FILE_OF_VARIABLES = /\.(?:tfvars|tfbackend|pkrvars\.hcl)(?:\.\w+)?$/i

const BLOCK_HEADER = /^\s*[a-z_][\w-]*(?: +(?:"[^"]*"|[\w-]+))* *\{\s*(?:#.*|\/\/.*)?$/i
const ATTRIBUTE = /^\s*[a-z_][\w-]* *= *[^\s=]/i
const OPENS_VALUE = /^[a-z_][\w-]* *= *(?:\{|<<-?\w+)\s*$/i

/** It takes a block with an attribute in it; or, with no section in sight, an object or a heredoc of several lines. */
export function recogniseHcl({ lines }: Sample): Fit {
  const code = lines.filter((line) => !/^\s*(?:#|\/\/|\/?\*)/.test(line))
  const [first = ''] = code
  if (!BLOCK_HEADER.test(first) && !ATTRIBUTE.test(first)) return FIT.none
  if (code.some((line) => /^\[|;\s*$/.test(line))) return FIT.none
  const isFollowedByAttribute = (at: number): boolean => ATTRIBUTE.test(code[at + 1] ?? '')
  if (code.some((line, at) => BLOCK_HEADER.test(line) && isFollowedByAttribute(at))) return FIT.opensSo
  // TOML 1.1 has tables of several lines too, but with commas.
  const opensValue = (line: string, at: number): boolean =>
    OPENS_VALUE.test(line) &&
    (line.includes('<<') ? line.includes(' = ') : isFollowedByAttribute(at + 1) && !/[,{[]\s*$/.test(code[at + 1]!))
  return code.some(opensValue) ? FIT.opensSo : FIT.none
}
