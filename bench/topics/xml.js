// Reading XML, against xq-python from Debian's yq package. The larger file shows whether the time grows linearly.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dataFile } from '../data.js'
import { readText, SCRATCH } from '../measure.js'
import { lazyJson } from '../tasks.js'

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')

function issueElement({ id, state, title, score, user, labels, body }) {
  const labelElements = labels.map(({ name, weight }) => `    <label weight="${weight}">${escaped(name)}</label>\n`)
  return `  <issue id="${id}" state="${state}">
    <title>${escaped(title)} &amp; more</title>
    <score>${score}</score> <!-- as of today -->
    <user id="${user.id}">
      <login>${user.login}</login>
      <city>${escaped(user.site.city)}</city>
    </user>
${labelElements.join('')}    <body><![CDATA[${body}]]></body>
  </issue>
`
}

function xmlFile(megabytes) {
  const records = JSON.parse(readText(dataFile('list.json', 5)))
  const elements = []
  for (let size = 0; size < megabytes * 1e6; size += Buffer.byteLength(elements.at(-1)))
    elements.push(issueElement({ ...records[elements.length % records.length], id: elements.length }))
  const path = join(SCRATCH, `${megabytes}mb.xml`)
  writeFileSync(path, `<?xml version="1.0" encoding="UTF-8"?>\n<issues>\n${elements.join('')}</issues>\n`)
  return path
}

export function tasks() {
  const filter = '.issues.issue[10000]'
  return [10, 40].map((megabytes) => {
    const file = xmlFile(megabytes)
    return {
      name: `look up one element (XML, ${megabytes} MB)`,
      target: 1,
      ours: lazyJson(file, '-c', '-e', filter),
      peers: { 'xq-python': ['xq-python', '-c', filter, file] },
    }
  })
}
