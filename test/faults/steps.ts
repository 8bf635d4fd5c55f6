import type { Store } from '../../src/index.js'
import { product, products, SHOP } from './product.js'

const index = 'shop'

/** Each step is one call, and so must happen wholly or not at all. */
export const STEPS = {
  'single writes'(store, step) {
    const id = String(Math.floor(step / 4))
    if (step % 4 === 1) store.update({ index, id, doc: { name: 'renamed', [`field${step % 50}`]: step } })
    else if (step % 4 === 2) store.delete({ index, id })
    else store.index({ index, id, document: product(step) })
  },
  bulks(store, step) {
    store.bulk({ index, operations: products(step * 15, 20) })
  },
  'mapping changes'(store, step) {
    if (step % 2 === 0)
      store.indices.putMapping({ index, properties: { [`field${step}`]: { type: 'short' } } })
    else store.index({ index, id: String(step), document: { [`field${step - 1}`]: 1, [`field${step}`]: 2 } })
  },
  'creations and deletions'(store, step) {
    const round = Math.floor(step / 3)
    if (step % 3 === 0) store.indices.create({ index: `log${round}`, ...SHOP, aliases: { logs: {} } })
    else if (step % 3 === 1) store.index({ index: `log${round}`, id: '1', document: product(step) })
    else store.indices.delete({ index: `log${round - 1}`, ignore_unavailable: true })
  },
} satisfies Record<string, (store: Store, step: number) => void>

export type StepKind = keyof typeof STEPS
