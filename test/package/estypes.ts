import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { CHECKOUT, run } from '../support/programs.js'

/** What the compiler finds wrong with `programs/estypes.mts`, in a project that has sortlite and the client. */
export async function compileWithEstypes(app: string): Promise<string> {
  copyFileSync(join(CHECKOUT, 'test/package/programs/estypes.mts'), join(app, 'estypes.mts'))
  const tsc = [join(CHECKOUT, 'node_modules/typescript/bin/tsc'), 'estypes.mts', '--noEmit', '--skipLibCheck']
  const problems = [[], ['--exactOptionalPropertyTypes']].map(async (flags) => {
    const options = [
      '--strict',
      '--noUncheckedIndexedAccess',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      ...flags,
    ]
    const { code, stdout, stderr } = await run(process.execPath, [...tsc, ...options], { cwd: app })
    return code === 0 ? '' : `with [${flags}], exit code ${code}:\n${stdout}${stderr}`
  })
  return (await Promise.all(problems)).join('')
}
