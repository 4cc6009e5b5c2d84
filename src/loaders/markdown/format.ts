import type { Container } from '../../tree/value.js'
import type { CommentReader } from '../comment-reader.js'
import type { Format } from '../format.js'
import { isJsonText } from '../detection/misnamed.js'
import { TOML_FORMAT } from '../toml/format.js'
import { YAML_FORMAT } from '../yaml/format.js'
import { isOneFence } from './front-matter.js'
import { loadMarkdown, type MarkdownDocument } from './load.js' // deferred
import { frontMatterRoot, ownFrontText, spliceMarkdown } from './splice.js' // deferred

/** Asks the reader of whichever format each front matter has. */
function frontMatterComments(): CommentReader {
  const readers = new Map<Format, CommentReader>()
  const readerOf = (container: Container): CommentReader | undefined =>
    [...readers.values()].find((reader) => reader.mayHaveComments(container))
  return {
    add({ front }: MarkdownDocument) {
      if (!front) return
      if (!readers.has(front.format)) readers.set(front.format, front.format.comments!())
      for (const document of front.file.documents) readers.get(front.format)!.add(document)
    },
    mayHaveComments: (container) => readerOf(container) !== undefined,
    on: (container, position) => readerOf(container)!.on(container, position),
  }
}

/** It has no writer: `-o markdown` is a table. */
export const MARKDOWN_FORMAT = {
  name: 'markdown',
  title: 'Markdown',
  extensions: ['md', 'markdown', 'mdx', 'rmd', 'qmd', 'mdown', 'mkd', 'mdc', 'svx'],
  mediaTypes: ['text/markdown'],
  isMisnamed: (text) => isOneFence(text) || isJsonText(text),
  hasOwnFences: true,
  hasProse: true,
  read: loadMarkdown,
  holdsMarks: (marks) => [YAML_FORMAT, TOML_FORMAT].some((format: Format) => format.holdsMarks?.(marks)),
  withTag: YAML_FORMAT.withTag,
  editing: {
    splice: spliceMarkdown,
    ownText: ownFrontText,
    checkValue(value, path) {
      if (path.length === 0) frontMatterRoot(value)
    },
  },
  comments: frontMatterComments,
} as const satisfies Format
