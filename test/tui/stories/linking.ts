import * as user from '../steps.js'

const FILES = {
  'api.yaml': [
    'get:',
    "  $ref: '#/defs/a~1b%20c'",
    'put: {$ref: "parts/pet.json#/properties/name"}',
    'named: {$ref: "#tag"}',
    'lost: {$ref: "#/defs/nothing/here"}',
    'gone: {$ref: "nowhere.json"}',
    'far: {$ref: "https://example.test/pet.json"}',
    'defs:',
    '  a/b c: {type: string}',
    '  tagged: {$anchor: tag}',
    '',
  ].join('\n'),
  'parts/pet.json': '{"properties": {"name": {"$ref": "../api.yaml#/defs"}}}',
  'list.yaml': '- &one {a: 1, b: [x, &y y]}\n- *one\n- *y\n- {<<: *one, c: 3}\n',
}
const FOLLOW = 'gd'
const from = (path, story, name = 'api.yaml') => ({
  in: name,
  flags: { files: FILES, width: 200 },
  ...story,
  steps: [user.goTo(path), FOLLOW, ...(story.steps ?? [])],
})

export const LINKING = {
  follow: {
    'goes to a pointer, with its escapes': from('.get."$ref"', { path: '.defs."a/b c"' }),
    'works on the object of a $ref': from('.get', { path: '.defs."a/b c"' }),
    'goes to an $anchor': from('.named', { path: '.defs.tagged' }),
    'is undone by a jump back': from('.get', { steps: [user.JUMP_BACK], path: '.get' }),
    'goes as near as it can': from('.lost', { path: '.defs', shows: '#/defs/nothing/here was not found' }),
    'downloads nothing': from('.far', { path: '.far', shows: 'only files are followed' }),
    'says when there is no link': from('.defs', { shows: 'there is no $ref or alias here' }),
    'goes from an alias to its anchor': from('.[1]', { path: '.[0]' }, 'list.yaml'),
    'goes from an alias of a scalar': from('.[2]', { path: '.[0].b[1]' }, 'list.yaml'),
    'goes from inside an alias': from('.[1].b[0]', { path: '.[0].b[0]' }, 'list.yaml'),
    'goes from a merged entry': from('.[3].b', { path: '.[0].b' }, 'list.yaml'),
    'goes from a mapping that merges': from('.[3]', { path: '.[0]' }, 'list.yaml'),
    'finds no link at an entry beside a merge': from('.[3].c', { shows: 'no $ref or alias' }, 'list.yaml'),
  },
}
export { FILES as LINKED_FILES }
