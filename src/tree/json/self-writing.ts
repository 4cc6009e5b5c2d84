import type { Sink } from '../../support/sink.js'
import { Dict } from '../value.js'

/** An object on the bytes of another format, such as a table's row, which can turn them into JSON without its values. */
export abstract class SelfWritingDict extends Dict {
  /** Writes exactly what the JSON writer would, in its plain style, for an object that is `depth` levels deep. */
  abstract writeJson(sink: Pick<Sink, 'writeInPlace'>, indent: string | undefined, depth: number): void
}
