/** A failure inside an expression. It is no `Error`, because `||`, `&&`, `all` and `exists` may drop many of them. */
export class CelError {
  /** Set by the innermost node that sees it. */
  at: number | undefined = undefined

  constructor(
    readonly message: string,
    readonly hint?: () => string | undefined,
  ) {}
}

export function refuse(message: string, hint?: () => string | undefined): never {
  throw new CelError(message, hint)
}

/** Throws on anything but a `CelError`. */
export function asCelError(error: unknown): CelError {
  if (error instanceof CelError) return error
  throw error
}
