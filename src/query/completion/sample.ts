/** A few of the values that can reach a place in an expression. Every operation reads a bounded part of the data. */
import { dictFromEntries, listOf } from '../../tree/built.js'
import { stepAt, type Step } from '../../tree/path.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../../tree/value.js'

/** Empty if nothing is known. */
export type Sample = readonly Value[]

export const SAMPLE_SIZE = 32

export function union(...samples: (Sample | undefined)[]): Sample {
  return samples.flatMap((sample) => sample ?? []).slice(0, SAMPLE_SIZE)
}

/** The containers share the sample's room, so that a long first one does not hide the others. */
function fromEach(sample: Sample, take: (container: Container, position: number) => Value): Sample {
  const containers = sample.filter(isContainer)
  const share = Math.ceil(SAMPLE_SIZE / containers.length)
  return union(
    ...containers.map((container) =>
      Array.from({ length: Math.min(share, container.size) }, (_, position) => take(container, position)),
    ),
  )
}

export function children(sample: Sample): Sample {
  return fromEach(sample, childAt)
}

export function steps(sample: Sample): Sample {
  return fromEach(sample, stepAt)
}

export function entries(sample: Sample): Sample {
  return fromEach(sample, (container, position) =>
    dictFromEntries(Object.entries({ key: stepAt(container, position), value: childAt(container, position) })),
  )
}

/** A negative position counts from the end. */
export function child(sample: Sample, step: Step): Sample {
  return sample.flatMap((parent) => {
    let found: Value | undefined
    if (typeof step === 'string') found = parent instanceof Dict ? parent.get(step) : undefined
    else if (parent instanceof List) found = parent.at(step < 0 ? parent.size + step : step)
    return found === undefined ? [] : [found]
  })
}

/** The containers of the first few levels, outermost first. */
export function descendants(sample: Sample, levels = 8): Sample {
  if (levels === 0) return []
  const level = sample.filter(isContainer).slice(0, SAMPLE_SIZE / 8)
  return union(level, descendants(children(level), levels - 1))
}

/** Lists that only stand for what an expression will give. Their size says nothing. */
const standIns = new WeakSet<Container>()

export function isStandIn(container: Container): boolean {
  return standIns.has(container)
}

export function asList(items: Sample): Sample {
  const list = listOf(items)
  standIns.add(list)
  return [list]
}

export function asObject(fields: ReadonlyMap<string, Sample>): Sample {
  return [dictFromEntries(Array.from(fields, ([key, sample]) => [key, sample[0] ?? null]))]
}
