/**
 * `text.charCodeAt(at)`, for a hot loop. V8 has many kinds of string, and a loop that has met more than four looks the
 * method up anew for each character, which makes it five times slower. So does `text.length`: read that before the loop.
 */
export function unitAt(text: string, at: number): number {
  return String.prototype.charCodeAt.call(text, at)
}
