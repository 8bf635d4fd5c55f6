// An index file is called NAME.TAG.sqlite, as in `shop.5f0c19e2a7b4.sqlite`.
//
// NAME is lower-case ASCII with everything else percent-encoded, so no file system folds two names into one.
// TAG comes from the index's uuid. A recreated index thus never meets the `-wal` file of its predecessor,
// which another process may still hold, and a file that is not ours is never taken for an index.

const INDEX_FILE = /^([a-z0-9._%-]+)(~?)\.[0-9a-f]{12}\.sqlite$/
const NEEDS_ESCAPE = /[^a-z0-9._-]|^\.|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gu

/** Leaves room for the folder within the 260 characters of a Windows path. */
const MAX_STEM = 100

export function indexFileName(name: string, uuid: string): string {
  const stem = name.replace(NEEDS_ESCAPE, (letter) =>
    Buffer.from(letter).toString('hex').replace(/../g, '%$&'),
  )
  const tag = Buffer.from(uuid, 'base64url').toString('hex', 0, 6)
  return `${stem.length > MAX_STEM ? `${stem.slice(0, MAX_STEM)}~` : stem}.${tag}.sqlite`
}

export function isIndexFile(fileName: string): boolean {
  return INDEX_FILE.test(fileName)
}

/** The index that a file holds, or `undefined` where the name was cut short and only the file can tell. */
export function indexNameOf(fileName: string): string | undefined {
  const [, stem, cut] = INDEX_FILE.exec(fileName) ?? []
  if (cut) return undefined
  return stem?.replace(/(?:%[0-9a-f]{2})+/g, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
}
