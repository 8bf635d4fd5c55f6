// `importer DIR FILE` imports into `shop`, and prints each phase and how many rows are stored.
import { writeSync } from 'node:fs'
import { importFiles } from '../../../src/files/import/import-files.js'
import { open } from '../../../src/index.js'

const [dir, file = ''] = process.argv.slice(2)
// It waits to be killed, even if it finishes first.
setInterval(() => {}, 1000)
void importFiles(open(dir), {
  index: 'shop',
  files: [file],
  id: 'n',
  onProgress: ({ phase, rows }) => writeSync(1, `${phase} ${rows}\n`),
})
