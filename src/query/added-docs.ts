/** The rows of the functions that we add to both languages. */
import { fromJS } from '../tree/convert.js'
import { docRows, methodRows } from './doc-rows.js'
import type { FunctionDoc } from './query.js'
import { formatsWithFunctions, nameInFunctions, textOf } from './text-data.js'

const TAG = 'The YAML tag, or null'
const TAGGED = 'The value with this YAML tag, or with none for null'
const PLACE_EXAMPLE = '"a: 1\\n# above\\nb: 2 # beside"'
/** Each function's name, what it gives, and that for the `b` of the example. */
const PLACE_FUNCTIONS = [
  ['line', 'The line on which the entry starts in its file, or null', '3'],
  ['column', 'The column at which the entry starts in its file, or null', '1'],
  ['comment', 'The comment beside the entry, or null', '"beside"'],
  ['comment_above', 'The comments directly above the entry, or null', '"above"'],
] as const
/** Each function's name, what it gives, and the function that reads that comment. */
const COMMENT_FUNCTIONS = [
  ['commented', 'The value with this comment beside its entry, or with none for null', 'comment'],
  ['commented_above', 'The value with this comment above its entry, or with none for null', 'comment_above'],
] as const
/** Each function's name, the kinds that it takes, what it gives, an input, and the result for that input. */
const VALUE_FUNCTIONS = [
  ['sum', ['array'], 'The sum of the numbers, as decimals; null is skipped', '[0.1, null, 0.2]', '0.3'],
  ['mean', ['array'], 'The mean of the numbers, or null of none; null is skipped', '[1, null, 2]', '1.5'],
  ['median', ['array'], 'The middle number, or null of none; null is skipped', '[1, 9, 2, 3]', '2.5'],
  ['toepoch', ['string', 'number'], 'Seconds since 1970, from a date or from milliseconds', '"Jan 2 1970"', '86400'],
  [
    'fromjwt',
    ['string'],
    "A token's header, payload and signature, which is not verified",
    '"e30.eyJhIjoxfQ.x"',
    '{"header":{},"payload":{"a":1},"signature":"x"}',
  ],
] as const
/** Each function's name, what it gives, and a patch that makes `{"a":2}` of the example. */
const PATCH_FUNCTIONS = [
  ['mergepatch', 'The value with an RFC 7386 merge patch applied, in which null deletes a key', '{"a": 2, "b": null}'],
  ['patch', 'The value with an RFC 6902 list of operations applied', '[{"op": "move", "from": "/b", "path": "/a"}]'],
] as const
const PATCH_EXAMPLE = '{"a": 1, "b": 2}'
const ANY_KIND = ['null', 'boolean', 'number', 'string', 'array', 'object'] as const

interface Conversion {
  readonly name: string
  readonly reads: string
  readonly writes: string
  /** An example, as JSON; and the JSON string of its text in the format. */
  readonly data: string
  readonly text: string
}

function conversions(): Conversion[] {
  return formatsWithFunctions().map((format) => {
    const data = format.isTable ? '[{"a":"b"}]' : '{"a":"b"}'
    const text = textOf(fromJS(JSON.parse(data)), format, (message) => {
      throw new Error(message)
    })
    const name = nameInFunctions(format)
    return {
      name,
      reads: `The data in a string of ${format.title}`,
      writes: `${format.title} text. What from${name} read keeps its layout and comments`,
      data,
      text: JSON.stringify(text),
    }
  })
}

