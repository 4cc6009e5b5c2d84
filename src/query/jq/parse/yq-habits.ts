/** What a user of yq types, and how it is spelled here. */

const HABITS: readonly (readonly [habit: RegExp, hint: (found: RegExpExecArray) => string])[] = [
  [/\bstrenv\(\s*"?(\w+)/, ([, name]) => `yq's strenv(${name}) is $ENV.${name} here`],
  [
    /\benv\(\s*"?(\w+)/,
    ([, name]) => `yq's env(${name}) is $ENV.${name} here, or for typed data ($ENV.${name} | fromyaml)`,
  ],
  [
    /\bload(?:_\w+)?\(\s*(?:"([^"]*)")?/,
    ([, file = 'FILE']) => `for yq's load, pass --argfile other=${file} and write $other`,
  ],
  [/\bireduce\b/, () => "yq's .[] as $x ireduce (START; STEP) is reduce .[] as $x (START; STEP) here"],
  [/\b(from|to)_(yaml|json|xml|csv|toml)\b/, ([name, way, format]) => `yq's ${name} is ${way}${format} here`],
  [/@(yaml|xml)(d?)\b/, ([name, format, decodes]) => `yq's ${name} is ${decodes ? 'from' : 'to'}${format} here`],
  [/\b(?<![.$])tag\s*\|?=(?!=)/, () => `yq's tag = "!x" is |= tagged("!x") here`],
  [/\b(?<![.$])(upcase|downcase)\b/, ([name]) => `yq's ${name} is ascii_${name} here`],
  [/\bexplode\(/, () => "yq's explode is not needed: an alias is read as its value, and -o json writes it out"],
  [/\bsort_keys\b/, () => "yq's sort_keys is to_entries | sort_by(.key) | from_entries here; -S sorts what is printed"],
]

/** For a program that does not compile. */
export function yqHint(program: string): string | undefined {
  for (const [habit, hint] of HABITS) {
    const found = habit.exec(program)
    if (found) return hint(found)
  }
  return undefined
}
