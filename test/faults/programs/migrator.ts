// `migrator FILE` upgrades an index file to a format of the future.
import { writeSync } from 'node:fs'
import { Connection } from '../../../src/engine/storage/sqlite/connection.js'
import { NEXT_FORMAT } from '../next-format.js'

writeSync(1, 'migrating\n')
new Connection(process.argv[2] ?? '', NEXT_FORMAT, {}).close()
// It waits to be killed, even if it finishes first.
setInterval(() => {}, 1000)
