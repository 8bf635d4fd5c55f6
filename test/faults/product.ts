import type { BulkOperation, IndexDefinition } from '../../src/index.js'
import { times } from '../support/lists.js'

export const SHOP = {
  mappings: { properties: { name: { type: 'text' }, tags: { type: 'keyword' }, offers: { type: 'nested' } } },
} satisfies IndexDefinition

/** A document with rows in every table of an index file. */
export function product(n: number): Record<string, unknown> {
  return { n, name: `item number${n}`, tags: ['all', `t${n % 7}`], sizes: [n, n + 1], offers: [{ price: n }] }
}

/** The operations that index `count` products, each under its number. */
export function products(first: number, count: number): BulkOperation[] {
  return times(count, (n) => [{ index: { _id: String(first + n) } }, product(first + n)]).flat()
}
