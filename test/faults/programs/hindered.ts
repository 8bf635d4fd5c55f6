// `hindered DIR SCENE` uses a store that cannot be written to, and prints how each call ended.
import { open, SortliteError, type Store } from '../../../src/index.js'
import { products } from '../product.js'

const [dir, scene] = process.argv.slice(2)
const NOBODY = 65_534

function outcome(work: () => unknown): unknown {
  try {
    return work()
  } catch (error) {
    if (error instanceof SortliteError) return `${error.status} ${error.reason}`
    throw error
  }
}

function fillDisk(store: Store): object {
  for (let stored = store.count().count; ; stored += 100) {
    const refused = store.bulk({ index: 'shop', operations: products(stored, 100) }).items[0]?.index
    if (!refused?.error) continue
    return {
      stored,
      bulk: `${refused.status} ${refused.error.reason}`,
      index: outcome(() =>
        store.index({ index: 'shop', document: { name: crypto.randomUUID(), pad: noise() } }),
      ),
      count: store.count().count,
    }
  }
}

const noise = (): string[] => Array.from({ length: 10_000 }, () => crypto.randomUUID())

function meetReadOnlyFolder(): object {
  // Permissions do not hold for root, which first loads SQLite from where others may not look.
  open().indices.create({ index: 'load' })
  if (process.getuid?.() === 0) process.seteuid?.(NOBODY)
  const [writer, reader] = [open(dir), open(dir, { readonly: true })]
  const outcomes = {
    index: outcome(() => writer.index({ index: 'shop', document: {} })),
    create: outcome(() => writer.indices.create({ index: 'other' })),
    delete: outcome(() => writer.indices.delete({ index: 'shop' })),
    count: reader.count().count,
  }
  reader.close()
  if (process.getuid?.() === 0) process.seteuid?.(0)
  return outcomes
}

console.log(JSON.stringify(scene === 'full' ? fillDisk(open(dir)) : meetReadOnlyFolder()))
