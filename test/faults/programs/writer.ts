// `writer DIR KIND STEP` takes steps of one kind from STEP on, and prints the number of each that has returned.
import { writeSync } from 'node:fs'
import { open } from '../../../src/index.js'
import { STEPS, type StepKind } from '../steps.js'

const [dir, kind, first] = process.argv.slice(2)
const store = open(dir)
for (let step = Number(first); ; step++) {
  STEPS[kind as StepKind](store, step)
  writeSync(1, `${step}\n`)
}
