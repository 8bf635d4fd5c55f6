import { type Command, Option } from 'commander'
import { dataOption, examples, idSortOption, strictOption, wholeNumber } from '../options.js'

interface ServeFlags {
  readonly data: string
  readonly port: number
  readonly host: string
  readonly key?: string
  readonly strict?: boolean
  readonly allowIdSort?: boolean
  readonly readonly?: boolean
  readonly searchTimeout?: string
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
    .option('--search-timeout <time>', 'the timeout of a search that gives none, such as 5s')
    .addHelpText('after', examples('serve --data fixtures --port 9201 --readonly'))
    .action(run)
}

async function run(flags: ServeFlags): Promise<void> {
  const { data, port, host, key, strict, allowIdSort, readonly, searchTimeout } = flags
  const { serve } = await import('../../server/http/serve.js')
  const { openWorker } = await import('../../api/worker/open-worker.js')
  const { channelOf } = await import('../../api/worker/channel.js')
  const store = await openWorker(data, { strict, readonly, searchTimeout, idFieldData: allowIdSort })
  try {
    const server = await serve(store, { port, host, key })
    const stopped = stopSignal()
    process.stdout.write(`Listening on ${server.url}\n`)
    const channel = channelOf(store)
    await Promise.race([stopped, channel?.ended])
    await server.close()
    // A server whose thread has died could only answer with errors, so it fails, and can be restarted.
    channel?.assertOpen()
  } finally {
    await store.close()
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
