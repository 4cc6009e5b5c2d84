/** The oclif manifest, read without loading oclif. */
import { readFileSync } from 'node:fs'
import { packageFile } from '../../support/package.js'

export interface FlagSpec {
  readonly name: string
  readonly type: 'boolean' | 'option'
  readonly char?: string
  readonly summary?: string
  readonly helpValue?: string
  readonly helpGroup?: string
  readonly options?: readonly string[]
  readonly multiple?: boolean
  readonly allowNo?: boolean
}

export interface CommandSpec {
  readonly id: string
  readonly summary?: string
  /** Whether its name means the command even where a file has that name. Otherwise the file is a source. */
  readonly hidesFile?: boolean
  readonly flags: Readonly<Record<string, FlagSpec>>
  readonly args: Readonly<Record<string, { readonly options?: readonly string[] }>>
}

export interface Manifest {
  readonly version: string
  readonly commands: Readonly<Record<string, CommandSpec>>
}

/** The id of the command that runs when no other is named. */
export const MAIN_COMMAND = 'explore'
export const DIFF_COMMAND = 'diff'
export const GREP_COMMAND = 'grep'

export function readManifest(): Manifest {
  return JSON.parse(readFileSync(packageFile('oclif.manifest.json'), 'utf8')) as Manifest
}
