import { HIDING_BACKSLASH } from '../backslashes.js'
import type { Format } from '../format.js'
import { isJsonText } from '../detection/misnamed.js'
import { TOML_FORMAT } from '../toml/format.js'
import { YAML_FORMAT } from '../yaml/format.js'
import { isOneFence } from './front-matter.js'
import { loadMarkdown } from './load.js' // deferred
import { frontMatterRoot, spliceMarkdown } from './splice.js' // deferred

/** It has no writer: `-o markdown` is a table. */
export const MARKDOWN_FORMAT = {
  name: 'markdown',
  title: 'Markdown',
  extensions: ['md', 'markdown', 'mdx', 'rmd', 'qmd', 'mdown', 'mkd', 'mdc', 'svx'],
  hidesText: HIDING_BACKSLASH,
  mediaTypes: ['text/markdown'],
  isMisnamed: (text) => isOneFence(text) || isJsonText(text),
  hasOwnFences: true,
  hasProse: true,
  read: loadMarkdown,
  holdsMarks: (marks) => [YAML_FORMAT, TOML_FORMAT].some((format: Format) => format.holdsMarks?.(marks)),
  withTag: YAML_FORMAT.withTag,
  namesSchemaInComment: true,
  editing: {
    splice: spliceMarkdown,
    checkValue(value, path) {
      if (path.length === 0) frontMatterRoot(value)
    },
  },
} as const satisfies Format
