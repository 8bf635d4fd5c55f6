// Sends each request of `EXCESSES`, and prints the errors that they end in.
import { open, SortliteError } from '../../../src/index.js'
import { EXCESSES } from '../excesses.js'

const store = open()
const properties = {
  text: { type: 'text' },
  tag: { type: 'keyword' },
  at: { type: 'geo_point' },
  offers: { type: 'nested' },
} as const
store.indices.create({ index: 'shop', mappings: { properties } })
store.index({ index: 'shop', id: '1', document: { text: 'a', tag: 'a'.repeat(5000), at: '1,1' } })

const errors = EXCESSES.map(([, send]) => {
  try {
    send(store)
    return 'it was not refused'
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    return JSON.stringify(error.body, (_, value) =>
      typeof value === 'string' ? value.replace(/a{100,}/g, 'a…') : value,
    )
  }
})
console.log(JSON.stringify({ errors, documents: store.count().count }))
