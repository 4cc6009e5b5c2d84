import type { Editing, Format } from '../format.js'
import { HCL_COMMENTS } from './comment-style.js'
import { loadHcl, loadVariables, type HclDocument } from './load.js' // deferred
import { hclPrinter, hclRootOf, variablesPrinter } from './print.js' // deferred
import { FILE_OF_VARIABLES, recogniseHcl } from './recognise.js'
import { spliceHcl, tidyHcl } from './splice/splice.js' // deferred

const EDITING: Editing = {
  splice: spliceHcl,
  tidy: tidyHcl,
  checkValue: (value, path) => void (path.length === 0 && hclRootOf(value)),
  documentText: (document) => Buffer.from((document as HclDocument).syntax.text),
}

export const HCL_FORMAT = {
  name: 'hcl',
  title: 'HCL',
  extensions: ['hcl', 'tf', 'tfvars', 'nomad', 'tofu', 'tfbackend'],
  recognise: recogniseHcl,
  read: loadHcl,
  write: hclPrinter,
  writerNameFor: (path) => (FILE_OF_VARIABLES.test(path) ? 'tfvars' : undefined),
  takesLists: true,
  hasExpressions: true,
  namesSchemaInComment: true,
  comments: { style: HCL_COMMENTS },
  editing: EDITING,
} as const satisfies Format

/** HCL whose strings are all text. A `.tfvars` file is read so by its name; this is for a pipe, and for output. */
export const TFVARS_FORMAT = {
  name: 'tfvars',
  title: 'HCL',
  extensions: [],
  read: loadVariables,
  write: variablesPrinter,
  comments: { style: HCL_COMMENTS },
  editing: EDITING,
} as const satisfies Format
