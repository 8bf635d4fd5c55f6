// Text that an argument holds, or points to with `@FILE` or `-`.
import { readFileSync } from 'node:fs'
import { SortliteError } from '../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../common/json.js'
import { parseJson } from '../common/json-parser.js'
import { systemReason } from '../common/system-errors.js'
import { CliError } from './failure.js'

/** A small file, or standard input for `-`, in UTF-8 or in the UTF-16 that PowerShell writes. */
export async function readTextFile(path: string): Promise<string> {
  const name = path === '-' ? 'standard input' : path
  try {
    const bytes = path === '-' ? Buffer.concat(await process.stdin.toArray()) : readFileSync(path)
    const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8'
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch (error) {
    throw new CliError(`${name} cannot be read: ${systemReason(error)}`)
  }
}

export function readTextArgument(argument: string): Promise<string> {
  if (argument !== '-' && !argument.startsWith('@')) return Promise.resolve(argument)
  return readTextFile(argument.replace(/^@/, ''))
}

/** `name` is the flag or the file, for the message. */
function parseJsonArgument(text: string, name: string): Json {
  try {
    return parseJson(text)
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    const isFileName = /^[^\s{["]+\.json$/.test(text)
    throw new CliError(
      `${name} is not valid JSON: ${error.reason}`,
      isFileName ? `a file is given as @${text}` : undefined,
    )
  }
}

export function parseObjectArgument(text: string, name: string): JsonObject {
  const value = parseJsonArgument(text, name)
  if (!isObject(value)) throw new CliError(`${name} must be a JSON object`)
  return value
}

/** A JSON array, or plain values between commas. */
export function parseListArgument(text: string, name: string): Json {
  return text.trimStart().startsWith('[') ? parseJsonArgument(text, name) : commaList(text)
}

export function commaList(text: string): string[] {
  return text.split(',').map((item) => item.trim())
}

/** A create-index body. Bare mappings, and what `sortlite mapping` prints, are made into one. */
export async function readCreateBody(argument: string): Promise<JsonObject> {
  const isInline = argument.trimStart().startsWith('{')
  const text = isInline ? argument : await readTextFile(argument.replace(/^@/, ''))
  const body = parseObjectArgument(text, isInline ? '--mapping' : argument)
  if (body.properties !== undefined) return { mappings: body }
  const [only, another] = entriesOf(body)
  const inner = only?.[1]
  return !another && only?.[0] !== 'aliases' && isObject(inner) && isObject(inner.mappings) ? inner : body
}
