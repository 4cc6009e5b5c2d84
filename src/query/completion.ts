/** What may be typed next in an expression. The expression is never run, and only a sample of the data is read. */
import { formatStep, rootedPath } from '../tree/path.js'
import type { Value } from '../tree/value.js'
import { celContext } from './completion/cel-context.js'
import type { Context } from './completion/context.js'
import { jqContext } from './completion/jq-context.js'
import { describeCustom, functionOffers, itemOffers, keyOffers, valueOffer } from './completion/offers.js'
import type { Described, Offer } from './completion/offers.js'
import { child, SAMPLE_SIZE, type Sample } from './completion/sample.js'
import { isMark, tokenize, type Token } from './completion/tokens.js'
import { functionDocs } from './function-docs.js'
import type { CustomFunction, Language } from './query.js'

export interface Completion {
  /** `text` replaces everything from here to the cursor. */
  readonly start: number
  /** For a function that needs parameters, it ends in `(`. */
  readonly text: string
  /** A key as it is spelled, or a function's signature. */
  readonly label: string
  /** A short summary of a key's value, or a function's description. */
  readonly detail: string
  readonly isFunction: boolean
}

export interface CompletionOptions {
  readonly functions?: readonly CustomFunction[]
  /** Offer only what a PATH may hold: no functions, and no `[]`. */
  readonly pathsOnly?: boolean
}

/** Real keys first, then the functions that suit the node. Letter case is ignored only if nothing matches with it. */
export function completeQuery(
  textBeforeCursor: string,
  language: Language,
  documents: readonly Value[],
  { functions = [], pathsOnly = false }: CompletionOptions = {},
): Completion[] {
  const custom = language === 'cel' ? functions.flatMap(describeCustom) : []
  // Their examples are made by the formats' writers, which a key's completion should not wait for.
  const docs = (): Described[] => (pathsOnly ? [] : [...custom, ...functionDocs(language)])
  const { start, offers } = new Completer(textBeforeCursor, language, documents.slice(0, SAMPLE_SIZE), docs).complete()
  const allowed = offers.filter(({ text }) => !(pathsOnly && text.endsWith('[]')))
  const exact = allowed.filter(({ isExactCase }) => isExactCase)
  const chosen = exact.length > 0 ? exact : allowed
  // Overloads complete to the same text, and the first speaks for them all.
  const seen = new Set<string>()
  return chosen
    .filter(({ text }) => !seen.has(text) && seen.add(text))
    .map(({ isExactCase, ...rest }) => ({ start, ...rest }))
}

interface Offering {
  readonly start: number
  readonly offers: readonly Offer[]
}

class Completer {
  private readonly tokens: Token[]

  constructor(
    private readonly text: string,
    private readonly language: Language,
    private readonly documents: Sample,
    private readonly docs: () => readonly Described[],
  ) {
    this.tokens = tokenize(text, language)
  }

  complete(): Offering {
    const { tokens, text, language } = this
    const last = tokens.at(-1)
    const isTouching = last?.end === text.length
    if (last?.kind === 'comment') return { start: text.length, offers: [] }
    const begun = isTouching && /^(word|number|open-string)$/.test(last.kind) ? tokens.pop() : undefined
    const start = begun?.at ?? text.length
    const typed = begun?.text ?? ''
    const isOptional = language === 'cel' && isMark(tokens.at(-1), '?') && /[.[]\?$/.test(text.slice(0, start))
    const isAttached = tokens.at(-1)?.end === start
    if (isOptional) tokens.pop()
    const lead = isAttached ? tokens.at(-1) : undefined
    if (isMark(lead, '.')) {
      tokens.pop()
      return { start: lead.at, offers: this.afterDot(typed, begun?.kind === 'open-string', isOptional) }
    }
    const indexed = isMark(lead, '[') && begun?.kind !== 'word' ? this.context(tokens.slice(0, -1)).term : undefined
    if (indexed) return { start: lead!.at, offers: this.inBrackets(indexed, begun, isOptional ? '[?' : '[') }
    const context = this.context(tokens)
    if (context.term) return { start, offers: isAttached && !begun ? this.steps(context.term, (step) => step) : [] }
    return { start, offers: begun && begun.kind !== 'word' ? [] : this.atOperand(context, typed) }
  }

  private context(tokens: readonly Token[]): Context {
    return (this.language === 'jq' ? jqContext : celContext)(tokens, this.documents)
  }

  private steps(sample: Sample, rooted: (step: string) => string): Offer[] {
    const { language } = this
    const lead = rooted('[]').slice(0, -2)
    return [...keyOffers(sample, '', (key) => rooted(formatStep(key, language))), ...itemOffers(sample, language, lead)]
  }

  private afterDot(typed: string, isQuoted: boolean, isOptional: boolean): Offer[] {
    const { language, tokens } = this
    const { term, input } = this.context(tokens)
    const sample = term ?? (language === 'jq' ? input : [])
    const spell = (key: string): string => {
      const step = isQuoted && language === 'jq' ? `.${quotedKey(key)}` : formatStep(key, language)
      return isOptional ? step.replace(/^./, '$&?') : step
    }
    const keys = keyOffers(sample, typed, spell)
    if (isQuoted) return keys
    const items =
      typed === ''
        ? itemOffers(sample, language, term ? '' : '.')
        : itemOffers(child(sample, typed), language, spell(typed))
    if (language === 'jq' || isOptional) return [...keys, ...items]
    const docs = this.docs()
    const space = `${tokens.at(-1)?.text}.`
    const inSpace = isMark(tokens.at(-2), '.') ? [] : docs.filter(({ name }) => name.startsWith(space))
    const callable =
      inSpace.length > 0 && sample.length === 0
        ? inSpace.map((doc) => ({ ...doc, name: doc.name.slice(space.length) }))
        : docs.filter(({ suits }) => suits)
    return [...keys, ...items, ...functionOffers(callable, sample, typed, '.')]
  }

  private inBrackets(sample: Sample, begun: Token | undefined, opener: string): Offer[] {
    const keys =
      begun?.kind === 'number' ? [] : keyOffers(sample, begun?.text ?? '', (key) => `${opener}${quotedKey(key)}]`)
    return begun ? keys : [...keys, ...itemOffers(sample, this.language, '')]
  }

  private atOperand({ input, variables, isAtKey }: Context, typed: string): Offer[] {
    const { language } = this
    if (isAtKey) return keyOffers(input, typed, (key) => formatStep(key).slice(1))
    const docs = this.docs()
    const names = [...variables.keys()].reverse()
    const root = language === 'jq' ? rootedPath : (step: string) => names[0] + step
    const paths = typed === '' || (language === 'cel' && typed === names[0]) ? this.steps(input, root) : []
    const named = names.filter((name) => typed !== '' && name !== typed && name.startsWith(typed))
    const callable = language === 'jq' ? docs : docs.filter(({ suits }) => !suits)
    return [
      ...paths,
      ...named.map((name) => valueOffer(name, variables.get(name)![0])),
      ...functionOffers(callable, input, typed),
    ]
  }
}

/** In quotes even if it is an identifier. */
function quotedKey(key: string): string {
  const spelled = formatStep(key).slice(1)
  return spelled.startsWith('"') ? spelled : `"${spelled}"`
}
