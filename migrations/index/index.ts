import { initial } from './001-initial.js'
import { columnBlocks } from './002-column-blocks.js'

/** In order: a file's `user_version` counts those that it has had. A released one never changes. */
export const INDEX_MIGRATIONS = [initial, columnBlocks]
