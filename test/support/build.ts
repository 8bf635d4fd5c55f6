import { execFileSync } from 'node:child_process'

/** Vitest's global set-up: the tests that start the CLI need `dist` to match `src`. */
export function setup(): void {
  execFileSync(process.execPath, ['esbuild.config.js', '--no-types'], { stdio: 'inherit' })
}
