import type { UpgradeListener } from '../engine/storage/index-file.js'
import type { ImportProgress } from '../files/options.js'
import { counted, remark } from './terminal.js'

const LABELS = { reading: 'Reading', storing: 'Storing', indexing: 'Building indexes' }
const BAR_WIDTH = 24
/** A small import is over before anything is drawn. */
const DELAY_MS = 100

/** One line of standard error that is drawn again and again, if that is a terminal. */
export class ProgressBar {
  private drawnAt = performance.now()
  private isShown = false

  update({ phase, share, rows }: ImportProgress): void {
    this.draw(LABELS[phase], share, counted(rows, 'row'), phase === 'indexing')
  }

  /** The last state of a bar is drawn at once, because it may stay for long. */
  draw(label: string, share: number, detail: string, isLast: boolean): void {
    const isDue = performance.now() - this.drawnAt >= DELAY_MS || (isLast && this.isShown)
    if (!process.stderr.isTTY || !isDue) return
    const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')
    const line = `${label} [${bar}] ${Math.floor(share * 100)}%  ${detail}`
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`)
    this.drawnAt = performance.now()
    this.isShown = true
  }

  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K')
    this.isShown = false
  }
}

/** Says once that an index is being upgraded, also to a pipe, and draws a bar on a terminal. */
export function upgradeReporter(): UpgradeListener {
  const bar = new ProgressBar()
  let announced: string | undefined
  return (index, share) => {
    if (index !== announced) remark(`Upgrading [${index}] to the new format. This happens once.`)
    announced = index
    if (share < 1) bar.draw('Upgrading', share, '', false)
    else bar.clear()
  }
}
