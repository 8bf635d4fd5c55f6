import { existsSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { CATALOG_MIGRATIONS } from '../../migrations/catalog/index.js'
import { illegalArgument } from '../common/errors.js'
import { parseJson } from '../common/json-parser.js'
import { stringifyJson } from '../common/json-writer.js'
import { prepared } from '../engine/storage/prepared.js'
import { queryBuilder } from '../engine/storage/sql.js'
import { Connection } from '../engine/storage/sqlite/connection.js'
import type { Format } from '../engine/storage/sqlite/format.js'
import type { ConnectionOptions } from '../engine/storage/sqlite/options.js'
import { onDisk, removeDatabase, syncFolder } from './disk.js'
import type { Entries } from './entries.js'
import { isLeased, outwaitLeases, startLease } from './lease.js'

/** No index name starts with an underscore. */
export const CATALOG_FILE = '_catalog.sqlite'

/** The application id spells "SLct". */
const CATALOG_FORMAT: Format = { name: 'catalog', applicationId: 0x534c6374, migrations: CATALOG_MIGRATIONS }

interface CatalogTables {
  entries: { kind: keyof Entries; name: string; body: string }
}

const tables = queryBuilder<CatalogTables>()

const READ_ENTRIES = prepared((kind: keyof Entries) =>
  tables.selectFrom('entries').select(['name', 'body']).where('kind', '=', kind).orderBy('name'),
)

/** What belongs to a whole store. Its file is created by the first entry. */
export class Catalog {
  readonly path: string
  private readonly folder: string
  private readonly options: ConnectionOptions
  private connection: Connection | undefined
  private version: number | undefined
  private lease: number | undefined
  private readonly known = new Map<keyof Entries, ReadonlyMap<string, unknown>>()

  constructor(folder: string, options: ConnectionOptions) {
    this.folder = folder
    this.path = join(folder, CATALOG_FILE)
    this.options = options
  }

  /** The entries of a kind, by ascending name. It is the same map for as long as the catalog is unchanged. */
  entries<Kind extends keyof Entries>(kind: Kind): ReadonlyMap<string, Entries[Kind]> {
    const known = isLeased(this.lease) ? this.known.get(kind) : undefined
    return (known ?? this.read(kind)) as ReadonlyMap<string, Entries[Kind]>
  }

  /** Makes the next call look at the file, which a process that was killed may have changed without waiting. */
  endLease(): void {
    this.lease = undefined
  }

  /** Stores entries and removes those without a body, in one transaction. Call it under the folder's lock. */
  change<Kind extends keyof Entries>(
    kind: Kind,
    changes: readonly (readonly [string, Entries[Kind] | undefined])[],
  ): void {
    const existing = this.entries(kind)
    const needed = changes.filter(([name, body]) => body !== undefined || existing.has(name))
    if (needed.length === 0) return
    const connection = this.connect() ?? this.create()
    this.known.clear()
    connection.transaction('write', () => {
      for (const [name, body] of needed) {
        if (!name.isWellFormed())
          throw illegalArgument(`the name [${name}] must not contain a lone surrogate`)
        if (body === undefined)
          connection.execute(tables.deleteFrom('entries').where('kind', '=', kind).where('name', '=', name))
        else
          connection.execute(tables.replaceInto('entries').values({ kind, name, body: stringifyJson(body) }))
      }
    })
    outwaitLeases()
  }

  /** What is wrong with the file; nothing if it is sound or absent. */
  check(): string[] {
    const connection = this.connect()
    return connection?.transaction('read', () => connection.checkIntegrity()) ?? []
  }

  /** Does nothing if there is no catalog. */
  copyTo(target: string): void {
    this.connect()?.copyTo(target)
  }

  close(): void {
    this.connection?.close()
  }

  private read(kind: keyof Entries): ReadonlyMap<string, unknown> {
    const lease = startLease()
    const connection = this.connect()
    const version = connection?.dataVersion()
    if (version !== this.version) this.known.clear()
    this.version = version
    this.lease = lease
    const entries =
      this.known.get(kind) ??
      new Map(connection?.all(READ_ENTRIES, kind).map(({ name, body }) => [name, parseJson(body)]))
    this.known.set(kind, entries)
    return entries
  }

  private connect(): Connection | undefined {
    if (!this.connection && existsSync(this.path))
      this.connection = new Connection(this.path, CATALOG_FORMAT, this.options)
    return this.connection
  }

  /** Under another name first, so that nobody finds a catalog without its table. */
  private create(): Connection {
    const draft = `${this.path}.new`
    onDisk(draft, () => removeDatabase(draft))
    new Connection(draft, CATALOG_FORMAT, this.options, true).close()
    onDisk(this.path, () => renameSync(draft, this.path))
    syncFolder(this.folder, this.options)
    this.connection = new Connection(this.path, CATALOG_FORMAT, this.options)
    return this.connection
  }
}
