import type { Settings } from '../config/settings.js'

/** The rows of the settings dialog. */
export const DIALOG_SETTINGS = [
  { name: 'theme', label: 'Theme' },
  { name: 'lineNumbers', label: 'Line numbers' },
  { name: 'showPaths', label: 'Paths beside rows' },
  { name: 'wrap', label: 'Wrap long strings' },
  { name: 'indent', label: 'Indent' },
] as const satisfies readonly { name: keyof Settings; label: string }[]
