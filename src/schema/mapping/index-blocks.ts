// `index.blocks.*`: the settings that close an index to some operations.
import { SortliteError } from '../../common/errors.js'

/** Searching or getting documents, writing them, changing the mapping, settings or aliases, or deleting the index. */
export type IndexAccess = 'reads' | 'documents' | 'metadata' | 'deletion'

const BLOCKS: readonly { name: string; stops: readonly IndexAccess[]; status: number; text: string }[] = [
  {
    name: 'blocks.read_only',
    stops: ['documents', 'metadata', 'deletion'],
    status: 403,
    text: 'FORBIDDEN/5/index read-only (api)',
  },
  { name: 'blocks.read', stops: ['reads'], status: 403, text: 'FORBIDDEN/7/index read (api)' },
  { name: 'blocks.write', stops: ['documents'], status: 403, text: 'FORBIDDEN/8/index write (api)' },
  {
    name: 'blocks.metadata',
    stops: ['metadata', 'deletion'],
    status: 403,
    text: 'FORBIDDEN/9/index metadata (api)',
  },
  {
    name: 'blocks.read_only_allow_delete',
    stops: ['documents'],
    status: 429,
    text: 'TOO_MANY_REQUESTS/12/disk usage exceeded flood-stage watermark, index has read-only-allow-delete block',
  },
]

export function assertAllowed(
  operation: IndexAccess,
  index: string,
  isOn: (setting: string) => boolean,
): void {
  const active = BLOCKS.filter((block) => block.stops.includes(operation) && isOn(block.name))
  if (active.length === 0) return
  const reason = `index [${index}] blocked by: [${active.map((block) => block.text).join(', ')}];`
  throw new SortliteError('cluster_block_exception', reason, {
    status: Math.min(...active.map((block) => block.status)),
  })
}
