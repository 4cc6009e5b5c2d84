/** File names that promise something which is not written here. Several of those can be read as a format that is. */
import { hasReadOnlyPacking } from '../../sources/packed/packings.js'

/** Each kind in words, with its extensions. */
const BY_EXTENSION: Readonly<Record<string, string>> = {
  'a spreadsheet': 'xls ods numbers',
  'a binary data file': 'avro orc arrow feather sqlite sqlite3 msgpack bson cbor pkl pickle npy h5',
  'an archive': 'tar tgz lz4 7z rar jar',
  'a document': 'html htm pdf doc docx odt rtf tex rst adoc org',
  'an image': 'png jpg jpeg gif webp',
  'a template': 'tpl tmpl gotmpl j2 jinja jinja2 njk liquid erb ejs hbs mustache astro vue svelte',
  'a script': 'sh bash zsh fish ps1 bat cmd',
  'source code':
    'js mjs cjs jsx ts mts cts tsx py pyi rb pl php lua go rs c h cc cpp hpp cs java kt kts scala groovy gradle swift dart r ex exs ' +
    'sql css scss less mk cmake bzl bazel gemspec proto graphql',
  'another configuration language': 'nix cue dhall jsonnet libsonnet hocon hjson kdl ron edn bicep rego',
}

const BY_NAME: readonly (readonly [name: RegExp, kind: string])[] = [
  [/^(?:.*[-_.])?(?:requirements|constraints)(?:[-_.].*)?\.(?:txt|in)$/i, "pip's list of requirements"],
  [/^(?:(?:GNU)?[Mm]akefile(?:\.(?:am|in))?|[Jj]ustfile|CMakeLists\.txt|BUILD|WORKSPACE)$/, 'a build script'],
  [/^(?:Docker|Container)file(?:\.|$)|\.dockerfile$/i, 'a Dockerfile'],
  [/^(?:Gem|Rake|Pod|Brew|Vagrant|Jenkins|Tilt)file$|^\.(?:bashrc|bash_profile|zshrc|profile|envrc)$/, 'a script'],
  [/^go\.(?:mod|sum|work)$/, "Go's list of modules"],
  [/^Gemfile\.lock$/, "Bundler's lock file"],
  [/^\.(?:git|docker|npm|prettier|helm)ignore$|^\.gitattributes$|^CODEOWNERS$/, 'a list of patterns'],
]

/** What such a name says that its file is, in words. Undefined for a name that says nothing, such as `notes.txt`. */
export function otherKindNamedBy(path: string): string | undefined {
  if (hasReadOnlyPacking(path)) return 'an archive'
  const parts = path.replace(/\.gz$/i, '').split(/[/\\]/)
  const name = parts.at(-2) === 'requirements' ? `requirements-${parts.at(-1)}` : parts.at(-1)!
  const extension = /.\.(\w+)$/.exec(name)?.[1]!.toLowerCase()
  return (
    BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ??
    Object.keys(BY_EXTENSION).find((kind) => BY_EXTENSION[kind]!.split(' ').includes(extension ?? ''))
  )
}
