import { listOf } from '../../../tree/built.js'
import { toDouble } from '../../../tree/number.js'
import { compare } from '../../../tree/order.js'
import { isNumber, type Value } from '../../../tree/value.js'
import { failOn } from '../errors.js'
import { negate } from '../values/operators.js'
import { besselJ, besselY, erf, erfc, frexp, gamma, gammaSign } from '../values/special-functions.js' // deferred
import { ldexp, logGamma, nextAfter, roundHalfEven } from '../values/special-functions.js' // deferred
import { pure, type Builtin, type Builtins } from './builtin.js'

function double(value: Value): number {
  return isNumber(value) ? toDouble(value) : failOn(value, 'number required')
}

const AS_IN_JAVASCRIPT = [
  ...(['floor', 'ceil', 'trunc', 'sqrt', 'cbrt', 'exp', 'expm1', 'log', 'log2', 'log10', 'log1p'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
]

/** These take the input. */
const OF_INPUT: Record<string, (x: number) => Value> = {
  ...Object.fromEntries(AS_IN_JAVASCRIPT.map((name) => [name, Math[name]])),
  fabs: Math.abs,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  rint: roundHalfEven,
  nearbyint: roundHalfEven,
  exp2: (x) => 2 ** x,
  exp10: (x) => power(10, x),
  frexp: (x) => listOf(frexp(x)),
  modf: (x) => listOf([Math.abs(x) === Infinity ? 0 : x % 1, Math.trunc(x)]),
  significand: (x) => 2 * frexp(x)[0],
  logb: (x) => (x === 0 || !Number.isFinite(x) ? Math.log(Math.abs(x)) : frexp(x)[1] - 1),
  gamma: logGamma,
  lgamma: logGamma,
  lgamma_r: (x) => listOf([logGamma(x), gammaSign(x)]),
  tgamma: gamma,
  erf,
  erfc,
  j0: (x) => besselJ(0, x),
  j1: (x) => besselJ(1, x),
  y0: (x) => besselY(0, x),
  y1: (x) => besselY(1, x),
}

/** V8's whole powers of ten can be one bit off, and C gives 1 where JavaScript gives NaN. */
function power(base: number, exponent: number): number {
  if (base === 10 && Number.isInteger(exponent) && Math.abs(exponent) < 400) return Number(`1e${exponent}`)
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent
}

function ieeeRemainder(x: number, y: number): number {
  return Math.abs(y) === Infinity ? x % y : x - y * roundHalfEven(x / y)
}

/** These take parameters and ignore the input. */
const OF_PARAMETERS: Record<string, (x: number, y: number) => number> = {
  pow: power,
  atan2: Math.atan2,
  hypot: Math.hypot,
  fmod: (x, y) => x % y,
  drem: ieeeRemainder,
  remainder: ieeeRemainder,
  ldexp,
  scalb: ldexp,
  scalbln: ldexp,
  nextafter: nextAfter,
  nexttoward: nextAfter,
  copysign: (x, y) => (y < 0 || Object.is(y, -0) ? -Math.abs(x) : Math.abs(x)),
  fdim: (x, y) => Math.max(x - y, 0),
  fmax: (x, y) => (x > y || Number.isNaN(y) ? x : y),
  fmin: (x, y) => (x < y || Number.isNaN(y) ? x : y),
  jn: (order, x) => besselJ(Math.trunc(order), x),
  yn: (order, x) => besselY(Math.trunc(order), x),
}

function classifying(holds: (x: number) => boolean): Builtin {
  return pure((input) => isNumber(input) && holds(toDouble(input)))
}

/** Made when it is first asked for, since it is large and few programs need it. */
export const mathBuiltins = (): Builtins => ({
  ...Object.fromEntries(Object.entries(OF_INPUT).map(([name, apply]) => [`${name}/0`, pure((x) => apply(double(x)))])),
  ...Object.fromEntries(
    Object.entries(OF_PARAMETERS).map(([name, apply]) => [`${name}/2`, pure((_, x, y) => apply(double(x), double(y)))]),
  ),
  'fma/3': pure((_, x, y, z) => double(x) * double(y) + double(z)),
  'abs/0': pure((input) => (compare(input, 0) < 0 ? negate(input) : input)),
  'infinite/0': pure(() => Infinity),
  'nan/0': pure(() => NaN),
  'isnan/0': classifying(Number.isNaN),
  'isinfinite/0': classifying((x) => Math.abs(x) === Infinity),
  'isfinite/0': classifying((x) => Math.abs(x) !== Infinity),
  'isnormal/0': classifying((x) => Number.isFinite(x) && Math.abs(x) >= 2 ** -1022),
  'have_decnum/0': pure(() => true),
  'have_literal_numbers/0': pure(() => true),
})
