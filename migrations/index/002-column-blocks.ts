import { sql } from 'kysely'

/**
 * Format 2 encodes the packed blocks anew. They derive from the tables, so this only drops the old ones:
 * the file is whole without them, and `IndexFile.open` then packs them again.
 */
export const columnBlocks = [
  sql`delete from blocks`,
  // A new revision makes the processes that have the file open look at its format again.
  sql`update state set packed_blocks = 0, revision = revision + 1`,
]
