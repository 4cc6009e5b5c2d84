/** Random jq programs that always end, and inputs for them. */
import fc from 'fast-check'

const lines = (text: string): string[] => text.split(/\s{2,}/).filter(Boolean)

const LEAVES = lines(String.raw`
  .  .  .a  .b  .[0]  .[-1]  .[]  .[]?  .a?  ..  .[1:]  .[:-1]  .a.b  .a[]?  $x  $x  empty  error
  null  true  false  0  1  2  -1  1.5  "a"  "b"  ""  "a,b"  []  {}  [1,2]  ["a"]  [[0]]  {"a":1}  (0,1)  ("a","b")`)

const BUILTINS = lines(String.raw`
  length  keys  keys_unsorted  add  any  all  not  type  tostring  tojson  fromjson  tonumber  toboolean  sort  unique
  min  max  reverse  flatten  first  last  floor  sqrt  abs  round  to_entries  from_entries  paths  tostream
  values  scalars  arrays  objects  numbers  strings  explode  implode  ascii_upcase  trim  utf8bytelength
  transpose  isnan  numbers|todate  @csv  @tsv  @sh  @html  @uri  @base64  @json  [limit(9;combinations)]`)

const STEPS = lines(
  '.  .a  .b  .[0]  .[-1]  .[2]  .[]  .[]?  .a?  ..  .[1:]  .[:1]  .[0,1]  first  last  empty  objects',
)

/** Each § is a smaller path expression. */
const PATH_FORMS = lines(`
  § | §  § | §  § , §  § // §  §?  first(§)  limit(2; §)  skip(1; §)  nth(1; §)  § | select(. != 1)  getpath(["a", 0])
  if type == "array" then § else § end  . as $y | §  def f(g): g | §; f(§)  label $out | §, break $out  recurse(.[]?; . != 0)`)

function paths(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return fc.constantFrom(...STEPS)
  const smaller = paths(depth - 1)
  const compound = fc
    .tuple(fc.constantFrom(...PATH_FORMS), smaller, smaller)
    .map(([form, ...parts]) => form.replaceAll('§', () => `(${parts.shift()})`))
  return fc.oneof(smaller, compound)
}

/** Each ¤ is a smaller program. */
const FORMS = lines(String.raw`
  ¤ | ¤  ¤ | ¤  ¤ | ¤  ¤ , ¤  ¤ + ¤  ¤ - ¤  ¤ / ¤  ¤ % ¤  ¤ * 2  {a:{b:1}} * ¤  -¤  ¤ == ¤  ¤ < ¤  ¤ >= ¤
  ¤ and ¤  ¤ or ¤  ¤ // ¤  [¤]  [¤]  {a: ¤, b: ¤}  {(. as $k | ¤): ¤}  {a, $x}  ¤[¤]  ¤[¤]?  ¤[¤:¤]  ¤[]  ¤?
  "<\(¤)\(¤)>"  @json "\(¤)"  try ¤ catch ¤  try ¤ catch .  if ¤ then ¤ else ¤ end  if ¤ then ¤ end
  § = ¤  § |= ¤  § += ¤  § //= ¤  .a = ¤  .[] |= ¤  .[1:] = ¤  path(§)  [path(§)]  del(§)  pick(§)  paths(¤)
  ¤ as $x | ¤  ¤ as [$x, $y] | [$y, ¤]  ¤ as {a: $x} | ¤  [¤ as {$a} ?// [$a] ?// $a | [$a, ¤]]
  reduce ¤ as $x (¤; ¤)  foreach ¤ as $x (¤; ¤)  foreach ¤ as $x (¤; ¤; ¤)  label $out | ¤, break $out, ¤
  def f: ¤; f | f  def f(g): [g, (¤ | g)]; f(¤)  def f($x; g): ¤ | g; f(¤; ¤)  . as $x | (.a = ¤) | [., $x]
  map(¤)  map_values(¤)  select(¤)  with_entries(¤)  walk(¤)  sort_by(¤)  group_by(¤)  unique_by(¤)  min_by(¤)
  max_by(¤)  any(¤)  all(¤; ¤)  add(¤)  first(¤)  last(¤)  limit(¤; ¤)  skip(¤; ¤)  nth(¤; ¤)  isempty(¤)
  has(¤)  in(¤)  contains(¤)  inside(¤)  getpath(¤)  setpath(¤; ¤)  delpaths(¤)  index(¤)  rindex(¤)  indices(¤)
  join(¤)  split(¤)  ltrimstr(¤)  startswith(¤)  flatten(¤)  error(¤)  bsearch(¤)  IN(¤)  INDEX(¤)
  limit(4; range(¤; ¤))  limit(4; range(¤; ¤; ¤))  limit(4; recurse(¤))  limit(4; while(¤; ¤))  fromstream(¤ | tostream)
  test(¤)  [match("(a)|b"; "g")]  sub("(?<a>a)"; ¤)  gsub("[a,]"; ¤)  [scan("\\w")]  [splits(", *")]`)

function programs(depth: number): fc.Arbitrary<string> {
  const simple = fc.oneof({ arbitrary: fc.constantFrom(...LEAVES), weight: 3 }, fc.constantFrom(...BUILTINS))
  if (depth === 0) return simple
  const smaller = programs(depth - 1)
  const compound = fc
    .tuple(fc.constantFrom(...FORMS), paths(2), smaller, smaller, smaller, smaller)
    .map(([form, path, ...parts]) => form.replace('§', () => `(${path})`).replaceAll('¤', () => `(${parts.shift()})`))
  return fc.oneof(simple, { arbitrary: compound, weight: depth })
}

export const program = programs(3).map((body) => `. as $x | ${body}`)

export const input = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false, 0, 1, 2, -3, 0.5, '', 'a', 'b', 'a, b', '12', 'é😀a'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'key', 'value'), tie('value')),
  ),
})).value
