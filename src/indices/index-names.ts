import { SortliteError } from '../common/errors.js'

const MAX_NAME_BYTES = 255
const FORBIDDEN = /[ "*,/<>?\\|]/
export const FORBIDDEN_LIST = `[' ','"','*',',','/','<','>','?','\\','|']`

export function invalidIndexName(name: string, problem: string): SortliteError {
  const details = { index_uuid: '_na_', index: name }
  return new SortliteError('invalid_index_name_exception', `Invalid index name [${name}], ${problem}`, {
    details,
  })
}

export function invalidAliasName(name: string, problem: string): SortliteError {
  return new SortliteError('invalid_alias_name_exception', `Invalid alias name [${name}]: ${problem}`)
}

export function checkIndexName(name: string): void {
  const problem = problemWith(name) ?? (name.toLowerCase() === name ? undefined : 'must be lowercase')
  if (problem) throw invalidIndexName(name, problem)
}

/** Unlike an index, an alias may have capitals. */
export function checkAliasName(name: string): void {
  const problem = problemWith(name)
  if (problem) throw invalidAliasName(name, problem)
}

function problemWith(name: string): string | undefined {
  if (name === '') return 'must not be empty'
  if (FORBIDDEN.test(name)) return `must not contain the following characters ${FORBIDDEN_LIST}`
  if (name.includes('#')) return "must not contain '#'"
  if (name.includes(':')) return "must not contain ':'"
  if (/^[_+-]/.test(name)) return "must not start with '_', '-', or '+'"
  if (!name.isWellFormed()) return 'must not contain a lone surrogate'
  const bytes = Buffer.byteLength(name)
  if (bytes > MAX_NAME_BYTES) return `index name is too long, (${bytes} > ${MAX_NAME_BYTES})`
  return name === '.' || name === '..' ? "must not be '.' or '..'" : undefined
}
