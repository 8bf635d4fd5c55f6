import { type Command, Option } from 'commander'
import { FORMATS } from '../../files/options.js'
import { examples, wholeNumber } from '../options.js'
import { addFieldsFlag, addFormatFlags, addOutputFlag, withOutput } from '../output/formats.js'
import { ROW_FORMATS } from '../output/row-output.js'
import { addReadFlags, addTypeFlags } from '../read-flags.js'
import { addQueryAndSortFlags, limitOption } from '../search-flags.js'
import type { SortFlags } from '../sort-files.js'

export function registerSort(program: Command): void {
  const command = program
    .command('sort')
    .description('sort the rows of files, with no index')
    .argument('[file...]', 'CSV, JSON or any other that import reads (default: standard input)')
  const keys = addQueryAndSortFlags(command)
  command
    .optionsGroup('Output:')
    .addOption(limitOption('only the first rows'))
    .option('-n, --size <n>', 'the same as --limit', wholeNumber(0))
  addFieldsFlag(addOutputFlag(command))
  addFormatFlags(command, ROW_FORMATS, "default: table on a terminal, otherwise the input's")
  command
    .optionsGroup('Reading (default: found out from each file):')
    .addOption(new Option('--input-format <format>', 'what the files are').choices(FORMATS))
  addReadFlags(addTypeFlags(command))
    .addHelpText(
      'after',
      examples(
        'sort cities.csv --sort population:desc',
        'sort cities.csv -q country:SE --near 59.33,18.07 --limit 5 --json',
        'sort cities.csv --sort name --ignore-case -o sorted.csv',
      ),
    )
    .action(async (files: string[], flags: SortFlags) => {
      const written = keys()
      const { sortFiles } = await import('../sort-files.js')
      await withOutput(flags, () => sortFiles(files, flags, written))
    })
}
