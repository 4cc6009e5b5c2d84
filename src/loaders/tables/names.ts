/** An empty name becomes `column_N`, and a repeated one gets `_2`. A name that is written keeps it. */
export function distinctNames(written: readonly string[]): string[] {
  const reserved = new Set(written)
  const counts = new Map<string, number>()
  return written.map((given, column) => {
    const base = given === '' ? `column_${column + 1}` : given
    let count = (counts.get(base) ?? 0) + 1
    let name = count === 1 ? base : `${base}_${count}`
    while (name !== given && reserved.has(name)) name = `${base}_${++count}`
    counts.set(base, count)
    reserved.add(name)
    return name
  })
}
