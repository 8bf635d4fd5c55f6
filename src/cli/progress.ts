import type { Progress } from '../files/options.js'
import { counted } from './terminal.js'

const LABELS = { reading: 'Reading', storing: 'Storing', indexing: 'Building indexes' }
const BAR_WIDTH = 24
/** A small import is over before anything is drawn. */
const DELAY_MS = 100

/** One line of standard error that is drawn again and again, if that is a terminal. */
export class ProgressBar {
  private drawnAt = performance.now()
  private isShown = false

  update({ phase, share, rows }: Progress): void {
    const isDue = performance.now() - this.drawnAt >= DELAY_MS || (phase === 'indexing' && this.isShown)
    if (!process.stderr.isTTY || !isDue) return
    const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')
    const line = `${LABELS[phase]} [${bar}] ${Math.floor(share * 100)}%  ${counted(rows, 'row')}`
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`)
    this.drawnAt = performance.now()
    this.isShown = true
  }

  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K')
    this.isShown = false
  }
}
