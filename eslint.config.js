import { existsSync, readdirSync } from 'node:fs'
import js from '@eslint/js'
import globals from 'globals'
import typescript from 'typescript-eslint'

/** A folder of src/ may import from its own row and the rows above it. */
const layers = [
  ['support'],
  ['tree'],
  ['sources'],
  ['edit', 'printing', 'rows'],
  ['syntax'],
  ['loaders'],
  ['render'],
  ['query'],
  ['config'],
  ['schema'],
  ['run'],
  ['tui'],
  ['cli', 'library'],
  ['commands'],
]

const layerRules = layers.slice(0, -1).map((folders, row) => {
  const above = layers.slice(row + 1).flat()
  const regex = `^(\\.\\./)+(${above.join('|')})/`
  return {
    files: folders.map((folder) => `src/${folder}/**`),
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message: 'Imports point one way.' }] }] },
  }
})

/** Each format's folder is named after it. Two share another's folder. */
const loaders = new URL('src/loaders/', import.meta.url)
const formatFolders = readdirSync(loaders).filter((name) => existsSync(new URL(`${name}/format.ts`, loaders)))
const formatName = `Literal[value=/^(${[...formatFolders, 'ndjson', 'tsv'].join('|')})$/]`
const comparisonsWithFormatNames = [
  `BinaryExpression[operator=/^[!=]==?$/] > ${formatName}`,
  `SwitchCase > ${formatName}`,
  `CallExpression[callee.property.name='includes'] > ${formatName}`,
  `MemberExpression[property.name='includes'] > ArrayExpression > ${formatName}`,
  'BinaryExpression[operator=/^[!=]==?$/] > Identifier[name=/^[A-Z0-9]+_FORMAT$/]',
].map((selector) => ({ selector, message: "Ask the format's record, in src/loaders/format.ts, and not its name." }))

/** `before` is a pattern for what leads to a format's folder, and `allowed` are more files that may be imported from one. */
function formatImportRules(before, allowed) {
  const open = ['\\w+/format', 'json/(load|errors)', ...allowed].join('|')
  const regex = `${before}(?!(${open})\\.js$)(${formatFolders.join('|')})/`
  const message = "Outside a format's folder, ask its record, in that folder's format.ts."
  return { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [{ regex, message }] }] }
}

export default typescript.config(
  { ignores: ['dist', 'bench/data'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      'no-control-regex': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  layerRules,
  { files: ['src/**'], rules: formatImportRules('/loaders/', []) },
  { files: ['src/loaders/**'], rules: formatImportRules('^(\\.\\.?/)+', ['\\w+/recognise']) },
  {
    files: ['src/**'],
    ignores: formatFolders.map((name) => `src/loaders/${name}/**`),
    rules: { 'no-restricted-syntax': ['error', ...comparisonsWithFormatNames] },
  },
  {
    files: ['kernel/**'],
    // AssemblyScript lets functions have decorators, and TypeScript's parser does not.
    processor: { preprocess: (text) => [text.replace(/^@.*/gm, '')], postprocess: (messages) => messages.flat() },
    // It has 64-bit literals, and its compiler wants every variable to start with a value.
    rules: {
      'no-constant-condition': ['error', { checkLoops: 'none' }],
      'no-loss-of-precision': 'off',
      'no-useless-assignment': 'off',
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
)