export function addedJqDocs(): FunctionDoc[] {
  return [
    ...VALUE_FUNCTIONS.flatMap(([name, kinds, about, input, result]) =>
      docRows(kinds, [[name, about, `${input} | ${name}`, result]]),
    ),
    ...docRows(undefined, [
      ['tag', TAG, '"a: !Ref b" | fromyaml | .a | tag', '"!Ref"'],
      ['tagged(tag)', TAGGED, '{a: "b" | tagged("!Ref")} | toyaml', '"a: !Ref b\\n"'],
    ]),
    ...docRows(
      undefined,
      PLACE_FUNCTIONS.map(([name, about, result]) => [
        name,
        about,
        `${PLACE_EXAMPLE} | fromyaml | .b | ${name}`,
        result,
      ]),
    ),
    ...docRows(
      undefined,
      COMMENT_FUNCTIONS.map(([name, about, reader]) => [
        `${name}(text)`,
        about,
        `1 | ${name}("why") | ${reader}`,
        '"why"',
      ]),
    ),
    ...docRows(
      undefined,
      PATCH_FUNCTIONS.map(([name, about, patch]) => [
        `${name}(patch)`,
        about,
        `${PATCH_EXAMPLE} | ${name}(${patch})`,
        '{"a":2}',
      ]),
    ),
    ...conversions().flatMap(({ name, reads, writes, data, text }) => [
      ...docRows(['string'], [[`from${name}`, reads, `${text} | from${name}`, data]]),
      ...docRows(undefined, [[`to${name}`, writes, `${data} | to${name}`, text]]),
    ]),
  ]
}

export function addedCelDocs(): FunctionDoc[] {
  return [
    ...VALUE_FUNCTIONS.flatMap(([name, kinds, about, input, result]) => [
      ...docRows(undefined, [[`${name}(value)`, about, `${name}(${input})`, result]]),
      ...methodRows(kinds, [
        [`${kinds[0] === 'array' ? 'list' : 'string'}.${name}()`, about, `${input}.${name}()`, result],
      ]),
    ]),
    ...docRows(undefined, [
      ['tag(value)', TAG, 'tag(fromyaml("a: !Ref b").a)', '"!Ref"'],
      ['tagged(value, tag)', TAGGED, 'toyaml({"a": tagged("b", "!Ref")})', '"a: !Ref b\\n"'],
    ]),
    ...methodRows(ANY_KIND, [
      ['dyn.tag()', TAG, '"b".tag()', 'null'],
      ['dyn.tagged(tag)', TAGGED, '"b".tagged("!Ref").tag()', '"!Ref"'],
    ]),
    ...COMMENT_FUNCTIONS.flatMap(([name, about, reader]) => [
      ...docRows(undefined, [[`${name}(value, text)`, about, `${reader}(${name}(1, "why"))`, '"why"']]),
      ...methodRows(ANY_KIND, [[`dyn.${name}(text)`, about, `"a".${name}("why").${reader}()`, '"why"']]),
    ]),
    ...PLACE_FUNCTIONS.flatMap(([name, about, result]) => [
      ...docRows(undefined, [[`${name}(value)`, about, `${name}(fromyaml(${PLACE_EXAMPLE}).b)`, result]]),
      ...methodRows(ANY_KIND, [[`dyn.${name}()`, about, `fromyaml(${PLACE_EXAMPLE}).b.${name}()`, result]]),
    ]),
    ...PATCH_FUNCTIONS.flatMap(([name, about, patch]) => [
      ...docRows(undefined, [[`${name}(value, patch)`, about, `${name}(${PATCH_EXAMPLE}, ${patch})`, '{"a":2}']]),
      ...methodRows(
        ['array', 'object'],
        [[`dyn.${name}(patch)`, about, `${PATCH_EXAMPLE}.${name}(${patch})`, '{"a":2}']],
      ),
    ]),
    ...conversions().flatMap(({ name, reads, writes, data, text }) => [
      ...docRows(undefined, [
        [`from${name}(text)`, reads, `from${name}(${text})`, data],
        [`to${name}(value)`, writes, `to${name}(${data})`, text],
      ]),
      ...methodRows(['string'], [[`string.from${name}()`, reads, `${text}.from${name}()`, data]]),
      ...methodRows(['array', 'object'], [[`dyn.to${name}()`, writes, `${data}.to${name}()`, text]]),
    ]),
  ]
}
