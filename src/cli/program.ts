import { Command } from 'commander'
import manifest from '../../package.json' with { type: 'json' }
import { registerCheck } from './commands/check.js'
import { registerCompact } from './commands/compact.js'
import { registerCount } from './commands/count.js'
import { registerCreate } from './commands/create.js'
import { registerDelete } from './commands/delete.js'
import { registerExplain } from './commands/explain.js'
import { registerExport } from './commands/export.js'
import { registerGet } from './commands/get.js'
import { registerImport } from './commands/import.js'
import { registerIndices } from './commands/indices.js'
import { registerMapping } from './commands/mapping.js'
import { registerPull } from './commands/pull.js'
import { registerPush } from './commands/push.js'
import { registerRequest } from './commands/request.js'
import { registerRun } from './commands/run.js'
import { registerSearch } from './commands/search.js'
import { registerServe } from './commands/serve.js'
import { registerSort } from './commands/sort.js'
import { examples } from './options.js'

const GROUPS = {
  'From a file to an answer:': [
    registerSort,
    registerImport,
    registerSearch,
    registerCount,
    registerExplain,
    registerExport,
  ],
  'Indices and documents:': [registerIndices, registerMapping, registerCreate, registerDelete, registerGet],
  "Elasticsearch's API:": [registerRequest, registerRun, registerServe, registerPush, registerPull],
  'Upkeep:': [registerCheck, registerCompact],
}

export function createProgram(): Command {
  const program = new Command('sortlite')
    .description("Elasticsearch's search and sort, in SQLite files")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .version(manifest.version)
    .addHelpText(
      'after',
      examples(
        'sort cities.csv --sort population:desc',
        'import cities cities.csv',
        'search cities --sort population:desc',
        'search --help',
      ),
    )
  for (const [heading, registers] of Object.entries(GROUPS)) {
    program.commandsGroup(heading)
    for (const register of registers) register(program)
  }
  for (const command of program.commands) {
    command.showHelpAfterError(
      `usage: sortlite ${command.name()} ${command.usage()}; --help lists the options`,
    )
  }
  return program.helpCommand('help [command]', 'show the options of a command')
}
