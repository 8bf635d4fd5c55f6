import type { Catalog } from './catalog.js'
import type { Directory } from './directory.js'
import type { AliasDefinition, Entries } from './entries.js'

/** The aliases of one index, by name. */
export type AliasDefinitions = ReadonlyMap<string, AliasDefinition>

export interface AliasMember {
  readonly alias: string
  readonly index: string
  readonly file: string
  readonly definition: AliasDefinition
}

export interface IndexAliases {
  readonly index: string
  readonly file: string
  readonly aliases: AliasDefinitions
}

/** The member that takes an alias's writes: the one marked so, or the only one unless it is marked not to. */
export function writeMember(members: readonly AliasMember[]): AliasMember | undefined {
  return members.find(({ definition }) => definition.is_write_index ?? members.length === 1)
}

/** The catalog's aliases. An entry counts only while its index file exists, which makes the two change as one. */
export class Aliases {
  private readonly catalog: Catalog
  private readonly directory: Directory
  private source: ReadonlyMap<string, Entries['aliases']> | undefined
  private byAlias = new Map<string, AliasMember[]>()

  constructor(catalog: Catalog, directory: Directory) {
    this.catalog = catalog
    this.directory = directory
  }

  /** `undefined` if there is no such alias. */
  members(alias: string): AliasMember[] | undefined {
    const members = this.current()
      .get(alias)
      ?.filter(({ file }) => this.directory.isLive(file))
    return members?.length ? members : undefined
  }

  all(): AliasMember[] {
    return [...this.current().values()].flat().filter(({ file }) => this.directory.isLive(file))
  }

  of(index: string): IndexAliases & { aliases: Map<string, AliasDefinition> } {
    const [file = ''] = this.directory.filesOf(index)
    const stored = this.catalog.entries('aliases').get(file)?.aliases ?? {}
    return { index, file, aliases: new Map(Object.entries(stored)) }
  }

  /** Replaces the aliases of these indices, in one transaction. */
  store(changes: readonly IndexAliases[]): void {
    this.catalog.change(
      'aliases',
      changes.map(({ index, file, aliases }) => [
        file,
        aliases.size === 0 ? undefined : { index, aliases: Object.fromEntries(aliases) },
      ]),
    )
  }

  /** Forgets the aliases of deleted indices. */
  prune(): void {
    const gone = [...this.catalog.entries('aliases').keys()].filter((file) => !this.directory.isLive(file))
    this.catalog.change(
      'aliases',
      gone.map((file) => [file, undefined]),
    )
  }

  private current(): ReadonlyMap<string, readonly AliasMember[]> {
    const entries = this.catalog.entries('aliases')
    if (entries === this.source) return this.byAlias
    this.source = entries
    this.byAlias = new Map()
    for (const [file, { index, aliases }] of entries) {
      for (const [alias, definition] of Object.entries(aliases)) {
        const members = this.byAlias.get(alias) ?? []
        members.push({ alias, index, file, definition })
        this.byAlias.set(alias, members)
      }
    }
    return this.byAlias
  }
}
