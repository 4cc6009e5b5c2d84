/** WireGuard's config, held to wg-quick, which prints the lines that it would hand to wg. */
import { spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { evaluate, toJS } from '../../../src/library/index.js'
import { Choices, RUNS, tapes } from '../../edit/random/choices.js'
import { sandbox } from '../../support/command.js'
import { opened, outputOf, saved } from './support.js'

const TEXT = `[Interface]
Address = 192.0.2.1/24
ListenPort = 51820 # usual

# ann
[Peer]
PublicKey = ann=
AllowedIPs = 192.0.2.2/32
AllowedIPs=192.0.2.3/32

[Peer]
PublicKey = bob=
AllowedIPs = 192.0.2.4/32
`

function randomEdit(choices: Choices): string {
  const peer = `.Peer[${choices.below(2)}]`
  const range = `"192.0.2.${choices.below(250)}/32"`
  return choices.pick([
    `.Interface.ListenPort = ${choices.below(5000)}`,
    `.Interface.Address = [${range}, "2001:db8::1/64"]`,
    `${peer}.AllowedIPs |= [., ${range} | arrays[], strings]`,
    `${peer}.AllowedIPs = ${range}`,
    `${peer}.PublicKey = "k+/${choices.id()}="`,
    `${peer}.Endpoint = "[2001:db8::2]:${choices.below(5000)}"`,
    `.Peer += [{PublicKey: "new${choices.id()}=", AllowedIPs: ${range}}]`,
    '.Peer |= reverse',
  ])
}

const linesOf = (name: string, section) => [
  `[${name}]`,
  ...Object.entries(section).flatMap(([key, value]) => [value].flat().map((one) => `${key}=${one}`)),
]

test('wg-quick reads back random edits', ({ skip }) => {
  if (spawnSync('wg-quick', ['--help']).error || process.getuid?.() !== 0) skip('this needs wg-quick, which needs root')
  for (const tape of fc.sample(tapes, { ...RUNS, numRuns: 25 })) {
    const choices = new Choices(tape)
    const expression = Array.from({ length: 3 }, () => `(${randomEdit(choices)})`).join(' | ')
    const [result] = evaluate(expression, opened('wg0.conf', TEXT).documents[0])
    const { Interface, Peer } = toJS(result)
    // wg-quick keeps the addresses for itself, and wg drops comments and all space.
    const { Address: _address, ...forWg } = Interface
    const { folder } = sandbox({ 'wg0.conf': saved('wg0.conf', TEXT, expression).text })
    const read = outputOf(folder, ['wg-quick', 'strip', './wg0.conf']).replace(/#.*| /g, '').split('\n').filter(Boolean)
    expect(read, expression).toEqual([...linesOf('Interface', forWg), ...Peer.flatMap((peer) => linesOf('Peer', peer))])
  }
})
