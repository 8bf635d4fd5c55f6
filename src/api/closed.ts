import { SortliteError } from '../common/errors.js'

export function storeClosed(dir: string): SortliteError {
  return new SortliteError('store_closed_exception', `the store [${dir}] is closed`, { status: 500 })
}
