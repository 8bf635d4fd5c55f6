// Answers go to standard output; everything about them goes to standard error.
import type { Json } from '../common/json.js'
import { singleLine, stringifyJson } from '../common/json-writer.js'
import { printable } from '../common/printable.js'
import { systemReason } from '../common/system-errors.js'
import { CliError } from './failure.js'

/** Ends a command whose reader has gone, as after `| head`. It is no failure. */
export class ClosedPipe extends Error {}

type Writer = (data: string | Uint8Array) => Promise<void>

/** Set while `-o` takes the place of standard output. */
let redirection: Writer | undefined

export async function redirectOutput(writer: Writer, work: () => Promise<void>): Promise<void> {
  redirection = writer
  try {
    await work()
  } finally {
    redirection = undefined
  }
}

/** Whether a person reads the answer as it is printed. */
export function isTerminal(): boolean {
  return !redirection && process.stdout.isTTY === true
}

export function terminalWidth(): number | undefined {
  return (isTerminal() && process.stdout.columns) || undefined
}

/** Prints lines, and waits until they are taken, so that a slow reader holds the command back. */
export function print(...lines: readonly string[]): Promise<void> {
  if (lines.length === 0) return Promise.resolve()
  if (!isTerminal()) return printExactly(encodeLines(lines))
  return printExactly(`${lines.join('\n')}\n`.replace(/[^\n\t]+/g, printable))
}

/** Joining them first would be slower: one letter beyond Latin-1 makes the whole text take two bytes for each. */
function encodeLines(lines: readonly string[]): Buffer {
  const bytes = Buffer.allocUnsafe(lines.reduce((room, line) => room + 3 * line.length + 1, 0))
  let end = 0
  for (const line of lines) {
    end += bytes.write(line, end)
    bytes[end++] = 0x0a
  }
  return bytes.subarray(0, end)
}

/** As `print`, with no line end added and nothing escaped. */
export function printExactly(data: string | Uint8Array): Promise<void> {
  if (redirection) return redirection(data)
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error) => {
      if (!error) resolve()
      else if ('code' in error && error.code === 'EPIPE') reject(new ClosedPipe())
      else reject(new CliError(`cannot write the output: ${systemReason(error)}`))
    })
  })
}

/** Indented on a terminal, and on one line in a pipe. */
export function printJson(value: Json): Promise<void> {
  return print(isTerminal() ? stringifyJson(value, true) : jsonLine(value))
}

export function jsonLine(value: Json): string {
  return singleLine(stringifyJson(value))
}

export function remark(text: string): void {
  process.stderr.write(`${printable(text)}\n`)
}

export function warn(text: string): void {
  remark(`warning: ${text}`)
}

export function report(label: 'error' | 'warning', { lines, hint }: Pick<CliError, 'lines' | 'hint'>): void {
  for (const [at, line] of lines.entries()) remark(at === 0 ? `${label}: ${line}` : `  ${line}`)
  if (hint) remark(`hint: ${hint}`)
}

/** `1 document`, `1,024 documents`. `Intl` would add milliseconds to every start. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`
}

export function sizeText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3))
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${'kMGT'[power - 1]}B`
}
