import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { CHECKOUT, type Exit, testFolder } from '../support/programs.js'

export const BIN = join(CHECKOUT, 'bin/sortlite.js')

export interface Workplace {
  readonly folder: string
  /** Runs the CLI in the folder. Words with blanks are given as an array. */
  sortlite(command: string | readonly string[], stdin?: string): Promise<Exit>
}

/** A folder with these files, in which the store has its default place. */
export function workplace(files: Record<string, string | Buffer> = {}, folder = testFolder()): Workplace {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  const { SORTLITE_DATA: _, ...env } = process.env
  return {
    folder,
    async sortlite(command, stdin) {
      const args = typeof command === 'string' ? command.split(' ') : command
      const child = spawn(process.execPath, [BIN, ...args], { cwd: folder, env })
      child.stdin.end(stdin)
      const [stdout, stderr, [code]] = await Promise.all([
        text(child.stdout),
        text(child.stderr),
        once(child, 'close'),
      ])
      return { code, stdout, stderr }
    },
  }
}

export const CITIES = `id,name,country,population,lat,lon
1,Stockholm,SE,975904,59.33,18.07
2,Åre,SE,1417,63.4,13.08
3,Paris,FR,2138551,48.85,2.35
`
