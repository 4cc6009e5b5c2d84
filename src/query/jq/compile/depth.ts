/** Ends an endless recursion long before it has filled a large stack, which would be slow. */
import type { Env, Filter } from '../filter.js'

export const MAX_DEPTH = 1_000_000

/** Thrown past `MAX_DEPTH`. No `try` in the program catches it. */
export const TOO_DEEP = Symbol('too deep')

type Call<Input, Rest, Result> = (body: Filter, input: Input, env: Env, rest: Rest) => Result

let depth = 0

/** Makes a way to call a function count as a level of recursion while it runs. */
export function counted<Input, Result, Rest = void>(call: Call<Input, Rest, Result>): Call<Input, Rest, Result> {
  return (body, input, env, rest) => {
    if (depth === MAX_DEPTH) throw TOO_DEEP
    depth++
    try {
      return call(body, input, env, rest)
    } finally {
      depth--
    }
  }
}
