/** The files whose text a flag stands for: `--rawfile` and `--from-file`. */
import { isUtf8 } from 'node:buffer'
import { dirname, extname, resolve } from 'node:path'
import type { CompileOptions } from '../../query/compile.js'
import { LANGUAGES } from '../../query/query.js'
import { errorCode, InputError, reasonOf, UsageError } from '../../support/errors.js'
import { readOnce } from '../startup/restart.js'
import type { ExploreFlags } from './flags.js'

/** Every character of the file. Bytes that are no UTF-8 are refused, since a string could not hold them. */
export function textInFile(path: string, flag: string): string {
  let bytes: Uint8Array
  try {
    bytes = readOnce(path)
  } catch (error) {
    if (errorCode(error) === undefined) throw error
    throw new InputError(`${flag}: cannot read ${path}: ${reasonOf(error)}`, { cause: error })
  }
  if (isUtf8(bytes)) return Buffer.from(bytes).toString()
  throw new InputError(`${flag}: ${path} is not UTF-8 text`, { hint: 'convert it first, with iconv or base64' })
}

/** The flags as if the text of `--from-file` had been given to `-e`. */
export function withExpressionFromFile(flags: ExploreFlags, path: string): ExploreFlags {
  if (flags.expression !== undefined) throw new UsageError('--from-file cannot go with -e: each gives the expression')
  return { ...flags, expression: textInFile(path, '--from-file').replace(/^\ufeff/, '') }
}

/** The extension of a program's file, `.jq` or `.cel`, tells its language unless `--lang` does. */
export function optionsOfProgramFile(path: string, { language }: CompileOptions): CompileOptions {
  return {
    language: language ?? LANGUAGES.find((name) => extname(path) === `.${name}`),
    file: { name: path, folder: dirname(resolve(path)) },
  }
}
