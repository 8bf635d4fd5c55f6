// `visitor DIR ID ENDING` opens a store and counts it, writes the document ID unless that is `-`, and then
// closes the store or kills itself.
import { open } from '../../../src/index.js'

const [dir, id, ending] = process.argv.slice(2)
const store = open(dir)
store.count({ index: 'shop' })
if (id !== '-') {
  store.index({ index: 'shop', id, document: {} })
  store.putScript({ id: String(id), script: { lang: 'painless', source: '1' } })
}
if (ending === 'kill') process.kill(process.pid, 'SIGKILL')
store.close()
