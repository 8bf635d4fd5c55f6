import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import type { Command } from 'commander'
import { expect, test } from 'vitest'
import { createProgram } from '../../src/cli/program.js'
import { CHECKOUT, run } from '../support/programs.js'
import { BIN, CITIES, workplace } from './terminal.js'

const program = createProgram()

function helpOf(command: Command): string {
  let help = ''
  command.configureOutput({
    writeOut: (text) => (help += text),
    getOutHelpWidth: () => 100,
    getOutHasColors: () => false,
  })
  command.outputHelp()
  return help
}

/** The help, in which a group of flags that an earlier command has shown is only named. */
function withoutRepeats(command: Command, shownBy: Map<string, string>): string {
  const groups = helpOf(command)
    .split('\n\n')
    .map((group) => {
      const [title, ...flags] = group.split('\n')
      const earlier = shownBy.get(group)
      if (earlier && flags.length > 1) return `${title} as for ${earlier}`
      shownBy.set(group, command.name())
      return group
    })
  return groups.join('\n\n')
}

const examplesOf = (command: Command): string[] =>
  helpOf(command)
    .split(/\nExamples?:\n/)[1]
    ?.trim()
    .split(/\n +/) ?? []

test('docs/cli.md ends in the help of every command', async () => {
  const path = join(CHECKOUT, 'docs/cli.md')
  const [prose] = readFileSync(path, 'utf8').split(/\n### /)
  const shownBy = new Map<string, string>()
  const sections = [program, ...program.commands].map(
    (command) => `### ${command.name()}\n\n\`\`\`text\n${withoutRepeats(command, shownBy)}\`\`\`\n`,
  )
  await expect([prose, ...sections].join('\n')).toMatchFileSnapshot(path)
})

test.each(program.commands.map((command) => [command.name(), command] as const))(
  '%s has an example',
  (name, command) => {
    expect(examplesOf(command)[0]).toMatch(new RegExp(`^sortlite ${name}\\b`))
  },
)

test('the examples that need no network run', async () => {
  const { folder } = workplace({
    'cities.csv': CITIES,
    'logs-1.ndjson.gz': gzipSync('{"status": 200}\n'),
    'example.txt': 'PUT /shop',
  })
  const local = program.commands.filter(
    (command) => !['serve', 'push', 'pull', 'delete'].includes(command.name()),
  )
  const last = program.commands.filter((command) => command.name() === 'delete')
  const script = [
    'set -ex',
    'sortlite() { "$NODE" "$BIN" "$@"; }',
    ...[...local, ...last].flatMap(examplesOf),
  ].join('\n')
  const env = { NODE: process.execPath, BIN, SORTLITE_DATA: 'data' }
  const { code, stdout, stderr } = await run('sh', ['-c', script], { cwd: folder, env })
  expect(code, stderr).toBe(0)
  expect(stdout).toContain('Deleted [cities]')
})
