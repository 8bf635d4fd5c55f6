// `many-indices COUNT` fills that many indices, and prints what each way of reading them all gives.
import { open } from '../../../src/index.js'
import { times } from '../../support/lists.js'

const store = open()
const index = 'log-*'
const operations = times(Number(process.argv[2]), (n) => [{ index: { _index: `log-${n}` } }, { n }]).flat()
const { errors } = store.bulk({ operations })

const top = ({ hits, _shards }: ReturnType<typeof store.search>): unknown[] => [
  _shards.failed,
  hits.hits[0]?._index,
]
const page = { sort: 'n:desc', size: 1 }
const search = top(store.search({ index, ...page }))
const { id } = store.openPointInTime({ index, keep_alive: '10m' })
store.indices.delete({ index: 'log-999' })
const pit = top(store.search({ pit: { id }, ...page }))
const { _scroll_id = '' } = store.search({ index, scroll: '10m', ...page })
const scroll = top(store.scroll({ scroll_id: _scroll_id }))

console.log(JSON.stringify({ errors, search, pit, scroll }))
store.close()
