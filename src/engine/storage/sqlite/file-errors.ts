import { SortliteError } from '../../../common/errors.js'

export function corruptFile(path: string, problem: string): SortliteError {
  return new SortliteError('corrupt_index_exception', `[${path}] ${problem}`, { status: 500 })
}

export function newerFormat(path: string, found: number, known: number): SortliteError {
  const reason = `[${path}] has format ${found}, and this sortlite reads up to format ${known}; upgrade sortlite`
  return new SortliteError('index_format_too_new_exception', reason, { status: 500 })
}

export function readOnlyFile(path: string, why: string): SortliteError {
  return new SortliteError('cluster_block_exception', `cannot write to [${path}]: ${why}`, { status: 403 })
}

const COPIED =
  'This happens when a process reads the files of its own open store; use [store.snapshot] for backups'

/** `outcome` says what that means for the call. */
export function logWasDeleted(path: string, outcome: string): SortliteError {
  const reason = `another process has deleted the log of [${path}]; ${outcome}. ${COPIED}`
  return new SortliteError('lock_obtain_failed_exception', reason, { status: 503 })
}

export function snapshotLost(path: string): SortliteError {
  const reason = `this point in time or scroll has lost its lock on [${path}], which another process has used since. ${COPIED}`
  return new SortliteError('search_context_missing_exception', reason, { status: 404 })
}

/** The code of an error from SQLite or the file system, or '' for any other. */
export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : ''
}

/** Says what an error from SQLite or the file system means for the user. Others pass unchanged. */
export function explainFileError(error: unknown, path: string): unknown {
  const code = errorCode(error)
  if (!(error instanceof Error) || !/^(SQLITE_|E[A-Z]+$|Z_)/.test(code)) return error
  const ioError = (problem: string, status = 500): SortliteError =>
    new SortliteError('i_o_exception', `[${path}] ${problem}`, { status })

  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) return ioError('cannot grow: the disk is full', 507)
  if (/^SQLITE_IOERR_(WRITE|SHMSIZE|TRUNCATE)/.test(code)) {
    return ioError('cannot be written: the disk is full, over a quota or failing', 507)
  }
  if (/^(SQLITE_READONLY|EROFS|EACCES|EPERM)/.test(code)) {
    return readOnlyFile(
      path,
      'the file or its folder is read-only; open the store with [readonly] to search it',
    )
  }
  if (code.startsWith('SQLITE_CANTOPEN')) {
    return ioError('cannot be opened: it is missing, its folder is read-only, or too many files are open')
  }
  if (code === 'SQLITE_NOTADB') return corruptFile(path, 'is not a SQLite file')
  if (/^(SQLITE_CORRUPT|Z_)/.test(code))
    return corruptFile(path, `is damaged or truncated (${error.message})`)
  if (/^SQLITE_(BUSY|LOCKED|PROTOCOL)/.test(code)) {
    const reason = `[${path}] stayed locked by another writer; try again when it has finished`
    return new SortliteError('lock_obtain_failed_exception', reason, { status: 503 })
  }
  if (/too many SQL variables|Expression tree is too large/.test(error.message)) {
    return new SortliteError('too_many_clauses', 'the query and its sort have too many clauses together')
  }
  return ioError(`failed: ${error.message}`)
}
