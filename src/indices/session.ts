import type { ParseContext } from '../dsl/resolved/context.js'
import type { Folder } from './folder.js'

/** One call on one store. `deprecated` reaches the listener of this call. */
export interface Session extends ParseContext {
  readonly folder: Folder
}
