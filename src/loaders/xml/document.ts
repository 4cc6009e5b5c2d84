/** An XML document as it is loaded for editing. */
import type { Document } from '../loader.js'
import type { Entities } from './entities.js'
import type { Element } from './nodes.js'

export interface XmlSyntax {
  readonly isVersion11: boolean
  readonly text: string
  /** The whole text, as an element without a name or tags, whose one child is the root. */
  readonly top: Element
  readonly entities: Entities
}

export interface XmlDocument extends Document {
  readonly syntax?: XmlSyntax
}
