// A load that builds its indexes last signs the file, so that others can tell whether it is still running.
import { errorCode } from './file-errors.js'

/** The start time tells this process from an earlier one that had its id, as happens in containers. */
export const THIS_LOADER = `${process.pid} ${Math.round(performance.timeOrigin)}`

export function isRunning(loader: string): boolean {
  const pid = Number.parseInt(loader, 10)
  if (pid === process.pid) return loader === THIS_LOADER
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return errorCode(error) === 'EPERM'
  }
}
