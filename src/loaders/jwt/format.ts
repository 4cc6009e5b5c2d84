import { InputError } from '../../support/errors.js'
import type { Format } from '../format.js'
import { FIT } from '../detection/sample.js'
import { claimRemark, withRemarks } from './claims.js'
import { decodeToken, loadJwt, looksLikeToken } from './load.js'

/** A claim is an entry of the header or the payload. */
const CLAIM_DEPTH = 2

export const JWT_FORMAT = {
  name: 'jwt',
  title: 'JWT',
  extensions: ['jwt'],
  mediaTypes: ['application/jwt', '+jwt'],
  isReadInFolders: true,
  recognise: ({ text, isComplete }) => (isComplete && looksLikeToken(text) ? FIT.unmistakable : FIT.none),
  read: loadJwt,
  dataInString(text) {
    try {
      return looksLikeToken(text) ? decodeToken(text, '') : undefined
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  },
  editing: { refusal: 'its signature would not match' },
  remarks: {
    caution: 'the signature was not verified',
    on: (key, value, depth, now) => (depth <= CLAIM_DEPTH ? claimRemark(key, value, now) : undefined),
    writtenIn: withRemarks,
  },
} as const satisfies Format

/** For `fromjwt`. */
export { decodeToken }
