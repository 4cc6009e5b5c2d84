/** What `--dialect` takes for INI. The rules are in dialects.ts, which loads only when a file needs it. */
export const INI_DIALECT_NAMES = [
  'ini',
  'systemd',
  'git',
  'python',
  'desktop',
  'editorconfig',
  'php',
  'npm',
  'mysql',
  'samba',
  'wireguard',
] as const

export type IniDialectName = (typeof INI_DIALECT_NAMES)[number]
