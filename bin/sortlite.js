#!/usr/bin/env node
import Module from 'node:module'

// Compiling the bundle is most of a start. Node 22 and later can keep the result, in the temporary folder.
Module.enableCompileCache?.()

// An `import` would first scan the whole bundle for its exports.
const { main } = Module.createRequire(import.meta.url)('../dist/cli.cjs')

await main(process.argv)
