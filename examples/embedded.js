// The TUI inside another program, under that program's name.
import { render } from 'lazy-json'
import { explore } from 'lazy-json/tui'

const settings = { berths: 12, night: { lights: true, gate: 'closed' } }
const { value } = await explore(settings, { appName: 'harbourctl', headers: ['SETTING', 'VALUE'], theme: 'cool' })
process.stdout.write(render(value, { format: 'yaml' }))
