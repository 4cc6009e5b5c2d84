/** Random CEL expressions. `x` is always bound. */
import fc from 'fast-check'

const lines = (text: string): string[] => text.split(/\s{2,}/).filter(Boolean)

const LEAVES = lines(
  `_  _.s  _.s  _.t  _.n  _.n  _.half  _.yes  _.no  _.nothing  _.texts  _.numbers  _.mixed  _.map  x  x  1  "a"`,
)

/** Each ¤ is a smaller expression. */
const FORMS = lines(`
  ¤ + ¤  ¤ - ¤  ¤ * ¤  ¤ / ¤  ¤ % ¤  ¤ == ¤  ¤ != ¤  ¤ < ¤  ¤ >= ¤  ¤ in ¤  ¤ && ¤  ¤ || ¤  !¤  -¤  ¤ ? ¤ : ¤
  [¤, ¤]  {¤: ¤}  {"a": ¤, "b": ¤}  ¤[¤]  ¤[?¤]  ¤.a  ¤.?a.orValue(¤)  has(¤.a)  [?¤.?a]  cel.bind(x, ¤, ¤)
  ¤.map(x, ¤)  ¤.filter(x, ¤)  ¤.all(x, ¤)  ¤.exists(i, x, ¤)  ¤.sortBy(x, ¤)  ¤.transformMap(k, x, ¤)
  ¤.transformMapEntry(k, x, {x: k})  ¤.transformList(k, x, [k, x])  ¤.sort()  ¤.distinct()  ¤.flatten()  ¤.reverse()
  ¤.slice(0, ¤)  ¤.first()  ¤.last().optMap(x, ¤)  ¤.join(¤)  size(¤)  type(¤)  dyn(¤)  int(¤)  double(¤)  string(¤)
  bool(¤)  ¤.contains(¤)  ¤.matches(¤)  ¤.split(¤)  ¤.upperAscii()  "%s %s".format([¤, ¤])  "%d".format([¤])
  math.greatest(¤, ¤)  math.least(¤)  math.abs(¤)  optional.of(¤) == optional.of(¤)  optional.ofNonZeroValue(¤)
  optional.of(¤).?a  optional.unwrap([optional.of(¤)])  sets.contains(¤, ¤)`)

function expressions(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return fc.constantFrom(...LEAVES)
  const smaller = expressions(depth - 1)
  const compound = fc
    .tuple(fc.constantFrom(...FORMS), smaller, smaller, smaller)
    .map(([form, ...parts]) => form.replaceAll('¤', () => `(${parts.shift()})`))
  return fc.oneof(smaller, { arbitrary: compound, weight: 2 })
}

export const celProgram = expressions(2).map((body) => `cel.bind(x, _.s, ${body})`)

export const CEL_INPUT = {
  s: 'a',
  t: '12',
  n: 1,
  half: 0.5,
  yes: true,
  no: false,
  nothing: null,
  texts: ['b', 'a', 'b'],
  numbers: [2, 0, 2],
  mixed: [null, ['a'], { a: false }, ''],
  map: { a: 'b', b: 1 },
}
