import fc from 'fast-check'

/** Decisions read from a tape of numbers. Past its end each is the plainest, so a shorter tape is a smaller case. */
export class Choices {
  private position = 0
  private lastId = 100

  constructor(private readonly tape: readonly number[]) {}

  below(count: number): number {
    return (this.tape[this.position++] ?? 0) % count
  }

  oneIn(count: number): boolean {
    return this.below(count) === count - 1
  }

  pick<Option>(options: readonly Option[]): Option {
    return options[this.below(options.length)]
  }

  /** A number that no other part of the case has. */
  id(): number {
    return ++this.lastId
  }
}

export const tapes = fc.noBias(fc.array(fc.nat(5039), { maxLength: 1200, size: 'max' }))

/** `EDIT_RUNS` and `EDIT_SEED` in the environment make a longer or another search. */
export const RUNS = {
  seed: Number(process.env.EDIT_SEED ?? 1),
  numRuns: Number(process.env.EDIT_RUNS ?? 200),
}
