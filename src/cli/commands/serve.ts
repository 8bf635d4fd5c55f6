import { type Command, Option } from 'commander'
import { open } from '../../api/open.js'
import { dataOption, examples, idSortOption, strictOption, wholeNumber } from '../options.js'

interface ServeFlags {
  readonly data: string
  readonly port: number
  readonly host: string
  readonly key?: string
  readonly strict?: boolean
  readonly allowIdSort?: boolean
  readonly readonly?: boolean
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description("answer Elasticsearch's REST API over HTTP")
    .addOption(dataOption())
    .option('--port <n>', 'the port; 0 picks a free one', wholeNumber(0, 65_535), 9200)
    .option('--host <address>', 'the address to listen on; any but loopback needs --key', '127.0.0.1')
    .addOption(
      new Option('--key <key>', 'require this API key, bearer token or password').env('SORTLITE_API_KEY'),
    )
    .addOption(strictOption())
    .addOption(idSortOption())
    .option('--readonly', 'refuse every write')
    .addHelpText('after', examples('serve --data fixtures --port 9201 --readonly'))
    .action(run)
}

async function run({ data, port, host, key, strict, allowIdSort, readonly }: ServeFlags): Promise<void> {
  const { serve } = await import('../../server/http/serve.js')
  const store = open(data, { strict, readonly, idFieldData: allowIdSort })
  try {
    const server = await serve(store, { port, host, key })
    const stopped = stopSignal()
    process.stdout.write(`Listening on ${server.url}\n`)
    await stopped
    await server.close()
  } finally {
    store.close()
  }
}

/** Resolves at the first Ctrl-C or SIGTERM. A second one ends the process at once, as usual. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop)
      resolve()
    }
    process.on('SIGINT', stop).on('SIGTERM', stop)
  })
}
