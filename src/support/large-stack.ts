/** Node's main thread has stack for about 1,500 levels of jq recursion. A worker can be given much more. */

/** It is address space: memory is taken only as deep as a program goes. */
export const LARGE_STACK_MB = 1024

let onRequest: (() => void) | undefined

/** Says that the work to come may recurse deeply. It throws if the host chooses to start again on a large stack. */
export function requestLargeStack(): void {
  onRequest?.()
}

export function handleLargeStackRequests(handler: (() => void) | undefined): void {
  onRequest = handler
}
