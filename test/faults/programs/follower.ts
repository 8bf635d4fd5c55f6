// `follower DIR` opens a store as a user who may not write to it, and prints its count for each line of input.
import { createInterface } from 'node:readline'
import { open } from '../../../src/index.js'

const NOBODY = 65_534

// Permissions do not hold for root, which first loads SQLite from where others may not look.
const scratch = open()
scratch.indices.create({ index: 'load' })
scratch.close()
if (process.getuid?.() === 0) process.setuid?.(NOBODY)

const store = open(process.argv[2], { readonly: true })
createInterface(process.stdin).on('line', () => console.log(store.count({ index: 'shop' }).count))
