// `importer DIR FILE` imports into `shop`, and prints each phase and how many rows are stored.
import { writeSync } from 'node:fs'
import { importIntoStore } from '../../../src/files/import-into-store.js'
import { open } from '../../../src/index.js'

const [dir, file = ''] = process.argv.slice(2)
// It waits to be killed, even if it finishes first.
setInterval(() => {}, 1000)
void importIntoStore(open(dir), {
  index: 'shop',
  files: [file],
  id: 'n',
  onProgress: ({ phase, rows }) => writeSync(1, `${phase} ${rows}\n`),
})
