// Small files of the kinds that users have, each with the order that its sort must give.
import { expect, test } from 'vitest'
import { fieldForHeading } from '../../src/files/field-names.js'
import { fixture, imported } from './importing.js'
import { sorted } from './sorting.js'

const SAMPLES: { file: string; sort: string; show: string; expect: string[] }[] = JSON.parse(
  fixture('files/expected.json').toString(),
)

test.each(SAMPLES)(
  '$file is in order after an import, and in a sort',
  async ({ file, sort, show, expect: order }) => {
    const content = { [file]: fixture(`files/${file}`) }
    const { store, failure, types } = await imported(content)
    expect(failure).toBeUndefined()
    const field = fieldForHeading(sort.replace(':asc', ''), (name) => name in types)
    const { hits } = store.search({ index: 'i', sort: field }).hits
    expect(hits.map((hit) => hit._source[show])).toEqual(order)
    expect((await sorted(content, { sort: [field] })).rows.map((row) => row[show])).toEqual(order)
  },
)
