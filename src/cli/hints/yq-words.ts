/** What a word of yq's command line, which names no file here, was meant to do. */
import { shellWord } from '../../support/shell-word.js'
import type { ExploreFlags } from '../options/flags.js'

export function yqWordHint(word: string, flags: ExploreFlags): string | undefined {
  if (flags.slurp && flags.split === undefined && /^(?:\.[a-z_]|["(]|\$index)/i.test(word)) {
    const name = shellWord(/\.\w+"\s*$/.test(word) ? word : `"\\(${word}).yaml"`)
    return `-s gathers all documents into one list, for -e; yq's -s, which writes a file for each, is --split ${name}`
  }
  if (word === 'e' || word === 'eval') return `yq's ${word} EXPR FILE is lazy-json FILE -e EXPR here`
  if (word === 'ea' || word === 'eval-all')
    return `for yq's ${word}, -s gathers all documents into one list: -s -e 'reduce .[] as $d ({}; mergepatch($d))'`
  return undefined
}
