/** The functions of C's maths library that JavaScript lacks. The transcendental ones are good to about 13 digits. */

/** `[fraction, exponent]`, with the fraction's size in [0.5, 1). */
export function frexp(x: number): [number, number] {
  if (x === 0 || !Number.isFinite(x)) return [x, 0]
  let exponent = Math.floor(Math.log2(Math.abs(x))) + 1
  if (Math.abs(ldexp(x, -exponent)) < 0.5) exponent--
  return [ldexp(x, -exponent), exponent]
}

/** In two steps, since 2 to the whole power may overflow where the result does not. */
export function ldexp(x: number, exponent: number): number {
  const half = Math.trunc(exponent / 2)
  return x * 2 ** half * 2 ** (Math.trunc(exponent) - half)
}

export function roundHalfEven(x: number): number {
  const rounded = Math.round(x)
  return Math.abs(x % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded
}

export function nextAfter(x: number, toward: number): number {
  if (Number.isNaN(x + toward) || x === toward) return x === toward ? toward : NaN
  if (x === 0) return Math.sign(toward) * Number.MIN_VALUE
  const double = Float64Array.of(x)
  new BigInt64Array(double.buffer)[0]! += toward > x === x > 0 ? 1n : -1n
  return double[0]!
}

/** Stirling's series holds from here on; smaller arguments are shifted up to it. */
const STIRLING_FROM = 15

export function logGamma(x: number): number {
  if (!Number.isFinite(x)) return Math.abs(x)
  if (Number.isInteger(x) && x < 20) return x <= 0 ? Infinity : Math.log(gamma(x))
  if (x < 0) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - logGamma(1 - x)
  let product = 1
  for (; x < STIRLING_FROM; x++) product *= x
  const series = [1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12].reduce((sum, term) => sum / (x * x) + term) / x
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series - Math.log(product)
}

export function gammaSign(x: number): number {
  return x < 0 && !Number.isInteger(x) && Math.floor(x) % 2 !== 0 ? -1 : 1
}

export function gamma(x: number): number {
  if (!Number.isInteger(x) || x > 171) return gammaSign(x) * Math.exp(logGamma(x))
  if (x <= 0) return x === 0 ? 1 / x : NaN
  let product = 1
  while (--x > 1) product *= x
  return product
}

export function erf(x: number): number {
  if (!(Math.abs(x) < 2)) return Math.sign(x) * (1 - erfc(Math.abs(x)))
  let sum = 0
  for (let term = x, n = 1; n < 100; n += 2, term *= (2 * x * x) / n) sum += term
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum
}

export function erfc(x: number): number {
  if (x < 2) return 1 - erf(x)
  let fraction = x
  for (let n = 100; n > 0; n--) fraction = x + n / 2 / fraction
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction
}

/** Tanh-sinh quadrature over `0…end`, in enough pieces to follow `waves` oscillations. */
function integral(integrand: (t: number) => number, end: number, waves: number): number {
  const pieces = Math.min(1e4, Math.ceil(waves / 4) + 1)
  const half = end / pieces / 2
  const step = 1 / 32
  let sum = 0
  for (let piece = 0; piece < pieces; piece++) {
    for (let u = -3.5; u <= 3.5; u += step) {
      const inner = (Math.PI / 2) * Math.sinh(u)
      sum += (integrand(half * (2 * piece + 1 + Math.tanh(inner))) * Math.cosh(u)) / Math.cosh(inner) ** 2
    }
  }
  return (sum * step * half * Math.PI) / 2
}

export function besselJ(order: number, x: number): number {
  if (x === 0 || Math.abs(x) === Infinity) return order === 0 && x === 0 ? 1 : 0
  return integral((t) => Math.cos(order * t - x * Math.sin(t)), Math.PI, Math.abs(order) + Math.abs(x)) / Math.PI
}

export function besselY(order: number, x: number): number {
  if (!(x > 0) || x === Infinity) return x === 0 ? -Infinity : x > 0 ? 0 : NaN
  const size = Math.abs(order)
  const wave = integral((t) => Math.sin(x * Math.sin(t) - order * t), Math.PI, size + x)
  const decay = (t: number): number =>
    Math.exp(order * t - x * Math.sinh(t)) + (-1) ** order * Math.exp(-order * t - x * Math.sinh(t))
  return (wave - integral(decay, Math.asinh((50 + 20 * size) / x), 16 + size)) / Math.PI
}
