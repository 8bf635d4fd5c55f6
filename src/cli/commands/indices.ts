import type { Command } from 'commander'
import { sessionOf } from '../../api/perform.js'
import type { Store } from '../../api/store.js'
import { attempt } from '../../indices/folder.js'
import { dataOption, examples } from '../options.js'
import { addTableFlags, type TableFlags, wantsJson } from '../output/formats.js'
import { type StoreFlags, withStore } from '../stores.js'
import { print, printJson, remark, sizeText, warn } from '../terminal.js'

export function registerIndices(program: Command): void {
  const command = program
    .command('indices')
    .description('list the indices, with their documents, sizes and aliases')
    .argument('[index]', 'only these: names or wildcards, with commas')
    .addOption(dataOption())
  addTableFlags(command)
    .addHelpText('after', examples("indices 'cit*'"))
    .action((index: string | undefined, flags: StoreFlags & TableFlags) =>
      withStore(flags, 'existing', (store) => list(store, index, flags)),
    )
}

async function list(store: Store, pattern: string | undefined, flags: TableFlags): Promise<void> {
  const { folder } = sessionOf(store)
  const allAliases = folder.aliases.all()
  const indices = folder.resolve(pattern?.split(','), { expandWildcards: 'all' }).map(({ name: index }) => {
    const figures = attempt(() =>
      folder.file(index).read((reader) => ({ documents: reader.docCount, bytes: reader.sizeInBytes() })),
    )
    if (!figures) warn(`[${index}] cannot be read; sortlite check says why`)
    const aliases = allAliases.filter((entry) => entry.index === index).map(({ alias }) => alias)
    return { index, documents: figures?.documents ?? null, bytes: figures?.bytes ?? null, aliases }
  })
  if (wantsJson(flags)) return printJson(indices)
  if (indices.length === 0) return remark('No indices')

  const { tableLines } = await import('../output/table.js')
  const rows = indices.map(({ index, documents, bytes, aliases }) => [
    { text: index },
    { text: String(documents ?? '?'), isNumber: true },
    { text: bytes === null ? '?' : sizeText(bytes), isNumber: true },
    { text: aliases.join(', ') },
  ])
  await print(...tableLines(['index', 'documents', 'size', 'aliases'], rows))
}
