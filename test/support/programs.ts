import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url))

/** An empty folder that is removed when the test ends. */
export function testFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'sortlite-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export interface Exit {
  readonly code: number | string
  readonly stdout: string
  readonly stderr: string
}

interface RunOptions {
  readonly cwd?: string
  /** Added to this process's environment. */
  readonly env?: Record<string, string>
}

/** Runs a program without blocking, so that it can call a server in this process. */
export function run(program: string, args: readonly string[], { cwd, env }: RunOptions = {}): Promise<Exit> {
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? String(error.signal)) : 0, stdout, stderr }),
    )
  })
}

/** The standard output of a program that must succeed. */
export async function output(
  program: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<string> {
  const { code, stdout, stderr } = await run(program, args, options)
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`)
  return stdout
}

/** Runs Node under a limit of the shell's `ulimit`, such as `-n 1024`. */
export function nodeUnder(limit: string, args: readonly string[]): Promise<string> {
  return output('sh', ['-c', `ulimit ${limit} && exec "$@"`, 'sh', process.execPath, ...args])
}
