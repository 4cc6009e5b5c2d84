/** Checking the options for tables, as the command line and the library take them. */
import { UsageError } from '../support/errors.js'
import { quoted } from '../support/words.js'
import type { LoadOptions } from './loader.js'

export function checkDelimiter(flag: string, delimiter: string | undefined): void {
  if (delimiter === '' || /["\r\n]/.test(delimiter ?? ''))
    throw new UsageError(`${flag} cannot be empty, a quote or a line break`)
}

export function checkTableOptions({ delimiter, escape, noQuotes, skipFooter = 0 }: LoadOptions): void {
  checkDelimiter('--delimiter', delimiter)
  if (!Number.isInteger(skipFooter) || skipFooter < 0)
    throw new UsageError('--skip-footer takes a whole number from 0 up')
  if (escape === undefined) return
  if (noQuotes) throw new UsageError('--escape cannot go with --no-quotes')
  if (!/^[!-~]$/.test(escape) || (delimiter ?? ',').includes(escape))
    throw new UsageError(`--escape takes one ASCII character that is not the separator, not ${quoted(escape)}`)
}
