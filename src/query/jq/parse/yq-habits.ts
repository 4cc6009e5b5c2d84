/** What a user of yq types, and how it is spelled here. */

const HABITS: readonly (readonly [habit: RegExp, hint: (found: RegExpExecArray) => string])[] = [
  [/\bstrenv\(\s*"?(\w+)/, ([, name]) => `yq's strenv(${name}) is $ENV.${name} here`],
  [
    /\benv\(\s*"?(\w+)/,
    ([, name]) => `yq's env(${name}) is $ENV.${name} here, or for typed data ($ENV.${name} | fromyaml)`,
  ],
  [
    /\b(?:load_str|strload)\(\s*(?:"([^"]*)")?/,
    ([, file = 'FILE']) => `for yq's load_str, pass --rawfile text=${file} and write $text`,
  ],
  [
    /\bload(?:_\w+)?\(\s*(?:"([^"]*)")?/,
    ([, file = 'FILE']) =>
      `for yq's load, pass --argfile other=${file} and write $other; mergepatch($other) merges it in`,
  ],
  [/(?<![.$\w])(line|head|foot)_?[cC]omment\b/, ([name, place]) => commentHint(name, place!)],
  [/(?<![.$\w])comments\s*\|?=(?!=)/, () => 'yq\'s comments = "" is |= (commented(null) | commented_above(null)) here'],
  [/\bireduce\b/, () => "yq's .[] as $x ireduce (START; STEP) is reduce .[] as $x (START; STEP) here"],
  [/\b(from|to)_(yaml|json|xml|csv|toml)\b/, ([name, way, format]) => `yq's ${name} is ${way}${format} here`],
  [/@(yaml|xml)(d?)\b/, ([name, format, decodes]) => `yq's ${name} is ${decodes ? 'from' : 'to'}${format} here`],
  [/\b(?<![.$])tag\s*\|?=(?!=)/, () => `yq's tag = "!x" is |= tagged("!x") here`],
  [/\b(?<![.$])(upcase|downcase)\b/, ([name]) => `yq's ${name} is ascii_${name} here`],
  [/\bexplode\(/, () => "yq's explode is not needed: an alias is read as its value, and -o json writes it out"],
  [
    /\bsort_?[kK]eys\b/,
    ([name]) =>
      `yq's ${name}(..) is the flag --sort ascending here, also with --in-place; for one object, write |= (to_entries | sort_by(.key) | from_entries)`,
  ],
  [/(?<![.$\w"])file_?[nN]ame\b(?!\s*:)/, ([name]) => `yq's ${name} is input_filename here`],
  [
    /(?<![.$\w"])(?:file_?[iI]ndex|fi)\b(?!\s*:)/,
    ([name]) =>
      `for yq's ${name}, input_filename tells files apart; to merge two, pass --argfile other=FILE and write mergepatch($other)`,
  ],
  [
    /(?<![.$\w"])(?:document_?[iI]ndex|di)\b(?!\s*:)/,
    ([name]) => `for yq's ${name}, -s gathers the documents into a list, so that .[1] is the second`,
  ],
  [
    /\bsplit_?[dD]oc\b/,
    ([name]) =>
      `yq's ${name} is not needed: -o yaml prints each result as a document, and --split writes each to a file`,
  ],
  [/@props\b|\bto_props\b/, ([name]) => `for yq's ${name}, pass --flatten -o properties`],
]

function commentHint(name: string, place: string): string {
  if (place === 'foot')
    return `yq's ${name} has no match here: a comment below an entry is the next entry's comment_above, set by |= commented_above("x")`
  const suffix = place === 'head' ? '_above' : ''
  return `yq's ${name} is comment${suffix} here, and .a ${name} = "x" is .a |= commented${suffix}("x")`
}

/** For a program that does not compile. */
export function yqHint(program: string): string | undefined {
  for (const [habit, hint] of HABITS) {
    const found = habit.exec(program)
    if (found) return hint(found)
  }
  return undefined
}
