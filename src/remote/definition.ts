import { illegalArgument } from '../common/errors.js'
import { entriesOf, type JsonObject } from '../common/json.js'
import { readObject } from '../common/read.js'
import { type Endpoint, indexPath } from './endpoint.js'

/** Settings that a cluster writes itself, or that tie an index to its nodes, pipelines and life cycle there. */
const NOT_PORTABLE = new RegExp(
  `^index\\.(${[
    'blocks',
    'creation_date',
    'creation_date_string',
    'default_pipeline',
    'final_pipeline',
    'history',
    'lifecycle',
    'provided_name',
    'replication',
    'resize',
    'routing',
    'uuid',
    'verified_before_close',
    'verified_read_only',
    'version',
  ].join('|')})(\\.|$)`,
)

/** The body of a request that creates an index like this one. Its aliases stay behind. */
export async function readDefinition(from: Endpoint, index: string): Promise<JsonObject> {
  const found = entriesOf(await from('GET', `${indexPath(index)}?flat_settings=true`))
  const [only] = found
  if (!only || found.length > 1) {
    throw illegalArgument(
      `[${index}] must stand for one index to take its mapping, but stands for ${found.length}`,
    )
  }
  const { mappings, settings = {} } = readObject(only[1], only[0])
  const portable = entriesOf(readObject(settings, 'settings')).filter(([name]) => !NOT_PORTABLE.test(name))
  return { settings: Object.fromEntries(portable), mappings }
}
