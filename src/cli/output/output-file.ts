import { randomBytes } from 'node:crypto'
import { accessSync, constants, type Stats, statSync } from 'node:fs'
import { type FileHandle, open, realpath, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { PassThrough } from 'node:stream'
import { createGzip } from 'node:zlib'
import { systemReason } from '../../common/system-errors.js'
import { CliError } from '../failure.js'
import { removeIfInterrupted } from '../interruption.js'
import { redirectOutput } from '../terminal.js'

/**
 * Sends what `work` prints to a file, in gzip if its name ends in `.gz`. The file is written under another name
 * and renamed at the end, so it is either whole or as it was, and `work` may be reading it meanwhile.
 */
export async function writeOutputFile(path: string, work: () => Promise<void>): Promise<void> {
  const writing = async <T>(step: () => Promise<T>): Promise<T> => {
    try {
      return await step()
    } catch (error) {
      throw new CliError(`${path} cannot be written: ${systemReason(error)}`)
    }
  }
  const existing = await writing(async () => checkedTarget(path))
  // A device or a named pipe cannot be replaced.
  const isDirect = existing !== undefined && !existing.isFile()
  const target = existing && !isDirect ? await writing(() => realpath(path)) : path
  const draft = isDirect
    ? target
    : join(dirname(target), `.${basename(target).slice(0, 50)}.${randomBytes(6).toString('hex')}.tmp`)
  const forget = isDirect ? undefined : removeIfInterrupted(draft)
  let file: FileHandle | undefined
  try {
    const opened = await writing(() => open(draft, isDirect ? 'w' : 'wx', existing ? 0o600 : 0o666))
    file = opened
    const stream = path.endsWith('.gz') ? createGzip() : new PassThrough()
    const copied = writing(async () => {
      for await (const bytes of stream) await opened.writeFile(bytes)
    })
    // A failure to write ends the print that is waiting, and any later one.
    let failPrint: (error: unknown) => void = () => {}
    copied.catch((error: unknown) => failPrint(error))
    const write = (data: string | Uint8Array): Promise<void> =>
      new Promise((resolve, reject) => {
        failPrint = reject
        stream.write(data, (error) => resolve(error ? copied : undefined))
      })
    await redirectOutput(write, work)
    stream.end()
    await copied
    if (isDirect) return
    await writing(async () => {
      if (existing) await keepOwnership(opened, existing)
      await opened.sync()
      await opened.close()
      await rename(draft, target)
    })
  } finally {
    await file?.close()
    if (!isDirect) await rm(draft, { force: true })
    forget?.()
  }
}

/** A rename would replace a file that its permissions protect. */
function checkedTarget(path: string): Stats | undefined {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (stats) accessSync(path, constants.W_OK)
  return stats
}

async function keepOwnership(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  // Only the superuser may give a file away.
  await file.chown(uid, gid).catch(() => {})
  await file.chmod(mode & 0o777)
}
