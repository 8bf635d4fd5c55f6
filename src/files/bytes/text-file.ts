import type { Note } from '../notes.js'
import { importError, quote } from '../problems.js'
import { chooseDecoder, type Decoder } from './decode.js'
import type { InputFile, OnRead } from './input-file.js'

/** How a file's text is saved, so that it can be written again in the same way. */
export interface TextStyle {
  readonly encoding: string
  readonly hasByteOrderMark: boolean
  /** The first line end of the file. */
  readonly lineEnd: string
}

/** The text of one input, which can be read more than once. */
export class TextFile {
  readonly name: string
  private readonly file: InputFile
  private readonly encoding: string | undefined
  private readonly note: Note
  private decoder: Decoder | undefined
  private hasByteOrderMark = false
  private lineEnd: string | undefined

  constructor(file: InputFile, encoding: string | undefined, note: Note) {
    this.name = file.name
    this.file = file
    this.encoding = encoding
    this.note = note
  }

  /** It is certain once the whole text has been read. */
  get style(): TextStyle {
    const { decoder, hasByteOrderMark, lineEnd = '\n' } = this
    return { encoding: decoder?.encoding ?? 'utf-8', hasByteOrderMark, lineEnd }
  }

  /** The text in large pieces, without a byte-order mark. No piece ends between a `\r` and its `\n`. */
  async *read(onRead?: OnRead): AsyncGenerator<string> {
    let decoder: Decoder | undefined
    let line = 1
    let isStart = true
    let held = ''
    /** The end of the text so far, to show where a fault is. */
    let recent = ''

    const decode = (current: Decoder, bytes?: Buffer): string => {
      const decoded = current.decode(bytes)
      if (current.fault) {
        const { at, reason } = current.fault
        const before = held + decoded.slice(0, at)
        const near = `${/.{0,20}$/.exec((recent + before).slice(-20))}${/^.{0,20}/.exec(decoded.slice(at))}`
        const place = { file: this.name, line: line + countLines(before) }
        throw importError(place, `the text at ${quote(near)} ${reason}`)
      }
      let text = held + decoded
      if (isStart && text !== '') {
        this.hasByteOrderMark = text[0] === '\ufeff'
        if (this.hasByteOrderMark) text = text.slice(1)
        isStart = false
      }
      held = bytes && text.endsWith('\r') ? '\r' : ''
      if (held) text = text.slice(0, -1)
      this.lineEnd ??= /\r\n?|\n/.exec(text)?.[0]
      line += countLines(text)
      recent = text.slice(-20)
      return text
    }

    for await (const bytes of this.file.chunks(onRead)) {
      decoder ??= await chooseDecoder(this.name, bytes, this.encoding, this.note)
      this.decoder = decoder
      yield decode(decoder, bytes)
    }
    if (decoder) yield decode(decoder)
  }

  /** As `read`, with `\n` for every line end. */
  async *readUnixText(onRead?: OnRead): AsyncGenerator<string> {
    for await (const text of this.read(onRead)) yield withUnixLineEnds(text)
  }
}

export function withUnixLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text
}

/** Counts `\n`, `\r\n` and `\r` alike. */
export function countLines(text: string): number {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1))
    if (text[at + 1] !== '\n') count++
  return count
}
