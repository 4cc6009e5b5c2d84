/** jq's command line. It has options with two values, and words whose meaning depends on what came before. */
import { UsageError } from '../../support/errors.js'

type Row = readonly [name: string, char: string, values: string, summary: string]

export const JQ_OPTIONS = [
  ['null-input', 'n', '', 'Run the filter once, against null'],
  ['raw-input', 'R', '', 'Read each line as a string'],
  ['slurp', 's', '', 'Gather all inputs into one list, or with -R one string'],
  ['compact-output', 'c', '', 'Print each result on one line'],
  ['raw-output', 'r', '', 'Print strings without their quotes'],
  ['raw-output0', '', '', 'As -r, with a NUL after each result'],
  ['join-output', 'j', '', 'As -r, with nothing after each result'],
  ['ascii-output', 'a', '', 'Escape everything that is not ASCII'],
  ['sort-keys', 'S', '', 'Order the keys of every object'],
  ['color-output', 'C', '', 'Colour, even in a pipe'],
  ['monochrome-output', 'M', '', 'No colour'],
  ['tab', '', '', 'Indent with tabs'],
  ['indent', '', 'N', 'Indent with N spaces, up to 7'],
  ['unbuffered', '', '', 'Write each result at once'],
  ['stream', '', '', 'Read the input as [path, leaf] events'],
  ['stream-errors', '', '', 'As --stream, with a syntax error as the last event'],
  ['seq', '', '', 'Read and write application/json-seq'],
  ['from-file', 'f', '', 'Take the filter from the file that is named in its place'],
  ['library-path', 'L', 'FOLDER', 'Look for modules here'],
  ['arg', '', 'NAME TEXT', 'Define $NAME as a string'],
  ['argjson', '', 'NAME JSON', 'Define $NAME from JSON'],
  ['slurpfile', '', 'NAME FILE', "Define $NAME as the list of the file's documents"],
  ['rawfile', '', 'NAME FILE', "Define $NAME as the file's text"],
  ['args', '', '', 'Take the remaining words as strings, in $ARGS.positional'],
  ['jsonargs', '', '', 'Take the remaining words as JSON, in $ARGS.positional'],
  ['exit-status', 'e', '', 'Exit with 1 if the last result is false or null, and 4 if there is none'],
  ['binary', 'b', '', 'Accepted; line ends are never translated'],
  ['run-tests', '', '', "Run the cases of a file in jq's test format"],
  ['build-configuration', '', '', 'Say what this jq is built from'],
  ['version', 'V', '', 'Show the version of jq that this follows'],
  ['help', 'h', '', 'Show this help'],
] as const satisfies readonly Row[]

export type JqOption = (typeof JQ_OPTIONS)[number][0]

export interface JqCommandLine {
  /** In order, each with its values. A word after `--args` or `--jsonargs` is one more use of that option. */
  readonly uses: readonly (readonly [JqOption, ...string[]])[]
  readonly filter: string | undefined
  readonly files: readonly string[]
}

export function parseJqCommandLine(argv: readonly string[]): JqCommandLine {
  const uses: [JqOption, ...string[]][] = []
  const words: string[] = []
  const rest = [...argv]
  let wordsAre: 'args' | 'jsonargs' | undefined
  let hasOptions = true
  for (let word; (word = rest.shift()) !== undefined;) {
    if (hasOptions && word === '--') hasOptions = false
    else if (!hasOptions || !/^-[-A-Za-z]/.test(word)) {
      if (wordsAre && words.length > 0) uses.push([wordsAre, word])
      else words.push(word)
    } else {
      const isLong = word.startsWith('--')
      const option = JQ_OPTIONS.find(([name, char]) => (isLong ? `--${name}` === word : char === word[1]))
      if (!option) throw new UsageError(`Unknown option ${isLong ? word : word.slice(0, 2)}`)
      const [name, , values] = option
      if (!isLong && word.length > 2) rest.unshift((values ? '' : '-') + word.slice(2))
      const count = values ? values.split(' ').length : 0
      if (rest.length < count)
        throw new UsageError(`--${name} takes ${count > 1 ? 'two parameters' : 'one parameter'} (--${name} ${values})`)
      if (name === 'args' || name === 'jsonargs') wordsAre = name
      else uses.push([name, ...rest.splice(0, count)])
    }
  }
  return { uses, filter: words[0], files: words.slice(1) }
}

export function jqUsage(): string {
  const labels = JQ_OPTIONS.map(([name, char, values]) =>
    `  ${char ? `-${char},` : '   '} --${name} ${values}`.padEnd(30),
  )
  const lines = JQ_OPTIONS.map(([, , , summary], at) => labels[at] + summary)
  return `Usage: lazy-json jq [options] FILTER [FILE...]

jq's own command line. A file may also be YAML, TOML, CSV, TSV or a JWT, by its extension.

${lines.join('\n')}\n`
}
