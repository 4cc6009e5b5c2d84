import js from '@eslint/js'
import { createNodeResolver, importX } from 'eslint-plugin-import-x'
import globals from 'globals'
import typescript from 'typescript-eslint'

/** A folder of src/ may import from its own row and the rows above it. */
const layers = [
  ['support'],
  ['tree'],
  ['sources'],
  ['loaders'],
  ['query', 'render'],
  ['edit'],
  ['config'],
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
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  layerRules,
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
)
