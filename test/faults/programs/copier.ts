// `copier DIR VISITOR STEP...` keeps a store open and takes the steps. It prints the id of each write that returns.
import { spawn, spawnSync } from 'node:child_process'
import { cpSync, rmSync, writeSync } from 'node:fs'
import { open } from '../../../src/index.js'

const [dir = '', visitor = '', ...steps] = process.argv.slice(2)
const store = open(dir, { durability: 'off' })
let written = 0

function write(): void {
  const id = `own${written++}`
  store.index({ index: 'shop', id, document: {} })
  store.putScript({ id, script: { lang: 'painless', source: '1' } })
  writeSync(1, `${id}\n`)
}

function copy(): void {
  rmSync(`${dir}/../backup`, { recursive: true, force: true })
  try {
    cpSync(dir, `${dir}/../backup`, { recursive: true })
  } catch (error) {
    // A visitor's log can vanish between the listing and the copy.
    if (error.code !== 'ENOENT') throw error
  }
}

function visit(writes: boolean, ending: string): void {
  const id = writes ? `other${written++}` : '-'
  const { stderr } = spawnSync(process.execPath, [visitor, dir, id, ending], { encoding: 'utf8' })
  if (stderr) throw new Error(stderr)
  if (writes) writeSync(1, `${id}\n`)
}

/** Writes without a pause while visitors come and go, each after a copy. */
async function race(withPointInTime: boolean): Promise<void> {
  for (let round = 0; round < 3; round++) {
    if (withPointInTime) store.openPointInTime({ index: 'shop', keep_alive: '1m' })
    copy()
    const child = spawn(process.execPath, [visitor, dir, `racer${round}`, 'close'], { stdio: 'inherit' })
    while (child.exitCode === null) {
      write()
      await new Promise((resolve) => setTimeout(resolve))
    }
    writeSync(1, `racer${round}\n`)
  }
}

const STEPS = {
  write,
  copy,
  pit: () => store.openPointInTime({ index: 'shop', keep_alive: '1m' }),
  'other-reads': () => visit(false, 'close'),
  'other-writes': () => visit(true, 'close'),
  'other-writes-and-dies': () => visit(true, 'kill'),
  race: () => race(false),
  'race-with-pit': () => race(true),
  close: () => store.close(),
  kill: () => process.kill(process.pid, 'SIGKILL'),
}

void (async () => {
  for (const step of steps) await STEPS[step]()
})()
