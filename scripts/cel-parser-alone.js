// As it loads, cel-js fills tables with all of CEL's functions and operators, which takes longer than a small query. We
// use only its parser, and that needs only the macros and the optional types. This esbuild plugin leaves out the rest.
// If a new release of cel-js spells these lines otherwise, the bundle is still right, and starts as late as without it.
import { readFileSync } from 'node:fs'

const FILLING = 'registerFunctions(globalRegistry)\nregisterOverloads(globalRegistry)\n'
const OPTIONALS_ALONE =
  "import { register as registerOptional } from './optional.js'\nregisterOptional(globalRegistry)\n"

export const celParserAlone = {
  name: 'cel-parser-alone',
  setup(build) {
    build.onLoad({ filter: /cel-js.lib.evaluator\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(FILLING, OPTIONALS_ALONE),
    }))
  },
}
